// The cases that a pack or its caller states.
import type { SmokeCase } from '../../project/settings/smoke-schema.js';
import { type Recorder, skippedCase } from '../results.js';
import { appliesHere } from '../watch/run-case.js';
import type { Outcome } from '../watch/run-pack.js';
import { describeArguments } from '../watch/waiting.js';
import { needsOpenGl } from './causes.js';
import type { Runner } from './default-cases.js';
import { asUntested, checkCase, hasFailed, toCheck, type Trial } from './judge.js';

async function tryCase(sandbox: Runner, testCase: SmokeCase, name: string): Promise<Trial> {
  const outcome = await sandbox.runCase(testCase);
  const judge = (run: Outcome): string[] => checkCase(testCase, run);
  const trial = { testCase, judge, outcome, check: toCheck(name, 'case', outcome, judge(outcome)) };
  return hasFailed(trial) && needsOpenGl(outcome) ? asUntested(trial, 'OpenGL') : trial;
}

export async function tryCases(sandbox: Runner, cases: SmokeCase[], record: Recorder): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const [index, testCase] of cases.entries()) {
    const name = testCase.name ?? `case ${index + 1}: ${describeArguments(testCase)}`;
    if (!appliesHere(testCase)) {
      record(skippedCase(name));
      continue;
    }
    const trial = await tryCase(sandbox, testCase, name);
    trials.push(trial);
    record(trial.check);
  }
  return trials;
}
