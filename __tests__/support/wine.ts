import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { cached, program } from './extras.js';
import { ROOT } from './files.js';
import type { Interpreter } from './packs.js';

export const WINDOWS_PYTHON = program('wine') && cached('wine/ready') && cached('python-windows/python.exe');

export function windowsPath(file: string): string {
  return `Z:${file.replaceAll('/', '\\')}`;
}

export const WINE_ENV = {
  WINEPREFIX: path.join(ROOT, '.cache/wine'),
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  WINEPATH: windowsPath(path.join(ROOT, '.cache/python-windows')),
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

/** Wine's services would otherwise start with, and hold open, the pipes of the first test. */
export function bootWine(): void {
  const options = { env: { ...process.env, ...WINE_ENV, DISPLAY: '' }, stdio: 'ignore' } as const;
  spawnSync('wineserver', ['-p60'], options);
  spawnSync(WINE_COMMAND[0], [...WINE_COMMAND.slice(1), 'cmd', '/c', 'exit'], options);
}
