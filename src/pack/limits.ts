import { PackError } from '../problems.js';
import { count, formatSize } from '../text.js';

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
