// What a newcomer's machine may lack. Only the tiers of extras and of real projects may import this.
import { spawnSync } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import { list } from './files.js';
import { needing, PATH_FOLDERS, probe, program, type Python, PYTHON } from './host.js';
import { THIS_LINUX } from './own-wheels.js';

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

export const OLDEST = supportedPythons()[0];
export const NEWEST = supportedPythons()[supportedPythons().length - 1];
export const needingTwoPythons = needing('two Python versions', OLDEST !== NEWEST);

export const HAS_NAMESPACES = process.platform === 'linux' && spawnSync('unshare', ['-n', 'true']).status === 0;
export const IP = HAS_NAMESPACES && program('ip');
/** In front of a command, this lets it reach nothing but a loopback of its own. */
export const LOOPBACK_ONLY = ['unshare', '-n', 'sh', '-c', '"$0" link set lo up && exec "$@"', IP || 'ip'];

const tested = supportedPythons().filter(({ minor }) => minor >= 10 && minor <= 14);

export const [OLDER, NEWER] = [tested[0], tested[tested.length - 1]];

export const needingLinuxPythons = needing(
  'Linux, curl, gcc and two Pythons from 3.10 to 3.14',
  process.platform === 'linux' && program('curl') && program('gcc') && OLDER !== NEWER,
);

export const HAS_TK = spawnSync(PYTHON, ['-c', 'import tkinter']).status === 0;

export function tagOf({ minor }: Python, platform = THIS_LINUX): string {
  return `cp3${minor}-cp3${minor}-${platform}`;
}
