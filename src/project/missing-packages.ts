// What a program imports, set against what its project lists.
import path from 'node:path';
import { readPythonSource } from '../formats/documents/python-code.js';
import { topLevelName } from '../formats/documents/python-imports.js';
import { firstFew, normalizeName } from '../system/text.js';
import { packageFor } from './code/package-names.js';
import { isStandardModule } from './code/standard-modules.js';
import type { Study } from './code/study.js';
import { lackingServers } from './serving-settings.js';
import type { Setting } from './setting-lines.js';
import type { Source } from './source.js';

const FOR_WINDOWS = /; sys_platform == "win32"$/;

export interface MissingPackages {
  /** Requirement lines for well-known imports. */
  everywhere: string[];
  onWindows: string[];
  /** The imports whose package we cannot name. */
  unknown: string[];
  /** What serves a web app. */
  servers: string[];
}

/** A requirements file's lines, and those of the files that it names with -r. */
export function linesListedIn(file: string, seen = new Set<string>()): string[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const lines = readPythonSource(file).split('\n');
  return lines
    .filter((line) => /^\s*[^#\s]/.test(line))
    .flatMap((line) => {
      const other = /^\s*(?:-r|--requirement)[\s=]*(\S+)/.exec(line)?.[1];
      return other ? linesListedIn(path.resolve(path.dirname(file), other), seen) : [line];
    });
}

export function listedBy({ basedir, settings, project }: Source): string[] {
  const inFiles = (settings.requirements ?? []).flatMap((name) => linesListedIn(path.resolve(basedir, name)));
  return [...(settings.dependencies ?? project.dependencies), ...inFiles];
}

function nameIn(line: string): string {
  return normalizeName(/^\s*([\w.-]*)/.exec(line)?.[1] ?? '');
}

/** `listed` are requirement lines. One such as pygame-ce or opencv-python-headless stands for its namesake. */
export function isAmong(line: string, listed: string[]): boolean {
  // As with "setuptools<81", which is needed for a module that later releases lack.
  const tooNew = /^[\w.-]+<(\d+)$/.exec(line)?.[1];
  const isOldEnough = (other: string): boolean =>
    !tooNew || [...other.matchAll(/(?:<=?|[=~]=)\s*(\d+)/g)].some(([, major]) => Number(major) <= Number(tooNew));
  return listed.some((other) => nameIn(other).startsWith(nameIn(line)) && isOldEnough(other));
}

/** `listed` are the project's requirement lines. */
export function missingPackages(study: Study, listed: string[]): MissingPackages {
  const { foreignImports } = study;
  const isListed = (line: string): boolean => isAmong(line, listed);
  const required = foreignImports.filter(({ isOptional, isFallback }) => !isOptional && !isFallback);
  const imports = [...new Set(required.map(topLevelName))].sort();
  const lines = [...new Set(imports.flatMap((name) => packageFor(name) ?? []))].filter((line) => !isListed(line));
  return {
    everywhere: lines.filter((line) => !FOR_WINDOWS.test(line)),
    onWindows: lines.filter((line) => FOR_WINDOWS.test(line)),
    unknown: imports.filter((name) => !packageFor(name) && !isStandardModule(name) && !isListed(name)),
    servers: lackingServers(study, [...listed, ...lines]),
  };
}

/** Under `platforms`, they add to the project's own, and cost the other systems no virtualenv. */
export function windowsSettings({ onWindows }: MissingPackages): Setting[] {
  const why = 'On Windows, the program needs this for a module that it imports.';
  return onWindows.length > 0 ? [{ key: ['platforms', 'windows', 'dependencies'], value: onWindows, why }] : [];
}

/** Imported packages are added only where nothing is listed, since a listed one may bring them along. */
export function dependencySettings({ everywhere, servers }: MissingPackages, listed: string[]): Setting[] {
  const imported = listed.length === 0 ? everywhere : [];
  const why =
    imported.length > 0
      ? 'The program imports these, and nothing lists them. If it needs certain versions, add those.'
      : 'This serves the app, and nothing lists it.';
  const value = [...imported, ...servers];
  return value.length > 0 ? [{ key: ['dependencies'], value, why }] : [];
}

/** For what cannot be settled without the maintainer. `list` names the file that lists dependencies, if one does. */
export function doubtsAboutPackages({ everywhere, unknown }: MissingPackages, list: string | undefined): string[] {
  if (list !== undefined) {
    if (everywhere.length === 0) return [];
    return [
      `the program imports ${firstFew(everywhere)}, which ${list} does not list. Add what no other package brings along.`,
    ];
  }
  if (unknown.length === 0) return [];
  return [
    `the program imports ${firstFew(unknown)}, which neither Python nor the project has. List the package for each under "dependencies".`,
  ];
}
