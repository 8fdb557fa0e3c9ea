// Each hint is followed as a person would: its lines are taken from the output and pasted, and the pack must start.
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { folder, read, type Tree } from '../support/files.js';
import { committed, git } from '../support/git.js';
import { packageTree } from '../support/packages.js';
import { inspect, machine, packSource, succeeded, tryPack } from '../support/packs.js';
import { cli } from '../support/processes.js';
import { wheel } from '../support/wheels.js';

const HINT =
  /(?:[Aa]dd|save) this (?:under (\S+) in |to the end of the (metadata block) in |to |as )([\w.]*\w)[^\n]*:\n((?: {2}.*\n)+)/g;
const GAME = 'import dep\nprint(open("assets/a.txt").read())';
const ASSET = { 'assets/a.txt': 'ok' };
const PLAIN = { 'main.py': GAME, 'requirements.txt': 'dep==1.0', ...ASSET };
const PROJECT = '[project]\nname = "a"\nversion = "1"\ndependencies = ["dep==1.0"]\n';
const INLINE = '# /// script\n# dependencies = ["dep==1.0"]\n# ///\n';

function paste(cwd: string, output: string): void {
  const hints = [...output.matchAll(HINT)];
  expect(hints.length > 0 || output).toBe(true);
  for (const [, heading, isInBlock, name, block] of hints) {
    const file = path.join(cwd, name);
    const lines = (existsSync(file) ? read(file) : '').split('\n');
    const header = heading?.replace(/"(.*)"/, '$1:');
    let at = isInBlock ? lines.lastIndexOf('# ///') : lines.length;
    if (header) at = lines.findIndex((line) => line.endsWith(header)) + 1;
    const isNested = header?.endsWith(':');
    writeFileSync(file, lines.toSpliced(at, 0, (isNested ? block : block.replace(/^ {2}/gm, '')).trimEnd()).join('\n'));
  }
}

// One machine, on which the pinned dependency is installed only once.
const user = machine(undefined, { PYEMPAQ_MENU: '0' });
beforeAll(() => wheel(user.wheels, 'dep', '1.0'));

async function expectToStart(source: string): Promise<void> {
  const pyz = await packSource(source);
  expect(await user.run(pyz, [], { cwd: folder() })).toEqual(succeeded('ok\n'));
}

test.each<[string, Tree]>([
  ['one key in pyproject.toml', { ...PLAIN, 'pyproject.toml': '[tool.pyempaq]\nlaunchers = false' }],
  ['one key in a table of its own', { ...PLAIN, 'pyproject.toml': '[tool.pyempaq.exec]\nactivate = true' }],
  ['one key in pyempaq.yaml', { ...PLAIN, 'pyempaq.yaml': 'exec:\n  activate: true' }],
  [
    'a relative import',
    { 'app/main.py': 'from .b import X', 'app/b.py': `${GAME}\nX = 1`, 'requirements.txt': 'dep==1.0', ...ASSET },
  ],
  ['a src layout', { 'src/app/__main__.py': GAME, 'requirements.txt': 'dep==1.0', ...ASSET }],
  ['a script with metadata', { 'game.py': INLINE + GAME, ...ASSET }],
])("pack's one message is enough for %s", async (_, tree) => {
  const cwd = folder(tree);
  const { code, stderr } = await cli(['.'], { cwd });
  expect([code, stderr.match(/is missing|nothing says/g)?.length]).toEqual([1, 1]);
  paste(cwd, stderr);
  await expectToStart(cwd);
});

const WINDOW = 'def window():\n  import tkinter\n';
const NO_WHEEL = '[build-system]\nrequires = []\nbuild-backend = "absent"\n';

test.each<[string, Tree, string]>([
  ['a Pipfile', { 'main.py': WINDOW + GAME, Pipfile: '[packages]\ndep = "==1.0"', ...ASSET }, '.'],
  ['a project that lacks nothing', { 'main.py': `${WINDOW}print("ok")`, 'pyproject.toml': PROJECT }, '.'],
  ['a project with no program', { 'game.py': GAME, 'pyproject.toml': `${PROJECT}[tool.pyempaq]`, ...ASSET }, '.'],
  ['a script with a module', { 'main.py': `${INLINE}${WINDOW}import b`, 'b.py': GAME, ...ASSET }, 'main.py'],
  ['a package that cannot be built', { 'main.py': GAME, 'pyproject.toml': PROJECT + NO_WHEEL, ...ASSET }, '.'],
  [
    "uv's package = false",
    { 'main.py': GAME, 'pyproject.toml': `${PROJECT}${NO_WHEEL}[tool.uv]\npackage = false`, ...ASSET },
    '.',
  ],
  [
    "a freeze script's dependencies",
    { 'main.py': GAME, 'setup.py': 'import py2exe\nsetup(install_requires=["dep==1.0"])', ...ASSET },
    '.',
  ],
])("all of init's advice can be pasted for %s", async (_, tree, source) => {
  const cwd = await committed(folder(tree));
  await git(cwd, 'tag', 'v1');
  const { stdout, stderr } = await cli(['init'], { cwd });
  paste(cwd, stderr + stdout);
  await expectToStart(path.join(cwd, source));
});

test.each<Tree>([{}, { Pipfile: '' }])(
  'the advice on publishing loses nothing of a plain folder (%#)',
  async (more) => {
    const cwd = await committed(folder({ 'main.py': '', 'requirements.txt': 'dep==1.0', ...more }));
    await git(cwd, 'remote', 'add', 'origin', 'git@github.com:octo/app.git');
    paste(cwd, (await cli(['init'], { cwd })).stdout);
    await git(cwd, 'tag', 'v2.5');
    expect(await inspect(await packSource(cwd))).toMatchObject({
      version: '2.5',
      publish: { url: 'https://github.com/octo/app/releases/latest/download' },
      'update-notice': true,
      systems: { linux: { requirements: ['requirements.txt'] } },
    });
  },
);

test.each([
  ['exec: main.py', /as in "(.*)"/],
  ['script: main.py', /as in "(.*)"/],
  ['exec: {script: main}', /Did you mean "(.*)"\?/],
  ['exec: {script: python main.py}', /Did you mean "(.*)"\?/],
])('the line that is suggested in place of "%s" starts the program', async (line, pattern) => {
  const cwd = folder({ 'main.py': 'print("ok")', 'pyempaq.yaml': `name: a\n${line}` });
  const [, meant] = pattern.exec((await tryPack(cwd)).stderr) ?? [];
  writeFileSync(
    path.join(cwd, 'pyempaq.yaml'),
    `name: a\n${meant.includes(':') ? meant : line.replace('main', meant)}`,
  );
  expect(await machine().run(await packSource(cwd))).toEqual(succeeded('ok\n'));
});

test('a named folder still packs, and the line for its requirements.txt installs them', async () => {
  const settings = '[tool.pyempaq]\nname = "a"\nexec.cwd = "project"\n';
  const cwd = folder({ ...PLAIN, 'pyproject.toml': settings });
  const { code, stderr } = await tryPack(cwd);
  expect(code).toBe(0);
  writeFileSync(path.join(cwd, 'pyproject.toml'), settings + /add (.*) under/.exec(stderr)?.[1]);
  await expectToStart(cwd);
});

test("a package with no command starts by pack's lines", async () => {
  const tree = { 'main.py': 'import tool, b', 'b.py': 'print(open("assets/a.txt").read())', ...ASSET };
  const cwd = folder({ ...packageTree({ scripts: [] }), ...tree });
  paste(cwd, (await cli(['.'], { cwd })).stderr);
  await expectToStart(cwd);
});

test('a folder whose main.py has dependencies in its metadata is told how to get them', async () => {
  const cwd = folder({ 'main.py': `${INLINE}import dep\nprint("ok")` });
  const { code, stderr } = await cli(['.', '-o', folder()], { cwd });
  expect(code).toBe(0);
  await expectToStart(path.join(cwd, /"pyempaq (.*)"/.exec(stderr)?.[1] ?? ''));
});
