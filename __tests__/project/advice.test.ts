// Advice on dependencies and on imports. Each hint is taken from the output and followed, and the program must then run.
import { appendFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, read, ROOT, type Tree, writeTree } from '../support/files.js';
import { committed } from '../support/git.js';
import { onLinux } from '../support/host.js';
import { needingUv, packingWith } from '../support/locking.js';
import { packageTree } from '../support/packages.js';
import { machine, packedNames, packScript, packSource, succeeded, tryPack } from '../support/packs.js';
import { cli } from '../support/processes.js';
import { project } from '../support/projects.js';
import { smokePack } from '../support/smoke.js';
import { wheel } from '../support/wheels.js';

const listing = (lines: string, main = 'print("ok")') =>
  project({ requirements: ['requirements.txt'] }, { 'requirements.txt': lines, 'main.py': main });

onLinux('a mistaken line', () => {
  test.each([
    ['tkinter', 'print("ok")', 'part of Python', ''],
    ['pywin32==311', 'print("ok")', 'only for Windows', 'pywin32==311; sys_platform == "win32"'],
    ['PIL', 'import PIL\nprint("ok")', 'its package has another', 'pillow'],
  ])('%s gets the same advice from packing and from smoke', async (line, main, fault, right) => {
    const [user, source] = [machine(), listing(line, main)];
    await wheel(user.wheels, 'pillow', '1.0', { files: { 'PIL.py': '' } });
    const { stderr, pyz } = await tryPack(source);
    expect(stderr).toMatch(new RegExp(`requirements.txt:1:1: warning: .*${fault}`));
    const instead = /in its place: (.*)/.exec(stderr)?.[1] ?? '';
    expect(instead).toBe(right);
    expect(await smokePack(pyz, { PIP_FIND_LINKS: user.wheels })).toMatchObject({
      advice: expect.stringContaining(fault),
      suggestion: right.replace('==311', '') || line,
    });

    writeTree(source, { 'requirements.txt': instead });
    const mended = await tryPack(source);
    expect([mended.stderr, await user.run(mended.pyz)]).toEqual(['', succeeded('ok\n')]);
  });

  needingUv('that drags in a package with no wheel', () => {
    test('gets the lines for its stand-in from smoke', async () => {
      const [wheels, source] = [folder(), folder({ 'main.py': 'import evdev' })];
      await wheel(wheels, 'pynput', '1.0', { metadata: ['Requires-Dist: evdev; sys_platform == "linux"'] });
      await wheel(wheels, 'evdev_binary', '1.0', { files: { 'evdev.py': '' } });
      writeTree(source, { 'pyempaq.yaml': 'name: a\nexec: {script: main.py}\ndependencies: [pynput]\n' });
      const env = packingWith(wheels);
      appendFileSync(path.join(source, 'pyempaq.yaml'), (await smokePack(await packSource(source), env)).suggestion);
      expect((await smokePack(await packSource(source, env), env)).status).toBe('passed');
    });
  });
});

test('a line that is meant gets no warning', async () => {
  const lines = 'dataclasses\nbs4\ntkinter @ https://127.0.0.1:1/a.whl\npywin32; os_name == "nt"\npyinstaller';
  const source = project(
    { requirements: ['requirements.txt'], platforms: { macos: { dependencies: ['pyobjc-core'] } } },
    { 'requirements.txt': lines, 'main.py': 'import PyInstaller' },
  );
  expect((await tryPack(source)).stderr).toBe('');
});

test('pkg_resources leads to a setuptools that has it', async () => {
  const user = machine();
  await wheel(user.wheels, 'setuptools', '80.9', { files: { 'pkg_resources/__init__.py': 'OWN = "ok"' } });
  await wheel(user.wheels, 'setuptools', '82.0');
  const source = listing('setuptools\n', 'import pkg_resources\nprint(pkg_resources.OWN)');
  const [, line] = /Add "(.*?)"/.exec((await tryPack(source, packingWith(user.wheels))).stderr) ?? [];
  appendFileSync(path.join(source, 'requirements.txt'), line);
  const mended = await tryPack(source);
  expect([mended.stderr, await user.run(mended.pyz)]).toEqual(['', succeeded('ok\n')]);
});

describe('a main.py that imports from src', () => {
  const TREE = { 'main.py': 'from game import rules', 'src/game/rules.py': 'print("ok")' };

  test('runs by the line that smoke gives', async () => {
    const source = folder(TREE);
    const { advice, suggestion } = await smokePack(await packSource(source));
    expect(advice).toContain('is packed in "src"');
    writeTree(source, { 'main.py': `${suggestion}\n${TREE['main.py']}` });
    expect(await machine().run(await packSource(source))).toEqual(succeeded('ok\n'));
  });

  test('runs after init', async () => {
    const cwd = folder(TREE);
    expect((await cli(['init'], { cwd })).stderr).toBe('');
    expect(await machine().run(await packSource(cwd))).toEqual(succeeded('ok\n'));
  });
});

test("init's call of load_dotenv names the user's file, wherever the program starts", async () => {
  const main = (call: string) => `import os\nload_dotenv = lambda name: print(open(name).read())\n${call}`;
  const { stdout } = await cli(['init'], { cwd: folder({ 'main.py': main('load_dotenv(override=True)') }) });
  const [, call] = /call it like this:\n {2}(.*)/.exec(stdout) ?? [];
  const pyz = await packScript(main(call));
  expect(await machine().run(pyz, [], { cwd: folder({ '.env': 'theirs' }) })).toEqual(succeeded('theirs\n'));
});

test("after the README's five lines, init --workflow says how to go on", async () => {
  const [, fiveLines] = /```yaml\n([^]*?)```/.exec(read(ROOT, 'README.md')) ?? [];
  const cwd = await committed(folder({ 'main.py': '', '.github/workflows/pack.yml': fiveLines }));
  expect((await cli(['init', '--workflow'], { cwd })).stderr).toContain('delete it and run this again');
});

test('an action behind a space is answered with its spelling, and the program does not run', async () => {
  const [user, pyz] = [machine(), await packScript('print("ran")')];
  await user.run(pyz);
  expect(await user.run(pyz, ['--pyempaq-action', 'update'])).toMatchObject({
    code: 67,
    stdout: '',
    stderr: expect.stringContaining('write --pyempaq-action=update'),
  });
});

test('a menu entry for a package with no default command is warned of', async () => {
  const tree = (more: string) =>
    packageTree({ scripts: ['a = tool:other', 'b = tool:main'] }, `[tool.pyempaq]\ndesktop = true\n${more}`);
  const [, line] = /would start none.* as in '(.*)'/.exec((await tryPack(folder(tree('')))).stderr) ?? [];
  expect(await machine().run(await packSource(folder(tree(line))))).toEqual(succeeded('other\n'));
});

describe("with uv's package = false and exec.module", () => {
  const SETTINGS = '[project]\nname = "my-tool"\n[tool.uv]\npackage = false\n[tool.pyempaq]\nexec.module = "flat"';
  const MAIN = 'from importlib.metadata import version\nprint(version("my-tool"))';
  const tree = (files: object): Tree => ({
    ...packageTree({ files, scripts: [] }, SETTINGS),
    'flat.py': MAIN,
    'private.txt': '',
  });

  test('the wheel is packed, and nothing else of the project', async () => {
    const source = folder(tree({ 'flat.py': MAIN }));
    expect(await packedNames(source)).not.toContain('private.txt');
    expect(await machine().run(await packSource(source))).toEqual(succeeded('1.2\n'));
  });

  test.each<[string, Tree]>([
    ['cannot be built', { 'backend.py': 'raise SystemExit("no")' }],
    ['lacks the module', {}],
  ])('the folder is packed with a warning if the wheel %s', async (_, more) => {
    const source = folder({ ...tree({}), ...more });
    writeFileSync(path.join(source, 'flat.py'), 'print("ok")');
    const { stderr, pyz } = await tryPack(source);
    expect(stderr).toContain('the whole folder is packed as it lies');
    expect(await machine().run(pyz)).toEqual(succeeded('ok\n'));
  });
});
