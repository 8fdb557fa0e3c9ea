// Whether a run is what its case expects.
import type { SmokeCase } from '../../project/settings/smoke-schema.js';
import { indent, lastLines } from '../../system/text.js';
import { type Check, skippedCase } from '../results.js';
import { checkAnswers, checkOutput } from '../watch/expectations.js';
import type { Outcome } from '../watch/run-pack.js';
import type { Attempt } from '../watch/waiting.js';
import { causeOf, describeEnding } from './causes.js';

const SHOWN_LINES = 20;
const SHOWN_CHARACTERS = 2000;
const MAX_CAUSE_CHARACTERS = 300;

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

function checkServing(testCase: SmokeCase, { ending, answers = [] }: Outcome): string[] {
  const problems = checkAnswers(testCase, answers);
  const hasEndedEarly = problems.length > 0 && ending !== 'running';
  return hasEndedEarly ? [`expected to answer over HTTP, got ${describeEnding(ending)}`] : problems;
}

function checkCourse(testCase: SmokeCase, outcome: Outcome): string[] {
  if (testCase.serves) return checkServing(testCase, outcome);
  if (testCase['keeps-running'] !== undefined) return checkStillRunning(outcome);
  return checkEnding(outcome, testCase['exit-code'] ?? 0);
}

export function checkCase(testCase: SmokeCase, outcome: Outcome): string[] {
  return [
    ...checkCourse(testCase, outcome),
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
  /** What this machine lacks, if the run could show nothing for want of that. Its check is then skipped. */
  lacks?: string;
}

export function asUntested(trial: Trial, lacks: string): Trial {
  const check = { ...skippedCase(trial.check.name), note: `it needs ${lacks}, which this machine lacks.` };
  return { ...trial, check, lacks };
}

export function hasPassed({ check }: Trial): boolean {
  return check.status === 'passed';
}

export function hasFailed({ check }: Trial): boolean {
  return check.status === 'failed';
}
