// Environment markers (PEP 508), such as `python_version < "3.11"`.
import { satisfies, valid, validRange } from '@renovatebot/pep440';
import type { Version } from '../../system/targets.js';
import { normalizeName } from '../../system/text.js';

/** Each side is a variable's name, or text in its quotes. */
export interface Comparison {
  operator: string;
  left: string;
  right: string;
}

export type Marker = Comparison | { operator: 'and' | 'or'; left: Marker; right: Marker };

/** Variables that are missing here are unknown. */
export type Environment = Record<string, string>;

function isComparison(marker: Marker): marker is Comparison {
  return typeof marker.left === 'string';
}

export function formatMarker(marker: Marker): string {
  if (isComparison(marker)) return `${marker.left} ${marker.operator} ${marker.right}`;
  const formatSide = (side: Marker): string => {
    const needsParentheses = marker.operator === 'and' && side.operator === 'or';
    return needsParentheses ? `(${formatMarker(side)})` : formatMarker(side);
  };
  return `${formatSide(marker.left)} ${marker.operator} ${formatSide(marker.right)}`;
}

/** Holds where both do. No marker holds everywhere. */
export function both(left: Marker | undefined, right: Marker | undefined): Marker | undefined {
  if (!left) return right;
  if (!right) return left;
  return { operator: 'and', left, right };
}

/** Holds where either does. */
export function either(left: Marker | undefined, right: Marker | undefined): Marker | undefined {
  if (!left || !right) return undefined;
  return formatMarker(left) === formatMarker(right) ? left : { operator: 'or', left, right };
}

function valueOf(side: string, environment: Environment): string | undefined {
  const isQuoted = /^["']/.test(side);
  return isQuoted ? side.slice(1, -1) : environment[side];
}

function compareValues(left: string, operator: string, right: string): boolean {
  if (operator === 'in') return right.includes(left);
  // "not in", with any white space between its words.
  if (operator.endsWith('in')) return !right.includes(left);
  const areVersions = valid(left) && validRange(operator + right);
  if (areVersions) return satisfies(left, operator + right, { prereleases: true });
  // Other text has no order.
  if (left === right) return ['==', '===', '<=', '>='].includes(operator);
  return operator === '!=';
}

/** Undefined if it depends on an unknown variable. */
export function compare(comparison: Comparison, environment: Environment): boolean | undefined {
  const left = valueOf(comparison.left, environment);
  const right = valueOf(comparison.right, environment);
  if (left === undefined || right === undefined) return undefined;
  const isAboutExtra = comparison.left === 'extra' || comparison.right === 'extra';
  if (isAboutExtra) return compareValues(normalizeName(left), comparison.operator, normalizeName(right));
  return compareValues(left, comparison.operator, right);
}

/** What is left of a marker once `decide` has answered the comparisons that it can. */
export function reduce(marker: Marker, decide: (comparison: Comparison) => boolean | undefined): Marker | boolean {
  if (isComparison(marker)) return decide(marker) ?? marker;
  const { operator } = marker;
  const left = reduce(marker.left, decide);
  const right = reduce(marker.right, decide);
  if (operator === 'or' && (left === true || right === true)) return true;
  if (operator === 'and' && (left === false || right === false)) return false;
  // A side that is answered and has not settled the whole leaves it to the other.
  if (typeof left === 'boolean') return right;
  if (typeof right === 'boolean') return left;
  return { operator, left, right };
}

export function evaluate(marker: Marker | undefined, environment: Environment): Marker | boolean {
  return marker ? reduce(marker, (comparison) => compare(comparison, environment)) : true;
}

export function pythonEnvironment(version: Version): Environment {
  return { python_version: version.slice(0, 2).join('.'), python_full_version: version.join('.') };
}
