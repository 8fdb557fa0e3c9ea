import { readdirSync } from 'node:fs';
import path from 'node:path';
import { readToolFile, toolPath } from '../system/installation.js';
import type { Member } from './write.js';

const RUNTIME = 'python-runtime';
// Stored, so that a warm start does not load zlib.
const WARM_PATH = ['__main__.py', '_pyempaq/__init__.py', '_pyempaq/warm.py'];

/** The whole runtime, exactly as it is written. */
export function runtimeMembers(): Member[] {
  return readdirSync(toolPath(RUNTIME), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.py'))
    .map((name) => name.replaceAll(path.sep, '/'))
    .sort()
    .map((name) => ({
      name,
      content: Buffer.from(readToolFile(`${RUNTIME}/${name}`)),
      store: WARM_PATH.includes(name),
    }));
}
