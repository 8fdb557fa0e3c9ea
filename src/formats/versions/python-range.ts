import { parse } from '@renovatebot/pep440/lib/specifier.js';
import {
  DEFAULT_PYTHONS,
  effectiveMinimum,
  isOlder,
  NEWEST_PYTHON,
  parseVersion,
  type Version,
} from '../../system/targets.js';
import { fromPoetryConstraint } from './poetry-constraints.js';

/** The Pythons that fit. A short version stands for all that start with it: a maximum of 3.12 admits 3.12.9. */
export interface PythonRange {
  minimum: Version;
  /** Empty if there is none. */
  maximum: Version;
  excluded: Version[];
}

export const ANY_PYTHON: PythonRange = { minimum: [], maximum: [], excluded: [] };
// Beyond any release. A range is tried version by version up to these.
const LATEST_MINOR = 120;
export const LATEST_PATCH = 99;

function startsWith(version: Version, prefix: Version): boolean {
  return prefix.every((part, index) => (version[index] ?? 0) === part);
}

export function fits(version: Version, { minimum, maximum, excluded }: PythonRange): boolean {
  const isTooOld = isOlder(version, effectiveMinimum(minimum));
  const isTooNew = isOlder(maximum, version.slice(0, maximum.length));
  if (isTooOld || isTooNew) return false;
  return !excluded.some((item) => startsWith(version, item));
}

/** The releases of a version such as 3.12 that fit. */
export function fittingPatches(minor: Version, range: PythonRange): Version[] {
  const patches = Array.from({ length: LATEST_PATCH + 1 }, (_, patch) => [...minor.slice(0, 2), patch]);
  return patches.filter((version) => fits(version, range));
}

/** Whether some release of a version such as 3.12 fits. */
export function minorFits(minor: Version, range: PythonRange): boolean {
  return fittingPatches(minor, range).length > 0;
}

/** The versions such as 3.12 of which some release fits, oldest first. */
export function fittingMinors(range: PythonRange): Version[] {
  const minors = Array.from({ length: LATEST_MINOR + 1 }, (_, minor) => [3, minor]);
  return minors.filter((minor) => minorFits(minor, range));
}

/** Those of them that exist. */
export function releasedMinors(range: PythonRange): Version[] {
  return fittingMinors(range).filter((minor) => !isOlder(NEWEST_PYTHON, minor));
}

/** The same, written as in "3.12". */
export function releasedPythons(range: PythonRange): string[] {
  return releasedMinors(range).map((minor) => minor.join('.'));
}

/** The last version before this one: 3.12 for 3.13, and 3.12.3 for 3.12.4. */
function predecessor(version: Version): Version {
  const index = version.findLastIndex((part) => part > 0);
  const lastAboveZero = version[index];
  if (lastAboveZero === undefined) return [0];
  return [...version.slice(0, index), lastAboveZero - 1];
}

function ofClause(operator: string, written: Version, isPrefix: boolean): Partial<PythonRange> {
  // Without ".*", PEP 440 reads 3.12 as 3.12.0.
  const exact = isPrefix ? written : [...written, 0, 0].slice(0, 3);
  if (operator === '>=') return { minimum: written };
  if (operator === '>') return { minimum: written, excluded: [exact] };
  if (operator === '<=') return { maximum: exact };
  if (operator === '<') return { maximum: predecessor(written) };
  if (operator === '!=') return { excluded: [exact] };
  if (operator === '~=') return { minimum: written, maximum: written.slice(0, -1) };
  return { minimum: written, maximum: exact };
}

/** Drops what restricts no Python that a pack runs on. */
function tidy({ minimum, maximum, excluded }: PythonRange): PythonRange {
  const admitsAllOfPython3 = maximum.join() === '3' || !isOlder(maximum, [3, LATEST_PATCH]);
  const bounds = { minimum, maximum: admitsAllOfPython3 ? [] : maximum, excluded: [] };
  const isWithinBounds = (version: Version): boolean => {
    const latestRelease = [...version, LATEST_PATCH].slice(0, 3);
    return fits(latestRelease, bounds);
  };
  return { ...bounds, excluded: excluded.filter(isWithinBounds) };
}

/** 12 for a range that ends with 3.12. */
function lastMinorOf(range: PythonRange): number {
  const [, minor = 0] = fittingMinors(range).at(-1) ?? [];
  return minor;
}

/** The range that spans them all, less the versions such as 3.9 that fall between them. */
function union(ranges: PythonRange[]): PythonRange {
  const usable = ranges.filter((range) => fittingMinors(range).length > 0);
  const [lowest] = usable.toSorted((a, b) => (isOlder(a.minimum, b.minimum) ? -1 : 1));
  const [highest] = usable.toSorted((a, b) => lastMinorOf(b) - lastMinorOf(a));
  const span = { minimum: lowest?.minimum ?? [], maximum: highest?.maximum ?? [], excluded: [] };
  const gaps = fittingMinors(span).filter((minor) => !usable.some((range) => minorFits(minor, range)));
  return { ...span, excluded: gaps };
}

/** A short maximum stands for its latest release, so 3.12.3 is lower than 3.12. */
function isLowerMaximum(a: Version, b: Version): boolean {
  return isOlder([...a, LATEST_PATCH], [...b, LATEST_PATCH]);
}

function intersection(parts: Partial<PythonRange>[]): PythonRange {
  const range: PythonRange = { minimum: [], maximum: [3], excluded: [] };
  for (const { minimum, maximum, excluded } of parts) {
    if (minimum && isOlder(range.minimum, minimum)) range.minimum = minimum;
    if (maximum && isLowerMaximum(maximum, range.maximum)) range.maximum = maximum;
    if (excluded) range.excluded.push(...excluded);
  }
  return tidy(range);
}

/** The library gives null for what it cannot read, though its types do not say so. */
function parseClauses(specifier: string): ReturnType<typeof parse> | null {
  const withoutTrailingComma = specifier.replace(/,\s*$/, '');
  const standard = parse(withoutTrailingComma);
  if (standard) return standard;
  const fromPoetry = fromPoetryConstraint(specifier);
  return fromPoetry === undefined ? null : parse(fromPoetry);
}

/** Reads a `requires-python`, in PEP 440's syntax or Poetry's. Undefined if it is neither. */
export function rangeOfSpecifier(specifier: string): PythonRange | undefined {
  if (specifier.includes('|')) {
    const alternatives = specifier.split(/\|+/).map((item) => rangeOfSpecifier(item.trim()));
    return alternatives.every((range) => range !== undefined) ? union(alternatives) : undefined;
  }
  const clauses = parseClauses(specifier);
  if (!clauses) return undefined;
  const parts = clauses.map(({ operator, version, prefix }) =>
    ofClause(operator, parseVersion(version).slice(0, 3), Boolean(prefix)),
  );
  return intersection(parts);
}

function describeBounds(minimum: Version, maximum: Version): string {
  const from = effectiveMinimum(minimum).join('.');
  const to = maximum.join('.');
  if (to === '') return `${from} or later`;
  return from === to ? from : `${from} to ${to}`;
}

/** As in "3.10 or later", or "3.10 to 3.12, but not 3.11.2". */
export function describeRange({ minimum, maximum, excluded }: PythonRange): string {
  const bounds = describeBounds(minimum, maximum);
  if (excluded.length === 0) return bounds;
  const exceptions = excluded.map((version) => version.join('.')).join(' or ');
  return `${bounds}, but not ${exceptions}`;
}

/** The default smoke matrix's versions that fit. If none does, the one nearest to them. */
export function defaultPythons(range: PythonRange): string[] {
  const fitting = DEFAULT_PYTHONS.filter((python) => minorFits(parseVersion(python), range));
  if (fitting.length > 0) return fitting;
  for (const end of [range.maximum, effectiveMinimum(range.minimum)]) {
    const minor = end.slice(0, 2);
    if (minor.length > 0 && minorFits(minor, range)) return [minor.join('.')];
  }
  return [];
}
