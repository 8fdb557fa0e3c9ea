// A program that is not run. A test says how each start of it ends, and the real rules judge that.
import type { Metadata } from '../../src/pack/pyz/metadata.js';
import { needlesOf } from '../../src/project/settings/smoke-schema.js';
import { tryByDefault } from '../../src/smoke/cases/default-cases.js';
import { tryCases } from '../../src/smoke/cases/stated-cases.js';
import type { Check } from '../../src/smoke/results.js';
import { verdictOnTrials } from '../../src/smoke/verdict.js';
import { Capture } from '../../src/smoke/watch/capture.js';
import type { Outcome, Sighting } from '../../src/smoke/watch/run-pack.js';
import { type Attempt, describeAttempt, secondsAllowed } from '../../src/smoke/watch/waiting.js';
import { metadataOf, packHere } from '../support/in-process.js';
import { project } from '../support/projects.js';

export interface Ending extends Sighting {
  ending: Outcome['ending'];
  stdout?: string;
  stderr?: string;
  /** How long it ran. */
  seconds?: number;
}

export type Pretended = (attempt: Attempt) => Ending;

export const HANGS: Ending = { ending: 'running', seconds: 60 };

export function traceback(exception: string): string {
  return `Traceback (most recent call last):\n  File "main.py", line 1, in <module>\n    work()\n${exception}\n`;
}

export function crashes(exception: string, more: Partial<Ending> = {}): Ending {
  return { ending: 1, stderr: traceback(exception), ...more };
}

export function outcomeOf(
  { stdout = '', stderr = '', seconds = 0.1, ...rest }: Ending,
  attempt: Attempt = {},
): Outcome {
  function captured(text: string, expectation: Attempt['stdout']): Capture {
    const capture = new Capture(needlesOf(expectation));
    capture.write(Buffer.from(text));
    capture.end();
    return capture;
  }
  return {
    ...rest,
    seconds: secondsAllowed(attempt),
    milliseconds: seconds * 1000,
    stdout: captured(stdout, attempt.stdout),
    stderr: captured(stderr, attempt.stderr),
  };
}

export async function packWith(settings: object = {}): Promise<Metadata> {
  return metadataOf(await packHere(project(settings)));
}

/** The verdict on the pack's cases, or on those that are tried by default. `starts` names each start. */
export async function judged(program: Pretended, pack: Metadata) {
  const starts: string[] = [];
  const runner = {
    async runCase(attempt: Attempt): Promise<Outcome> {
      starts.push(describeAttempt(attempt));
      return outcomeOf(program(attempt), attempt);
    },
  };
  const isByDefault = pack.smoke.length === 0;
  const trials = isByDefault ? await tryByDefault(runner, pack) : await tryCases(runner, pack.smoke, () => undefined);
  const { status, advice } = verdictOnTrials(trials, isByDefault, pack, ['main.py']);
  const checks: Check[] = trials.map(({ check }) => check);
  const causes = checks.flatMap(({ cause }) => cause || []);
  const problems = checks.flatMap((check) => check.problems);
  return { status, starts, checks, causes, problems, suggestion: advice?.lines };
}
