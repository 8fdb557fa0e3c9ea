import { appendFileSync, existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { folder, list, listAll, read, type Tree } from './support/files.js';
import { committed, git } from './support/git.js';
import { packageTree } from './support/packages.js';
import { inspect, machine, packSource, project, succeeded } from './support/packs.js';
import { cli } from './support/processes.js';

const WORKFLOW = '.github/workflows/pack.yml';
const WRITES = 'import sys\nif __name__ == "__main__": open(sys.argv[1], "w").close()';
const INLINE = `# /// script\n# dependencies = ["dep"]\n# ///\n${WRITES}`;

test.each<[string, Tree]>([
  ['a script', { 'game.py': WRITES, 'util.py': '', 'requirements.txt': '', 'tests/': '' }],
  ['a folder with a __main__.py', { 'pkg/__main__.py': WRITES }],
  ['a src layout', { 'src/pkg/__main__.py': WRITES }],
  ["a script beside a linter's settings", { 'game.py': WRITES, 'pyproject.toml': '[tool.ruff]' }],
])('%s gets a pyempaq.yaml whose pack works where the user is', async (_, tree) => {
  const [source, cwd] = [folder(tree), folder()];
  expect(await cli(['init'], { cwd: source })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Wrote pyempaq.yaml\n[^]*Runs: +python (game.py|-m pkg)\n/),
    stderr: '',
  });
  expect(parse(read(source, 'pyempaq.yaml')).gitignore).toBe(true);
  expect(await machine().run(await packSource(source), ['report.txt'], { cwd })).toEqual(succeeded(''));
  expect(list(cwd)).toEqual(['report.txt']);
});

test.each<[string, Tree, RegExp]>([
  ['a package', packageTree(), /a Python package[^]*Runs: +tool:main\(\)[^]*\[tool.pyempaq]\n {2}publish = /],
  ['a folder with main.py', { 'main.py': '', 'requirements.txt': 'dep' }, /Dependencies: -r requirements.txt/],
  ['a script with metadata', { 'game.py': INLINE }, /Dependencies: dep\n[^]*# \[tool.pyempaq][^]*smoke game.py/],
])('%s needs no file, and is told what will run', async (_, tree, report) => {
  const cwd = folder(tree);
  const before = listAll(cwd);
  expect(await cli(['init'], { cwd })).toMatchObject({ code: 0, stdout: expect.stringMatching(report) });
  expect(listAll(cwd)).toEqual(before);
});

test('a project that declares dependencies but no program is shown the lines to add', async () => {
  const cwd = folder({ 'pyproject.toml': '[project]\nname = "a"\ndependencies = ["dep"]', 'game.py': WRITES });
  expect(await cli(['init'], { cwd })).toMatchObject({
    stdout: expect.stringContaining('does not pack yet'),
    stderr: expect.stringContaining('[tool.pyempaq]\n  exec.script = "game.py"'),
  });
  expect(list(cwd)).toEqual(['game.py', 'pyproject.toml']);
});

test('the advice on publishing can be pasted, and the pack loses nothing by it', async () => {
  const cwd = await committed(folder({ 'main.py': '', 'requirements.txt': 'dep' }));
  await git(cwd, 'remote', 'add', 'origin', 'git@github.com:octo/app.git');
  const [, lines] = /to pyproject.toml:\n([^]*?)\n\n/.exec((await cli(['init'], { cwd })).stdout) ?? [];
  appendFileSync(path.join(cwd, 'pyproject.toml'), lines);
  await git(cwd, 'tag', 'v2.5');
  expect(await inspect(await packSource(cwd))).toMatchObject({
    version: '2.5',
    publish: { url: 'https://github.com/octo/app/releases/latest/download' },
    systems: { linux: { requirements: ['requirements.txt'] } },
  });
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
  const cwd = folder({ 'main.py': '' });
  expect((await cli(['init'], { cwd })).stdout).toContain('--workflow');
  expect((await cli(['init', '--workflow'], { cwd })).stdout).toContain(`Wrote ${WORKFLOW}`);
  expect((await cli(['init'], { cwd })).stdout).not.toContain('--workflow');
});

test('a configured project gets the workflow alone', async () => {
  const cwd = project();
  const before = read(cwd, 'pyempaq.yaml');
  expect((await cli(['init', '--workflow'], { cwd })).code).toBe(0);
  expect([read(cwd, 'pyempaq.yaml'), existsSync(path.join(cwd, WORKFLOW))]).toEqual([before, true]);
});
