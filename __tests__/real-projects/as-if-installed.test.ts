import { appendFileSync, existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { LOOPBACK_ONLY, supportedPythons } from '../support/extras.js';
import { folder, read, type Tree } from '../support/files.js';
import { git } from '../support/git.js';
import { needing } from '../support/host.js';
import { machine, native, packSource } from '../support/packs.js';
import { run } from '../support/processes.js';
import { isolated, needingIsolation, ONLINE, SLOW, sourceOf } from './pypi.js';

/** The setup runs no code of the program, so only it may reach the index. */
async function installed(source: string, python?: string) {
  const pyz = await packSource(source, ONLINE);
  const online = machine(python ? native(python) : undefined, ONLINE);
  expect(await online.run(pyz, ['--pyempaq-action=install'], { seconds: SLOW.seconds })).toMatchObject({ code: 0 });
  return { pyz, user: machine(isolated(python), { PYEMPAQ_UNPACK_BASE_PATH: online.base }) };
}

needingIsolation('a real package', () => {
  const notebook = {
    nbformat: 4,
    nbformat_minor: 4,
    metadata: {},
    cells: [{ cell_type: 'markdown', metadata: {}, source: 'Hello' }],
  };
  test.each<[string, Tree, string, string]>([
    ['sphinx==9.0.4', { 'conf.py': '', 'index.rst': 'Hello\n=====' }, 'sphinx-build -q . out', 'out/index.html'],
    ['nbconvert==7.18.0', { 'a.ipynb': JSON.stringify(notebook) }, 'jupyter-nbconvert --to html a.ipynb', 'a.html'],
    ['ansible-core==2.19.15', {}, 'ansible localhost -m copy -a {"content":"Hello","dest":"./out"}', 'out'],
  ])('%s packs unedited, and does a small job', async (requirement, tree, command, result) => {
    const [{ pyz, user }, cwd] = [await installed(await sourceOf(requirement)), folder(tree)];
    // Through files, since Ansible refuses the kind of pipe that Node gives it.
    const line = ['sh', '-c', '"$@" </dev/null >log 2>&1', 'sh', ...isolated().command, pyz, ...command.split(' ')];
    const { code } = await run(line, { cwd, env: user.env });
    expect(code === 0 ? read(cwd, result) : read(cwd, 'log')).toContain('Hello');
  });

  test("a locked pre-commit's hook lets a commit through", async () => {
    const source = await sourceOf('pre-commit==4.7.0');
    appendFileSync(path.join(source, 'pyproject.toml'), '\n[tool.pyempaq]\nlock = true\n');
    const { pyz, user } = await installed(source);
    const hook = { id: 'mark', name: 'mark', language: 'system', entry: 'touch .git/ran', always_run: true };
    const cwd = folder({ '.pre-commit-config.yaml': JSON.stringify({ repos: [{ repo: 'local', hooks: [hook] }] }) });
    await git(cwd, 'init');
    await git(cwd, 'add', '.');
    expect((await user.run(pyz, ['install'], { cwd })).code).toBe(0);
    const commit = ['git', '-c', 'user.name=t', '-c', 'user.email=t@example.com', 'commit', '-m', 't'];
    expect(await run([...LOOPBACK_ONLY, ...commit], { cwd })).toMatchObject({ code: 0 });
    expect(existsSync(path.join(cwd, '.git/ran'))).toBe(true);
  });

  const python = supportedPythons().find(({ minor }) => minor === 9);
  needing('Python 3.9', python)('a Flask application', () => {
    test('is started again by its reloader', async () => {
      const source = folder({
        'pyproject.toml':
          '[project]\nname = "web"\nversion = "1"\ndependencies = ["flask==3.1.0"]\nscripts.web = "web:main"',
        'web.py': `import flask, os
def main():
    if os.environ.get("WERKZEUG_RUN_MAIN"):
        if os.path.exists("once"):
            return print("reloaded")
        open("once", "w").close()
        return 3  # Asks the reloader for another start.
    flask.Flask(__name__).run(debug=True)`,
      });
      const { pyz, user } = await installed(source, python?.executable);
      expect(await user.run(pyz, [], { cwd: folder() })).toMatchObject({
        code: 0,
        stdout: expect.stringContaining('reloaded'),
      });
    });
  });
});
