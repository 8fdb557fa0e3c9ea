import { parseVersion } from '../../system/targets.js';

const OPERATOR_AND_VERSION = /^(\^|~=|~|[<>=!]*)(.*)$/s;
const SPACE_AFTER_OPERATOR = /([<>=!~^])\s+/g;

/** The first version that a change in the part at `index` gives. */
export function bumped(version: string, index: number): string {
  const parts = parseVersion(version);
  return [...parts.slice(0, index), (parts[index] ?? 0) + 1].join('.');
}

function fromClause(clause: string): string[] {
  const [, operator = '', version = ''] = OPERATOR_AND_VERSION.exec(clause) ?? [];
  if (version === '*') return [];
  const parts = parseVersion(version);
  const lastPart = parts.length - 1;
  if (operator === '~') {
    const minorOrLast = Math.min(1, lastPart);
    return [`>=${version}`, `<${bumped(version, minorOrLast)}`];
  }
  if (operator === '^') {
    const firstAboveZero = parts.findIndex((part) => part > 0);
    const significant = firstAboveZero < 0 ? lastPart : firstAboveZero;
    return [`>=${version}`, `<${bumped(version, significant)}`];
  }
  if (operator === '' || operator === '=') return [`==${version}`];
  return [operator + version];
}

/** Poetry's "^1.2" or "~1.2.3" in PEP 440's syntax. Undefined for alternatives with "||", which that cannot say. */
export function fromPoetryConstraint(constraint: string): string | undefined {
  if (constraint.includes('|')) return undefined;
  const clauses = constraint.replace(SPACE_AFTER_OPERATOR, '$1').split(/[\s,]+/);
  return clauses.filter(Boolean).flatMap(fromClause).join(',');
}
