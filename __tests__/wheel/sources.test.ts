import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, listAll, type Tree } from '../support/files.js';
import { committed, git } from '../support/git.js';
import { packageTree } from '../support/packages.js';
import { inspect, machine, packSource, succeeded, tryPack } from '../support/packs.js';
import { wheel } from '../support/wheels.js';

test('a package is built from a copy, reproducibly, and runs as an installed command', async () => {
  const spec = { metadata: ['Requires-Python: >=3.8,<4', 'Requires-Dist: unwanted; extra == "more"'] };
  const [source, twin] = [folder(packageTree(spec)), folder(packageTree(spec))];
  const before = listAll(source);
  const pyz = await packSource(source);
  expect(listAll(source)).toEqual(before);
  expect(readFileSync(await packSource(twin, { TZ: 'Asia/Tokyo' })).equals(readFileSync(pyz))).toBe(true);
  expect(await inspect(pyz)).toMatchObject({ name: 'My_Tool', 'minimum-python': [3, 8] });
  const cwd = folder({ 'tool.py': 'raise SystemExit("a stray file was imported")' });
  expect(await machine().run(pyz, [], { cwd })).toEqual(succeeded("only 1.2 data ['tool.py']\n"));
});

test('subprocesses see the package and its commands, and a second version needs no index', async () => {
  const spec = { metadata: ['Requires-Dist: dep (==1.0)'], scripts: ['my-tool = tool:spawn', 'other = tool:other'] };
  const [first, second] = await Promise.all(
    [1, 2].map((release) => packSource(folder(packageTree(spec, '', release)))),
  );
  const user = machine();
  await wheel(user.wheels, 'dep', '1.0');
  expect(await user.run(first)).toEqual(succeeded('1.0 1\nother\n'));
  expect(await user.runWith(second, { PIP_FIND_LINKS: '' })).toEqual(succeeded('1.0 2\nother\n'));
  expect(await user.run(first)).toEqual(succeeded('1.0 1\nother\n'));
});

test('[tool.pyempaq] overrides the name, the dependencies and the command', async () => {
  const spec = { scripts: ['first = tool:main', 'second = tool:other'], metadata: ['Requires-Dist: missing'] };
  const pyz = await packSource(
    folder(packageTree(spec, '[tool.pyempaq]\nname = "Año"\ndependencies = []\nexec.script = "second"')),
  );
  expect([path.basename(pyz), await machine().run(pyz)]).toEqual(['Año.pyz', succeeded('other\n')]);
});

test("a wheel's plain scripts and data files are installed", async () => {
  const script = '#!python\nimport sys, tool\nprint(open(sys.prefix + "/share/x").read())';
  const files = { 'my_tool-1.2.data/scripts/go': script, 'my_tool-1.2.data/data/share/x': 'shared' };
  expect(await machine().run(await packSource(folder(packageTree({ scripts: [], files }))))).toEqual(
    succeeded('shared\n'),
  );
});

test("a monorepo's git history is there for a dynamic version, and stays untouched", async () => {
  const tree = Object.entries(packageTree({ git: true })).map(([name, content]) => [`apps/one/${name}`, content]);
  const cwd = folder({ ...Object.fromEntries(tree), 'README.md': '' });
  await git(await committed(cwd), 'tag', '4.5');
  const before = listAll(cwd);
  expect((await machine().run(await packSource(path.join(cwd, 'apps/one')), [], { cwd: folder() })).stdout).toBe(
    'only 4.5 data []\n',
  );
  expect(listAll(cwd)).toEqual(before);
});

test.each<[Tree, number, RegExp]>([
  [packageTree({ tag: 'cp311-cp311-linux_x86_64' }), 2, /not pure Python[^]*wheels = /],
  [packageTree({ files: { '../up': '' } }), 2, /reaches outside/],
  [packageTree({ scripts: [] }), 1, /has no console script/],
  [packageTree({ metadata: ['Requires-Dist: x @ file:///build/x'] }), 2, /"x" is a path on this machine/],
  [
    { ...packageTree(), 'backend.py': 'def build_wheel(*a, **k): raise ValueError("no README")' },
    2,
    /^(?![^]*Traceback)[^]*no README/,
  ],
  [{ 'pyproject.toml': '[tool.ruff]' }, 1, /nothing says what to run/],
  [{ 'pyproject.toml': '[project]\nname = "a"' }, 1, /nothing says what to run/],
  [{ 'pyproject.toml': '[project\n' }, 1, /pyproject.toml:\d+:\d+: invalid TOML/],
])('a project that cannot be packed is told why (%#)', async (tree, code, message) => {
  expect(await tryPack(folder(tree))).toMatchObject({ code, stderr: expect.stringMatching(message) });
});

const LISTS = 'import dep, os\nprint(dep.VERSION, os.listdir("."))';
test.each<[string, Tree, string[]]>([
  [
    'one [1].py',
    { 'one [1].py': `# /// script\n# dependencies = ["dep"]\n# ///\n${LISTS}`, 'neighbour.py': '' },
    ['one [1].py'],
  ],
  [
    '.',
    { 'pyproject.toml': '[project]\nname = "a"\ndependencies = ["dep"]', 'main.py': LISTS },
    ['main.py', 'pyproject.toml'],
  ],
])('%s is not built, and needs no Python to pack', async (source, tree, names) => {
  const [pyz, user] = [await packSource(path.join(folder(tree), source), { PATH: '' }), machine()];
  await wheel(user.wheels, 'dep', '1.0');
  expect((await inspect(pyz)).files).toMatchObject(names.map((name) => ({ name })));
  expect(await user.run(pyz, [], { cwd: folder() })).toEqual(succeeded('1.0 []\n'));
});

test('of the ignored files in a wheel, those that the backend generates get no warning', async () => {
  const spec = { sources: ['__init__.py', '_about.py', '_scm.py', 'token.py'], files: { 'tool/_version.py': 'V = 2' } };
  const { code, stderr } = await tryPack(
    folder({
      ...packageTree(spec, '[tool.hatch.build.hooks.vcs]\nversion-file = "src/tool/_about.py"'),
      '.gitignore': '_about.py\n_scm.py\n_version.py\ntoken.py',
      'src/tool/_about.py': '',
      'src/tool/_scm.py': '# file generated by setuptools-scm',
      'src/tool/_version.py': 'V = 1',
      'src/tool/token.py': '',
    }),
  );
  expect([code, stderr]).toEqual([0, expect.stringContaining('git ignores "src/tool/token.py", but')]);
});
