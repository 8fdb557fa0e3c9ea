import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, list, writeTree } from '../support/files.js';
import { onLinux, onPosix, PYTHON, USUAL_PYTHON } from '../support/host.js';
import {
  installsIn,
  machine,
  native,
  packScript,
  packSource,
  SHOWS_VERSION,
  succeeded,
  WITH_PIP,
} from '../support/packs.js';
import { output, run } from '../support/processes.js';
import { project } from '../support/projects.js';
import { wheel } from '../support/wheels.js';

const WHERE = 'import os, sys\ndef main():\n    print(sorted(os.listdir("."))[0], sys.argv[1:])\n    return 4\n';
const CLI_MODULE = `${WHERE}if __name__ == "__main__": sys.exit(main())`;

describe.each(['project', 'caller'])('with cwd: %s', (cwd) => {
  test.each([
    { script: 'pkg/cli.py' },
    { module: 'pkg.cli' },
    { function: 'pkg.cli:main' },
    { entrypoint: ['-X', 'utf8', 'pkg/cli.py'] },
    { entrypoint: ['-u', '-m', 'pkg.cli'] },
    { entrypoint: ['-umpkg.cli'] },
    { entrypoint: ['-c', 'import pkg.cli; exit(pkg.cli.main())'] },
  ])('%j runs', async (target) => {
    const pyz = await packSource(
      project({ exec: { ...target, cwd } }, { 'pkg/__init__.py': '', 'pkg/cli.py': CLI_MODULE }),
    );
    const caller = folder({ 'here.txt': '', 'pkg.py': 'raise SystemExit("a stray file was imported")' });
    expect(await machine().run(pyz, ['x'], { cwd: caller })).toMatchObject({
      code: 4,
      stdout: `${cwd === 'project' ? 'main.py' : 'here.txt'} ['x']\n`,
    });
  });
});

test('an ignored restriction is a warning at every start, and is not remembered', async () => {
  const pyz = await packScript('print("ran")', { 'unpack-restrictions': { 'minimum-python-version': '3.100' } });
  const user = machine();
  for (let round = 0; round < 2; round++) {
    const result = await user.runWith(pyz, { PYEMPAQ_IGNORE_RESTRICTIONS: 'other, minimum-python-version' });
    expect(result).toMatchObject({ code: 0, stdout: 'ran\n', stderr: expect.stringContaining('warning') });
  }
  expect((await user.run(pyz)).code).toBe(64);
});

test.each(['', '0', 'False', 'no'])('a switch is off when it is %j', async (off) => {
  const [pyz, user] = [await packScript('print("ran")'), machine()];
  expect(await user.runWith(pyz, { PYEMPAQ_DEBUG: off, PYEMPAQ_EPHEMERAL: off })).toEqual(succeeded('ran\n'));
  expect(user.installs()).toHaveLength(1);
});

test('every line of debug output is marked', async () => {
  expect((await machine().runWith(await packScript(''), { PYEMPAQ_DEBUG: '1' })).stderr).toMatch(
    /^(::pyempaq:: .*\n)+$/,
  );
});

test("prune and uninstall cover PyEmpaq's installs, and no other project's", async () => {
  const user = machine();
  const [old, current, other] = await Promise.all([
    packScript('1'),
    packScript('2'),
    packScript('', { name: 'app-pro' }),
  ]);
  const legacy = `app-${'a'.repeat(20)}-cpython.3.11.a70d`;
  writeTree(user.base, { [`${legacy}/orig/main.py`]: '', [`${legacy}/complete.flag`]: '', 'app-notes/keep': '' });
  for (const pyz of [old, current, other]) await user.act(pyz, 'install');
  expect((await user.act(current, 'info')).stdout).toContain(legacy);
  expect((await user.act(current, 'prune')).stdout.match(/^Removed/gm)).toHaveLength(2);
  expect(user.installs()).toHaveLength(3);
  await user.act(current, 'uninstall');
  expect(list(user.base)).toEqual(['.data', '.kept', 'app-notes', expect.stringMatching(/^app-pro-/)]);
});

describe('a new version', () => {
  async function upgrade(dependencies: string[], tree = {}) {
    const user = machine();
    await wheel(user.wheels, 'dep', '1.0');
    const versions = await Promise.all(
      [1, 2].map((n) => packScript(`${SHOWS_VERSION} # ${n}`, { dependencies }, tree)),
    );
    await user.run(versions[0]);
    await wheel(user.wheels, 'dep', '2.0');
    const { stdout, stderr } = await user.runWith(versions[1], { PYEMPAQ_DEBUG: '1' });
    return { user, versions, stdout, ranInstaller: stderr.includes('installing with') };
  }

  test('shares a pinned virtualenv, which goes with its last user', async () => {
    const { user, versions, ...result } = await upgrade(['dep==1.0']);
    expect(result).toEqual({ stdout: '1.0\n', ranInstaller: false });
    await user.act(versions[1], 'prune');
    expect(await user.runWith(versions[1], { PIP_FIND_LINKS: '' })).toEqual(succeeded('1.0\n'));
    await user.act(await packScript('# no dependencies'), 'prune');
    expect(list(user.base)).toEqual([]);
  });

  test.each([['dep'], ['dep>=1.0'], ['dep==2.*; python_version > "9"', 'dep']])('refreshes %j', async (...lines) => {
    expect(await upgrade(lines)).toMatchObject({ stdout: '2.0\n', ranInstaller: true });
  });

  test('installs a local path again', async () => {
    const tree = { 'v/dep-1.5-py3-none-any.whl': readFileSync(await wheel(folder(), 'dep', '1.5')) };
    expect(await upgrade(['./v/dep-1.5-py3-none-any.whl'], tree)).toMatchObject({
      stdout: '1.5\n',
      ranInstaller: true,
    });
  });
});

test('requirement files, their includes and per-system additions are installed', async () => {
  const user = machine(undefined, WITH_PIP);
  await Promise.all([
    wheel(user.wheels, 'dep', '1.0'),
    wheel(user.wheels, 'dep', '2.0'),
    wheel(user.wheels, 'extra', '1.0'),
  ]);
  const extra = { dependencies: ['extra'] };
  const tree = { 'r/main.txt': Buffer.from('\ufeff# año\r\ndep\r\n-c pins.txt\r\n', 'utf16le'), 'r/pins.txt': 'dep<2' };
  const settings = { requirements: ['r/main.txt'], platforms: { linux: extra, macos: extra, windows: extra } };
  expect(await user.run(await packScript(`import extra\n${SHOWS_VERSION}`, settings, tree))).toEqual(
    succeeded('1.0\n'),
  );
});

test("the program can use its virtualenv's pip", async () => {
  const user = machine();
  await wheel(user.wheels, 'dep', '1.0');
  const script = 'import subprocess\nsubprocess.call("pip freeze", shell=True)';
  expect((await user.run(await packScript(script, { dependencies: ['dep'] }))).stdout).toBe('dep==1.0\n');
});

test('a first start compiles each module of the cold path once', async () => {
  const hook = `import sys
sys.addaudithook(lambda event, args: event == "compile" and "_pyempaq" in str(args[1]) and print(args[1], flush=True))`;
  const user = machine(native(USUAL_PYTHON.executable), { PYTHONPATH: folder({ 'sitecustomize.py': hook }) });
  const compiled = (await user.run(await packScript(''))).stdout.trim().split('\n');
  const twice = compiled.filter((file, index) => compiled.indexOf(file) !== index).map((file) => path.basename(file));
  expect(compiled).toContainEqual(expect.stringMatching(/conductor\.py$/));
  expect(twice).toEqual(['__init__.py', 'warm.py', 'boot.py']);
});

onPosix('a later start', () => {
  test('imports the warm path, and otherwise only what any zipapp loads', async () => {
    const user = machine();
    await wheel(user.wheels, 'dep', '1.0');
    const pyz = await packScript('', { dependencies: ['dep'] });
    await user.run(pyz);
    const empty = path.join(folder(), 'empty.pyz');
    await output([
      PYTHON,
      '-c',
      'import sys, zipfile; zipfile.ZipFile(sys.argv[1], "w").writestr("__main__.py", "")',
      empty,
    ]);
    const imports = async (file: string) =>
      (await run([PYTHON, '-X', 'importtime', file], { env: user.env })).stderr.match(/\S+$/gm);
    const usual: string[] = (await imports(empty)) ?? [];
    expect((await imports(pyz))?.filter((name) => !usual.includes(name))).toEqual([
      '_pyempaq',
      '_pyempaq.warm',
      '_pyempaq_variables',
      '_pyempaq_in_process',
      '_pyempaq_launch',
    ]);
  });
});

test.each(['_pyempaq_launch.py', '_pyempaq_variables.py'])(
  "an install's %s that a power cut has emptied is mended",
  async (name) => {
    const [pyz, user] = [await packScript('print("ran")'), machine()];
    await user.run(pyz);
    const start = writeTree(path.join(user.installs()[0], 'start'), { [name]: '' });
    expect(await user.run(pyz)).toEqual(succeeded('ran\n'));
    expect(readFileSync(path.join(start, name), 'utf8')).not.toBe('');
  },
);

onLinux('the default base folder', () => {
  test('follows XDG_DATA_HOME, then HOME', async () => {
    const [pyz, home, data] = [await packScript(''), folder(), folder()];
    await run([PYTHON, pyz], { env: { HOME: home, XDG_DATA_HOME: 'relative' } });
    await run([PYTHON, pyz], { env: { HOME: home, XDG_DATA_HOME: data } });
    expect([path.join(home, '.local/share/pyempaq'), path.join(data, 'pyempaq')].flatMap(installsIn)).toHaveLength(2);
  });
});
