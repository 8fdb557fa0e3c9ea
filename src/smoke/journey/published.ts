// Takes a published pack through its users' life. docs/smoke.md lists the steps.
import type { SmokeCase } from '../../project/settings/smoke-schema.js';
import { runProgram } from '../../system/run-program.js';
import { hostSystem } from '../../system/targets.js';
import { type Recorder, skippedStep } from '../results.js';
import {
  checkCommand,
  checkDownloadedPython,
  checkInstall,
  checkUninstallByCommand,
  INSTALL_LINE,
} from './first-install.js';
import { type Journey, newUser } from './journey.js';
import { findReleaseFiles, type ReleaseFiles, withMirror } from './mirror.js';
import { checkUpdate } from './update.js';

export interface SmokeOptions {
  /** These replace the pack's own. */
  cases?: SmokeCase[];
  /** The release to update from: "auto", "none" or a pack's path. */
  previous: string;
  downloadsPython: boolean;
}

async function travel(journey: Journey, options: SmokeOptions, record: Recorder): Promise<void> {
  const user = newUser(journey);
  const installed = await checkInstall(journey, user);
  record(installed);
  if (installed.status !== 'passed') return;
  const command = await checkCommand(journey, user);
  record(command);
  if (command.status === 'failed') return;
  if (options.previous !== 'none') {
    record(await checkUpdate(journey, { previous: options.previous, givenCases: options.cases, control: user }));
  }
  record(await checkUninstallByCommand(journey, user));
  if (options.downloadsPython) record(await checkDownloadedPython(journey));
}

async function servableFiles({ pyz, metadata, publish }: Omit<Journey, 'mirror'>): Promise<ReleaseFiles> {
  const release = await findReleaseFiles(pyz, metadata.name, publish);
  if ('whyNot' in release) return release;
  const { ok } = await runProgram([hostSystem() === 'windows' ? 'curl.exe' : 'curl', '--version']);
  return ok ? release : { whyNot: 'this machine has no curl.' };
}

export async function checkPublished(
  start: Omit<Journey, 'mirror'>,
  options: SmokeOptions,
  record: Recorder,
): Promise<void> {
  function travelWithoutInstaller(whyNot: string): Promise<void> {
    record(skippedStep(INSTALL_LINE, whyNot));
    return travel({ ...start, mirror: undefined }, options, record);
  }
  const release = await servableFiles(start);
  if ('whyNot' in release) return travelWithoutInstaller(release.whyNot);
  return withMirror(start.bench.python, release.files, (mirror) => {
    if ('whyNot' in mirror) return travelWithoutInstaller(mirror.whyNot);
    return travel({ ...start, mirror: mirror.url }, options, record);
  });
}
