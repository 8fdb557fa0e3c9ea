import type { Overrides } from '../../project/settings/schema.js';
import { PackError } from '../../system/problems.js';
import { count, formatSize, quote } from '../../system/text.js';
import { hasWildcard } from '../../system/wildcard.js';
import type { Entry } from './entries.js';

const MAX_NESTED_LINKS = 10_000;
const MAX_WILDCARD_PATTERNS = 2000;
const MAX_FILES = 1_000_000;
/** Python before 3.13 cannot start a zip64 archive, and its zip writers switch to that format here. */
export const MAX_BYTES = 2 ** 31;

export function checkFileCount(files: number): void {
  if (files > MAX_FILES) {
    throw new PackError(`a pack can hold at most ${count(MAX_FILES, 'file')}. Narrow "include", or add to "exclude".`);
  }
}

export function checkNestedLinks(links: number): void {
  if (links > MAX_NESTED_LINKS) {
    throw new PackError(
      `links to folders lead to over ${count(MAX_NESTED_LINKS, 'further link')}. Add them to "exclude".`,
    );
  }
}

/** Each pattern with a wildcard is tried on every file. */
export function checkPatternCount({ include = [], exclude = [] }: Overrides): void {
  if ([...include, ...exclude].filter(hasWildcard).length > MAX_WILDCARD_PATTERNS) {
    throw new PackError(
      `"include" and "exclude" can have at most ${count(MAX_WILDCARD_PATTERNS, 'pattern')} with wildcards.`,
    );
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
  let total = 0;
  let largest = { name: '', size: 0 };
  for (const entry of entries) {
    if (entry.kind !== 'file') continue;
    total += entry.size;
    if (entry.size > largest.size) largest = entry;
  }
  checkSize(total, quote(largest.name));
  return total;
}
