// The checks around the cases: the setup before them, a second start and the uninstall after.
import { hasTarget } from '../config/project.js';
import type { Metadata } from '../pyz/metadata.js';
import { hostSystem } from '../targets.js';
import { indent, lastLines } from '../text.js';
import { crashOf, describeEnding } from './causes.js';
import { fingerprint, installerErrors, installsIn } from './installs.js';
import { checkEnding, toCheck, type Trial } from './judge.js';
import type { Check } from './results.js';
import type { Outcome } from './run-pack.js';
import type { Sandbox } from './sandbox.js';

export const RESTRICTION_NOT_MET = 64;
const LAST_RUNTIME_CODE = 69;

export function checkRefusal(setup: Outcome): Check {
  return toCheck('refuses a Python that does not fit', 'lifecycle', setup, checkEnding(setup, RESTRICTION_NOT_MET));
}

export function checkSetup({ base }: Sandbox, setup: Outcome): Check {
  const check = toCheck('setup', 'lifecycle', setup, checkEnding(setup, 0));
  if (check.status === 'passed') return check;
  const log = lastLines(installerErrors(base), 20);
  const output = check.output + (log ? `\nend of the installer's log:\n${indent(log)}` : '');
  // That log is gone with the temporary folder.
  return { ...check, cause: check.cause.replace(/ Log: .*/, ''), output };
}

/** A program may remember its first run and answer otherwise, but it must not crash or fail to start. */
function checkRepeat(before: Outcome, again: Outcome): string[] {
  const { ending } = again;
  if (ending === 0 || ending === before.ending) return [];
  if (ending === 'running') return checkEnding(again, 0);
  const isRuntimeFailure = typeof ending === 'number' && ending >= RESTRICTION_NOT_MET && ending <= LAST_RUNTIME_CODE;
  return isRuntimeFailure || crashOf(again) ? [`the same start now gave ${describeEnding(ending)}`] : [];
}

/** Runs a case that passed once more. Some cases work only once, so one success among them is enough. */
export async function checkSecondStart(sandbox: Sandbox, passed: Trial[], installed: string): Promise<Check[]> {
  let check: Check | undefined;
  for (const { testCase, outcome } of passed.toSorted((a, b) => a.outcome.milliseconds - b.outcome.milliseconds)) {
    const again = await sandbox.runCase(testCase);
    const rebuilt = fingerprint(sandbox.base) === installed ? [] : ['the install was set up again'];
    check = toCheck('a second start reuses the install', 'lifecycle', again, [
      ...checkRepeat(outcome, again),
      ...rebuilt,
    ]);
    if (check.status === 'passed' || rebuilt.length > 0) break;
  }
  return check ? [check] : [];
}

/** Published packs reach their users as linked commands, so a case that passed is run that way too. */
export async function checkLinked(sandbox: Sandbox, metadata: Metadata, passed: Trial[]): Promise<Check[]> {
  const name = 'the linked command starts';
  const [trial] = passed.toSorted((a, b) => a.outcome.milliseconds - b.outcome.milliseconds);
  if (!metadata.publish || !trial) return [];
  const linking = await sandbox.runAction('link');
  if (linking.ending !== 0) return [toCheck(name, 'lifecycle', linking, checkEnding(linking, 0))];
  const { testCase, outcome } = trial;
  const byDefault =
    metadata.package?.commands.find((command) => command === metadata.package?.command) ?? metadata.name;
  const [command, ...args] = [
    ...(hasTarget(metadata.systems[hostSystem()].exec) ? [byDefault] : []),
    ...(testCase.args ?? []),
  ];
  const again = await sandbox.runCase({ ...testCase, args }, command);
  return [toCheck(name, 'lifecycle', again, checkRepeat(outcome, again))];
}

export async function checkUninstall(sandbox: Sandbox): Promise<Check> {
  const outcome = await sandbox.runAction('uninstall');
  const left = [...installsIn(sandbox.base), ...installsIn(sandbox.bin)];
  const problems = [...checkEnding(outcome, 0), ...(left.length > 0 ? [`left behind: ${left.join(', ')}`] : [])];
  return toCheck('uninstall leaves nothing behind', 'lifecycle', outcome, problems);
}
