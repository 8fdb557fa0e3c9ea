// What can be told of a Python's archive without unpacking it.
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { extract } from 'tar-stream';
import { startsWith } from '../../system/paths.js';
import type { System } from '../../system/targets.js';

const GZIP_START = '\x1f\x8b';
// As in python/bin/python3.12 and python/python312.dll. A free-threaded build has names both with and without the "t".
const NAMES_WITH_VERSION = [
  /^python\/(?:bin|lib)\/python3\.(\d+t)(?:\/|$)/,
  /^python\/python3(\d+t)\.dll$/,
  /^python\/(?:bin|lib)\/python3\.(\d+)(?:\/|$)/,
  /^python\/python3(\d+)\.dll$/,
];

export function isGzipped(archive: string): boolean {
  return startsWith(archive, GZIP_START);
}

export function interpreterPath(system: System): string {
  return system === 'windows' ? 'python/python.exe' : 'python/bin/python3';
}

/** Undefined unless it is a tar, plain or with gzip. */
export async function namesInTar(archive: string): Promise<string[] | undefined> {
  const entries = extract();
  const file = createReadStream(archive);
  const steps = isGzipped(archive) ? [file, createGunzip(), entries] : [file, entries];
  // A failure of any step also ends the loop below.
  pipeline(steps as NodeJS.ReadWriteStream[], () => undefined);
  const names: string[] = [];
  try {
    for await (const entry of entries) {
      names.push(entry.header.name.replace(/^\.\//, ''));
      entry.resume();
    }
  } catch {
    return undefined;
  }
  return names;
}

/** As in "3.12" and "3.14t". */
export function versionAmong(names: string[]): string | undefined {
  for (const pattern of NAMES_WITH_VERSION) {
    for (const name of names) {
      const minor = pattern.exec(name)?.[1];
      if (minor) return `3.${minor}`;
    }
  }
  return undefined;
}
