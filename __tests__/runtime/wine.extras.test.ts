import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { folder, list, listAll, read, ROOT, writeTree } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { commandTree } from '../support/packages.js';
import { machine, packScript, packSource, SHOWS_VERSION, succeeded, tryPack } from '../support/packs.js';
import { IN_TERMINAL, output, pressEnterUntilDone, run, start, until } from '../support/processes.js';
import { project } from '../support/projects.js';
import { servePublished } from '../support/releases.js';
import { wheel } from '../support/wheels.js';
import {
  bootWine,
  needingWine,
  windowsCli,
  windowsPath,
  windowsScript,
  WINE,
  WINE_COMMAND,
  WINE_ENV,
  withoutPython,
} from '../support/wine.js';
import { testAsIfInstalled } from './as-if-installed.js';
import { testEverySystem } from './every-system.js';

needingWine('under Wine', () => {
  beforeAll(bootWine);
  testEverySystem(WINE);
  describe('the probe', () => testAsIfInstalled(WINE, true));

  test('32-bit exit codes arrive intact', async () => {
    const pyz = await packScript('import ctypes\nctypes.windll.kernel32.ExitProcess(0xC0000135)');
    const code = 'import subprocess, sys; print([hex(subprocess.call([sys.executable, sys.argv[1]])) for _ in "ab"])';
    expect(await windowsScript(code, [windowsPath(pyz)], machine(WINE).env)).toBe("['0xc0000135', '0xc0000135']");
  });

  test('first runs at once give one install', async () => {
    const [pyz, user] = [await packScript(SHOWS_VERSION, { dependencies: ['dep'] }), machine(WINE)];
    await wheel(user.wheels, 'dep', '1.0');
    const results = await Promise.all(Array.from({ length: 6 }, () => user.runWith(pyz, { PYEMPAQ_DEBUG: '1' })));
    expect(results.map(({ stdout }) => stdout)).toEqual(Array(6).fill('1.0\n'));
    expect(results.filter(({ stderr }) => stderr.includes('installing with pip'))).toHaveLength(1);
  });

  test('links become copies, long paths unpack, and impossible names are left out', async () => {
    const deep = `${'long-folder-name/'.repeat(18)}f`;
    const tree = { 'real/f': 'F', 'real/loop': { link: '..' }, alias: { link: 'real' }, 'a:b': '', [deep]: '' };
    const [pyz, user] = [await packScript('print(open("alias/f").read())', {}, tree), machine(WINE)];
    expect(await user.run(pyz)).toEqual(succeeded('F\n'));
    expect(listAll(path.join(user.installs()[0], 'orig'))).toContain(deep);
    expect(list(path.join(user.installs()[0], 'orig'))).not.toContain('a:b');
    expect((await user.act(pyz, 'uninstall')).code).toBe(0);
    expect(list(user.base)).toEqual([]);
  });

  test('per-system settings and the default base folder apply', async () => {
    const pyz = await packScript(
      '',
      { platforms: { windows: { exec: { script: 'w.py' } } } },
      { 'w.py': 'print("windows")' },
    );
    const data = folder();
    const code = `import os, subprocess, sys
subprocess.call([sys.executable, sys.argv[1]], env=dict(os.environ, LOCALAPPDATA=sys.argv[2]))`;
    expect(await windowsScript(code, [pyz, data].map(windowsPath))).toBe('windows');
    expect(list(path.join(data, 'pyempaq'))).toEqual(['.data', expect.stringMatching(/^app-/)]);
  });

  test('the launcher finds a Python, or says how to get one', async () => {
    const script = 'import sys\nprint(sys.argv[1:])\nsys.exit(5)';
    const { out } = await tryPack(project({ name: 'Año (x)', launchers: true }, { 'main.py': script }));
    await output([PYTHON, '-m', 'zipfile', '-e', 'Año (x)-windows.zip', '.'], { cwd: out });
    const options = { cwd: path.join(out, 'Año (x)'), env: { ...machine(WINE).env, CI: '1' } };
    const command = [...WINE_COMMAND, 'Año (x).cmd', 'a b'];
    expect(await run(command, options)).toMatchObject({ code: 5, stdout: "['a b']\n" });
    const without = await run(command, { ...options, env: { ...options.env, WINEPATH: '' } });
    expect(without.code).toBe(64);
    expect(without.stdout + without.stderr).toContain('needs Python 3.7 or later');
  });

  test('the launcher hands the program none of its variables, and starts no stray python.exe', async () => {
    const script = `import os, subprocess
print([name for name in os.environ if name.startswith("NODEFAULT")], os.environ.get("PYEMPAQ_NAME"), flush=True)
subprocess.call("helper.exe -c print(1)", shell=True)`;
    const stub = readFileSync(path.join(ROOT, 'windows-stub/built/console-x64.exe'));
    const helper = {
      'helper.exe': stub,
      'helper.pyempaq': `python=${windowsPath(WINE.command.at(-1) as string)}\narguments=-I`,
    };
    const { out } = await tryPack(project({ launchers: true }, { 'main.py': script, ...helper }));
    await output([PYTHON, '-m', 'zipfile', '-e', 'app-windows.zip', '.'], { cwd: out });
    const cwd = writeTree(path.join(out, 'app'), { 'python.exe': stub });
    const env = { ...machine(WINE).env, CI: '1' };
    expect(await run([...WINE_COMMAND, 'app.cmd', '-x"a b"'], { cwd, env })).toEqual(succeeded('[] None\n1\n'));
  });

  test('the launcher fetches the pinned Python for a user named José, with an old curl', async () => {
    const { server, WINEPATH } = await withoutPython();
    const base = path.join(folder({ 'José/': '' }), 'José');
    const user = machine(WINE, { WINEPATH, CI: '1', OLD_CURL: '1', PYEMPAQ_UNPACK_BASE_PATH: windowsPath(base) });
    async function launch(download: object) {
      const { out } = await tryPack(project({ launchers: true, python: { download } }));
      await output([PYTHON, '-m', 'zipfile', '-e', 'app-windows.zip', '.'], { cwd: out });
      return run([...WINE_COMMAND, 'app.cmd'], { cwd: path.join(out, 'app'), env: user.env });
    }
    expect((await launch(server.download({ sha256: 'f'.repeat(64) }))).code).toBe(68);
    const ran = { code: 0, stdout: expect.stringContaining('hello\n') };
    expect(await Promise.all([launch(server.download()), launch(server.download())])).toMatchObject([ran, ran]);
    expect(await launch(server.download())).toMatchObject(ran);
    expect(server.requests).toHaveLength(2);
  });

  test('a published program goes from one line, through updates and a rollback, to leaving only its data', async () => {
    const { server, WINEPATH } = await withoutPython();
    const { publish } = await servePublished({ python: { download: server.download() } });
    const [bin, cwd] = [path.join(folder(), 'my bin'), folder()];
    const user = machine(WINE, { WINEPATH, CI: '1', PYEMPAQ_BIN_DIR: windowsPath(bin) });
    async function type(line: string) {
      writeFileSync(path.join(cwd, 'typed.cmd'), `@echo off\r\n${line}\r\n`);
      return run([...WINE_COMMAND, 'cmd', '/c', 'typed.cmd'], {
        cwd,
        env: { ...user.env, WINEPATH: `${WINEPATH};${windowsPath(bin)}` },
      });
    }
    const userPath = async () => (await type('reg query HKCU\\Environment /v Path')).stdout;

    const { lines } = await publish('1.0');
    writeFileSync(path.join(cwd, 'line.cmd'), `@${lines.windows}\r\n`);
    expect(await run([...WINE_COMMAND, 'cmd', '/c', 'line.cmd'], { cwd, env: user.env })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Installed app 1.0'),
    });
    expect(await userPath()).toMatch(/REG_EXPAND_SZ .*my bin/);
    expect(await type('app "a b"')).toEqual(succeeded('1.0 a b a b\n'));
    await publish('2.0');
    expect(await type('app --pyempaq-action=update')).toMatchObject({
      code: 0,
      stderr: '',
      stdout: expect.stringContaining('app 2.0'),
    });
    await publish('3.0', { dependencies: ['missing'] });
    expect((await type('app --pyempaq-action=update')).code).toBe(68);
    expect(await type('app c')).toEqual(succeeded('2.0 a bc a bc\n'));
    expect((await type('app --pyempaq-action=rollback')).code).toBe(0);
    expect(await type('app')).toEqual(succeeded('1.0 a b a bc\n'));

    expect((await type('app --pyempaq-action=uninstall')).stdout).toContain('Your data stays in');
    await until(
      () => !list(user.base).includes('.shared'),
      () => `the downloaded Python to go: ${list(user.base)}`,
    );
    expect([list(user.base), listAll(path.join(user.base, '.data')), list(bin)]).toEqual([
      ['.data', '.kept', '.records'],
      ['app', 'app/data.txt'],
      [],
    ]);
    expect(await userPath()).not.toContain(windowsPath(bin));
  });

  test("a package's linked command runs in one interpreter, with its exit code", async () => {
    const [bin, pyz] = [folder(), await packSource(folder(commandTree('import sys\nprint(sys.argv[1:])\nreturn 5')))];
    const user = machine(WINE, { PYEMPAQ_BIN_DIR: windowsPath(bin) });
    await user.act(pyz, 'link');
    expect(await run([...WINE_COMMAND, 'only.exe', 'a b'], { cwd: bin, env: WINE_ENV })).toMatchObject({
      code: 5,
      stdout: "['a b']\n",
    });
  });

  describe('in a console of its own', () => {
    const inConsole = () => machine({ ...WINE, command: [PYTHON, '-c', IN_TERMINAL, ...WINE.command] });

    test('an error stays until Enter is pressed', async () => {
      const running = inConsole().start(await packScript(''), [], { env: { PYEMPAQ_ACTION: 'explode' } });
      await running.shows('window.');
      await pressEnterUntilDone(running);
      expect(await running.done).toMatchObject({ code: 67, stdout: expect.stringContaining('explode') });
    });

    test('a double-click on a program with a window lets go of the console', async () => {
      const cwd = folder();
      const script = `import os, sys, time
os.chdir(os.environ["PYEMPAQ_CALLER_DIR"])
while not os.path.exists("go"): time.sleep(0.05)
open("ran", "w").write(os.path.basename(sys.executable))`;
      const pyz = await packScript(script, { desktop: true });
      // As py.exe does, this keeps the console open until the pack's process has ended.
      const launcher = 'import subprocess, sys; subprocess.check_call([sys.executable, sys.argv[1]]); open("go", "w")';
      const command = [PYTHON, '-c', IN_TERMINAL, ...WINE.command, '-c', launcher, windowsPath(pyz)];
      await start(command, { cwd, env: { ...machine(WINE).env, PYEMPAQ_MENU: '0' } }).done;
      await until(() => existsSync(path.join(cwd, 'ran')) && read(cwd, 'ran'));
      expect(read(cwd, 'ran')).toBe('pythonw.exe');
    });

    test.each(['pack', 'linked command'])("Ctrl-C in a %s is the program's to handle", async (way) => {
      const script =
        'import time\ntry:\n    print("ready")\n    while True: time.sleep(0.1)\nexcept KeyboardInterrupt:\n    time.sleep(0.5)\n    print("handled")';
      const [pyz, bin] = [await packScript(script), folder()];
      const user = machine(WINE, { PYEMPAQ_BIN_DIR: windowsPath(bin) });
      await user.act(pyz, 'link');
      const command =
        way === 'pack' ? [...WINE.command, windowsPath(pyz)] : [...WINE_COMMAND, path.join(bin, 'app.exe')];
      const running = start([PYTHON, '-c', IN_TERMINAL, ...command], { env: user.env });
      await running.shows('ready');
      running.child.stdin.write('\x03');
      expect(await running.done).toMatchObject({
        code: 0,
        stdout: expect.stringMatching(/^(?![^]*(Traceback|Terminate))[^]*handled/),
      });
    });
  });

  test('Windows Node writes the same pack', async () => {
    const [source, out] = [project({ exclude: ['a/b'] }, { 'a/é.txt': 'é'.repeat(500), 'a/b/c': '' }), folder()];
    expect(await windowsCli([windowsPath(source), '-o', windowsPath(out)])).toMatchObject({ code: 0 });
    expect(readFileSync(path.join(out, 'app.pyz')).equals(readFileSync(await packSource(source)))).toBe(true);
  });

  test.each([
    ['passes what works', 'import dep, sys\nprint(open(sys.argv[1]).read())', 0, 'Passed (setup'],
    ['names a crash', 'import forgotten', 1, "failed: ModuleNotFoundError: No module named 'forgotten'"],
  ])('the smoke engine %s', async (_, script, code, verdict) => {
    const smoke = [{ args: ['in.txt'], files: { 'in.txt': 'text' }, stdout: { equals: 'text' } }];
    const pyz = await packScript(script, { exec: { script: 'main.py', cwd: 'caller' }, dependencies: ['dep'], smoke });
    const user = machine(WINE);
    await wheel(user.wheels, 'dep', '1.0');
    expect(await windowsCli(['smoke', windowsPath(pyz)], user.env)).toEqual({
      code,
      log: expect.stringContaining(verdict),
    });
  });
});
