// uv, Poetry, PDM and Pipenv spell an index, a dependency's place, a file's hashes and a command in much the same way.
import path from 'node:path';
import { unescape } from 'node:querystring';
import { entriesAt, tablesAt, textAt, textsAt } from '../../formats/documents/document.js';
import { normalizeName } from '../../system/text.js';
import type { Index, LockedFile, Origin, Place } from './project.js';

type Table = Record<string, unknown>;

const PYPI = /^https:\/\/pypi\.(python\.)?org\//;
const URL_OR_VARIABLE = /^[a-z]{2,}:|^\$/i;
// As in "git@example.org:team/app.git".
const SCP_STYLE_ADDRESS = /^([\w.-]+@[\w.-]+):/;

function indexUrl(written: string | undefined, folder: string): string | undefined {
  if (!written || PYPI.test(written)) return undefined;
  return URL_OR_VARIABLE.test(written) ? written : path.resolve(folder, written);
}

/** `table` has `name` and `url`. A path in it starts at `folder`. */
export function indexOf(table: unknown, role: Index['role'], folder: string): Index {
  const url = indexUrl(textAt(table, 'url'), folder);
  return { name: textAt(table, 'name') ?? '', url, role, isFlat: false, claims: [], withholds: [] };
}

function repositoryUrl(table: Table, address: string): string {
  const reference = ['rev', 'tag', 'branch', 'ref'].map((key) => textAt(table, key)).find(Boolean);
  const subdirectory = textAt(table, 'subdirectory');
  const bare = address.replace(/^git\+/, '');
  let url = `git+${bare.replace(SCP_STYLE_ADDRESS, 'ssh://$1/')}`;
  if (reference) url += `@${reference}`;
  if (subdirectory) url += `#subdirectory=${subdirectory}`;
  return url;
}

function namedIndex(name: string, indexes: Index[]): Place | undefined {
  const index = indexes.find((item) => item.name.toLowerCase() === name.toLowerCase());
  if (index) return { index };
  if (/^pypi$/i.test(name)) return undefined;
  return { refusal: `the project declares no index named "${name}"` };
}

/** Undefined if the table names no place. */
export function placeOf(table: Table, folder: string, indexes: Index[]): Place | undefined {
  const git = textAt(table, 'git');
  if (git) return { url: repositoryUrl(table, git) };
  const otherSystem = ['hg', 'svn', 'bzr'].find((key) => key in table);
  if (otherSystem) return { refusal: `it is in a ${otherSystem} repository` };
  const location = textAt(table, 'path') ?? textAt(table, 'url') ?? textAt(table, 'file');
  if (location && /^https?:/.test(location)) return { url: location };
  if (location) return { path: path.resolve(folder, location.replace(/^file:(\/\/)?/, '')) };
  const indexName = textAt(table, 'index') ?? textAt(table, 'source');
  return indexName ? namedIndex(indexName, indexes) : undefined;
}

/** `dependencies` has one table or several under each package's name. */
export function originsIn(
  dependencies: unknown,
  originOf: (table: Table, name: string) => Origin | undefined,
): Map<string, Origin[]> {
  const found = new Map<string, Origin[]>();
  for (const [written, value] of entriesAt(dependencies)) {
    const name = normalizeName(written);
    const ofTables = tablesAt(value).map((table) => originOf(table, name));
    const origins = ofTables.filter((origin) => origin !== undefined);
    if (origins.length > 0) found.set(name, origins);
  }
  return found;
}

export function fileNameIn(location: string): string {
  const [withoutQuery = ''] = location.split(/[?#]/);
  return unescape(withoutQuery.split(/[/\\]/).at(-1) ?? '');
}

/** A file's table in a lock, with `hash = "sha256:…"` or `hashes = { sha256 = "…" }`. */
export function lockedFileOf(table: unknown): LockedFile {
  const url = textAt(table, 'url');
  const location = url ?? textAt(table, 'path');
  const name = textAt(table, 'name') ?? textAt(table, 'file') ?? textAt(table, 'filename');
  const byAlgorithm = entriesAt(table, 'hashes').map(([algorithm, digest]) => `${algorithm}:${String(digest)}`);
  const nameInLocation = location === undefined ? undefined : fileNameIn(location);
  return { name: name ?? nameInLocation, url, hashes: [...textsAt(table, 'hash'), ...byAlgorithm] };
}

/** What every lock in TOML says of a package in the same way. `keys` are those that hold its files. */
export function releaseOf(table: Table, ...keys: string[]): { name: string; version?: string; files: LockedFile[] } {
  return {
    name: normalizeName(textAt(table, 'name') ?? ''),
    version: textAt(table, 'version'),
    files: keys.flatMap((key) => tablesAt(table, key)).map(lockedFileOf),
  };
}

/** What the commands in a table of scripts call, as `module:function`. */
export function functionsIn(scripts: unknown): string[] {
  return entriesAt(scripts)
    .map(([, target]) => target)
    .filter((target) => typeof target === 'string');
}
