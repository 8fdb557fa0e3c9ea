// Whether a run is what its case expects.
import { runInNewContext } from 'node:vm';
import { type Expectation, type SmokeCase, spelledOut } from '../../project/settings/smoke-schema.js';
import { compilePattern } from '../../project/settings/value-types.js';
import { indent, lastLines, quote } from '../../system/text.js';
import type { Check } from '../results.js';
import { type Capture, withLf } from '../watch/capture.js';
import type { Outcome } from '../watch/run-pack.js';
import type { Attempt } from '../watch/waiting.js';
import { causeOf, describeEnding } from './causes.js';

const PATTERN_MILLISECONDS = 2000;
const QUOTED_CHARACTERS = 200;
const SHOWN_LINES = 20;
const SHOWN_CHARACTERS = 2000;
const MAX_CAUSE_CHARACTERS = 300;

/** Undefined if the pattern takes too long; only a vm timeout can stop a backtracking match. */
function matches(pattern: string, text: string): boolean | undefined {
  try {
    const context = { pattern: compilePattern(pattern), text };
    return runInNewContext('pattern.test(text)', context, { timeout: PATTERN_MILLISECONDS }) as boolean;
  } catch {
    return undefined;
  }
}

function withoutFinalNewlines(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n') end--;
  return text.slice(0, end);
}

function isWholeOutput(expected: string, output: Capture): boolean {
  return !output.truncated && withoutFinalNewlines(output.text) === withoutFinalNewlines(withLf(expected));
}

function describeOutput({ text }: Capture): string {
  if (text.length <= QUOTED_CHARACTERS) return quote(text);
  return `output that ends in ${quote(text.slice(-QUOTED_CHARACTERS))}`;
}

/** One sentence for each unmet expectation. */
function checkOutput(stream: string, expectation: Expectation | undefined, output: Capture): string[] {
  const { wanted, forbidden, equals, pattern } = spelledOut(expectation);
  const got = `got ${describeOutput(output)}`;
  const problems: string[] = [];
  for (const text of wanted) {
    if (!output.contains(text)) problems.push(`expected to contain ${quote(text)}, ${got}`);
  }
  for (const text of forbidden) {
    if (output.contains(text)) problems.push(`expected not to contain ${quote(text)}, but it does`);
  }
  if (equals !== undefined && !isWholeOutput(equals, output)) {
    problems.push(`expected to equal ${quote(equals)}, ${got}`);
  }
  if (pattern !== undefined) {
    const found = matches(pattern, output.text);
    const scope = output.truncated ? ' (only the end of this long output was searched)' : '';
    if (found === undefined) problems.push(`the pattern ${quote(pattern)} took too long. Make it backtrack less`);
    else if (!found) problems.push(`expected to match ${quote(pattern)}, ${got}${scope}`);
  }
  return problems.map((problem) => `${stream}: ${problem}`);
}

/** Windows reports an exit code such as -1 without its sign, as 32 bits. */
function unsigned(exitCode: number): number {
  return exitCode >>> 0;
}

export function checkEnding({ ending, seconds }: Outcome, expected: number): string[] {
  if (ending === 'running') return [`timed out: still running after ${seconds} s`];
  const isExpected = typeof ending === 'number' && unsigned(ending) === unsigned(expected);
  return isExpected ? [] : [`expected exit code ${expected}, got ${describeEnding(ending)}`];
}

function checkStillRunning({ ending, seconds }: Outcome): string[] {
  return ending === 'running' ? [] : [`expected to keep running for ${seconds} s, got ${describeEnding(ending)}`];
}

export function checkCase(testCase: SmokeCase, outcome: Outcome): string[] {
  const mustKeepRunning = testCase['keeps-running'] !== undefined;
  const ofEnding = mustKeepRunning ? checkStillRunning(outcome) : checkEnding(outcome, testCase['exit-code'] ?? 0);
  return [
    ...ofEnding,
    ...checkOutput('stdout', testCase.stdout, outcome.stdout),
    ...checkOutput('stderr', testCase.stderr, outcome.stderr),
  ];
}

function endOfOutput(outcome: Outcome): string {
  const parts: string[] = [];
  for (const stream of ['stdout', 'stderr'] as const) {
    const { text } = outcome[stream];
    if (text.trim() !== '') parts.push(`end of ${stream}:\n${indent(lastLines(text, SHOWN_LINES, SHOWN_CHARACTERS))}`);
  }
  return parts.join('\n');
}

export function toCheck(name: string, kind: Check['kind'], outcome: Outcome, problems: string[]): Check {
  const { milliseconds } = outcome;
  const [firstProblem] = problems;
  if (firstProblem === undefined) {
    return { name, kind, status: 'passed', cause: '', problems, output: '', milliseconds };
  }
  const cause = causeOf(outcome, firstProblem).slice(0, MAX_CAUSE_CHARACTERS);
  return { name, kind, status: 'failed', cause, problems, output: endOfOutput(outcome), milliseconds };
}

/** A case that was run, with what came of it. */
export interface Trial {
  testCase: Attempt;
  /** What is wrong with a run of it, one sentence each. */
  judge(outcome: Outcome): string[];
  outcome: Outcome;
  check: Check;
}

export function hasPassed({ check }: Trial): boolean {
  return check.status === 'passed';
}

export function hasFailed({ check }: Trial): boolean {
  return check.status === 'failed';
}
