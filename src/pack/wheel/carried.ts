// Wheels that no index has. They travel in the payload, and are installed from there.
import { statSync } from 'node:fs';
import path from 'node:path';
import { PackError } from '../../system/problems.js';
import { addWithParents, type Entries } from '../select/entries.js';
import { repack } from './portable.js';
import type { Wheel } from './read.js';

const FOLDER = '.pyempaq-wheels';

/** Returns the path that a requirement line names it by. */
export function carryFile(file: string, entries: Entries): string {
  const name = `${FOLDER}/${path.basename(file)}`;
  addWithParents(entries, { kind: 'file', name, content: file, size: statSync(file).size, executable: false });
  return `./${name}`;
}

/** Returns the path of the file to carry. */
export function portableBuild(wheel: Wheel, work: string): Promise<string> {
  if (wheel.isPure) return repack(wheel, work);
  throw new PackError(
    `the dependency ${wheel.name} is not pure Python: its wheel, ${path.basename(wheel.file)}, would run ` +
      'on one platform only. Publish its wheels, and depend on those.',
  );
}
