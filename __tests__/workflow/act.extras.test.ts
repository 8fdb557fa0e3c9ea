import path from 'node:path';
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { folder, read, ROOT, type Tree, writeTree } from '../support/files.js';
import { committed, git } from '../support/git.js';
import { inspect } from '../support/packs.js';
import { run } from '../support/processes.js';
import { project } from '../support/projects.js';
import { act, needingAct, PYTHONS, WORKFLOW } from './act.js';

const SHOWS_DEP = 'import dep\nprint(dep.VERSION)';
const NEWEST = PYTHONS.at(-1)?.version as string;

function caller(inputs: object = {}): string {
  const matrix = { os: 'ubuntu-latest', 'python-versions': PYTHONS.map(({ version }) => version).join() };
  const job = { uses: `pyempaq/action/${WORKFLOW}@v1`, with: { ...matrix, ...inputs } };
  return JSON.stringify({ on: 'push', jobs: { pack: job } });
}

function sample(script: string, workflow = caller(), tree: Tree = {}): Promise<string> {
  const settings = { dependencies: ['dep'], include: ['**', '.pyempaq*/**'], smoke: [{ stdout: '1.0' }] };
  return committed(project(settings, { 'main.py': script, '.github/workflows/release.yml': workflow, ...tree }));
}

needingAct('under act', () => {
  test('the workflow is green for a sound project, whose pack holds nothing of the action', async () => {
    const { code, marks, artifacts } = await act(await sample(SHOWS_DEP));
    expect({ code, marks }).toEqual({ code: 0, marks: ['✅', '✅', '✅'] });
    const pyz = path.join(folder({ 'app.pyz': artifacts[0].content }), 'app.pyz');
    expect((await inspect(pyz)).files).toMatchObject([{ name: 'main.py' }, { name: 'pyempaq.yaml' }]);
  });

  test('it is red in exactly the cell of the oldest Python, where the program breaks', async () => {
    const script = `import sys\nassert sys.version_info[1] > ${PYTHONS[0].minor}, "too old"\n${SHOWS_DEP}`;
    const { code, marks, grid } = await act(await sample(script));
    expect({ code, marks }).toEqual({ code: 1, marks: ['❌', '✅', '✅'] });
    expect(grid).toContain('❌ failed: AssertionError: too old');
  });

  test('where setup-python lacks a Python and our table does not know that, the grid names the step', async () => {
    const { code, marks, grid } = await act(await sample(SHOWS_DEP, caller({ 'python-versions': `3.6, ${NEWEST}` })));
    expect({ code, marks }).toEqual({ code: 1, marks: ['❌', '✅'] });
    expect(grid).toContain('❌ failed: setup-python could not provide this Python');
  });

  test('it packs another ref with a submodule and a generated file, on another runner', async () => {
    const inputs = {
      'python-versions': NEWEST,
      ref: 'next',
      submodules: true,
      'pack-python': NEWEST,
      'runs-on': 'own-runner',
      'before-pack': `python -c "import sys; print('BY = %r' % (sys.version_info[:2],))" > generated.py`,
      'before-smoke': 'echo "PREPARED=it\'s so" >> "$GITHUB_ENV"',
    };
    const repository = await sample('raise SystemExit("the wrong ref")', caller(inputs));
    await git(repository, 'checkout', '-b', 'next');
    await git(repository, 'submodule', 'add', await committed(folder({ 'part.py': '' })), 'vendor');
    const checks = `assert generated.BY == (${NEWEST.replace('.', ', ')}) and os.environ["PREPARED"] == "it's so"`;
    await committed(writeTree(repository, { 'main.py': `import generated, os, vendor.part\n${checks}\n${SHOWS_DEP}` }));
    await git(repository, 'checkout', '-');
    expect(await act(repository)).toMatchObject({ code: 0, marks: ['✅'] });
  });

  test('it stops on Enterprise Server before it checks anything out', async () => {
    const more = ['--env', 'GITHUB_SERVER_URL=https://git.example.com'];
    const { code, log, failedSteps } = await act(await sample(''), { more });
    const [step] = parse(read(ROOT, WORKFLOW)).jobs.pack.steps;
    expect([code, failedSteps]).toEqual([1, [step.name]]);
    expect((await run(['bash', '-c', step.run])).stdout).toContain('cannot run on GitHub Enterprise Server');
    expect(log).not.toContain('Run Main Check out the project');
  });

  test("the manual's pipeline by hand is green", async () => {
    const [, snippet] = /## The pipeline by hand[^]*?```yaml\n([^]*?)```/.exec(read(ROOT, 'docs/recipes.md')) ?? [];
    const here = snippet
      .replace(/ os: ubuntu-latest,.*/, ' os: ubuntu-latest')
      .replace(/"3\.\d+[\d., ]*"/g, `"${NEWEST}"`);
    const repository = await sample(`import generated\n${SHOWS_DEP}`, here, {
      'generate.py': 'open("generated.py", "w")',
    });
    expect(await act(repository)).toMatchObject({ code: 0, marks: ['✅'] });
  });
});
