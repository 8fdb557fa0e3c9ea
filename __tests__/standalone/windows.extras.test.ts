import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { HAS_NAMESPACES } from '../support/extras.js';
import { folder, list, read, remove, ROOT, writeTree } from '../support/files.js';
import { needing, program, PYTHON } from '../support/host.js';
import { inspect, succeeded } from '../support/packs.js';
import { IN_TERMINAL, isWindows, output, pressEnterUntilDone, run, start, until } from '../support/processes.js';
import { packStandalone, standaloneUser, WINDOWS_SYSTEM } from '../support/standalone.js';
import { ownPath, pathOf, PROGRAMS, runPython, startProgram, subsystemOf, windowTexts } from '../support/windows.js';
import { prefixOfItsOwn, WINDOWS_TAR_FOLDER, windowsCli, WINE_COMMAND, WINE_ENV } from '../support/wine.js';

const [GRAPHICAL, CONSOLE] = [2, 3];
const TITLE = 'Notas de José';
const ICON = readFileSync(path.join(ROOT, 'examples/stopwatch/icon.png'));
const WRITES_INTERPRETER = `import os, sys
open(os.path.join(os.environ["PYEMPAQ_DATA_DIR"], "ran"), "a").write(os.path.basename(sys.executable) + " ")`;
const SHOWS_ITS_PYTHON = `import os, shutil
is_standalone = os.environ["PYEMPAQ_PYZ_PATH"].endswith(".exe")
print("as it should be" if is_standalone != bool(shutil.which("python")) else "wrong")`;
const READS_RESOURCES = String.raw`import ctypes, sys
file, version = sys.argv[1], ctypes.WinDLL("version")
block = ctypes.create_string_buffer(version.GetFileVersionInfoSizeW(file, None))
assert version.GetFileVersionInfoW(file, 0, len(block), block)
def query(name):
    value = ctypes.c_void_p()
    assert version.VerQueryValueW(block, name, ctypes.byref(value), ctypes.byref(ctypes.c_uint()))
    return value.value
for name in "FileDescription", "ProductName", "ProductVersion", "OriginalFilename":
    print(ctypes.wstring_at(query("\\StringFileInfo\\040904b0\\" + name)))
minor, major, build, patch = (ctypes.c_uint16 * 4).from_address(query("\\") + 8)
print(major, minor, patch, build, ctypes.windll.shell32.ExtractIconExW(file, -1, None, None, 0))`;
const HOLDS_SETUP_LOCK = `import msvcrt, os, sys
fd = os.open(sys.argv[1], os.O_RDWR | os.O_CREAT)
os.lseek(fd, 2**30, 0)
msvcrt.locking(fd, msvcrt.LK_NBLCK, 2**24)
print("locked", flush=True)
sys.stdin.read()`;
// Wine sets APPDATA by itself at every start. With no streams, as Explorer starts a program.
const DOUBLE_CLICKS = `import os, sys
os.environ["APPDATA"] = sys.argv[1]
os.startfile(sys.argv[2])`;

function cutShort(file: string): string {
  const copy = path.join(folder(), path.basename(file));
  writeFileSync(copy, readFileSync(file).subarray(0, -100));
  return copy;
}

WINDOWS_SYSTEM.describe('on Windows', () => {
  let withConsole: string;
  let windowless: string;
  beforeAll(async () => {
    withConsole = (await packStandalone(WINDOWS_SYSTEM, 'import sys\nprint("hello")\nsys.exit(len(sys.argv) - 1)'))
      .file;
    const settings = { version: '1.22.3rc1', desktop: { name: TITLE, icon: 'i.png' } };
    windowless = (await packStandalone(WINDOWS_SYSTEM, WRITES_INTERPRETER, settings, { 'i.png': ICON })).file;
  });

  test("the file has the program's name, version and icon, and a console only if the program wants one", async () => {
    expect([subsystemOf(withConsole), subsystemOf(windowless)]).toEqual([CONSOLE, GRAPHICAL]);
    expect(await runPython(READS_RESOURCES, [ownPath(windowless)])).toEqual(
      succeeded(`${TITLE}\n${TITLE}\n1.22.3rc1\n${path.basename(windowless)}\n1 22 3 0 1\n`),
    );
    expect(readFileSync(windowless).subarray(0, 100_000).includes(ICON)).toBe(true);
  });

  // The list of apps is in the registry, which a test cannot lead elsewhere.
  (isWindows && !process.env.CI ? test.skip : test)(
    'a double-click shows a window until Python is unpacked, and leaves a menu entry that outlives the file',
    async () => {
      const [user, roaming] = [standaloneUser(WINDOWS_SYSTEM, { PYEMPAQ_MENU: '1', PYEMPAQ_GUI: undefined }), folder()];
      const click = (file: string) => runPython(DOUBLE_CLICKS, [ownPath(roaming), ownPath(file)], { env: user.env });
      const lock = path.join(writeTree(await user.pythonFolder(), { 'setup.lock': '' }), 'setup.lock');
      const holder = startProgram(PROGRAMS.python, ['-c', HOLDS_SETUP_LOCK, ownPath(lock)], { seconds: 120 });
      await holder.shows('locked');
      const download = path.join(folder({ 'app.exe': readFileSync(windowless) }), 'app.exe');
      const clicked = click(download);
      await until(async () => (await windowTexts(TITLE))?.includes('Getting ready for the first start'));
      expect(list(await user.pythonFolder())).toEqual(['setup.lock']);

      // While the setup that follows is held up, there is still a window.
      const nextLock = path.join(writeTree(user.base, { '.apps/app/setup.lock': '' }), '.apps/app/setup.lock');
      const nextHolder = startProgram(PROGRAMS.python, ['-c', HOLDS_SETUP_LOCK, ownPath(nextLock)], { seconds: 120 });
      await nextHolder.shows('locked');
      holder.child.stdin.end();
      await until(() => existsSync(path.join(user.base, '.data/app')));
      expect(await windowTexts(TITLE)).toBeDefined();

      nextHolder.child.stdin.end();
      const ran = path.join(user.base, '.data/app/ran');
      await until(() => existsSync(ran) && read(ran));
      await until(async () => (await windowTexts(TITLE, 'close'))?.includes('is installed'));
      await Promise.all([clicked, holder.done, nextHolder.done]);
      expect([read(ran), await windowTexts(TITLE)]).toEqual(['pythonw.exe ', undefined]);
      await until(() => tryToRemove(download));
      await click(path.join(roaming, `Microsoft/Windows/Start Menu/Programs/${TITLE}.lnk`));
      await until(() => read(ran) === 'pythonw.exe pythonw.exe ');
    },
  );

  test('its Python is gone when uninstall ends, so nothing removes the one that the next start unpacks', async () => {
    const user = standaloneUser(WINDOWS_SYSTEM);
    const script = `import os, subprocess, sys
subprocess.check_call([sys.argv[1], "--pyempaq-action=uninstall"], stdout=subprocess.DEVNULL)
print(os.path.exists(sys.argv[2]))`;
    const args = [withConsole, await user.pythonFolder()].map(ownPath);
    expect(await runPython(script, args, { env: user.env, seconds: 120 })).toEqual(succeeded('False\n'));
  });

  test('after a double-click, a failure is shown in a box', async () => {
    const { env } = standaloneUser(WINDOWS_SYSTEM, { PYEMPAQ_GUI: undefined });
    const clicked = runPython(DOUBLE_CLICKS, [ownPath(folder()), ownPath(cutShort(windowless))], { env });
    let texts: string | undefined;
    await until(async () => (texts = await windowTexts('The program could not start', 'close')));
    expect(texts).toContain('app: this file is damaged (it is cut short)');
    await clicked;
  });

  needing('osslsigncode and openssl', program('osslsigncode') && program('openssl'))('once it is signed', () => {
    test('it still runs, and keeps the pack without the signature', async () => {
      const cwd = folder();
      const request = 'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=test';
      await output(['openssl', ...request.split(' ')], { cwd });
      await output(
        ['osslsigncode', 'sign', '-certs', 'cert.pem', '-key', 'key.pem', '-in', withConsole, '-out', 'signed.exe'],
        { cwd },
      );
      expect(await output(['osslsigncode', 'verify', '-CAfile', 'cert.pem', '-in', 'signed.exe'], { cwd })).toContain(
        'Signature verification: ok',
      );
      const [user, signed] = [standaloneUser(WINDOWS_SYSTEM), path.join(cwd, 'signed.exe')];
      expect(await user.run(signed)).toEqual(succeeded('hello\n'));
      expect((await user.act(signed, 'link')).code).toBe(0);
      const app = path.join(user.base, '.apps/app');
      const stored = readFileSync(path.join(app, list(app).find((name) => name.length === 20) ?? '', 'app.pyz'));
      expect(stored.equals(readFileSync(path.join(path.dirname(withConsole), 'app.pyz')))).toBe(true);
      expect(await inspect(signed)).toMatchObject({ name: 'app', intact: true });
    });
  });

  (isWindows ? describe.skip : describe)('under Wine', () => {
    test('a tar.exe among the downloads is not taken for the one of Windows', async () => {
      const cwd = folder({ 'app.exe': readFileSync(withConsole), 'tar.exe': readFileSync(withConsole) });
      const env = { ...standaloneUser(WINDOWS_SYSTEM).env, ...pathOf() };
      expect(await startProgram(path.join(cwd, 'app.exe'), [], { cwd, env }).done).toMatchObject({
        code: 68,
        stderr: expect.stringContaining('needs tar.exe'),
      });
    });

    test("a console of its own shows the unpacking, and stays after the program's failure and after its own", async () => {
      const env = { ...WINE_ENV, ...standaloneUser(WINDOWS_SYSTEM).env };
      for (const [file, words] of [
        [withConsole, 'unpacking'],
        [cutShort(withConsole), 'damaged'],
      ]) {
        const running = start([PYTHON, '-c', IN_TERMINAL, ...WINE_COMMAND, file, 'fail'], { env, seconds: 120 });
        await running.shows('Enter');
        await pressEnterUntilDone(running);
        expect((await running.done).stdout).toContain(words);
      }
    });

    test("Windows' own smoke test runs it, with none of the folder that has Python", async () => {
      const { pyz } = await packStandalone(WINDOWS_SYSTEM, SHOWS_ITS_PYTHON, {
        desktop: true,
        smoke: [{ stdout: 'as it should be' }],
      });
      const WINEPATH = `${WINE_ENV.WINEPATH};${ownPath(WINDOWS_TAR_FOLDER)}`;
      const { code, log } = await windowsCli(['smoke', ownPath(pyz)], { WINEPATH }, 250);
      expect({ code, log }).toEqual({
        code: 0,
        log: expect.stringContaining('ok   the standalone file works with no Python'),
      });
    });

    needing('root, to mount a small disk', HAS_NAMESPACES)('a full disk', () => {
      test('gives 68 and leaves no file, for the archive and for its files, and the next run works', async () => {
        const user = standaloneUser(WINDOWS_SYSTEM);
        const sizes = ['1m', `${readFileSync(withConsole).length + 2_000_000}`, '300m'];
        const script = `base=$0 file=$1; shift; mount -t tmpfs none "$base"
          for size; do mount -o remount,size=$size "$base"; ${WINE_COMMAND.join(' ')} "$file"; echo $?
          [ $size = 300m ] || find "$base" -type f -size +0; done; wineserver -k`;
        const env = { ...WINE_ENV, ...user.env, WINEPREFIX: prefixOfItsOwn() };
        const { stdout, stderr } = await run(['unshare', '-m', 'sh', '-c', script, user.base, withConsole, ...sizes], {
          env,
          seconds: 200,
        });
        expect(stdout).toBe('68\n68\nhello\n0\n');
        expect(stderr).toMatch(
          /^app: could not set up .*Free some disk space.*\napp: could not unpack Python .*Free some disk space.*\n$/,
        );
      });
    });
  });
});

/** Windows keeps a program's file for a moment after its last word. */
function tryToRemove(file: string): boolean {
  try {
    remove(file);
    return true;
  } catch {
    return false;
  }
}
