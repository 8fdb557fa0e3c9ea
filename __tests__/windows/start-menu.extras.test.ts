import { cpSync, existsSync, readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, list, read, remove, ROOT } from '../support/files.js';
import { serveFolder } from '../support/http.js';
import { packScript } from '../support/packs.js';
import { type Env, isWindows, until } from '../support/processes.js';
import { servePublished } from '../support/releases.js';
import {
  onWindows,
  ownPath,
  pathOf,
  PROGRAMS,
  runPython,
  subsystemOf,
  windowsUser,
  windowTexts,
} from '../support/windows.js';

const RELEASED = path.join(import.meta.dirname, '../released/desktop/app.pyz');
const UNINSTALL_STRING = String.raw`import sys, winreg
key = winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Software\Microsoft\Windows\CurrentVersion\Uninstall\pyempaq-app")
print(winreg.QueryValueEx(key, "UninstallString")[0])`;
const OPENS_ENDING = String.raw`import winreg; winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Software\Classes\.app2")`;
// Wine sets APPDATA by itself at every start.
const IN_PROFILE = 'import os, subprocess, sys\nos.environ["APPDATA"] = sys.argv.pop(1)\n';
const WINDOWS_SUBSYSTEM = 2;

function menuUser(variables: Env = {}, python = PROGRAMS.python) {
  const [roaming, user] = [folder(), windowsUser({ PYEMPAQ_MENU: '1', ...variables })];
  const programs = path.join(roaming, 'Microsoft/Windows/Start Menu/Programs');
  const inProfile = (code: string, args: string[], env: Env = {}) =>
    runPython(IN_PROFILE + code, [ownPath(roaming), ...args], { env: { ...user.env, ...env } });
  return {
    ...user,
    programs,
    act: (pyz: string, action: string) =>
      inProfile('sys.exit(subprocess.call(sys.argv[1:]))', [
        ownPath(python),
        ownPath(pyz),
        `--pyempaq-action=${action}`,
      ]),
    click: (name: string, args = '', env: Env = {}) =>
      inProfile(
        'os.startfile(sys.argv[1], arguments=sys.argv[2])',
        [ownPath(path.join(programs, `${name}.lnk`)), args],
        env,
      ),
    /** As Windows' list of apps does it. */
    async uninstall(title: string) {
      const line = (await runPython(UNINSTALL_STRING)).stdout.trim();
      const done = inProfile('sys.exit(subprocess.call(sys.argv[1]))', [line]);
      // If the program has not quite ended, the refusal has the pack's name for its title.
      await dismiss(title, 'app');
      return done;
    },
  };
}

async function dismiss(...titles: string[]): Promise<string | undefined> {
  let texts: string | undefined;
  await until(async () => {
    for (const title of titles) texts ??= await windowTexts(title, 'close');
    return texts;
  });
  return texts;
}

async function written(file: string): Promise<string> {
  await until(() => existsSync(file) && read(file));
  return read(file);
}

// The list of apps is in the registry, which a test cannot lead elsewhere.
const withOwnRegistry = isWindows && !process.env.CI ? test.skip : test;

onWindows('a Start Menu entry', () => {
  withOwnRegistry('opens no console, outlives the download and its Python, and goes with uninstall', async () => {
    const [home, copy, marks] = [path.dirname(PROGRAMS.python), path.join(folder(), 'python'), folder()];
    cpSync(home, copy, { recursive: true });
    const script = `import os, sys\nopen(${JSON.stringify(ownPath(marks))} + "/ran", "w").write(sys.executable)`;
    const icon = readFileSync(path.join(ROOT, 'examples/stopwatch/icon.png'));
    const pyz = await packScript(script, { desktop: { name: 'Año & Co', icon: 'i.png' } }, { 'i.png': icon });
    const user = menuUser({}, path.join(copy, 'python.exe'));
    await user.act(pyz, 'install');
    remove(pyz);
    const shortcut = readFileSync(path.join(user.programs, 'Año & Co.lnk'));
    expect([shortcut.includes(Buffer.from('icon.ico', 'utf16le')), shortcut.includes('menu\\app.exe')]).toEqual([
      true,
      true,
    ]);
    const stub = path.join(user.base, '.shared/app/menu/app.exe');
    expect(subsystemOf(stub)).toBe(WINDOWS_SUBSYSTEM);

    renameSync(copy, `${copy}-gone`);
    await user.click('Año & Co', '', pathOf(home));
    expect(await written(path.join(marks, 'ran'))).toBe(ownPath(path.join(home, 'pythonw.exe')));
    expect(read(stub.replace(/exe$/, 'pyempaq'))).not.toContain(ownPath(copy));

    await until(async () => (await user.uninstall('Año & Co')).code === 0);
    expect([list(user.programs), list(user.base), (await runPython(UNINSTALL_STRING)).code]).toEqual([[], [], 1]);
  });

  withOwnRegistry('of a released pack updates it, and after a rollback still starts and uninstalls it', async () => {
    const tree = { 'main.py': 'import sys\nopen(sys.argv[1], "w").write("2.0")' };
    const { out, pyz } = await (await servePublished()).publish('2.0', { desktop: { opens: ['.app2'] } }, tree);
    const proxy = await serveFolder(() => out);
    const user = menuUser({ http_proxy: proxy.url });
    async function versionInMenu(): Promise<string> {
      const mark = path.join(folder(), 'mark');
      await user.click('app', `"${ownPath(mark)}"`);
      return written(mark);
    }
    await user.act(RELEASED, 'link');
    await user.act(RELEASED, 'update');
    expect(await versionInMenu()).toBe('2.0');
    const hasEnding = async () => (await runPython(OPENS_ENDING)).code === 0;
    expect(await hasEnding()).toBe(true);
    expect((await user.act(pyz, 'rollback')).code).toBe(0);
    expect(await hasEnding()).toBe(false);
    expect(await versionInMenu()).toBe('1.0');
    await until(async () => (await user.uninstall('app')).code === 0);
    expect([list(user.programs), user.installs()]).toEqual([[], []]);
  });

  test('shows a crash after pythonw has handed over to another Python', async () => {
    const pyz = await packScript('import no_such_module', { desktop: { name: 'Crashes' } });
    // The first Python has a flaw, so a launcher's start goes on under the one on PATH.
    const home = path.dirname(PROGRAMS.python);
    const caller = `import runpy, sys
sys.stdin = sys.stdout = sys.stderr = None
sys.executable, sys.base_prefix = sys.executable.replace("python.exe", "pythonw.exe"), "WindowsApps"
runpy.run_path(sys.argv.pop(), run_name="__main__")`;
    const env = {
      ...windowsUser().env,
      ...pathOf(home),
      PYEMPAQ_MENU: '0',
      PYEMPAQ_GUI: undefined,
      _PYEMPAQ_LAUNCHED: '1',
    };
    const done = runPython(caller, [ownPath(pyz)], { env });
    expect(await dismiss('Crashes')).toContain("No module named 'no_such_module'");
    expect((await done).code).toBe(1);
  });
});
