import { copyFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, read } from '../support/files.js';
import { needing, onPosix, PYTHON, USUAL_PYTHON } from '../support/host.js';
import { needingUv, packingWith } from '../support/locking.js';
import { commandTree, packageTree } from '../support/packages.js';
import {
  inspect,
  machine,
  native,
  packScript,
  packSource,
  SHOWS_VERSION,
  succeeded,
  WITH_PIP,
} from '../support/packs.js';
import { project } from '../support/projects.js';
import { smokePack } from '../support/smoke.js';
import { wheel } from '../support/wheels.js';
import { testAsIfInstalled, testFlags } from './as-if-installed.js';

onPosix('on POSIX', () => {
  needing('Python 3.10 or later', USUAL_PYTHON.minor >= 10)('the probe', () =>
    testAsIfInstalled(native(PYTHON), false),
  );

  describe('in a folder with a space, as on macOS', () => {
    const script =
      '#!python\n# coding: latin-1\n"""doc"""\nfrom __future__ import annotations\nprint(__doc__, len("é"))';
    const spaced = () => ({ PYEMPAQ_UNPACK_BASE_PATH: path.join(folder({ 'a b/': '' }), 'a b') });
    const calls = 'import subprocess\nsubprocess.call("plain")';

    test("a package's plain script keeps its docstring, its coding line and its future imports", async () => {
      const source = folder(
        commandTree(
          calls,
          { files: { 'my_tool-1.2.data/scripts/plain': script } },
          '[tool.pyempaq]\nexec.script = "only"',
        ),
      );
      expect(await machine().runWith(await packSource(source), spaced())).toEqual(succeeded('doc 2\n'));
    });

    needingUv("a dependency's", () => {
      test.each(['', 'pip', 'uv'])('plain script does too, with the installer %j', async (PYEMPAQ_INSTALLER) => {
        const user = machine(undefined, { PYEMPAQ_INSTALLER });
        await wheel(user.wheels, 'dep', '1.0', { files: { 'dep-1.0.data/scripts/plain': script } });
        const pyz = await packScript(calls, { dependencies: ['dep'], lock: true }, {}, packingWith(user.wheels));
        expect(await user.runWith(pyz, spaced())).toEqual(succeeded('doc 2\n'));
      });

      test.each(['pip', 'uv'])('command runs, with %s and no pins', async (PYEMPAQ_INSTALLER) => {
        const user = machine(undefined, { PYEMPAQ_INSTALLER });
        await wheel(user.wheels, 'dep', '1.0');
        const pyz = await packScript('import subprocess\nsubprocess.call("dep")', { dependencies: ['dep'] });
        expect(await user.runWith(pyz, spaced())).toEqual(succeeded('dep script\n'));
      });
    });
  });

  const RESTARTS =
    'import os, sys\nif sys.argv[1:]: print("again")\nelse: os.execv(sys.executable, [sys.executable, *sys.argv, "x"])';
  const tree = {
    'pkg/__init__.py': '',
    'pkg/cli.py': `from . import other\ndef main(): pass\n${RESTARTS}`,
    'pkg/other.py': '',
  };
  test.each([
    ['a package', folder(commandTree(RESTARTS))],
    ['a function', project({ exec: { function: 'pkg.cli:main' } }, tree)],
    ['a module', project({ exec: { module: 'pkg.cli', cwd: 'caller' } }, tree)],
  ])('%s can start itself again by sys.argv', async (_, source) => {
    expect(await machine().run(await packSource(source))).toEqual(succeeded('again\n'));
  });
});

describe("Python's flags", () => testFlags(PYTHON));

test('-X dev finds nothing to complain of in a setup with pip', async () => {
  const user = machine({ title: '', command: [PYTHON, '-X', 'dev'] }, WITH_PIP);
  await wheel(user.wheels, 'dep', '1.0');
  const pyz = await packScript('', { dependencies: ['dep==1.0'] });
  for (const action of ['install', 'info', 'uninstall']) expect((await user.act(pyz, action)).stderr).toBe('');
});

test.each([[{ script: 'main.py' }], [{ module: 'main' }]])('-I does not hide the files beside %j', async (exec) => {
  const pyz = await packScript('import beside', { exec }, { 'beside.py': 'print("found")' });
  expect(await machine({ title: '', command: [PYTHON, '-I'] }).run(pyz)).toEqual(succeeded('found\n'));
});

describe('a pack that starts another', () => {
  const STARTS = 'import subprocess, sys\nsubprocess.call([sys.executable, *sys.argv[1:]])';

  test("lets it run the first one's command", async () => {
    const user = machine();
    await wheel(user.wheels, 'dep', '1.0');
    const outer = commandTree(`import sys\nif not sys.argv[1:]: return print("first again")\n${STARTS}`, {
      metadata: ['Requires-Dist: dep==1.0'],
    });
    const inner = await packScript('import subprocess\nsubprocess.call(["only"])', { dependencies: ['dep'] });
    expect(await user.run(await packSource(folder(outer)), [inner])).toEqual(succeeded('first again\n'));
  });

  test("leaves the other's install and data alone in an ephemeral run", async () => {
    const [user, inner] = [machine(), await packScript('open("notes", "a").write("x")', { name: 'inner' })];
    await user.run(inner);
    expect(await user.run(await packScript(STARTS), [inner], { env: { PYEMPAQ_EPHEMERAL: '1' } })).toEqual(
      succeeded(''),
    );
    expect(user.installs().map((install) => read(install, 'orig/notes'))).toEqual(['xx']);
  });

  test('passes an ignored restriction on to itself alone', async () => {
    const tooNew = { 'unpack-restrictions': { 'minimum-python-version': '3.100' } };
    const script = 'import subprocess, sys\nprint([subprocess.call([sys.executable, pyz]) for pyz in sys.argv[1:]])';
    const [outer, inner] = [await packScript(script, tooNew), await packScript('', { ...tooNew, name: 'inner' })];
    const env = { PYEMPAQ_IGNORE_RESTRICTIONS: 'minimum-python-version' };
    expect((await machine().run(outer, [outer, inner], { env })).stdout).toBe('[]\n[0, 64]\n');
  });
});

test.each([true, false])('with activate: %s', async (activate) => {
  const script = `import dep, os
print([os.environ[name] == os.environ["PYEMPAQ_CALLER_" + name] for name in ("PATH", "VIRTUAL_ENV")], os.environ["PYEMPAQ_CALLER_VIRTUAL_ENV"])`;
  const user = machine(undefined, { VIRTUAL_ENV: 'mine' });
  await wheel(user.wheels, 'dep', '1.0');
  const pyz = await packScript(script, { exec: { script: 'main.py', activate }, dependencies: ['dep'] });
  expect(await user.run(pyz)).toEqual(succeeded(activate ? '[False, False] mine\n' : '[True, True] mine\n'));
});

test("a new version with the same pins gets a virtualenv of its own, with its dependencies' commands", async () => {
  const user = machine();
  await wheel(user.wheels, 'dep', '1.0', { files: { 'dep/__init__.py': 'import sys\ndef main(): print(sys.prefix)' } });
  for (const release of [1, 2]) {
    const pyz = await packScript(
      `import subprocess, sys\nprint(sys.prefix, flush=True)\nsubprocess.call(["dep"]) # ${release}`,
      { dependencies: ['dep==1.0'] },
    );
    const { stdout } = await user.runWith(pyz, release === 1 ? {} : { PIP_FIND_LINKS: '' });
    const own = path.join(user.installs().find((install) => stdout.startsWith(install)) as string, 'venv');
    expect(stdout).toBe(`${own}\n${own}\n`);
    expect(path.basename(path.dirname(own))).toContain((await inspect(pyz)).install);
  }
});

test("a package's own code comes before a dependency's stray package of the same name", async () => {
  const user = machine();
  await wheel(user.wheels, 'dep', '1.0', { files: { 'tool/__init__.py': 'raise SystemExit("stray")' } });
  const pyz = await packSource(folder(commandTree(SHOWS_VERSION, { metadata: ['Requires-Dist: dep'] })));
  expect(await user.run(pyz)).toEqual(succeeded('1.0\n'));
});

describe('several commands', () => {
  const code = 'import sys\ndef a(): print("a", sys.argv[1:])\ndef b(): print("b", sys.argv[1:])\ndef broken(): 1 / 0';
  const packWith = (scripts: string[], settings = '') =>
    packSource(folder({ ...packageTree({ scripts }, settings), 'src/tool/__init__.py': code }));
  const noDefault = packWith(['one = tool:a', 'two = tool:b']);

  test.each([
    ['names for one function', ['x = tool:b', 'y = tool:b'], ''],
    ['one named like the project', ['x = tool:a', 'my-tool = tool:b'], ''],
    ['exec.script', ['My_Tool = tool:a', 'y = tool:b'], '[tool.pyempaq]\nexec.script = "y"'],
  ])('have a default through %s', async (_, scripts, settings) => {
    expect(await machine().run(await packWith(scripts, settings), ['x'])).toEqual(succeeded("b ['x']\n"));
  });

  test('with no default, are picked by the first argument, and listed without it', async () => {
    const [pyz, user] = [await noDefault, machine()];
    for (let round = 0; round < 2; round++) {
      for (const args of [[], ['--help']])
        expect(await user.run(pyz, args)).toMatchObject({
          code: 0,
          stdout: expect.stringContaining('\n  one\n  two\n'),
        });
      expect(await user.run(pyz, ['three'])).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('no command "three"'),
      });
      expect(await user.run(pyz, ['two', 'one'])).toEqual(succeeded("b ['one']\n"));
    }
  });

  onPosix('by name', () => {
    test.each([
      ['two.pyz', copyFileSync],
      ['two', symlinkSync],
    ])('the file %s runs that command', async (name, make) => {
      const [file, user] = [path.join(folder(), name), machine()];
      make(await noDefault, file);
      for (let round = 0; round < 2; round++) expect(await user.run(file, ['one'])).toEqual(succeeded("b ['one']\n"));
    });
  });

  test("are smoke-tested through each one's --help", async () => {
    expect(await smokePack(await noDefault)).toMatchObject({
      status: 'started-only',
      checks: [{}, { name: 'one --help' }, { name: 'two --help' }, {}, {}],
    });
    expect(await smokePack(await packWith(['one = tool:a', 'two = tool:broken']))).toMatchObject({
      causes: ['ZeroDivisionError: division by zero'],
    });
  });
});
