// The package indexes that a project declares.
import path from 'node:path';
import { tablesAt, textAt, textsAt, valueAt } from '../config/document.js';

export interface Index {
  name: string;
  /** Absent for PyPI, in whose place the user's own index serves. A path on this machine is absolute. */
  url?: string;
  /** Whether it replaces the user's index, is asked before or after it, or serves only the packages tied to it. */
  role: 'default' | 'first' | 'last' | 'explicit';
  /** A list of files, as for pip's --find-links. */
  isFlat: boolean;
}

type Declaration = [table: unknown, role: Index['role']];

export function isPyPI(url: string): boolean {
  return /^https:\/\/pypi\.(python\.)?org\//.test(url);
}

function ofUv(uv: unknown): Declaration[] {
  const roleOf = (table: Record<string, unknown>): Index['role'] =>
    table.explicit === 'true' ? 'explicit' : table.default === 'true' ? 'default' : 'first';
  const plain = (key: string, role: Index['role'], format?: string): Declaration[] =>
    textsAt(uv, key).map((url) => [{ url, format }, role]);
  return [
    ...tablesAt(uv, 'index').map((table): Declaration => [table, roleOf(table)]),
    ...plain('extra-index-url', 'first'),
    ...plain('index-url', 'default'),
    ...plain('find-links', 'last', 'flat'),
  ];
}

/** Poetry asks its primary sources in order, and PyPI only if it is among them or there are none. */
function ofPoetry(sources: Record<string, unknown>[]): Declaration[] {
  const isPrimary = (source: Record<string, unknown>): boolean =>
    source.secondary !== 'true' && /^(primary|default)$/.test(textAt(source, 'priority') ?? 'primary');
  const main = sources.find((source) => !source.url) ?? sources.findLast(isPrimary);
  return sources.map((source, position) => {
    if (source === main) return [source, 'default'];
    if (source.priority === 'explicit') return [source, 'explicit'];
    return [source, isPrimary(source) && main && position < sources.indexOf(main) ? 'first' : 'last'];
  });
}

/** `data` is a pyproject.toml or a Pipfile, which lies in `folder`. */
export function indexesOf(data: unknown, folder: string): Index[] {
  const isOrdered = textAt(data, 'tool', 'pdm', 'resolution', 'respect-source-order') === 'true';
  const tables: Declaration[] = [
    ...ofUv(valueAt(data, ['tool', 'uv'])),
    ...ofPoetry(tablesAt(data, 'tool', 'poetry', 'source')),
    ...tablesAt(data, 'tool', 'pdm', 'source').map((source): Declaration => [
      source,
      source.name === 'pypi' ? 'default' : isOrdered ? 'first' : 'last',
    ]),
    ...tablesAt(data, 'source').map((source, position): Declaration => [
      source,
      position === 0 ? 'default' : 'explicit',
    ]),
  ];
  return tables.map(([table, role]) => {
    const url = textAt(table, 'url');
    return {
      name: textAt(table, 'name') ?? '',
      url: !url || isPyPI(url) ? undefined : /^[a-z]{2,}:|^\$/i.test(url) ? url : path.resolve(folder, url),
      role,
      isFlat: textAt(table, 'format') === 'flat' || textAt(table, 'type') === 'find_links',
    };
  });
}
