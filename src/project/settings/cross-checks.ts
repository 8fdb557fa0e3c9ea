// Checks across keys and against the disk. They take unvalidated data, so that their findings come with the schema's.
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { isMapping, type KeyPath, showPath, textAt, valueAt } from '../../formats/documents/document.js';
import { relativeInside, statOf, withHome } from '../../system/paths.js';
import { PLATFORMS, SYSTEMS } from '../../system/targets.js';
import { quote } from '../../system/text.js';
import { insteadOfMissing, isRequirementsFile, type Place, targetOf } from './meant.js';
import { EXEC_TARGETS } from './schema.js';
import { example } from './syntax.js';
import type { Finding } from './validate.js';
import { parseFlag } from './value-types.js';

// Each reads a whole folder.
const MAX_HINTS = 10;
const SECTIONS: KeyPath[] = [[], ...SYSTEMS.map((system) => ['platforms', system])];
const LOOKS_LIKE_FILE = /[/\\]|\.py$/;

/** Settings stand alone, or override what an application or a script gives, or what a package's wheel will give. */
export type SettingsKind = 'complete' | 'overrides' | 'package';

export function isUrl(text: string): boolean {
  return /^https?:\/\//i.test(text);
}

/** A configured path as the pack names it; undefined if it leaves the project. */
export function projectPath(basedir: string, configured: string): string | undefined {
  return relativeInside(basedir, path.resolve(basedir, configured));
}

export function resolveBasedir(data: unknown, folder: string): string {
  const configured = valueAt(data, ['basedir']);
  return typeof configured === 'string' ? path.resolve(folder, withHome(configured)) : folder;
}

function itemsOf(data: unknown, key: KeyPath): KeyPath[] {
  const list = valueAt(data, key);
  return Array.isArray(list) ? list.map((_, index) => [...key, index]) : [];
}

function checkExecOf(section: KeyPath, data: unknown, file: string, needsTarget: boolean): Finding[] {
  const key = [...section, 'exec'];
  const exec = valueAt(data, key);
  if (typeof exec === 'string' || Array.isArray(exec)) {
    const [target, value] = targetOf(Array.isArray(exec) ? exec.join(' ') : exec);
    const message = `"${showPath(key)}" needs a key that says what to run, as in ${example(file, ['exec', target], value)}.`;
    return [{ path: key, message, isInsteadOfSchema: true }];
  }
  if (!isMapping(exec)) return [];
  const given = EXEC_TARGETS.filter((target) => exec[target] !== undefined);
  if (given.length === 1) return [];
  if (given.length === 0 && !needsTarget) return [];
  const has = given.length > 0 ? `, but has ${given.join(' and ')}` : '';
  return [{ path: key, message: `"${showPath(key)}" needs exactly one of ${EXEC_TARGETS.join(', ')}${has}.` }];
}

function checkExec(data: unknown, { file }: Place, kind: SettingsKind): Finding[] {
  return SECTIONS.flatMap((section) => {
    const isTopLevel = section.length === 0;
    return checkExecOf(section, data, file, isTopLevel && kind === 'complete');
  });
}

function whyUnusable(basedir: string, configured: string, mayBeFolder: boolean): string | undefined {
  if (projectPath(basedir, configured) === undefined) return `is outside the project (${basedir})`;
  const file = path.resolve(basedir, configured);
  const stats = statOf(file);
  if (!stats) return `does not exist in ${basedir}`;
  if (relativeInside(realpathSync(basedir), realpathSync(file)) === undefined) return 'is a link out of the project';
  if (stats.isFile()) return undefined;
  if (mayBeFolder && statOf(path.join(file, '__main__.py'))) return undefined;
  return 'is not a file';
}

/** Every setting whose value is a path, or a pattern of paths. */
function pathSettings(data: unknown): KeyPath[] {
  const ofSections = SECTIONS.flatMap((section) => [
    [...section, 'exec', 'script'],
    ...itemsOf(data, [...section, 'requirements']),
  ]);
  const downloads = [['python'], ...itemsOf(data, ['tools'])].flatMap((owner) =>
    PLATFORMS.map((platform) => [...owner, 'download', platform, 'url']),
  );
  const patterns = [...itemsOf(data, ['include']), ...itemsOf(data, ['wheels'])];
  return [...ofSections, ['icon'], ['desktop', 'icon'], ...downloads, ...patterns];
}

function whyBadPath(key: KeyPath, value: string, basedir: string, kind: SettingsKind): string | undefined {
  const isPattern = key[0] === 'include' || key[0] === 'wheels';
  if (isPattern) {
    const isInside = projectPath(basedir, value) !== undefined;
    return isInside ? undefined : 'reaches outside the project. Move "basedir" up instead';
  }
  if (key.at(-1) === 'url' && value.includes('://')) {
    return isUrl(value) && URL.canParse(value) ? undefined : 'is neither an http(s) URL nor a file in the project';
  }
  const isScript = key.at(-1) === 'script';
  // A package's "script" may name one of its commands, which only its wheel can tell.
  if (isScript && kind === 'package' && !LOOKS_LIKE_FILE.test(value)) return undefined;
  return whyUnusable(basedir, value, isScript);
}

function checkPaths(data: unknown, place: Place, kind: SettingsKind): Finding[] {
  const { basedir } = place;
  if (!statOf(basedir)?.isDirectory()) {
    return [{ path: ['basedir'], message: `"basedir" must be a folder, and ${basedir} is not.` }];
  }
  const findings: Finding[] = [];
  let hintsGiven = 0;
  for (const key of pathSettings(data)) {
    const value = valueAt(data, key);
    if (typeof value !== 'string' || value.trim() === '') continue;
    const reason = whyBadPath(key, value, basedir, kind);
    if (!reason) continue;
    let message = `"${showPath(key)}": ${quote(value)} ${reason}.`;
    if (reason.startsWith('does not exist') && hintsGiven < MAX_HINTS) {
      message += insteadOfMissing(place, key, value);
      hintsGiven += 1;
    }
    findings.push({ path: key, message });
  }
  return findings;
}

function checkDependencies(data: unknown, { file, basedir }: Place): Finding[] {
  return SECTIONS.flatMap((section) => itemsOf(data, [...section, 'dependencies'])).flatMap((key) => {
    const value = textAt(data, ...key) ?? '';
    if (!isRequirementsFile(basedir, value)) return [];
    const message = `${quote(value)} is a file, and "dependencies" lists packages. Write ${example(file, ['requirements'], [value])}.`;
    return [{ path: key, message }];
  });
}

function checkScriptWheels(data: unknown, kind: SettingsKind): Finding[] {
  if (kind !== 'overrides' || valueAt(data, ['wheels']) === undefined) return [];
  return [{ path: ['wheels'], message: 'a script has no "wheels". Name them in a pyproject.toml or a pyempaq.yaml.' }];
}

function checkLock(data: unknown): Finding[] {
  const isOff = (key: string): boolean => parseFlag(String(valueAt(data, [key]))) === false;
  if (!isOff('lock')) return [];
  const locking = ['bundle', 'standalone', 'omit'].filter((key) => valueAt(data, [key]) !== undefined && !isOff(key));
  return locking.map((key) => ({ path: ['lock'], message: `"${key}" always locks, so "lock" cannot be false.` }));
}

function checkUpdateNotice(data: unknown): Finding[] {
  const isOn = parseFlag(String(valueAt(data, ['update-notice']))) === true;
  if (!isOn || valueAt(data, ['publish']) !== undefined) return [];
  return [{ path: ['update-notice'], message: '"update-notice" needs "publish", which says where new versions are.' }];
}

export function crossCheck(data: unknown, place: Place, kind: SettingsKind): Finding[] {
  return [
    ...checkExec(data, place, kind),
    ...checkPaths(data, place, kind),
    ...checkDependencies(data, place),
    ...checkScriptWheels(data, kind),
    ...checkLock(data),
    ...checkUpdateNotice(data),
  ];
}
