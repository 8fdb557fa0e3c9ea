import { realpathSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { relativeInside, statOf } from '../system/paths.js';
import { PLATFORMS, SYSTEMS } from '../targets.js';
import { quote } from '../text.js';
import { isMapping, type KeyPath, showPath, valueAt } from './document.js';
import { EXEC_TARGETS } from './schema.js';
import type { Finding } from './validate.js';

// These look at unvalidated data, so that their findings come together with the schema's.

const SECTIONS: KeyPath[] = [[], ...SYSTEMS.map((system) => ['platforms', system])];

export function isUrl(text: string): boolean {
  return /^https?:\/\//i.test(text);
}

/** A configured path as the pack names it; undefined if it leaves the project. */
export function projectPath(basedir: string, configured: string): string | undefined {
  return relativeInside(basedir, path.resolve(basedir, configured));
}

export function resolveBasedir(data: unknown, folder: string): string {
  const configured = valueAt(data, ['basedir']);
  if (typeof configured !== 'string') return folder;
  return path.resolve(
    folder,
    configured.replace(/^~(?=$|[/\\])/, () => os.homedir()),
  );
}

function itemsOf(data: unknown, key: KeyPath): KeyPath[] {
  const list = valueAt(data, key);
  return Array.isArray(list) ? list.map((_, index) => [...key, index]) : [];
}

function checkExec(data: unknown, inferred: boolean): Finding[] {
  return SECTIONS.flatMap((section) => {
    const key = [...section, 'exec'];
    const exec = valueAt(data, key);
    if (!isMapping(exec)) return [];
    const given = EXEC_TARGETS.filter((target) => exec[target] !== undefined);
    if (given.length === 1 || (given.length === 0 && (inferred || section.length > 0))) return [];
    const has = given.length > 0 ? `, but has ${given.join(' and ')}` : '';
    return [{ path: key, message: `"${showPath(key)}" needs exactly one of ${EXEC_TARGETS.join(', ')}${has}.` }];
  });
}

function whyUnusable(basedir: string, configured: string, mayBeFolder: boolean): string | undefined {
  if (projectPath(basedir, configured) === undefined) return `is outside the project (${basedir})`;
  const file = path.resolve(basedir, configured);
  const stats = statOf(file);
  if (!stats) return `does not exist in ${basedir}`;
  if (relativeInside(realpathSync(basedir), realpathSync(file)) === undefined) return 'is a link out of the project';
  return stats.isFile() || (mayBeFolder && statOf(path.join(file, '__main__.py'))) ? undefined : 'is not a file';
}

function checkPaths(data: unknown, basedir: string, scriptMayBeCommand: boolean): Finding[] {
  if (!statOf(basedir)?.isDirectory()) {
    return [{ path: ['basedir'], message: `"basedir" must be a folder, and ${basedir} is not.` }];
  }
  const downloads = [['python'], ...itemsOf(data, ['tools'])].flatMap((owner) =>
    PLATFORMS.map((platform) => [...owner, 'download', platform, 'url']),
  );
  const files = [
    ...SECTIONS.flatMap((section) => [[...section, 'exec', 'script'], ...itemsOf(data, [...section, 'requirements'])]),
    ['desktop', 'icon'],
    ...downloads,
  ];
  return [...files, ...itemsOf(data, ['include'])].flatMap((key) => {
    const value = valueAt(data, key);
    if (typeof value !== 'string' || value.trim() === '') return [];
    const last = key.at(-1);
    let reason: string | undefined;
    if (key[0] === 'include') {
      if (projectPath(basedir, value) === undefined) reason = 'reaches outside the project. Move "basedir" up instead';
    } else if (last === 'url' && value.includes('://')) {
      if (!isUrl(value) || !URL.canParse(value)) reason = 'is neither an http(s) URL nor a file in the project';
    } else if (!(last === 'script' && scriptMayBeCommand && !/[/\\]|\.py$/.test(value))) {
      reason = whyUnusable(basedir, value, last === 'script');
    }
    return reason ? [{ path: key, message: `"${showPath(key)}": ${quote(value)} ${reason}.` }] : [];
  });
}

export function crossCheck(data: unknown, basedir: string, kind: 'complete' | 'overrides' | 'package'): Finding[] {
  const findings = [...checkExec(data, kind !== 'complete'), ...checkPaths(data, basedir, kind === 'package')];
  const isOff = (key: string): boolean => /^(false|no|off)$/i.test(String(valueAt(data, [key])));
  if (isOff('lock') && valueAt(data, ['bundle']) !== undefined && !isOff('bundle')) {
    findings.push({ path: ['lock'], message: '"bundle" always locks, so "lock" cannot be false.' });
  }
  return findings;
}
