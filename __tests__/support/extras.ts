// What a newcomer's machine may lack. Only the tiers of extras and of real projects may import this.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { list, ROOT } from './files.js';
import { PATH_FOLDERS, probe, program, PYTHON, type Python } from './host.js';

export function cached(name: string): string | undefined {
  return [path.join(ROOT, '.cache', name)].find((file) => existsSync(file));
}

let found: Python[] | undefined;

/** One CPython of each version in pyenv and on PATH, under whatever name, oldest first. */
export function allPythons(): Python[] {
  if (found) return found;
  const pyenv = path.join(process.env.PYENV_ROOT ?? path.join(os.homedir(), '.pyenv'), 'versions');
  const inPyenv = list(pyenv)
    .filter((name) => /^\d/.test(name))
    .map((name) => path.join(pyenv, name, 'bin/python'));
  const onPath = PATH_FOLDERS.filter((folder) => !/shims|WindowsApps/.test(folder)).flatMap((folder) =>
    list(folder)
      .filter((name) => /^python(\d\.\d+|\.exe)$/.test(name))
      .map((name) => path.join(folder, name)),
  );
  const pythons = [...inPyenv, ...onPath, PYTHON].map(probe).filter((python) => python !== undefined);
  found = [...new Map(pythons.reverse().map((python) => [python.version, python])).values()].sort(
    (a, b) => a.minor - b.minor,
  );
  return found;
}

export function supportedPythons(): Python[] {
  return allPythons().filter((python) => python.minor >= 7);
}

export const NODE_24 = process.version.startsWith('v24.') ? process.execPath : cached('node24/bin/node');
export const HAS_NAMESPACES = process.platform === 'linux' && spawnSync('unshare', ['-n', 'true']).status === 0;
export const IP = HAS_NAMESPACES && program('ip');
/** In front of a command, this lets it reach nothing but a loopback of its own. */
export const LOOPBACK_ONLY = ['unshare', '-n', 'sh', '-c', '"$0" link set lo up && exec "$@"', IP || 'ip'];
