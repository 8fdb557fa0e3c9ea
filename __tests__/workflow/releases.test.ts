import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { forAllPlatforms, pythonArchive } from '../support/downloads.js';
import { needing, program } from '../support/extras.js';
import { folder, read, ROOT, type Tree, writeTree } from '../support/files.js';
import { committed, git } from '../support/git.js';
import { project } from '../support/packs.js';
import { cli } from '../support/processes.js';
import { CAN_ACT, push, PYTHONS, SITE } from './act.js';

const COUNTS = `import dep, os
data = os.path.join(os.environ["PYEMPAQ_DATA_DIR"], "count")
count = int(open(data).read()) if os.path.exists(data) else 0
open(data, "w").write(str(count + 1))
print("counted")
`;
const ALL_GREEN = ['✅', '✅', '✅'];
const ALL_RED = ['❌', '❌', '❌'];

needing('act, curl, Node 24, three Python versions and root', CAN_ACT && program('curl'))('under act', () => {
  const site = folder();
  let download: object;

  /** A project with the workflow that init writes. It takes one Python, so the matrix has one cell for each system. */
  async function release(version: string, script: string, changesToAction: Tree = {}) {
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
    await git(await committed(repository), 'tag', `v${version}`);
    const event = path.join(folder({ event: JSON.stringify({ ref: `refs/tags/v${version}` }) }), 'event');
    const result = await push(repository, ['--eventpath', event], site, changesToAction);
    return { ...result, marks: result.grid?.match(/(?<=-latest \| )(✅|❌|🟡)/g) ?? result.log };
  }

  let first: Awaited<ReturnType<typeof release>>;
  beforeAll(async () => {
    const archive = await pythonArchive('standalone', PYTHONS[PYTHONS.length - 1].executable);
    writeTree(site, { 'python.tar.gz': archive });
    download = forAllPlatforms(`${SITE}/python.tar.gz`, archive);
    first = await release('1.0', COUNTS);
    for (const { name, content } of first.releases[0]?.assets ?? []) {
      writeTree(site, { [`latest/${name}`]: Buffer.from(content, 'base64') });
    }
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
      releases: [{ tag_name: 'v1.1', draft: false }],
    });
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
      releases: [],
    });
  });
});
