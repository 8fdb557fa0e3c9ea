import { parseVersion } from '../targets.js';

/** The first version that a change in the part at `index` gives. */
export function bumped(version: string, index: number): string {
  const parts = parseVersion(version);
  return [...parts.slice(0, index), (parts[index] ?? 0) + 1].join('.');
}

function fromClause(clause: string): string[] {
  const [, operator = '', version = ''] = /^(\^|~=|~|[<>=!]*)(.*)$/s.exec(clause) ?? [];
  const parts = parseVersion(version);
  if (version === '*') return [];
  if (operator === '~') return [`>=${version}`, `<${bumped(version, Math.min(1, parts.length - 1))}`];
  if (operator === '^') {
    const significant = parts.findIndex((part) => part > 0);
    return [`>=${version}`, `<${bumped(version, significant < 0 ? parts.length - 1 : significant)}`];
  }
  return [`${operator === '' || operator === '=' ? '==' : operator}${version}`];
}

/** Poetry's "^1.2" or "~1.2.3" in PEP 440's syntax. Undefined for alternatives with "||", which that cannot say. */
export function fromPoetryConstraint(constraint: string): string | undefined {
  if (constraint.includes('|')) return undefined;
  const clauses = constraint.replace(/([<>=!~^])\s+/g, '$1').split(/[\s,]+/);
  return clauses.filter(Boolean).flatMap(fromClause).join(',');
}
