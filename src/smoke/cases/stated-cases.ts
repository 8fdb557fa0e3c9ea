// The cases that a pack or its caller states.
import type { SmokeCase } from '../../project/settings/smoke-schema.js';
import { type Recorder, skippedCase } from '../results.js';
import { appliesHere } from '../watch/run-case.js';
import type { Outcome } from '../watch/run-pack.js';
import { describeArguments } from '../watch/waiting.js';
import type { Runner } from './default-cases.js';
import { checkCase, toCheck, type Trial } from './judge.js';

export async function tryCases(sandbox: Runner, cases: SmokeCase[], record: Recorder): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const [index, testCase] of cases.entries()) {
    const name = testCase.name ?? `case ${index + 1}: ${describeArguments(testCase)}`;
    if (!appliesHere(testCase)) {
      record(skippedCase(name));
      continue;
    }
    const outcome = await sandbox.runCase(testCase);
    const judge = (run: Outcome): string[] => checkCase(testCase, run);
    const check = toCheck(name, 'case', outcome, judge(outcome));
    trials.push({ testCase, judge, outcome, check });
    record(check);
  }
  return trials;
}
