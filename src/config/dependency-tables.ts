// Dependencies as PEP 621, Poetry and Pipenv write them, turned into requirement lines.
import { normalizeName } from '../text.js';
import { entriesAt, isMapping, textAt, textsAt } from './document.js';
import { fromPoetryConstraint } from './poetry-constraints.js';
import type { Declared } from './project.js';

type Lines = Pick<Declared, 'dependencies' | 'extras'>;
type Warn = (message: string) => void;

// Pipenv takes any marker variable as a key, as in `sys_platform = "== 'win32'"`.
const MARKER_VARIABLE = /^(os_name|sys_platform|platform_\w+|python_\w+|implementation_\w+)$/;

function withMarkers(line: string, markers: (string | undefined)[]): string {
  const [requirement = '', own] = line.split(/;(.*)/s);
  const all = [own, ...markers].flatMap((marker) => marker?.trim() || []);
  if (all.length === 0) return line;
  return `${requirement.trim()} ; ${all.map((marker) => (all.length > 1 ? `(${marker})` : marker)).join(' and ')}`;
}

function nameWithExtras(name: string, table: unknown): string {
  const extras = textsAt(table, 'extras');
  return extras.length > 0 ? `${name}[${extras.join()}]` : name;
}

/** `table` is [project], or a script's block. */
export function standardLines(table: unknown): Lines {
  const optional = entriesAt(table, 'optional-dependencies');
  const ofExtras = optional.flatMap(([extra, lines]) =>
    textsAt(lines).map((line) => withMarkers(line, [`extra == "${extra}"`])),
  );
  return { dependencies: [...textsAt(table, 'dependencies'), ...ofExtras], extras: optional.map(([extra]) => extra) };
}

function pythonMarker(constraint: string): string {
  const ofClause = (clause: string): string => clause.replace(/^([<>=!~]+)(.*)/, 'python_full_version $1 "$2"');
  return constraint
    .split(/\|+/)
    .map((alternative) => (fromPoetryConstraint(alternative.trim()) ?? '').split(',').map(ofClause).join(' and '))
    .join(' or ');
}

/** The marker that one of Poetry's dependency tables stands for. */
export function poetryMarkers(table: unknown): (string | undefined)[] {
  const [python, platform] = [textAt(table, 'python'), textAt(table, 'platform')];
  return [textAt(table, 'markers'), python && pythonMarker(python), platform && `sys_platform == "${platform}"`];
}

function poetryVersions(name: string, constraint: string, warn: Warn): string {
  const last = constraint.split(/\|+/).at(-1)?.trim() ?? '';
  if (last !== constraint.trim()) warn(`pip knows no "||", so ${name} ${constraint} is read as ${last}.`);
  return fromPoetryConstraint(last) ?? '';
}

/** `poetry` is [tool.poetry]. */
export function poetryLines(poetry: unknown, warn: Warn): Lines {
  const extras = entriesAt(poetry, 'extras');
  const dependencies = entriesAt(poetry, 'dependencies')
    .filter(([name]) => name !== 'python')
    .flatMap(([name, value]) =>
      [value].flat().flatMap((item) => {
        const table = isMapping(item) ? item : { version: item };
        const line = nameWithExtras(name, table) + poetryVersions(name, textAt(table, 'version') ?? '', warn);
        if (table.optional !== 'true') return [withMarkers(line, poetryMarkers(table))];
        return extras
          .filter(([, names]) => textsAt(names).map(normalizeName).includes(normalizeName(name)))
          .map(([extra]) => withMarkers(line, [...poetryMarkers(table), `extra == "${extra}"`]));
      }),
    );
  return { dependencies, extras: extras.map(([extra]) => extra) };
}

export function pipfileLines(pipfile: unknown): Lines {
  const dependencies = entriesAt(pipfile, 'packages').map(([name, value]) => {
    const table = isMapping(value) ? value : { version: value };
    const versions = (textAt(table, 'version') ?? '').replace(/^\*$/, '').replace(/^\d/, '==$&');
    const shorthands = Object.keys(table).filter((key) => MARKER_VARIABLE.test(key));
    const markers = [textAt(table, 'markers'), ...shorthands.map((key) => `${key} ${textAt(table, key)}`)];
    return withMarkers(nameWithExtras(name, table) + versions, markers);
  });
  return { dependencies, extras: [] };
}
