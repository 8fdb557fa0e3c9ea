import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { folder, list, listAll, read, ROOT, type Tree } from '../support/files.js';
import { packageTree } from '../support/packages.js';
import { machine, packSource, succeeded } from '../support/packs.js';
import { cli } from '../support/processes.js';
import { project } from '../support/projects.js';

const WORKFLOW = '.github/workflows/pack.yml';
const WRITES = 'import sys\nif __name__ == "__main__": open(sys.argv[1], "w").close()';
const INLINE = `# /// script\n# dependencies = ["dep"]\n# ///\n${WRITES}`;
const UV_RULE = '[tool.uv]\nconstraint-dependencies = ["dep<2"]';

test.each<[string, Tree]>([
  ['a script', { 'game.py': WRITES, 'util.py': '', 'requirements.txt': '', 'tests/': '' }],
  ['a main.py', { 'main.py': WRITES }],
  ['a folder with a __main__.py', { 'pkg/__main__.py': WRITES }],
  ['a src layout', { 'src/pkg/__main__.py': WRITES }],
  ["a script beside a linter's settings", { 'game.py': WRITES, 'pyproject.toml': '[tool.ruff]' }],
])('%s gets a pyempaq.yaml whose pack works where the user is', async (_, tree) => {
  const [source, cwd] = [folder(tree), folder()];
  expect(await cli(['init'], { cwd: source })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Wrote pyempaq.yaml\n[^]*Runs: +python (game.py|main.py|-m pkg)\n/),
    stderr: '',
  });
  expect(parse(read(source, 'pyempaq.yaml')).gitignore).toBe(true);
  expect(await machine().run(await packSource(path.join(source, 'pyempaq.yaml')), ['report.txt'], { cwd })).toEqual(
    succeeded(''),
  );
  expect(list(cwd)).toEqual(['report.txt']);
});

test.each<[string, Tree, RegExp]>([
  ['a package', packageTree(), /a Python package[^]*Runs: +tool:main\(\)[^]*\[tool.pyempaq]\n {2}publish = /],
  ['a folder with a Pipfile', { 'main.py': '', Pipfile: '[packages]\ndep = "*"' }, /Dependencies: dep/],
  ['a folder with a rule for uv', { 'main.py': '', 'pyproject.toml': UV_RULE }, /Runs: +python main.py/],
  ['a folder with a lock', { 'main.py': '', 'requirements.txt': '', 'pylock.toml': '' }, /Runs: +python main.py/],
  ['a main.py with metadata', { 'main.py': INLINE }, /Dependencies: dep\n[^]*smoke main.py/],
  ['a script with metadata', { 'game.py': INLINE }, /Dependencies: dep\n[^]*# \[tool.pyempaq][^]*smoke game.py/],
])('%s needs no file, and is told what will run', async (_, tree, report) => {
  const cwd = folder(tree);
  const before = listAll(cwd);
  expect(await cli(['init'], { cwd })).toMatchObject({ code: 0, stdout: expect.stringMatching(report) });
  expect(listAll(cwd)).toEqual(before);
});

test.each<[string[], Tree]>([
  [[], { 'pyempaq.yml': 'mine' }],
  [['--workflow'], { 'game.py': '', [WORKFLOW]: 'mine' }],
])('%j overwrites nothing, and then writes nothing', async (args, tree) => {
  const source = folder(tree);
  const before = listAll(source);
  expect(await cli(['init', source, ...args])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('exists already'),
  });
  expect([listAll(source), read(source, Object.keys(tree).at(-1) as string)]).toEqual([before, 'mine']);
});

test('the workflow is offered until there is one', async () => {
  const cwd = folder({ 'main.py': '', Pipfile: '' });
  expect((await cli(['init'], { cwd })).stdout).toContain('--workflow');
  expect((await cli(['init', '--workflow'], { cwd })).stdout).toContain(`Wrote ${WORKFLOW}`);
  expect((await cli(['init'], { cwd })).stdout).not.toContain('--workflow');
});

test.each([[['init', '--workflow']], [['init'], ['init', '--workflow']]])(
  'a plain folder gets both files from %j',
  async (...commands) => {
    const cwd = folder({ 'main.py': '' });
    for (const args of commands) expect((await cli(args, { cwd })).code).toBe(0);
    expect([list(cwd), read(cwd, WORKFLOW)]).toEqual([
      ['.github', 'main.py', 'pyempaq.yaml'],
      expect.not.stringContaining('source:'),
    ]);
  },
);

test('a configured project gets the workflow alone', async () => {
  const cwd = project();
  const before = read(cwd, 'pyempaq.yaml');
  expect((await cli(['init', '--workflow'], { cwd })).code).toBe(0);
  expect([read(cwd, 'pyempaq.yaml'), existsSync(path.join(cwd, WORKFLOW))]).toEqual([before, true]);
});

test('the first recipe is the workflow that init writes', async () => {
  const cwd = folder({ 'main.py': '' });
  await cli(['init', '--workflow'], { cwd });
  expect(read(ROOT, 'docs/recipes.md')).toContain(read(cwd, '.github/workflows/pack.yml'));
});
