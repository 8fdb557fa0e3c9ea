// The verdict on one pack under one Python. docs/smoke.md says what each status means.
import type { Metadata } from '../pack/pyz/metadata.js';
import { quote } from '../system/text.js';
import { findRemedy } from './advice/remedies.js';
import { adviceForFailure, adviceForStart, adviceToServe } from './advice/suggested-case.js';
import { crashOf, loggedExceptionOf, stoppedAtPrompt } from './cases/causes.js';
import { hasOnlyStarted } from './cases/default-cases.js';
import { hasFailed, hasPassed, type Trial } from './cases/judge.js';
import type { Advice, Check, Status } from './results.js';

const PASSING: Status[] = ['passed', 'started-only', 'refused'];

export interface Verdict {
  status: Status;
  advice?: Advice;
  /** What this machine lacks, if that is why nothing was tested. */
  lacks?: string;
}

/** `packed` are the names of the project's files in the pack. */
export function verdictOnTrials(trials: Trial[], isByDefault: boolean, pack: Metadata, packed: string[]): Verdict {
  const failed = trials.find(hasFailed);
  if (failed) {
    const remedy = findRemedy({ trial: failed, pack, packed });
    if (remedy || !isByDefault) return { status: 'failed', advice: remedy };
    return { status: 'failed', advice: adviceForFailure(failed, pack) };
  }
  const passed = trials.find(hasPassed);
  const lacks = trials.find((trial) => trial.lacks)?.lacks;
  if (!passed) return lacks ? { status: 'not-tested', lacks } : { status: 'no-cases' };
  if (!isByDefault) return { status: 'passed' };
  const isUnserved = pack['serving-settings'].length > 0 && passed.outcome.ending === 0;
  if (isUnserved) return { status: 'started-only', advice: adviceToServe(pack) };
  if (hasOnlyStarted(passed)) return { status: 'started-only', advice: adviceForStart(passed, pack) };
  return { status: 'passed' };
}

/** Of exceptions that have not made a trial fail. A stated case may well expect one that the program handles. */
export function warnOfExceptions(trials: Trial[], isByDefault: boolean): string[] {
  return trials.filter(hasPassed).flatMap(({ outcome, check }) => {
    const crash = stoppedAtPrompt(outcome) ? undefined : crashOf(outcome);
    if (crash) return [`${quote(check.name)} has passed, though the program crashed: ${crash}`];
    const logged = isByDefault ? loggedExceptionOf(outcome) : undefined;
    return logged ? [`the program logged an exception, and went on: ${logged}`] : [];
  });
}

/** Any check that has failed fails the whole. A later step that has failed gives its own advice. */
export function withAllChecks(verdict: Verdict, checks: Check[]): Verdict {
  const hasFailedCheck = checks.some((check) => check.status === 'failed');
  return hasFailedCheck && verdict.status !== 'failed' ? { status: 'failed' } : verdict;
}

export function isPassing({ status }: Verdict): boolean {
  return PASSING.includes(status);
}
