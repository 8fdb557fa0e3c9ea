// What is tried when a pack states no case. docs/smoke.md gives the rules.
import type { SmokeCase } from '../config/smoke-schema.js';
import type { Metadata } from '../pyz/metadata.js';
import { hasTarget } from '../source/source.js';
import { hostSystem } from '../targets.js';
import { crashOf, describeEnding } from './causes.js';
import { checkEnding, toCheck, type Trial } from './judge.js';
import { skippedCase } from './results.js';
import type { Outcome } from './run-pack.js';
import type { Sandbox } from './sandbox.js';

const STAYS_UP_SECONDS = 15;
const FALLBACKS = ['--help', '--version'];

type Runner = Pick<Sandbox, 'runCase'>;

function opensWindow({ desktop, package: info }: Metadata): boolean {
  return Boolean(desktop ?? info?.gui.includes(info.command));
}

/** Undefined if the run neither passed nor crashed, as when a program prints its usage and exits with 2. */
function problemsOf(testCase: SmokeCase, outcome: Outcome): string[] | undefined {
  if (outcome.ending === 0) return [];
  const crash = crashOf(outcome);
  if (crash) return [`the program crashed: ${crash}`];
  return testCase['keeps-running'] && outcome.ending === 'running' ? [] : undefined;
}

function trialOf(testCase: SmokeCase, outcome: Outcome, problems: string[]): Trial {
  const judge = (again: Outcome): string[] => problemsOf(testCase, again) ?? checkEnding(again, 0);
  const check = toCheck(testCase.args?.join(' ') ?? 'no arguments', 'case', outcome, problems);
  return { testCase, judge, outcome, check };
}

function decide(testCase: SmokeCase, outcome: Outcome): Trial | undefined {
  const problems = problemsOf(testCase, outcome);
  return problems && trialOf(testCase, outcome, problems);
}

/** With no default command, no one start stands for the program. A command that only refuses `--help` is passed over. */
async function tryEachCommand(sandbox: Runner, commands: string[]): Promise<Trial[]> {
  const [decided, undecided]: [Trial[], Trial[]] = [[], []];
  for (const testCase of commands.map((command) => ({ args: [command, '--help'] }))) {
    const outcome = await sandbox.runCase(testCase);
    const verdict = decide(testCase, outcome);
    if (verdict) decided.push(verdict);
    else undecided.push(trialOf(testCase, outcome, checkEnding(outcome, 0)));
  }
  if (decided.length === 0) return undecided;
  return [...decided, ...undecided.map((trial) => ({ ...trial, check: skippedCase(trial.check.name) }))];
}

/** The one trial that decides. If it passed with arguments, the program has only been shown to start. */
async function tryProgram(sandbox: Runner, metadata: Metadata): Promise<Trial> {
  const plain: SmokeCase = opensWindow(metadata) ? { 'keeps-running': STAYS_UP_SECONDS } : {};
  const first = await sandbox.runCase(plain);
  let verdict = decide(plain, first);
  const endings: string[] = [];
  for (const flag of FALLBACKS) {
    if (verdict) break;
    const outcome = await sandbox.runCase({ args: [flag] });
    verdict = decide({ args: [flag] }, outcome);
    endings.push(`${flag} ${outcome.ending === 'running' ? 'timed out' : `gave ${describeEnding(outcome.ending)}`}`);
  }
  const advice = `${endings.join(', and ')}. If that is right for this program, say so in a case under "smoke".`;
  return verdict ?? trialOf(plain, first, [...checkEnding(first, 0), advice]);
}

export async function tryByDefault(sandbox: Runner, metadata: Metadata): Promise<Trial[]> {
  if (hasTarget(metadata.systems[hostSystem()].exec)) return [await tryProgram(sandbox, metadata)];
  return tryEachCommand(sandbox, metadata.package?.commands ?? []);
}
