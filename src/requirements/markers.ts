// Environment markers (PEP 508), such as `python_version < "3.11"`.
import { satisfies, valid, validRange } from '@renovatebot/pep440';
import type { Version } from '../targets.js';
import { normalizeName } from '../text.js';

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
  const side = (inner: Marker): string =>
    inner.operator === 'or' && marker.operator === 'and' ? `(${formatMarker(inner)})` : formatMarker(inner);
  return `${side(marker.left)} ${marker.operator} ${side(marker.right)}`;
}

/** Holds where both do. No marker holds everywhere. */
export function both(left: Marker | undefined, right: Marker | undefined): Marker | undefined {
  return left && right ? { operator: 'and', left, right } : (left ?? right);
}

/** Holds where either does. */
export function either(left: Marker | undefined, right: Marker | undefined): Marker | undefined {
  if (!left || !right) return undefined;
  return formatMarker(left) === formatMarker(right) ? left : { operator: 'or', left, right };
}

/** Undefined if it depends on an unknown variable. */
export function compare({ operator, ...sides }: Comparison, environment: Environment): boolean | undefined {
  const isExtra = sides.left === 'extra' || sides.right === 'extra';
  const [left, right] = [sides.left, sides.right]
    .map((side) => (/^["']/.test(side) ? side.slice(1, -1) : environment[side]))
    .map((value) => (isExtra && value ? normalizeName(value) : value));
  if (left === undefined || right === undefined) return undefined;
  if (operator.endsWith('in')) return right.includes(left) === (operator === 'in');
  if (valid(left) && validRange(operator + right)) return satisfies(left, operator + right, { prereleases: true });
  return left === right ? ['==', '===', '<=', '>='].includes(operator) : operator === '!=';
}

/** What is left of a marker once `decide` has answered the comparisons that it can. */
export function reduce(marker: Marker, decide: (comparison: Comparison) => boolean | undefined): Marker | boolean {
  if (isComparison(marker)) return decide(marker) ?? marker;
  const [left, right] = [reduce(marker.left, decide), reduce(marker.right, decide)];
  const settles = marker.operator === 'or';
  if (left === settles || right === settles) return settles;
  if (typeof left === 'boolean') return right;
  return typeof right === 'boolean' ? left : { operator: marker.operator, left, right };
}

export function evaluate(marker: Marker | undefined, environment: Environment): Marker | boolean {
  return marker ? reduce(marker, (comparison) => compare(comparison, environment)) : true;
}

export function pythonEnvironment(version: Version): Environment {
  return { python_version: version.slice(0, 2).join('.'), python_full_version: version.join('.') };
}
