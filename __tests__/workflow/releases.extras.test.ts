import { beforeAll, expect, test } from '@jest/globals';
import { forAllPlatforms, pythonArchive } from '../support/downloads.js';
import { read, ROOT, type Tree, writeTree } from '../support/files.js';
import { committed, git } from '../support/git.js';
import { cli } from '../support/processes.js';
import { project } from '../support/projects.js';
import { needingAct, pushTag, PYTHONS } from './act.js';
import { Github } from './github.js';

const COUNTS = `import dep, os
data = os.path.join(os.environ["PYEMPAQ_DATA_DIR"], "count")
count = int(open(data).read()) if os.path.exists(data) else 0
open(data, "w").write(str(count + 1))
print("counted")
`;
const ALL_GREEN = ['✅', '✅', '✅'];
const ALL_RED = ['❌', '❌', '❌'];

needingAct('under act', () => {
  let afterFirst: Github;
  let download: object;

  /** A project with the workflow that init writes. It takes one Python, so the matrix has one cell for each system. */
  async function release(
    version: string,
    script: string,
    changesToAction: Tree = {},
    github = afterFirst.copy(),
    tag = `v${version}`,
  ) {
    const python = PYTHONS[PYTHONS.length - 1].version;
    const settings = {
      version,
      publish: 'octo/app',
      dependencies: ['dep'],
      include: ['main.py', 'unmatched*'],
      smoke: [{ stdout: 'counted' }],
      python: { download },
      'unpack-restrictions': { 'minimum-python-version': python, 'maximum-python-version': python },
    };
    const repository = await committed(project(settings, { 'main.py': script }));
    await git(repository, 'remote', 'add', 'origin', 'https://github.com/octo/app');
    await cli(['init', '--workflow'], { cwd: repository });
    return pushTag(await committed(repository), tag, { github, changesToAction });
  }

  let first: Awaited<ReturnType<typeof release>>;
  beforeAll(async () => {
    const archive = await pythonArchive('standalone', PYTHONS[PYTHONS.length - 1].executable);
    afterFirst = await Github.open();
    writeTree(afterFirst.site, { 'files/python.tar.gz': archive });
    download = forAllPlatforms('https://github.com/files/python.tar.gz', archive);
    first = await release('1.0', COUNTS, {}, afterFirst);
  });

  test("init's workflow makes a first release, whose grid and notes say what was tested", () => {
    const tested = `ested on Python ${PYTHONS[PYTHONS.length - 1].version}.`;
    expect(first).toMatchObject({
      code: 0,
      marks: ALL_GREEN,
      releases: [{ tag_name: 'v1.0', draft: false, body: expect.stringContaining(tested) }],
    });
    for (const text of [tested, 'there is no release at', 'unmatched']) expect(first.grid).toContain(text);
    expect(first.log.match(/ok {3}it works on the downloaded Python/g)).toHaveLength(3);
  });

  test('it makes a second one, after an update from the first in every cell', async () => {
    expect(await release('1.1', COUNTS)).toMatchObject({
      code: 0,
      marks: ALL_GREEN,
      grid: expect.stringContaining('from 1.0, by its update action. (3 cells)'),
      releases: [{ tag_name: 'v1.0' }, { tag_name: 'v1.1', draft: false }],
    });
  });

  test('it stops at a fix that was tagged with its version left as it was', async () => {
    const { code, failedSteps, releases } = await release('1.0', `${COUNTS}# fixed`, {}, afterFirst.copy(), 'v1.1');
    expect([code, releases.length, failedSteps]).toEqual([1, 1, ['pyempaq/action@v1']]);
  });

  const installer = 'launcher-templates/install.sh';
  test.each<[string, string, Tree, string]>([
    ['a broken installer', COUNTS, { [installer]: read(ROOT, installer).replace('=link', '=lnk') }, 'installing: '],
    ['a broken command', `${COUNTS}exit(".apps" in os.environ["PYEMPAQ_PYZ_PATH"])`, {}, 'as a command: '],
    [
      "a version that cannot read the last one's data",
      COUNTS.replace('.read())', '.read().split("=")[1])').replace('str(count + 1)', '"count=%d" % (count + 1)'),
      {},
      'after an update from 1.0: IndexError',
    ],
  ])('it releases nothing for %s', async (_, script, changesToAction, cause) => {
    expect(await release('1.1', script, changesToAction)).toMatchObject({
      code: 1,
      marks: ALL_RED,
      grid: expect.stringContaining(`failed: ${cause}`),
      releases: [{ tag_name: 'v1.0' }],
    });
  });
});
