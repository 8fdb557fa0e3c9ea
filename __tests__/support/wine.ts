import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll } from '@jest/globals';
import { serveDownload } from './downloads.js';
import { folder, read, ROOT } from './files.js';
import { cached, needing, program, PYTHON } from './host.js';
import type { Interpreter } from './packs.js';
import { CLI, type Env, output } from './processes.js';

export const WINDOWS_PYTHON = program('wine') && cached('windows/ready') && cached('windows/python/python.exe');

export function windowsPath(file: string): string {
  return `Z:${file.replaceAll('/', '\\')}`;
}

export const WINE_ENV = {
  WINEPREFIX: path.join(ROOT, '.cache/windows/wine'),
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe,winedbg.exe=',
  WINEPATH: windowsPath(path.join(ROOT, '.cache/windows/python')),
  PIP_CONFIG_FILE: 'nul',
};

// Debian's Wine has no preloader: about one start in 2,000 dies of a heap that was put where Windows' shared page goes.
export const WINE_COMMAND = ['setarch', '-R', 'wine'];

export const WINE: Interpreter = {
  title: 'Windows CPython under Wine',
  command: [...WINE_COMMAND, WINDOWS_PYTHON || ''],
  env: WINE_ENV,
  toOwnPath: windowsPath,
};

const HOLDS_DESKTOP =
  'import ctypes, sys; ctypes.windll.user32.GetDesktopWindow(); print(flush=True); sys.stdin.read()';

/** Wine's services and its desktop would otherwise start with, and hold open, the pipes of some test. Returns what lets them go. */
export async function bootWineWith(variables: Env): Promise<() => void> {
  const env = { ...process.env, ...WINE_ENV, ...variables };
  spawnSync('wineserver', ['-p60'], { env, stdio: 'ignore' });
  const [command, ...args] = [...WINE.command, '-c', HOLDS_DESKTOP];
  const holder = spawn(command, args, { env, stdio: ['pipe', 'pipe', 'ignore'] });
  await once(holder.stdout, 'data');
  return () => {
    holder.stdin.end();
    holder.stdout.destroy();
  };
}

let booted: Promise<() => void> | undefined;
afterAll(async () => (await booted)?.());

/** The shared prefix, with no display, for all tests of a file. */
export async function bootWine(): Promise<void> {
  await (booted ??= bootWineWith({ DISPLAY: '' }));
}

/** A prefix of its own gets a server of its own, which then starts in the namespaces of the first program. */
export function prefixOfItsOwn(graphics: 'null' | 'x11' = 'null'): string {
  const shared = (name: string) => path.join(WINE_ENV.WINEPREFIX, name);
  const registry = ['system.reg', 'user.reg', 'userdef.reg', '.update-timestamp'];
  const copies = registry.map((name) => [
    name,
    read(shared(name)).replace('"Graphics"="null"', `"Graphics"="${graphics}"`),
  ]);
  const links = ['drive_c', 'dosdevices'].map((name) => [name, { link: shared(name) }]);
  return folder(Object.fromEntries([...copies, ...links]));
}

/** It has the bsdtar that Windows ships as tar.exe. */
export const WINDOWS_TAR_FOLDER = path.join(ROOT, '.cache/windows/tar/Library/bin');
export const WINDOWS_NODE = cached('windows/node/node.exe');
export const WINDOWS_UV = cached('windows/uv/bin/uv.exe');
export const needingWine = needing('Wine with a Windows CPython and Node', WINDOWS_PYTHON && WINDOWS_NODE);

/** Python as the parent, since Wine cuts exit codes to 8 bits and Windows Node cannot write to its pipes. */
export async function windowsScript(code: string, args: string[], env: Env = {}, seconds?: number): Promise<string> {
  return output([...WINE.command, '-c', code, ...args], { env: { ...WINE_ENV, ...env }, seconds });
}

export async function windowsCli(
  args: string[],
  env: Env = {},
  seconds?: number,
): Promise<{ code: number; log: string }> {
  const log = path.join(folder(), 'log');
  const script = `import subprocess, sys
log = open(sys.argv[1], "w")
print(subprocess.call(sys.argv[2:], stdin=subprocess.DEVNULL, stdout=log, stderr=log))`;
  const code = await windowsScript(
    script,
    [...[log, WINDOWS_NODE as string, CLI].map(windowsPath), ...args],
    env,
    seconds,
  );
  return { code: Number(code), log: read(log) };
}

/** A folder of stand-ins, for Windows' PATH. */
export async function windowsTools(...names: string[]): Promise<string> {
  const tools = windowsPath(folder());
  await windowsScript(read(import.meta.dirname, 'windows_tools.py'), [tools, ...names]);
  return tools;
}

/** A PATH with only the tools that Windows ships, and a server with a Python to download. */
export async function withoutPython() {
  const [WINEPATH, cwd] = [await windowsTools('curl', 'certutil', 'findstr', 'tar'), folder()];
  const code =
    'import shutil, sys; shutil.copytree(sys.argv[1], "python"); shutil.make_archive("p", "tar", ".", "python")';
  await output([PYTHON, '-c', code, path.dirname(WINDOWS_PYTHON as string)], { cwd });
  return { server: await serveDownload(readFileSync(path.join(cwd, 'p.tar'))), WINEPATH };
}
