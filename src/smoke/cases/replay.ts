// Runs the cases again in other surroundings, and tells whether those are to blame for a failure.
import type { SmokeCase } from '../../project/settings/smoke-schema.js';
import { firstFew, quote } from '../../system/text.js';
import type { Check } from '../results.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { Outcome } from '../watch/run-pack.js';
import { gistOf } from './causes.js';
import { hasFailed, toCheck, type Trial } from './judge.js';

export interface Replay {
  /** The check's name. */
  name: string;
  /** The words that go in front of a failure's cause. */
  where: string;
  run: (testCase: SmokeCase) => Promise<Outcome>;
  /** The same cases without what is being tested. It runs only after a failure. */
  control(): Promise<Trial[]>;
  /** Why a case that fails in the control too does so. */
  excuse: string;
  advice: string;
}

/** In order, since a case may need what an earlier one wrote. */
export async function runAgain(trials: Trial[], run: Replay['run']): Promise<Trial[]> {
  const again: Trial[] = [];
  for (const trial of trials) {
    const outcome = await run(trial.testCase);
    const check = toCheck(trial.check.name, 'lifecycle', outcome, trial.judge(outcome));
    again.push({ ...trial, outcome, check });
  }
  return again;
}

/** A control: the cases through the pack's own file, for a user who has nothing installed. */
export async function runThroughPack(user: Sandbox, trials: Trial[]): Promise<Trial[]> {
  await user.runAction('install');
  return runAgain(trials, (testCase) => user.runCase(testCase));
}

function failsAlike(trial: Trial, control: Trial | undefined): boolean {
  return control?.check.status === 'failed' && gistOf(control.outcome) === gistOf(trial.outcome);
}

export async function checkReplay(trials: Trial[], replay: Replay): Promise<Check> {
  const again = await runAgain(trials, replay.run);
  const milliseconds = again.reduce((sum, { outcome }) => sum + outcome.milliseconds, 0);
  const failed = again.filter(hasFailed);
  const control = failed.length > 0 ? await replay.control() : [];
  const blamed = again.find((trial, index) => hasFailed(trial) && !failsAlike(trial, control[index]))?.check;
  if (blamed) {
    const problems = [...blamed.problems.map((problem) => `${blamed.name}: ${problem}`), replay.advice];
    return { ...blamed, name: replay.name, cause: `${replay.where}: ${blamed.cause}`, problems, milliseconds };
  }
  const excused = firstFew(failed.map(({ check }) => quote(check.name)));
  return {
    name: replay.name,
    kind: 'lifecycle',
    status: failed.length === again.length ? 'skipped' : 'passed',
    cause: '',
    problems: [],
    output: '',
    note: excused ? `${excused} cannot be judged here, since ${replay.excuse}.` : undefined,
    milliseconds,
  };
}
