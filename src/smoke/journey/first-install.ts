// A new user's way: the install line, the command, and the uninstall.
import { pythonUrl } from '../../pack/contents/built-in-python.js';
import { ask } from '../../python-tools/toolbox.js';
import { hostPlatform } from '../../system/targets.js';
import { checkEnding, toCheck } from '../cases/judge.js';
import { checkNothingLeft, noteOfOtherPython, RESTRICTION_NOT_MET, withSetupLog } from '../cases/lifecycle.js';
import { checkReplay, runThroughPack } from '../cases/replay.js';
import { type Check, skippedStep } from '../results.js';
import { installsIn, linkedVersion } from '../sandbox/installs.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { Outcome } from '../watch/run-pack.js';
import { install, type Journey, newUser } from './journey.js';
import { hasMainCommand, runLinkedAction, runLinkedCase, suitsCommand } from './linked-command.js';

export const INSTALL_LINE = 'the install line works';
const DOWNLOAD = 'it works on the downloaded Python';

export function isInstalled(user: Sandbox, { metadata }: Journey): boolean {
  return linkedVersion(user.base, metadata.name) === metadata.install && hasMainCommand(user, metadata);
}

/** A home that the test has made, or a network that fails, is not the installer's fault. */
async function judgeInstall(journey: Journey, user: Sandbox, name: string, outcome: Outcome): Promise<Check> {
  const problems = checkEnding(outcome, 0);
  if (problems.length === 0 && !isInstalled(user, journey)) problems.push('it exited with 0, but left no command');
  if (problems.length === 0) return toCheck(name, 'lifecycle', outcome, []);
  const advice = 'Users could not install this release. Ship the files that packing wrote, together and unchanged.';
  const check = withSetupLog(user, toCheck(name, 'lifecycle', outcome, [...problems, advice]));
  const control = await newUser(journey).runAction('install');
  if (control.ending !== 0) {
    return skippedStep(name, `in a new home folder, the pack itself cannot be set up: ${check.cause}`);
  }
  return { ...check, cause: `installing: ${check.cause}` };
}

export async function checkInstall(journey: Journey, user: Sandbox): Promise<Check> {
  const name = journey.mirror ? INSTALL_LINE : 'linking works';
  const outcome = await install(journey, user);
  const check = await judgeInstall(journey, user, name, outcome);
  if (check.status !== 'passed') return check;
  return { ...check, note: noteOfOtherPython(user, journey.bench.python) };
}

function checkCases(journey: Journey, user: Sandbox, name: string, where: string, advice: string): Promise<Check> {
  return checkReplay(journey.trials, {
    name,
    where,
    advice,
    run: (testCase) => runLinkedCase(user, journey.metadata, testCase),
    control: () => runThroughPack(newUser(journey), journey.trials),
    excuse: "in a new home folder the pack's own file fails in the same way",
  });
}

export async function checkCommand(journey: Journey, user: Sandbox): Promise<Check> {
  const name = 'the linked command works';
  if (!journey.trials.some(({ testCase }) => suitsCommand(testCase, journey.metadata))) {
    return skippedStep(name, 'no case can be given to it. Add one that names a command.');
  }
  const advice = `The case passes with "python ${journey.metadata.name}.pyz". To see why the command differs, link that file with --pyempaq-action=link.`;
  return checkCases(journey, user, name, 'as a command', advice);
}

export async function checkUninstallByCommand({ metadata }: Journey, user: Sandbox): Promise<Check> {
  const outcome = await runLinkedAction(user, metadata, 'uninstall');
  return checkNothingLeft('the command uninstalls itself', user, outcome);
}

async function whyNoDownload({ bench }: Journey, url: string, outcome: Outcome): Promise<string | undefined> {
  if (outcome.ending === RESTRICTION_NOT_MET && /\bmusl\b/.test(outcome.stderr.text)) return 'it does not run on musl.';
  const reason = await ask<string | null>(bench.python.executable, ['downloads.py', 'why-unreachable'], { url });
  return reason ? `${url} cannot be reached (${reason}).` : undefined;
}

/** The whole way once more, for a user who has no Python. */
export async function checkDownloadedPython(journey: Journey): Promise<Check> {
  const download = journey.metadata.python?.download[hostPlatform()];
  if (!download?.url) return skippedStep(DOWNLOAD, `the pack names no Python to download for ${hostPlatform()}.`);
  if (!journey.mirror) return skippedStep(DOWNLOAD, 'that needs the installer.');

  const user = newUser(journey);
  const outcome = await install(journey, user, { PYEMPAQ_USE_PYTHON: 'download' });
  const failedBeforeInstalling = outcome.ending !== 0 && installsIn(user.base).length === 0;
  if (failedBeforeInstalling) {
    const excuse = await whyNoDownload(journey, pythonUrl(download), outcome);
    if (excuse) return skippedStep(DOWNLOAD, excuse);
  }
  const installed = await judgeInstall(journey, user, DOWNLOAD, outcome);
  if (installed.status !== 'passed') return installed;
  const advice = 'Users who have no Python get that one. Mend the program, or name another under "python.download".';
  const cases = await checkCases(journey, user, DOWNLOAD, 'on the downloaded Python', advice);
  const uninstalled = await checkUninstallByCommand(journey, user);
  if (cases.status !== 'failed' && uninstalled.status === 'failed') return { ...uninstalled, name: DOWNLOAD };
  return { ...cases, milliseconds: outcome.milliseconds + cases.milliseconds };
}
