// PDM: [tool.pdm] and pdm.lock.
import path from 'node:path';
import { entriesAt, tablesAt, textAt, textsAt, valueAt } from '../../formats/documents/document.js';
import { parseLargeToml } from '../../formats/documents/toml-document.js';
import { normalizeName } from '../../system/text.js';
import { indexOf, releaseOf } from './places.js';
import type { Index, LockedPackage } from './project.js';
import type { Tool } from './tool.js';

function indexesIn(settings: unknown, folder: string): Index[] {
  const sources = tablesAt(settings, 'source');
  const isOrdered = textAt(settings, 'resolution', 'respect-source-order') === 'true';
  const placeOfPyPI = sources.findIndex((source) => source.name === 'pypi');

  function roleAt(position: number): Index['role'] {
    if (position === placeOfPyPI) return 'default';
    if (!isOrdered) return 'beside';
    return placeOfPyPI >= 0 && position > placeOfPyPI ? 'last' : 'first';
  }

  return sources.map((source, position) => ({
    ...indexOf(source, roleAt(position), folder),
    isFlat: source.type === 'find_links',
    claims: textsAt(source, 'include_packages'),
    withholds: textsAt(source, 'exclude_packages'),
  }));
}

/** The value is a version, a range or a URL. */
function overrideLine(name: string, value: string): string {
  if (/^\d/.test(value)) return `${name}==${value}`;
  const hasScheme = /^\w+\+?\w*:/.test(value);
  return hasScheme ? `${name} @ ${value}` : name + value;
}

function lockedPackage(table: Record<string, unknown>): LockedPackage {
  return {
    ...releaseOf(table, 'files'),
    marker: textAt(table, 'marker'),
    isFromIndex: !table.git && !table.path && !table.url,
    url: textAt(table, 'url'),
    commit: textAt(table, 'revision'),
    reference: textAt(table, 'ref') ?? '',
  };
}

function parseLock(text: string): LockedPackage[] {
  const data = parseLargeToml(text);
  // Older locks have the files of all packages in one table at the end, each under "name version".
  const atTheEnd = new Map(entriesAt(data, 'metadata', 'files').map(([key, files]) => [normalizeName(key), files]));
  return tablesAt(data, 'package').map((table) => {
    const key = normalizeName(`${textAt(table, 'name')} ${textAt(table, 'version')}`);
    return lockedPackage({ files: atTheEnd.get(key), ...table });
  });
}

export const pdm: Tool = {
  read({ folder, document }) {
    const settings = valueAt(document.data, ['tool', 'pdm']);
    const resolution = valueAt(settings, ['resolution']);
    const indexes = indexesIn(settings, folder);
    const unfollowed: string[] = [];
    if (valueAt(resolution, ['allow-prereleases'])) unfollowed.push('allow-prereleases');
    // A package can be tied to one index, but not to a choice of several.
    const leavesChoice = indexes.filter(({ role }) => role !== 'default').length > 1;
    if (leavesChoice && indexes.some(({ withholds }) => withholds.length > 0)) unfollowed.push('exclude_packages');
    return {
      indexes,
      overrides: entriesAt(resolution, 'overrides').map(([name, value]) => overrideLine(name, String(value))),
      excludes: textsAt(resolution, 'excludes'),
      unfollowed,
      takesVersionFromTags: textAt(settings, 'version', 'source') === 'scm' ? true : undefined,
    };
  },

  lock: ({ file, folder }) => ({
    file: path.join(folder, 'pdm.lock'),
    goesWith: [file],
    mayBeExport: false,
    upgradeCommand: 'pdm update --no-sync',
    parse: parseLock,
  }),
};
