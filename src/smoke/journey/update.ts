// The way of a user who has the previous release, and data that it wrote.
import path from 'node:path';
import { compare, valid } from '@renovatebot/pep440';
import { fileName } from '../../formats/release-files.js';
import type { Metadata } from '../../pack/pyz/metadata.js';
import { openPack } from '../../pack/pyz/read.js';
import type { SmokeCase } from '../../project/settings/smoke-schema.js';
import { ask } from '../../python-tools/toolbox.js';
import { masked } from '../../system/credentials.js';
import { statOf } from '../../system/paths.js';
import { UserError } from '../../system/problems.js';
import { quote } from '../../system/text.js';
import { causeOf, withoutLogPath } from '../cases/causes.js';
import { tryByDefault } from '../cases/default-cases.js';
import { checkEnding, toCheck } from '../cases/judge.js';
import { withSetupLog } from '../cases/lifecycle.js';
import { checkReplay, runAgain } from '../cases/replay.js';
import { type Check, skippedStep } from '../results.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { appliesHere } from '../watch/run-case.js';
import type { Outcome } from '../watch/run-pack.js';
import { checkUninstallByCommand, isInstalled } from './first-install.js';
import { install, type Journey, newUser, withPythonUnderTest } from './journey.js';
import { runLinkedAction, runLinkedCase } from './linked-command.js';

const UPDATE = 'an update from the previous release works';
const FIRST_FORMAT_THAT_LINKS = 2;
const WAY_OUT = 'To release all the same, set "previous" to "none".';

type PreviousRelease = { pyz: string; metadata: Metadata } | { whyNot: string };

/** Before any test is run: a mistyped path should not cost a whole run, nor pass for a first release. */
export function refuseMissingPrevious(previous: string): void {
  if (previous === 'auto' || previous === 'none' || statOf(previous)?.isFile()) return;
  throw new UserError(
    `the previous release must be "auto", "none" or a pack's path, but there is no file ${quote(previous)}.`,
  );
}

export function whyNoUpdate(before: Metadata, now: Metadata): string | undefined {
  if (before.name !== now.name) return `it is a pack of ${quote(before.name)}, not of ${quote(now.name)}.`;
  if (before.install === now.install) return 'it is this very pack.';
  const theirs = before.version ?? '';
  const ours = now.version ?? '';
  const wouldGoBack = valid(theirs) && valid(ours) && compare(theirs, ours) > 0;
  if (wouldGoBack) return `it is ${theirs}, and no update goes back to ${ours}.`;
  return undefined;
}

/** `previous` is "auto" or a path. */
async function findPrevious({ bench, metadata, publish }: Journey, previous: string): Promise<PreviousRelease> {
  const pyz = previous === 'auto' ? path.join(bench.newFolder(), fileName(metadata.name, 'pack')) : previous;
  try {
    if (previous === 'auto') {
      const request = { publish, file: pyz };
      const problem = await ask<string | null>(bench.python.executable, ['downloads.py', 'fetch-release'], request);
      if (problem) return { whyNot: masked(problem) };
    }
    const before = (await openPack(pyz)).metadata;
    const whyNot = whyNoUpdate(before, metadata);
    return whyNot ? { whyNot } : { pyz, metadata: before };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { whyNot: `it cannot be read: ${error.problems[0]?.message}` };
  }
}

function canLink({ format }: Metadata): boolean {
  return format >= FIRST_FORMAT_THAT_LINKS;
}

/** Runs the previous release's cases. Their verdicts do not count, since this release may be the fix for them. */
async function leaveData(user: Sandbox, before: Metadata, givenCases: SmokeCase[] | undefined): Promise<void> {
  const runCase = (testCase: SmokeCase): Promise<Outcome> =>
    canLink(before) ? runLinkedCase(user, before, testCase) : user.runCase(testCase);
  const cases = before.smoke.length > 0 ? before.smoke : (givenCases ?? []);
  if (cases.length === 0) await tryByDefault({ runCase }, before);
  for (const testCase of cases.filter(appliesHere)) await runCase(testCase);
}

/** By `update` if the previous release can be aimed at the mirror and the version has risen, and else by the installer. */
async function moveOn(journey: Journey, user: Sandbox, before: Metadata): Promise<{ way: string; moved: Outcome }> {
  // A pack without "tested-pythons" is from a pyempaq that did not read PYEMPAQ_RELEASE_MIRROR.
  const knowsMirror = before.publish !== null && before['tested-pythons'] !== null;
  if (journey.mirror && knowsMirror) {
    const variables = { ...withPythonUnderTest(journey), PYEMPAQ_RELEASE_MIRROR: journey.mirror };
    const moved = await runLinkedAction(user, before, 'update', variables);
    if (moved.ending !== 0 || isInstalled(user, journey)) return { way: 'its update action', moved };
  }
  if (before.publish && before.publish.url !== journey.publish.url) {
    // The program has moved to another address, so the installer would take the old one for a namesake and refuse.
    // Its users follow by `update`, whose last step is this.
    const link = [journey.bench.python.executable, path.resolve(journey.pyz), '--pyempaq-action=link'];
    return { way: 'the last step of an update', moved: await user.runSetup(link, { _PYEMPAQ_SWITCH: 'update' }) };
  }
  return { way: journey.mirror ? 'the install line' : 'linking', moved: await install(journey, user) };
}

export interface UpdateRequest {
  /** "auto", or a pack's path. */
  previous: string;
  /** The cases that were given for this run. They serve a previous release that has none of its own. */
  givenCases: SmokeCase[] | undefined;
  /** A user who has had only this release, and has run its cases once. */
  control: Sandbox;
}

export async function checkUpdate(journey: Journey, request: UpdateRequest): Promise<Check> {
  const previous = await findPrevious(journey, request.previous);
  if ('whyNot' in previous) return skippedStep(UPDATE, previous.whyNot);
  const before = previous.metadata;
  const title = before.version ?? 'the previous release';

  const earlier = newUser(journey, previous.pyz);
  const setup = await earlier.runAction(canLink(before) ? 'link' : 'install');
  const [problem] = checkEnding(setup, 0);
  if (problem) return skippedStep(UPDATE, `${title} cannot be set up: ${withoutLogPath(causeOf(setup, problem))}`);
  await leaveData(earlier, before, request.givenCases);

  const user = earlier.withPack(journey.pyz);
  const { way, moved } = await moveOn(journey, user, before);
  if (moved.ending === 0 && !isInstalled(user, journey)) {
    return skippedStep(UPDATE, `the installer takes ${title} for newer than this version, and keeps it.`);
  }
  if (moved.ending !== 0) {
    const problems = [...checkEnding(moved, 0), `Users of ${title} could not move to this release. ${WAY_OUT}`];
    const check = withSetupLog(user, toCheck(UPDATE, 'lifecycle', moved, problems));
    return { ...check, cause: `updating from ${title}: ${check.cause}` };
  }

  const { metadata, trials } = journey;
  const cases = await checkReplay(trials, {
    name: UPDATE,
    where: `after an update from ${title}`,
    run: (testCase) => runLinkedCase(user, metadata, testCase),
    control: () => runAgain(trials, (testCase) => runLinkedCase(request.control, metadata, testCase)),
    excuse: "on this version's own data a second run fails in the same way",
    advice: `The case fails on the data that ${title} left. Make this version read that data. ${WAY_OUT}`,
  });
  if (cases.status === 'failed') return cases;
  const uninstalled = await checkUninstallByCommand(journey, user);
  if (uninstalled.status === 'failed') return { ...uninstalled, name: UPDATE };
  const route = `from ${title}, by ${way}.`;
  const note = cases.note ? `${route} ${cases.note}` : route;
  // Even a case that works only once has opened the old data, and has not failed in a new way.
  return { ...cases, status: 'passed', note, milliseconds: moved.milliseconds + cases.milliseconds };
}
