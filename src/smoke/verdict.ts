// The verdict on one pack under one Python. docs/smoke.md says what each status means.
import type { Metadata } from '../pack/pyz/metadata.js';
import { findRemedy } from './advice/remedies.js';
import { adviceForFailure, adviceForStart } from './advice/suggested-case.js';
import { hasOnlyStarted } from './cases/default-cases.js';
import { hasFailed, hasPassed, type Trial } from './cases/judge.js';
import type { Advice, Check, Status } from './results.js';

const PASSING: Status[] = ['passed', 'started-only', 'refused'];

export interface Verdict {
  status: Status;
  advice?: Advice;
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
  if (!passed) return { status: 'no-cases' };
  if (isByDefault && hasOnlyStarted(passed)) return { status: 'started-only', advice: adviceForStart(passed, pack) };
  return { status: 'passed' };
}

/** Any check that has failed fails the whole. A later step that has failed gives its own advice. */
export function withAllChecks(verdict: Verdict, checks: Check[]): Verdict {
  const hasFailedCheck = checks.some((check) => check.status === 'failed');
  return hasFailedCheck && verdict.status !== 'failed' ? { status: 'failed' } : verdict;
}

export function isPassing({ status }: Verdict): boolean {
  return PASSING.includes(status);
}
