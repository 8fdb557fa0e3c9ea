// The checks around the cases: the setup before them, a second start and the uninstall after.
import type { Python } from '../../python-tools/find-python.js';
import { indent, lastLines } from '../../system/text.js';
import type { Check } from '../results.js';
import { fingerprint, installedPython, installsIn, setupLogsIn } from '../sandbox/installs.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { isServerError, speaksHttp } from '../watch/expectations.js';
import type { Outcome } from '../watch/run-pack.js';
import { crashOf, describeEnding, stoppedAtPrompt, withoutLogPath } from './causes.js';
import { checkEnding, toCheck, type Trial } from './judge.js';

// The first and the last of the exit codes with which the runtime itself fails.
export const RESTRICTION_NOT_MET = 64;
const LAST_RUNTIME_CODE = 69;
const SHOWN_LOG_LINES = 20;
// The first start has shown that the program stays up.
const ENOUGH_AT_SECOND_START = { runningSeconds: 0, readySeconds: 2 };

export function checkRefusal(setup: Outcome): Check {
  return toCheck('refuses a Python that does not fit', 'lifecycle', setup, checkEnding(setup, RESTRICTION_NOT_MET));
}

/** For a failed setup, whose log is gone with the temporary folder. */
export function withSetupLog({ base }: Sandbox, check: Check): Check {
  const log = lastLines(setupLogsIn(base), SHOWN_LOG_LINES);
  const output = log ? `${check.output}\nend of the setup's log:\n${indent(log)}` : check.output;
  return { ...check, cause: withoutLogPath(check.cause), output };
}

export function noteOfOtherPython({ base }: Sandbox, { version }: Python): string | undefined {
  const used = installedPython(base);
  const given = version.slice(0, 2).join('.');
  if (!used || used === given) return undefined;
  return `the pack went on under Python ${used}.`;
}

export function checkSetup(sandbox: Sandbox, python: Python, setup: Outcome): Check {
  const check = toCheck('setup', 'lifecycle', setup, checkEnding(setup, 0));
  if (check.status === 'failed') return withSetupLog(sandbox, check);
  return { ...check, note: noteOfOtherPython(sandbox, python) };
}

function hasServed({ answers = [] }: Outcome): boolean {
  return answers.some((answer) => speaksHttp(answer) && !isServerError(answer));
}

/**
 * A program may remember its first run and answer otherwise, but it must not crash or fail to start.
 * With `isByDefault`, that goes for a crash which does not end it too.
 */
export function checkRepeat(before: Outcome, again: Outcome, isByDefault = false): string[] {
  const { ending } = again;
  if (stoppedAtPrompt(again)) return [];
  const crash = crashOf(again);
  if (isByDefault && crash && ending === before.ending) return [`the same start now crashed: ${crash}`];
  if (hasServed(before) && !hasServed(again) && ending === 'running') return ['the same start now served no page'];
  if (ending === 0 || ending === before.ending) return [];
  if (ending === 'running') {
    const waitsForPerson = again.ready !== undefined && !crash;
    return waitsForPerson ? [] : checkEnding(again, 0);
  }
  const isRuntimeFailure = typeof ending === 'number' && ending >= RESTRICTION_NOT_MET && ending <= LAST_RUNTIME_CODE;
  return isRuntimeFailure || crash ? [`the same start now gave ${describeEnding(ending)}`] : [];
}

/**
 * Runs a case that passed once more. Some cases work only once, so one success among them is enough.
 * `installed` is the install's fingerprint after the setup. There is no check if no case has passed.
 */
export async function checkSecondStart(
  sandbox: Sandbox,
  passed: Trial[],
  installed: string,
): Promise<Check | undefined> {
  const quickestFirst = passed.toSorted((a, b) => a.outcome.milliseconds - b.outcome.milliseconds);
  let check: Check | undefined;
  for (const { testCase, outcome } of quickestFirst) {
    const attempt = testCase.enough ? { ...testCase, enough: ENOUGH_AT_SECOND_START } : testCase;
    const again = await sandbox.runCase(attempt);
    const isRebuilt = fingerprint(sandbox.base) !== installed;
    const problems = checkRepeat(outcome, again, testCase.enough !== undefined);
    if (isRebuilt) problems.push('the install was set up again');
    check = toCheck('a second start reuses the install', 'lifecycle', again, problems);
    if (check.status === 'passed' || isRebuilt) break;
  }
  return check;
}

export function checkNothingLeft(name: string, { base, bin }: Sandbox, uninstall: Outcome): Check {
  const left = [...installsIn(base), ...installsIn(bin)];
  const problems = checkEnding(uninstall, 0);
  if (left.length > 0) problems.push(`left behind: ${left.join(', ')}`);
  return toCheck(name, 'lifecycle', uninstall, problems);
}

export async function checkUninstall(sandbox: Sandbox): Promise<Check> {
  return checkNothingLeft('uninstall leaves nothing behind', sandbox, await sandbox.runAction('uninstall'));
}
