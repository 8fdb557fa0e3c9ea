import { projectPath } from '../../project/settings/cross-checks.js';
import { compileWildcard, hasWildcard } from '../../system/wildcard.js';

// Python's glob.glob(recursive=True), run for all patterns at once along a walk of the tree.
// A folder is entered only while some pattern can still match below it.

/** What is left of one pattern at some folder. */
export interface Step {
  /** The pattern's index in its list. */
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
  // Only a segment that starts with a dot matches a name that does.
  if (!isVisible(segment)) return { kind: 'wildcard', accepts: matches };
  return { kind: 'wildcard', accepts: (name) => isVisible(name) && matches(name) };
}

/** The pattern's first step, which leads to the others. */
function compile(segments: string[], pattern: number, foldersOnly: boolean): Step | undefined {
  let next: Step | undefined;
  for (const segment of segments.toReversed()) {
    next = { ...compileSegment(segment), segment, pattern, next, foldersOnly };
  }
  return next;
}

/** One pattern's steps lie together, so only the end of the list needs a look. */
function isAmongLatest(steps: Step[], step: Step): boolean {
  const startOfPattern = steps.findLastIndex((other) => other.pattern !== step.pattern) + 1;
  return steps.includes(step, startOfPattern);
}

/**
 * Takes up `first` in a folder. `**` may stand for no folder at all, so what follows it applies as well.
 * If no step is left, the pattern matches the folder itself.
 */
function enter(first: Step | undefined, pattern: number, outcome: Outcome): void {
  for (let step = first; step; step = step.next) {
    if (isAmongLatest(outcome.below, step)) return;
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
    const foldersOnly = pattern.endsWith('/') || pattern.endsWith('/.');
    enter(compile(segments, index, foldersOnly), index, outcome);
    if (!hasWildcard(relative)) enter(compile([...segments, '**'], index, false), index, outcome);
  }
  return outcome;
}

/** The outcome for one entry of a folder in which `steps` apply. */
export function advance(steps: Step[], name: string, isFolder: boolean): Outcome {
  const outcome: Outcome = { matched: [], below: [] };
  for (const step of steps) {
    if (!step.accepts(name)) continue;
    if (isFolder) {
      const stepBelow = step.kind === 'recursive' ? step : step.next;
      enter(stepBelow, step.pattern, outcome);
    } else if (!step.next && !step.foldersOnly) {
      outcome.matched.push(step.pattern);
    }
  }
  return outcome;
}

/** Picks the steps that may accept a name, so that a long list of plain names costs no more than a short one. */
export function indexSteps(steps: Step[]): (name: string) => Step[] {
  const wild = steps.filter((step) => step.kind !== 'name');
  const named = new Map<string, Step[]>();
  for (const step of spellingSteps(steps)) {
    if (!named.has(step.segment)) named.set(step.segment, []);
    named.get(step.segment)?.push(step);
  }
  return (name) => {
    const spelling = named.get(name);
    if (!spelling) return wild;
    return [...wild, ...spelling].sort((a, b) => a.pattern - b.pattern);
  };
}

/** Whether the patterns match a name, or a folder above it. */
export function matchesOrAbove(start: Outcome, name: string, isFolder: boolean): boolean {
  const parts = name.split('/');
  let outcome = start;
  for (const [index, part] of parts.entries()) {
    const isAbove = index < parts.length - 1;
    outcome = advance(outcome.below, part, isAbove || isFolder);
    if (outcome.matched.length > 0) return true;
  }
  return false;
}

/** The steps that spell a name out, as opposed to sweeping it up with a wildcard. */
export function spellingSteps(steps: Step[]): Step[] {
  return steps.filter((step) => step.kind === 'name');
}
