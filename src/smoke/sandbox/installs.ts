// What lies in a base folder: the installs, and what the cases wrote into them.
import { existsSync, lstatSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { textAt } from '../../formats/documents/document.js';
import { matchesOrAbove, startPatterns } from '../../pack/select/patterns.js';
import { namesIn, statOf } from '../../system/paths.js';
import { firstFew, quote } from '../../system/text.js';

// What may stay in the base folder after an uninstall. `.apps` is not listed, since it must go.
const NOT_INSTALLS = ['.shared', '.data', '.kept', '.records', '.pyempaq-trash'];
// An install's name ends in its Python's tag, as in "-cpython.3.14.01234567".
const PYTHON_IN_NAME = /-[a-z]+\.(?<version>\d+\.\d+)\.\w+$/;

function subfolders(folder: string): string[] {
  return namesIn(folder).map((name) => path.join(folder, name));
}

export function installsIn(base: string): string[] {
  return subfolders(base).filter((folder) => !NOT_INSTALLS.includes(path.basename(folder)));
}

/** The `install` of the pack that the commands are linked to. */
export function linkedVersion(base: string, name: string): string | undefined {
  const file = path.join(base, '.apps', name, 'state.json');
  if (!existsSync(file)) return undefined;
  const state: unknown = JSON.parse(readFileSync(file, 'utf8'));
  return textAt(state, 'current', 'name');
}

/** The version, such as 3.12, of the Python that the pack was set up under. */
export function installedPython(base: string): string | undefined {
  for (const folder of installsIn(base)) {
    const version = PYTHON_IN_NAME.exec(folder)?.groups?.version;
    if (version) return version;
  }
  return undefined;
}

/** Changes if an install, a virtualenv or a download is made again. */
export function fingerprint(base: string): string {
  const markers: string[] = [];
  for (const install of installsIn(base)) {
    markers.push(path.join(install, 'installation.json'), path.join(install, 'setup.log'));
  }
  const sharedParts = subfolders(path.join(base, '.shared')).flatMap(subfolders);
  for (const part of sharedParts) markers.push(path.join(part, 'ready'));
  return markers.map((file) => `${file} ${statOf(file)?.mtimeMs}`).join('\n');
}

/** What pip or uv said, which the temporary folder would otherwise take with it. */
export function setupLogsIn(base: string): string {
  const logs = installsIn(base).map((folder) => path.join(folder, 'setup.log'));
  const written = logs.filter((file) => existsSync(file));
  return written.map((file) => readFileSync(file, 'utf8')).join('');
}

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

/** Without `keep`, users would not find these files in the next version. */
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
