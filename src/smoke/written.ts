// What the cases wrote into the project's folder. Without `keep`, users would not find it in the next version.
import { lstatSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { matchesOrAbove, startPatterns } from '../pack/select/patterns.js';
import { statOf } from '../system/paths.js';
import { firstFew, quote } from '../system/text.js';
import { installsIn } from './installs.js';

/** Each file's size and date, by its name. */
export function projectFiles(base: string): Map<string, string> {
  const files = new Map<string, string>();
  function add(folder: string, prefix: string): void {
    for (const name of readdirSync(folder)) {
      const stats = lstatSync(path.join(folder, name));
      if (stats.isDirectory()) add(path.join(folder, name), `${prefix}${name}/`);
      else if (!name.endsWith('.pyc')) files.set(prefix + name, `${stats.size} ${stats.mtimeMs}`);
    }
  }
  for (const install of installsIn(base)) {
    const projectFolder = path.join(install, 'orig');
    if (statOf(projectFolder)) add(projectFolder, '');
  }
  return files;
}

export function warnOfUnkept(before: Map<string, string>, after: Map<string, string>, keep: string[]): string[] {
  const kept = startPatterns(keep, path.resolve('/'));
  const written = [...after.keys()].filter((name) => before.get(name) !== after.get(name));
  const names = written.filter((name) => !matchesOrAbove(kept, name, false));
  if (names.length === 0) return [];
  return [
    `the program wrote ${firstFew(names.map(quote))} into its own folder, and the next version will not have that. ` +
      'List it under "keep", or write to the folder in PYEMPAQ_DATA_DIR.',
  ];
}
