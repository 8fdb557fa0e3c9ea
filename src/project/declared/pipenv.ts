// Pipenv: Pipfile and Pipfile.lock.
import path from 'node:path';
import { entriesAt, isMapping, tablesAt, textAt, textsAt, valueAt } from '../../formats/documents/document.js';
import { readToml } from '../../formats/documents/toml-document.js';
import { statOf } from '../../system/paths.js';
import { normalizeName } from '../../system/text.js';
import { nameWithExtras, withMarkers } from './lines.js';
import { indexOf, originsIn, placeOf } from './places.js';
import type { LockedPackage } from './project.js';
import type { Tool } from './tool.js';

// Pipenv takes any marker variable as a key, as in `sys_platform = "== 'win32'"`.
const MARKER_VARIABLE = /^(os_name|sys_platform|platform_\w+|python_\w+|implementation_\w+)$/;
const EXACT_VERSION = /^===?([^*,]+)$/;

/** To Pipenv, "*" is any version, and a bare "1.2" is exactly that one. */
function specifierOf(written: string): string {
  if (written === '*') return '';
  return /^\d/.test(written) ? `==${written}` : written;
}

function lineOf(name: string, value: unknown): string {
  const table = isMapping(value) ? value : { version: value };
  const versions = specifierOf(textAt(table, 'version') ?? '');
  const shorthands = Object.keys(table).filter((key) => MARKER_VARIABLE.test(key));
  const markers = [textAt(table, 'markers'), ...shorthands.map((key) => `${key} ${textAt(table, key)}`)];
  return withMarkers(nameWithExtras(name, table) + versions, markers);
}

/** Pipenv writes down the version that its author happened to have, and only warns under another. */
function minimumPython(pipfile: unknown): string | undefined {
  const python = textAt(pipfile, 'requires', 'python_version') ?? textAt(pipfile, 'requires', 'python_full_version');
  if (!python) return python;
  const minor = python.split('.').slice(0, 2).join('.');
  return `>=${minor}`;
}

function lockedPackage(name: string, table: unknown): LockedPackage {
  return {
    name: normalizeName(name),
    // Pipenv pins no package whose marker is false on its author's machine, and writes "*" or the Pipfile's range.
    version: EXACT_VERSION.exec(textAt(table, 'version') ?? '')?.[1],
    files: textsAt(table, 'hashes').map((hash) => ({ hashes: [hash] })),
    isFromIndex: ['git', 'path', 'file'].every((key) => textAt(table, key) === undefined),
    url: textAt(table, 'file'),
    commit: textAt(table, 'ref'),
  };
}

export const pipenv: Tool = {
  read({ kind, folder }, known) {
    const file = path.join(folder, 'Pipfile');
    if (kind !== 'application' || known.dependencies.length > 0 || !statOf(file)) return {};
    const { data } = readToml(file);
    const indexes = tablesAt(data, 'source').map((source, position) =>
      indexOf(source, position === 0 ? 'default' : 'explicit', folder),
    );
    return {
      file,
      requiresPython: minimumPython(data),
      dependencies: entriesAt(data, 'packages').map(([name, value]) => lineOf(name, value)),
      indexes,
      origins: originsIn(valueAt(data, ['packages']), (table) => placeOf(table, folder, indexes)),
      unfollowed: valueAt(data, ['pipenv', 'allow_prereleases']) ? ['allow_prereleases'] : [],
    };
  },

  lock: ({ folder }) => ({
    file: path.join(folder, 'Pipfile.lock'),
    goesWith: [path.join(folder, 'Pipfile')],
    mayBeExport: false,
    upgradeCommand: 'pipenv upgrade',
    parse: (text) => entriesAt(JSON.parse(text), 'default').map(([name, table]) => lockedPackage(name, table)),
  }),
};
