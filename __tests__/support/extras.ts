import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, test } from '@jest/globals';
import { DEFAULT_PYTHONS } from '../../src/system/targets.js';
import { list, ROOT } from './files.js';
import { isWindows } from './processes.js';

const PATH = (process.env.PATH ?? '').split(path.delimiter);

export function program(name: string): string | undefined {
  const folders = [path.join(ROOT, '.cache/uv'), path.join(ROOT, '.cache/tools/bin'), ...PATH];
  return folders.map((folder) => path.join(folder, name + (isWindows ? '.exe' : ''))).find((file) => existsSync(file));
}

export function cached(name: string): string | undefined {
  return [path.join(ROOT, '.cache', name)].find((file) => existsSync(file));
}

/** A test that passes without extras, but would have used one, is run again with them. See environment.js. */
export function noteUseOfExtras(): void {
  Object.assign(globalThis, { hasLookedForExtras: true });
}

/** Skips with the reason, except in .ci/run, where a missing extra fails. */
export function needing(what: string, present: unknown): (title: string, body: () => void) => void {
  if (present) return describe;
  const reason = `needs ${what}; on Debian or Ubuntu, "bash .ci/install-extras" installs the extras`;
  return (title) => {
    if (!process.env.PYEMPAQ_TEST_REQUIRE_EXTRAS) {
      process.stderr.write(`Skipped: ${title} (${reason})\n`);
      return test.skip(`${title} (${reason})`, () => undefined);
    }
    test(title, () => Promise.reject(new Error(reason)));
  };
}

export const onPosix = isWindows ? describe.skip : describe;
export const onLinux = process.platform === 'linux' ? describe : describe.skip;

export interface Python {
  version: string;
  minor: number;
  executable: string;
}

function probe(command: string): Python | undefined {
  const code = 'import sys; print("%d.%d %s" % (sys.version_info[:2] + (sys.executable,)))';
  const [, version, executable] =
    /^(\S+) (.*)/.exec(spawnSync(command, ['-S', '-c', code], { encoding: 'utf8' }).stdout ?? '') ?? [];
  return version ? { version, executable, minor: version.startsWith('3') ? Number(version.slice(2)) : -1 } : undefined;
}

export const USUAL_PYTHON = probe(isWindows ? 'python' : 'python3') as Python;
export const PYTHON = USUAL_PYTHON.executable;
/** Settings that make this machine's Python a tested one, where the default matrix does not. */
export const TESTED_HERE = DEFAULT_PYTHONS.includes(USUAL_PYTHON.version)
  ? {}
  : {
      'unpack-restrictions': {
        'minimum-python-version': USUAL_PYTHON.version,
        'maximum-python-version': USUAL_PYTHON.version,
      },
    };
let found: Python[] | undefined;

/** One CPython of each version in pyenv and on PATH, under whatever name, oldest first. */
export function allPythons(): Python[] {
  noteUseOfExtras();
  if (found) return found;
  const pyenv = path.join(process.env.PYENV_ROOT ?? path.join(os.homedir(), '.pyenv'), 'versions');
  const inPyenv = list(pyenv)
    .filter((name) => /^\d/.test(name))
    .map((name) => path.join(pyenv, name, 'bin/python'));
  const onPath = PATH.filter((folder) => !/shims|WindowsApps/.test(folder)).flatMap((folder) =>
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

export const UV = program('uv');
export const UV_ON_PATH = { PATH: `${path.dirname(UV ?? '.')}${path.delimiter}${process.env.PATH}` };
export const NODE_24 = process.version.startsWith('v24.') ? process.execPath : cached('node24/bin/node');
export const HAS_NAMESPACES = process.platform === 'linux' && spawnSync('unshare', ['-n', 'true']).status === 0;
export const IP = HAS_NAMESPACES && program('ip');
/** In front of a command, this lets it reach nothing but a loopback of its own. */
export const LOOPBACK_ONLY = ['unshare', '-n', 'sh', '-c', '"$0" link set lo up && exec "$@"', IP || 'ip'];
