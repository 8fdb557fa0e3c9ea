import { projectPath } from '../config/cross-checks.js';
import { compileWildcard, hasWildcard } from '../system/wildcard.js';

// Python's glob.glob(recursive=True), run for all patterns at once along a walk of the tree.
// A folder is entered only while some pattern can still match below it.

/** What is left of one pattern at some folder. */
export interface Step {
  pattern: number;
  kind: 'name' | 'wildcard' | 'recursive';
  segment: string;
  accepts: (name: string) => boolean;
  next: Step | undefined;
  foldersOnly: boolean;
}

export interface Outcome {
  /** The patterns that match the entry itself. */
  matched: number[];
  /** What may still match below it. */
  below: Step[];
}

function isVisible(name: string): boolean {
  return !name.startsWith('.');
}

function compileSegment(segment: string): Pick<Step, 'kind' | 'accepts'> {
  if (segment === '**') return { kind: 'recursive', accepts: isVisible };
  if (!hasWildcard(segment)) return { kind: 'name', accepts: (name) => name === segment };
  const matches = compileWildcard(segment);
  return { kind: 'wildcard', accepts: isVisible(segment) ? (name) => isVisible(name) && matches(name) : matches };
}

function compile(segments: string[], pattern: number, foldersOnly: boolean): Step | undefined {
  return segments.reduceRight<Step | undefined>(
    (next, segment) => ({ ...compileSegment(segment), segment, pattern, next, foldersOnly }),
    undefined,
  );
}

/** Takes up `step` in a folder. `**` may stand for no folder at all, so what follows it applies as well. */
function enter(step: Step | undefined, pattern: number, outcome: Outcome): void {
  for (; step; step = step.next) {
    // One pattern's steps lie together, at the end, so the others need no look.
    const start = outcome.below.findLastIndex((other) => other.pattern !== pattern) + 1;
    if (outcome.below.includes(step, start)) return;
    outcome.below.push(step);
    if (step.kind !== 'recursive') return;
  }
  outcome.matched.push(pattern);
}

/** The outcome at the project's root. A pattern without wildcards brings a folder's contents. */
export function startPatterns(patterns: string[], basedir: string): Outcome {
  const outcome: Outcome = { matched: [], below: [] };
  for (const [index, pattern] of patterns.entries()) {
    const relative = projectPath(basedir, pattern);
    if (relative === undefined) continue;
    const segments = relative.split('/').filter(Boolean);
    const foldersOnly = /\/\.?$/.test(pattern);
    enter(compile(segments, index, foldersOnly), index, outcome);
    if (!hasWildcard(relative)) enter(compile([...segments, '**'], index, false), index, outcome);
  }
  return outcome;
}

export function advance(steps: Step[], name: string, isFolder: boolean): Outcome {
  const outcome: Outcome = { matched: [], below: [] };
  for (const step of steps) {
    if (!step.accepts(name)) continue;
    if (isFolder) enter(step.kind === 'recursive' ? step : step.next, step.pattern, outcome);
    else if (!step.next && !step.foldersOnly) outcome.matched.push(step.pattern);
  }
  return outcome;
}

/** Picks the steps that may accept a name, so that a long list of plain names costs no more than a short one. */
export function indexSteps(steps: Step[]): (name: string) => Step[] {
  const wild = steps.filter((step) => step.kind !== 'name');
  const named = new Map<string, Step[]>();
  for (const step of naming(steps)) {
    if (!named.has(step.segment)) named.set(step.segment, []);
    named.get(step.segment)?.push(step);
  }
  return (name) =>
    named.has(name) ? [...wild, ...(named.get(name) ?? [])].sort((a, b) => a.pattern - b.pattern) : wild;
}

/** Whether the patterns match a name, or a folder above it. */
export function matchesOrAbove(start: Outcome, name: string, isFolder: boolean): boolean {
  const parts = name.split('/');
  let outcome = start;
  return parts.some((part, index) => {
    outcome = advance(outcome.below, part, isFolder || index < parts.length - 1);
    return outcome.matched.length > 0;
  });
}

/** The steps that spell a name out, as opposed to sweeping it up with a wildcard. */
export function naming(steps: Step[]): Step[] {
  return steps.filter((step) => step.kind === 'name');
}
