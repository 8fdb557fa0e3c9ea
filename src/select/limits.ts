import { PackError } from '../problems.js';
import { count, formatSize, quote } from '../text.js';
import type { Entry } from './entries.js';

export const MAX_FILES = 1_000_000;
/** Python before 3.13 cannot start a zip64 archive, and its zip writers switch to that format here. */
export const MAX_BYTES = 2 ** 31;

export function checkFileCount(files: number): void {
  if (files > MAX_FILES) {
    throw new PackError(`a pack can hold at most ${count(MAX_FILES, 'file')}. Narrow "include", or add to "exclude".`);
  }
}

export function checkSize(bytes: number, largest?: string): void {
  if (bytes >= MAX_BYTES) {
    const hint = largest ? ` The largest file is ${largest}.` : '';
    throw new PackError(`this comes to ${formatSize(bytes)}, and a pack must stay under 2 GiB.${hint}`);
  }
}

/** The bytes of all files together, which must be within the limit. */
export function checkedSize(entries: Iterable<Entry>): number {
  let [total, largest] = [0, { name: '', size: 0 }];
  for (const entry of entries) {
    if (entry.kind !== 'file') continue;
    total += entry.size;
    if (entry.size > largest.size) largest = entry;
  }
  checkSize(total, quote(largest.name));
  return total;
}
