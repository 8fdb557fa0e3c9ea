// Looking around in a project's folder. Only the folders that are asked about are read, however large the project is.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { statOf } from '../../system/paths.js';
import { compileWildcard } from '../../system/wildcard.js';

const MOST_FOLDERS = 200;
const MOST_MATCHES = 200;
const MADE_BY_TOOLS = ['__pycache__', 'node_modules', 'site-packages'];

/** Sorted. It is empty for what is no folder, or cannot be read. */
export function namesInFolder(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

function isVirtualenv(folder: string): boolean {
  return statOf(path.join(folder, 'pyvenv.cfg')) !== undefined;
}

/** The folders in it that may hold the author's own files. */
export function foldersIn(folder: string): string[] {
  return namesInFolder(folder)
    .filter((name) => !name.startsWith('.') && !MADE_BY_TOOLS.includes(name))
    .filter((name) => statOf(path.join(folder, name))?.isDirectory() && !isVirtualenv(path.join(folder, name)))
    .slice(0, MOST_FOLDERS);
}

/** Gives the first paths in the folder that a pattern names, in which "*" stands for any part of a name. */
export type Finder = (pattern: string) => string[];

/** A program that was written on Windows or macOS may spell its files in another case, and still means them. */
function folded(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

export function finderIn(folder: string): Finder {
  const listings = new Map<string, Map<string, string>>();
  const matchesByPattern = new Map<string, string[]>();

  /** The names in a folder, each under its folded form. */
  function listingOf(parent: string): Map<string, string> {
    let listing = listings.get(parent);
    if (!listing) {
      listing = new Map(namesInFolder(path.join(folder, parent)).map((name) => [folded(name), name]));
      listings.set(parent, listing);
    }
    return listing;
  }

  function matchesIn(parent: string, segment: string): string[] {
    const listing = listingOf(parent);
    if (!segment.includes('*')) {
      const name = listing.get(segment);
      return name === undefined ? [] : [name];
    }
    const matches = compileWildcard(segment.replace(/[?[]/g, '[$&]')); // Only "*" is special here.
    // The ends are compared first, which in a folder of thousands is much quicker.
    const start = segment.slice(0, segment.indexOf('*'));
    const end = segment.slice(segment.lastIndexOf('*') + 1);
    return [...listing]
      .filter(([key]) => !key.startsWith('.') && key.startsWith(start) && key.endsWith(end) && matches(key))
      .map(([, name]) => name);
  }

  function find(pattern: string): string[] {
    let found = ['.'];
    for (const segment of folded(pattern).split('/').filter(Boolean)) {
      const below = found.flatMap((parent) =>
        matchesIn(parent, segment)
          .slice(0, MOST_MATCHES)
          .map((name) => path.posix.join(parent, name)),
      );
      found = (segment === '**' ? [...found, ...below] : below).slice(0, MOST_MATCHES);
    }
    return found.filter((name) => name !== '.');
  }

  return (pattern) => {
    const found = matchesByPattern.get(pattern) ?? find(pattern);
    matchesByPattern.set(pattern, found);
    return found;
  };
}
