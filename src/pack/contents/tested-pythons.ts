// The Pythons of the test matrix, and the range that a pack records of them.
import { defaultPythons, minorFits, type PythonRange, releasedMinors } from '../../formats/versions/python-range.js';
import { effectiveMinimum, isOlder, minorOfSpelling, type Platform, type Version } from '../../system/targets.js';
import type { TestedPythons } from '../pyz/metadata.js';
import { hasOwnWheel, type OwnWheelPythons } from './own-wheel-pythons.js';

// setup-python has nothing older for all three default runners.
const OLDEST_ON_RUNNERS: Version = [3, 8];
const OLDEST_UNLESS_STATED: Version = [3, 10];

/** The test matrix as a workflow lists it. With no Pythons, the default ones are taken. */
export interface Matrix {
  pythons: string[];
  runners: string[];
  /** Those of the runners, as far as their labels tell. */
  platforms: Platform[];
}

function everyPython(range: PythonRange, statesMinimum: boolean): string[] {
  const oldest = statesMinimum ? OLDEST_ON_RUNNERS : OLDEST_UNLESS_STATED;
  const minors = releasedMinors(range).filter((minor) => !isOlder(minor, oldest));
  return minors.length > 0 ? minors.map((minor) => minor.join('.')) : defaultPythons(range);
}

/** `listed` with "all" and "ends" spelled out, or the default matrix if it is empty. */
export function matrixPythons(listed: string[], range: PythonRange, statesMinimum: boolean): string[] {
  if (listed.length === 0) return defaultPythons(range);
  const all = everyPython(range, statesMinimum);
  const spelledOut = listed.flatMap((item) => {
    if (item === 'all') return all;
    if (item === 'ends') return [...all.slice(0, 1), ...all.slice(-1)];
    return [item];
  });
  return [...new Set(spelledOut)];
}

/** As in "3.12". Undefined for PyPy and for a free-threaded build. */
export function usualCPython(spelling: string): string | undefined {
  return /^3[\d.x]*$/.test(spelling) ? minorOfSpelling(spelling).join('.') : undefined;
}

/**
 * Whether a cell stays in the matrix. A Python that the workflow does not list is dropped where it has no own wheel.
 * A platform with no wheel for any of `pythons` keeps its cells, so that a lost artifact does not pass.
 */
export function isWorthTesting(
  cell: { platform: Platform | undefined; python: string },
  { listed, pythons }: { listed: string[]; pythons: string[] },
  served: OwnWheelPythons,
): boolean {
  const { platform, python } = cell;
  if (!platform || listed.includes(python)) return true;
  const isServed = (spelling: string): boolean => hasOwnWheel(served, platform, usualCPython(spelling) ?? '');
  return isServed(python) || !pythons.some(isServed);
}

/** The ends of the matrix. A version that does not fit tests nothing. */
export function testedPythons(matrix: string[], range: PythonRange): TestedPythons {
  const fitting = (versions: string[]): Version[] =>
    versions.map(minorOfSpelling).filter((minor) => minor[0] === 3 && minorFits(minor, range));
  const ofMatrix = fitting(matrix);
  const minors = ofMatrix.length > 0 ? ofMatrix : fitting(defaultPythons(range));
  minors.sort((a, b) => (isOlder(a, b) ? -1 : 1));
  const fallback = effectiveMinimum(range.minimum).slice(0, 2);
  return { oldest: minors[0] ?? fallback, newest: minors.at(-1) ?? fallback };
}
