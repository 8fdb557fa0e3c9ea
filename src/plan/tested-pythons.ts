import { defaultPythons, fittingMinors, fittingPatches, type PythonRange } from '../config/python-range.js';
import type { TestedPythons } from '../pyz/metadata.js';
import { effectiveMinimum, isOlder, minorOfSpelling, parseVersion, type Version } from '../targets.js';

/** The ends of the matrix, which is the default one if `listed` is empty. A version that does not fit tests nothing. */
export function testedPythons(listed: string[], range: PythonRange): TestedPythons {
  const fitting = listed
    .map(minorOfSpelling)
    .filter((minor) => minor[0] === 3 && fittingPatches(minor, range).length > 0);
  const minors: Version[] = fitting.length > 0 ? fitting : defaultPythons(range).map(parseVersion);
  minors.sort((a, b) => (isOlder(a, b) ? -1 : 1));
  const fallback = fittingMinors(range)[0] ?? effectiveMinimum(range.minimum).slice(0, 2);
  return { oldest: minors[0] ?? fallback, newest: minors.at(-1) ?? fallback };
}
