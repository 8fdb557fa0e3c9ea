// What lies in a base folder: the installs, and what the cases wrote into them.
import { existsSync, lstatSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { textAt } from '../../formats/documents/document.js';
import type { Metadata } from '../../pack/pyz/metadata.js';
import { matchesOrAbove, startPatterns } from '../../pack/select/patterns.js';
import { namesIn, statOf } from '../../system/paths.js';
import { hostSystem } from '../../system/targets.js';
import { firstFew, normalizeName, quote } from '../../system/text.js';

// What may stay in the base folder after an uninstall. `.apps` is not listed, since it must go.
const NOT_INSTALLS = ['.shared', '.data', '.kept', '.records', '.pyempaq-trash'];
// An install's name ends in its Python's tag, as in "-cpython.3.14.01234567".
const PYTHON_IN_NAME = /-[a-z]+\.(?<version>\d+\.\d+)\.\w+$/;
// The runtime writes these into site-packages, and no RECORD lists them.
const LENT_MODULES = ['pip.py', 'pkg_resources.py'];
// What follows the path in a row of a RECORD file.
const HASH_AND_SIZE = /,[^,]*,[^,]*$/;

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

function packagesFolderOf(install: string): string {
  if (hostSystem() === 'windows') return path.join(install, 'venv', 'Lib', 'site-packages');
  const lib = path.join(install, 'venv', 'lib');
  const [versionFolder = ''] = namesIn(lib);
  return path.join(lib, versionFolder, 'site-packages');
}

/** What lies outside site-packages is left out: it is a script, or the project's own file. */
function filesListedIn(record: string): string[] {
  const rows = readFileSync(record, 'utf8').split(/\r?\n/);
  return rows.map((row) => row.replace(HASH_AND_SIZE, '')).filter((file) => !file.startsWith('..'));
}

/** The files of each package in an install's virtualenv but the project's own, by the package's name. */
export function dependencyFiles(install: string, metadata: Metadata): Map<string, string[]> {
  const packages = packagesFolderOf(install);
  const files = new Map<string, string[]>();
  for (const name of namesIn(packages)) {
    const record = path.join(packages, name, 'RECORD');
    const [packageName = ''] = name.split('-');
    const isDependency = name.endsWith('.dist-info') && normalizeName(packageName) !== metadata.package?.name;
    if (isDependency && statOf(record)) files.set(packageName, filesListedIn(record));
  }
  return files;
}

/** A package lies in site-packages, unless an earlier release has packed it. */
function projectFolderOf(install: string, metadata: Metadata): string {
  const folder = path.join(install, 'orig');
  const isRealFolder = lstatSync(folder, { throwIfNoEntry: false })?.isDirectory();
  return metadata.package && !isRealFolder ? packagesFolderOf(install) : folder;
}

export function pythonOfVirtualenv(folder: string): string {
  return path.join(folder, hostSystem() === 'windows' ? 'Scripts/python.exe' : 'bin/python');
}

/** The interpreter of a package's install, and the variables that its code may count on. */
export function asProgramIn(base: string, metadata: Metadata): { python: string; env: Record<string, string> } {
  const [install = ''] = installsIn(base);
  const python = pythonOfVirtualenv(path.join(install, 'venv'));
  const folders = {
    PYEMPAQ_PROJECT_DIR: projectFolderOf(install, metadata),
    PYEMPAQ_DATA_DIR: path.join(base, '.data', metadata.name),
  };
  return { python, env: { ...folders, ...metadata.systems[hostSystem()].exec.env } };
}

/** Each file's size and date, by its name. */
export function projectFiles(base: string, metadata: Metadata): Map<string, string> {
  const files = new Map<string, string>();
  function add(folder: string, prefix: string, foreign: Set<string>): void {
    for (const name of readdirSync(folder)) {
      const stats = lstatSync(path.join(folder, name));
      const isOwn = !name.endsWith('.pyc') && !foreign.has(prefix + name);
      if (stats.isDirectory()) add(path.join(folder, name), `${prefix}${name}/`, foreign);
      else if (isOwn) files.set(prefix + name, `${stats.size} ${stats.mtimeMs}`);
    }
  }
  for (const install of installsIn(base)) {
    const folder = projectFolderOf(install, metadata);
    const isShared = folder === packagesFolderOf(install);
    const foreign = isShared ? [...LENT_MODULES, ...[...dependencyFiles(install, metadata).values()].flat()] : [];
    if (statOf(folder)) add(folder, '', new Set(foreign));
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
