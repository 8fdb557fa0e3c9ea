// What `omit` leaves out. The runtime's wheels/omit.py has the same rule, and a test holds the two together.
import { STAND_INS } from '../../project/code/dependency-mistakes.js';
import { example } from '../../project/settings/syntax.js';
import type { Source } from '../../project/source.js';
import { normalizeName } from '../../system/text.js';
import { matchesOrAbove, startPatterns } from '../select/patterns.js';
import type { LockJob } from './job.js';

// A package's metadata stays whole, and so do its licences wherever they lie.
const ALWAYS_STAYS = /^[^/]+\.dist-info\/|(^|[/_.-])(licen[cs]e|copying|copyright|notice)/i;
const OUTSIDE_SITE_PACKAGES = /^[^/]+\.data\//;

export function omittedPackages({ omit = [] }: Source['settings']): string[] {
  return omit.filter((item) => !item.includes('/')).map(normalizeName);
}

/** In one spelling, since a folder brings its contents anyway. */
export function plainPattern(item: string): string {
  const parts = item.split('/').filter((part) => part !== '' && part !== '.');
  while (parts.length > 1 && parts.at(-1) === '**') parts.pop();
  return parts.join('/').replace(/^\*\*$/, '*');
}

export function omittedPatterns({ omit = [] }: Source['settings']): string[] {
  const patterns = omit.filter((item) => item.includes('/')).map(plainPattern);
  return patterns.filter((pattern) => pattern !== '');
}

export function alwaysStays(name: string): boolean {
  return ALWAYS_STAYS.test(name) || OUTSIDE_SITE_PACKAGES.test(name);
}

/** The test takes a file's name as it lies in site-packages. */
export function omitting(patterns: string[]): (name: string) => boolean {
  const start = startPatterns(patterns, '.');
  return (name) => !alwaysStays(name) && matchesOrAbove(start, name, false);
}

/** For a package that has no wheel, and that only another package asks for. */
export function howToOmit(name: string, { settingsFile, omitted }: LockJob): string {
  const line = example(settingsFile, ['omit'], [...omitted, name]);
  const standIn = STAND_INS.get(name);
  if (!standIn) return `If the program runs without ${name}, set ${line}.`;
  const dependency = example(settingsFile, ['platforms', standIn.system, 'dependencies'], [standIn.name]);
  return `To take ${standIn.name} in its place, which has wheels, set ${line} and ${dependency}.`;
}
