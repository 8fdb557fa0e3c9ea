// The lock files of uv, Poetry, PDM and Pipenv, and pylock.toml, read into one shape.
import { unescape } from 'node:querystring';
import { parse } from 'smol-toml';
import { entriesAt, tablesAt, textAt, textsAt } from '../config/document.js';
import { normalizeName } from '../text.js';
import { isPyPI } from './indexes.js';

export interface LockedPackage {
  name: string;
  version?: string;
  /** Where this version applies, if the file holds several. */
  marker?: string;
  /** As "sha256:…". */
  hashes: string[];
  /** Absent for a folder, a URL or a repository. */
  index?: 'public' | 'other';
  commit?: string;
  /** The branch or tag that led to the commit: empty for the default one, absent if the file does not say. */
  reference?: string;
}

function kindOf(url: string | undefined): LockedPackage['index'] {
  return !url || isPyPI(url) ? 'public' : 'other';
}

function hashesOf(files: unknown[]): string[] {
  return files.flatMap(
    (file) => textAt(file, 'hash') ?? textsAt(file, 'hashes', 'sha256').map((hash) => `sha256:${hash}`),
  );
}

function basics(table: Record<string, unknown>): LockedPackage {
  const files = ['sdist', 'wheels', 'files'].flatMap((key) => tablesAt(table, key));
  return {
    name: normalizeName(textAt(table, 'name') ?? ''),
    version: textAt(table, 'version'),
    hashes: hashesOf(files),
  };
}

function ofUv(table: Record<string, unknown>): LockedPackage {
  const [registry, git] = [textAt(table, 'source', 'registry'), textAt(table, 'source', 'git')];
  return {
    ...basics(table),
    marker: textsAt(table, 'resolution-markers')
      .map((marker) => `(${marker})`)
      .join(' or '),
    index: registry === undefined ? undefined : kindOf(registry),
    commit: git?.split('#')[1],
    reference: git && unescape(/[?&](?:rev|tag|branch)=([^&#]*)/.exec(git)?.[1] ?? ''),
  };
}

function ofPoetry(table: Record<string, unknown>): LockedPackage {
  const type = textAt(table, 'source', 'type') ?? 'legacy';
  return {
    ...basics(table),
    marker: textAt(table, 'markers') ?? textAt(table, 'markers', 'main'),
    index: type === 'legacy' ? kindOf(textAt(table, 'source', 'url')) : undefined,
    commit: textAt(table, 'source', 'resolved_reference'),
    reference: textAt(table, 'source', 'reference')?.replace(/^HEAD$/, ''),
  };
}

function ofPdm(table: Record<string, unknown>): LockedPackage {
  return {
    ...basics(table),
    marker: textAt(table, 'marker'),
    index: (table.git ?? table.path ?? table.url) ? undefined : 'public',
    commit: textAt(table, 'revision'),
    reference: textAt(table, 'ref') ?? '',
  };
}

function ofPylock(table: Record<string, unknown>): LockedPackage {
  return {
    ...basics(table),
    marker: textAt(table, 'marker'),
    index: (table.vcs ?? table.directory ?? table.archive) ? undefined : kindOf(textAt(table, 'index')),
    commit: textAt(table, 'vcs', 'commit-id'),
    reference: textAt(table, 'vcs', 'requested-revision'),
  };
}

function ofPipenv([name, table]: [string, unknown]): LockedPackage {
  const has = (key: string): boolean => textAt(table, key) !== undefined;
  return {
    name: normalizeName(name),
    version: textAt(table, 'version')?.replace(/^=+/, ''),
    hashes: textsAt(table, 'hashes'),
    index: ['git', 'path', 'file'].some(has) ? undefined : 'public',
    commit: textAt(table, 'ref'),
  };
}

/** The packages of all groups: only those that the project needs are ever asked for. Throws if it cannot be read. */
export function parseLockFile(name: string, text: string): LockedPackage[] {
  if (name === 'Pipfile.lock') return entriesAt(JSON.parse(text), 'default').map(ofPipenv);
  // Lock files run to megabytes, and need no positions, so they get the faster of our two TOML parsers.
  const data = parse(text);
  if (name === 'pylock.toml') return tablesAt(data, 'packages').map(ofPylock);
  return tablesAt(data, 'package').map(name === 'poetry.lock' ? ofPoetry : name === 'pdm.lock' ? ofPdm : ofUv);
}
