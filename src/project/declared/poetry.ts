// Poetry: [tool.poetry] and poetry.lock.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { asList, entriesAt, isMapping, tablesAt, textAt, textsAt, valueAt } from '../../formats/documents/document.js';
import { parseLargeToml } from '../../formats/documents/toml-document.js';
import { both } from '../../formats/requirements/markers.js';
import { parseMarker } from '../../formats/requirements/requirement.js';
import { fromPoetryConstraint } from '../../formats/versions/poetry-constraints.js';
import { statOf } from '../../system/paths.js';
import { normalizeName } from '../../system/text.js';
import { nameWithExtras, withMarkers } from './lines.js';
import { functionsIn, indexOf, originsIn, placeOf, releaseOf } from './places.js';
import type { Index, LockedPackage, Project } from './project.js';
import type { Tables, Tool } from './tool.js';

type Table = Record<string, unknown>;

const BUILD_SYSTEM = '[build-system]\nrequires = ["poetry-core"]\nbuild-backend = "poetry.core.masonry.api"\n';

/** To Poetry, a bare "3.12" is every 3.12, while each bound is compared with the full version. */
function pythonComparison(clause: string): string {
  const variable = /^==\d+\.\d+$/.test(clause) ? 'python_version' : 'python_full_version';
  return clause.replace(/^([<>=!~]+)(.*)/, `${variable} $1 "$2"`);
}

function pythonMarker(constraint: string): string {
  const alternatives = constraint.split(/\|+/).map((alternative) => {
    const specifier = fromPoetryConstraint(alternative.trim()) ?? '';
    return specifier.split(',').map(pythonComparison).join(' and ');
  });
  return alternatives.join(' or ');
}

/** The markers that a dependency's table stands for. */
function markersOf(table: Table): string[] {
  const written = textAt(table, 'markers');
  const python = textAt(table, 'python');
  const platform = textAt(table, 'platform');
  const markers: string[] = [];
  if (written) markers.push(written);
  if (python) markers.push(pythonMarker(python));
  if (platform) markers.push(`sys_platform == "${platform}"`);
  // A constraint such as "*" gives an empty marker.
  return markers.filter((marker) => marker !== '');
}

function readDependencies(
  poetry: unknown,
  { document }: Tables,
): Pick<Project, 'dependencies' | 'extras' | 'warnings'> {
  const extras = entriesAt(poetry, 'extras');
  const warnings: Project['warnings'] = [];

  function versionsOf(name: string, constraint: string): string {
    const last = constraint.split(/\|+/).at(-1)?.trim() ?? '';
    if (last !== constraint.trim()) {
      const message = `pip knows no "||", so ${name} ${constraint} is read as ${last}.`;
      warnings.push({ ...document.locate(['tool', 'poetry']), message });
    }
    return fromPoetryConstraint(last) ?? '';
  }

  function linesOf(name: string, table: Table): string[] {
    const line = nameWithExtras(name, table) + versionsOf(name, textAt(table, 'version') ?? '');
    if (table.optional !== 'true') return [withMarkers(line, markersOf(table))];
    return extras
      .filter(([, names]) => textsAt(names).map(normalizeName).includes(normalizeName(name)))
      .map(([extra]) => withMarkers(line, [...markersOf(table), `extra == "${extra}"`]));
  }

  const dependencies: string[] = [];
  for (const [name, value] of entriesAt(poetry, 'dependencies')) {
    if (name === 'python') continue;
    for (const alternative of asList(value)) {
      const table = isMapping(alternative) ? alternative : { version: alternative };
      dependencies.push(...linesOf(name, table));
    }
  }
  return { dependencies, extras: extras.map(([extra]) => extra), warnings };
}

function isPrimary(source: Table): boolean {
  return source.secondary !== 'true' && /^(primary|default)$/.test(textAt(source, 'priority') ?? 'primary');
}

/** Before Poetry 2, PyPI came after the primary sources unless one was the default. A lock names no source for it. */
function hasImpliedPyPI(sources: Table[], folder: string): boolean {
  const replacesPyPI = (source: Table): boolean =>
    !source.url || source.default === 'true' || source.priority === 'default';
  const file = path.join(folder, 'poetry.lock');
  if (!sources.some(isPrimary) || sources.some(replacesPyPI) || !statOf(file)?.isFile()) return false;
  const lock = readFileSync(file, 'latin1');
  const isOld = /^lock-version = "(1\.|2\.0)/m.test(lock) || !lock.includes('lock-version');
  const [, ...packages] = lock.split('[[package]]');
  return isOld && packages.some((text) => !text.includes('[package.source]'));
}

/** Poetry asks its primary sources in order, and PyPI only if it is among them or there are none. */
function indexesIn(declared: Table[], folder: string): Index[] {
  const sources = hasImpliedPyPI(declared, folder) ? [...declared, { name: 'PyPI' }] : declared;
  const pypi = sources.find((source) => !source.url);
  const main = pypi ?? sources.findLast(isPrimary);

  function roleOf(source: Table): Index['role'] {
    if (source === main) return 'default';
    if (source.priority === 'explicit') return 'explicit';
    if (source.priority === 'supplemental') return 'last';
    if (!main || !isPrimary(source)) return 'beside';
    if (!isPrimary(main)) return 'first';
    return sources.indexOf(source) < sources.indexOf(main) ? 'first' : 'beside';
  }

  return sources.map((source) => indexOf(source, roleOf(source), folder));
}

function lockedPackage(table: Table): LockedPackage {
  const type = textAt(table, 'source', 'type') ?? 'legacy';
  return {
    ...releaseOf(table, 'files'),
    marker: textAt(table, 'markers') ?? textAt(table, 'markers', 'main'),
    isFromIndex: type === 'legacy',
    url: type === 'url' ? textAt(table, 'source', 'url') : undefined,
    commit: textAt(table, 'source', 'resolved_reference'),
    reference: textAt(table, 'source', 'reference')?.replace(/^HEAD$/, ''),
  };
}

function parseLock(text: string): LockedPackage[] {
  const data = parseLargeToml(text);
  // Before Poetry 1.3, the files of all packages stood in one table at the end.
  const atTheEnd = new Map(entriesAt(data, 'metadata', 'files').map(([name, files]) => [normalizeName(name), files]));
  return tablesAt(data, 'package').map((table) => {
    const name = normalizeName(textAt(table, 'name') ?? '');
    return lockedPackage({ files: atTheEnd.get(name), ...table });
  });
}

export const poetry: Tool = {
  isPackage(pyproject) {
    if (textAt(pyproject, 'tool', 'poetry', 'package-mode') === 'false') return false;
    return valueAt(pyproject, ['tool', 'poetry', 'scripts']) === undefined ? undefined : true;
  },

  read(tables, known) {
    const { kind, folder, document } = tables;
    const settings = valueAt(document.data, ['tool', 'poetry']);
    if (!settings) return {};
    const indexes = indexesIn(tablesAt(settings, 'source'), folder);
    const origins = originsIn(valueAt(settings, ['dependencies']), (table) => {
      const place = placeOf(table, folder, indexes);
      if (!place) return undefined;
      const markers = markersOf(table).map(parseMarker);
      return { ...place, marker: markers.reduce(both, undefined) };
    });
    const listsDependencies = kind === 'application' && known.dependencies.length === 0;
    const ofDependencies = listsDependencies ? readDependencies(settings, tables) : {};
    const otherBuild =
      valueAt(document.data, ['build-system']) ??
      valueAt(document.data, ['project']) ??
      statOf(path.join(folder, 'setup.py'));
    return {
      name: textAt(settings, 'name'),
      version: textAt(settings, 'version'),
      requiresPython: textAt(settings, 'dependencies', 'python'),
      ...ofDependencies,
      functions: functionsIn(valueAt(settings, ['scripts'])),
      indexes,
      origins,
      impliedBuildSystem: otherBuild ? undefined : BUILD_SYSTEM,
    };
  },

  lock: ({ file, folder }) => ({
    file: path.join(folder, 'poetry.lock'),
    goesWith: [file],
    mayBeExport: false,
    upgradeCommand: 'poetry update --lock',
    parse: parseLock,
  }),
};
