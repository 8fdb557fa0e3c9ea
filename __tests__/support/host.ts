// What every test that starts a process may count on: this system, one Python and uv.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { describe, test } from '@jest/globals';
import { DEFAULT_PYTHONS } from '../../src/system/targets.js';
import { ROOT } from './files.js';
import { isWindows } from './processes.js';

export const PATH_FOLDERS = (process.env.PATH ?? '').split(path.delimiter);

export function program(name: string): string | undefined {
  const folders = [path.join(ROOT, '.cache/uv'), path.join(ROOT, '.cache/tools/bin'), ...PATH_FOLDERS];
  return folders.map((folder) => path.join(folder, name + (isWindows ? '.exe' : ''))).find((file) => existsSync(file));
}

/** Skips with the reason, except in .ci/run, where what is missing fails. */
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

export function probe(command: string): Python | undefined {
  const code = 'import sys; print("%d.%d %s" % (sys.version_info[:2] + (sys.executable,)))';
  const [, version, executable] =
    /^(\S+) (.*)/.exec(spawnSync(command, ['-S', '-c', code], { encoding: 'utf8' }).stdout ?? '') ?? [];
  return version ? { version, executable, minor: version.startsWith('3') ? Number(version.slice(2)) : -1 } : undefined;
}

/** The machine's own, for a test that copies a Python or looks at where it lies. */
export const USUAL_PYTHON = probe(isWindows ? 'python' : 'python3') as Python;
/** The same in a bare virtualenv, where it starts more quickly. */
export const PYTHON = isWindows ? USUAL_PYTHON.executable : path.join(ROOT, '.cache/python/bin/python3');
/** Settings that make this machine's Python a tested one, where the default matrix does not. */
export const TESTED_HERE = DEFAULT_PYTHONS.includes(USUAL_PYTHON.version)
  ? {}
  : {
      'unpack-restrictions': {
        'minimum-python-version': USUAL_PYTHON.version,
        'maximum-python-version': USUAL_PYTHON.version,
      },
    };

export const UV = program('uv');

export function cached(name: string): string | undefined {
  return [path.join(ROOT, '.cache', name)].find((file) => existsSync(file));
}

/** The runner's Node. Where it is missing, the tests start the action with their own. */
export const NODE_24 = process.version.startsWith('v24.') ? process.execPath : cached('node24/bin/node');
