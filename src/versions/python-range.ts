import { parse } from '@renovatebot/pep440/lib/specifier.js';
import { DEFAULT_PYTHONS, effectiveMinimum, isOlder, NEWEST_PYTHON, parseVersion, type Version } from '../targets.js';
import { fromPoetryConstraint } from './poetry-constraints.js';

/** The Pythons that fit. A short version stands for all that start with it: a maximum of 3.12 admits 3.12.9. */
export interface PythonRange {
  minimum: Version;
  /** Empty if there is none. */
  maximum: Version;
  excluded: Version[];
}

export const ANY_PYTHON: PythonRange = { minimum: [], maximum: [], excluded: [] };
const LATEST_MINOR = 120;
const LATEST_PATCH = 99;

function startsWith(version: Version, prefix: Version): boolean {
  return prefix.every((part, index) => (version[index] ?? 0) === part);
}

export function fits(version: Version, { minimum, maximum, excluded }: PythonRange): boolean {
  const isTooNew = isOlder(maximum, version.slice(0, maximum.length));
  return (
    !isOlder(version, effectiveMinimum(minimum)) && !isTooNew && !excluded.some((item) => startsWith(version, item))
  );
}

/** The releases of a version such as 3.12 that fit. */
export function fittingPatches(minor: Version, range: PythonRange): Version[] {
  const patches = Array.from({ length: LATEST_PATCH + 1 }, (_, patch) => [...minor.slice(0, 2), patch]);
  return patches.filter((version) => fits(version, range));
}

/** The versions such as 3.12 of which some release fits, oldest first. */
export function fittingMinors(range: PythonRange): Version[] {
  const minors = Array.from({ length: LATEST_MINOR + 1 }, (_, minor) => [3, minor]);
  return minors.filter((minor) => fittingPatches(minor, range).length > 0);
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
  const last = version.findLastIndex((part) => part > 0);
  return [...version.slice(0, Math.max(last, 0)), (version[last] ?? 1) - 1];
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

function tidy({ minimum, maximum, excluded }: PythonRange): PythonRange {
  // A bound beyond Python 3 restricts nothing that a pack runs on.
  const bounds = { minimum, maximum: isOlder(maximum, [3, LATEST_PATCH]) && maximum.join() !== '3' ? maximum : [] };
  const matters = (item: Version): boolean => fits([...item, LATEST_PATCH].slice(0, 3), { ...bounds, excluded: [] });
  return { ...bounds, excluded: excluded.filter(matters) };
}

/** The range that spans them all, less the versions such as 3.9 that fall between them. */
function union(ranges: PythonRange[]): PythonRange {
  const usable = ranges.filter((range) => fittingMinors(range).length > 0);
  const byMinimum = usable.toSorted((a, b) => (isOlder(a.minimum, b.minimum) ? -1 : 1));
  const byMaximum = usable.toSorted(
    (a, b) => Number(fittingMinors(b).at(-1)?.[1]) - Number(fittingMinors(a).at(-1)?.[1]),
  );
  const span = { minimum: byMinimum[0]?.minimum ?? [], maximum: byMaximum[0]?.maximum ?? [], excluded: [] };
  const gaps = fittingMinors(span).filter((minor) =>
    usable.every((range) => fittingPatches(minor, range).length === 0),
  );
  return { ...span, excluded: gaps };
}

/** Reads a `requires-python`, in PEP 440's syntax or Poetry's. Undefined if it is neither. */
export function rangeOfSpecifier(specifier: string): PythonRange | undefined {
  if (specifier.includes('|')) {
    const alternatives = specifier.split(/\|+/).map((item) => rangeOfSpecifier(item.trim()));
    return alternatives.every((range) => range !== undefined) ? union(alternatives) : undefined;
  }
  const clauses = (parse(specifier.replace(/,\s*$/, '')) ??
    parse(fromPoetryConstraint(specifier) ?? '?')) as ReturnType<typeof parse> | null;
  if (!clauses) return undefined;
  const parts = clauses.map(({ operator, version, prefix }) =>
    ofClause(operator, parseVersion(version).slice(0, 3), Boolean(prefix)),
  );
  const minimums = parts.map((part) => part.minimum ?? []);
  const maximums = parts.flatMap((part) => (part.maximum ? [part.maximum] : []));
  const isLower = (a: Version, b: Version): boolean => isOlder([...a, LATEST_PATCH], [...b, LATEST_PATCH]);
  return tidy({
    minimum: minimums.reduce((a, b) => (isOlder(a, b) ? b : a), []),
    maximum: maximums.reduce((a, b) => (isLower(b, a) ? b : a), [3]),
    excluded: parts.flatMap((part) => part.excluded ?? []),
  });
}

/** As in "3.10 or later", or "3.10 to 3.12, but not 3.11.2". */
export function describeRange({ minimum, maximum, excluded }: PythonRange): string {
  const [from, to] = [effectiveMinimum(minimum).join('.'), maximum.join('.')];
  const bounds = to === '' ? `${from} or later` : from === to ? from : `${from} to ${to}`;
  return excluded.length > 0 ? `${bounds}, but not ${excluded.map((item) => item.join('.')).join(' or ')}` : bounds;
}

/** The default smoke matrix's versions that fit. If none does, the one nearest to them. */
export function defaultPythons(range: PythonRange): string[] {
  const hasFit = (version: string): boolean => fittingPatches(parseVersion(version), range).length > 0;
  const versions = DEFAULT_PYTHONS.filter(hasFit);
  const nearest = [range.maximum, effectiveMinimum(range.minimum)].map((version) => version.slice(0, 2).join('.'));
  return versions.length > 0 ? versions : nearest.filter((version) => version !== '' && hasFit(version)).slice(0, 1);
}
