// Runs this platform's standalone file as its user would: with no Python, and no index.
import { chmodSync, copyFileSync, createWriteStream } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { readZip } from '../../formats/zip/reader.js';
import { appExecutable } from '../../pack/companions/macos-app.js';
import type { Metadata, StandaloneFile } from '../../pack/pyz/metadata.js';
import { openPack } from '../../pack/pyz/read.js';
import { assetName } from '../../system/file-names.js';
import { messageOf } from '../../system/problems.js';
import { hostPlatform } from '../../system/targets.js';
import { checkEnding, toCheck } from '../cases/judge.js';
import { checkNothingLeft, withSetupLog } from '../cases/lifecycle.js';
import { checkReplay, runThroughPack } from '../cases/replay.js';
import { type Check, failedStep, skippedStep, type StandaloneVerdict } from '../results.js';
import { makeInstallPlace, type Place } from '../sandbox/environment.js';
import { fingerprint } from '../sandbox/installs.js';
import { type Bench, HOME_NAME, openSandbox } from '../sandbox/sandbox.js';
import { withoutPython } from '../sandbox/without-python.js';
import type { TestedPack } from './journey.js';
import { fileBeside } from './mirror.js';

const STANDALONE = 'the standalone file works with no Python';

export function standaloneForThisMachine({ standalone }: Metadata): StandaloneFile | undefined {
  return standalone.find(({ platform }) => platform === hostPlatform());
}

function newPlace(bench: Bench): Place {
  return makeInstallPlace(path.join(bench.newFolder(), HOME_NAME));
}

/** As its user gets it ready: out of its zip if it is an app, and executable, which no download is. */
async function takeExecutable(download: string, name: string, folder: string): Promise<string> {
  const executable = path.join(folder, path.basename(download, '.zip'));
  if (download.endsWith('.zip')) {
    const item = (await readZip(download)).find((member) => member.name === appExecutable(name));
    if (!item) throw new Error(`it holds no ${appExecutable(name)}`);
    await pipeline(await item.open(), createWriteStream(executable));
  } else {
    copyFileSync(download, executable);
  }
  chmodSync(executable, 0o755);
  return executable;
}

async function runAsUser(tested: TestedPack, executable: string, place: Place): Promise<Check> {
  const { bench, pyz, metadata, trials } = tested;
  const user = openSandbox(bench, pyz, { ...place, env: withoutPython(place.env, bench.newFolder()) });
  const setup = await user.runSetup([executable, '--pyempaq-action=install']);
  const setupCheck = toCheck(STANDALONE, 'lifecycle', setup, checkEnding(setup, 0));
  if (setupCheck.status === 'failed') {
    const check = withSetupLog(user, setupCheck);
    return { ...check, cause: `setting up the standalone file: ${check.cause}` };
  }

  const installed = fingerprint(user.base);
  const python = standaloneForThisMachine(metadata)?.python;
  const cases = await checkReplay(trials, {
    name: STANDALONE,
    where: 'from the standalone file',
    run: (testCase) => user.runCase(testCase, [executable, ...(testCase.args ?? [])]),
    control: () => runThroughPack(openSandbox(bench, pyz, newPlace(bench)), trials),
    excuse: "on a second install the pack's own file fails in the same way",
    advice: `The case passes with "python ${metadata.name}.pyz". The standalone file has its own Python ${python}, and no other is on PATH.`,
  });
  if (cases.status === 'failed') return cases;
  if (fingerprint(user.base) !== installed) return failedStep(STANDALONE, 'the standalone file set itself up again');
  const uninstall = await user.runSetup([executable, '--pyempaq-action=uninstall']);
  const uninstalled = checkNothingLeft(STANDALONE, user, uninstall);
  if (uninstalled.status === 'failed') return uninstalled;
  return { ...cases, milliseconds: setup.milliseconds + cases.milliseconds };
}

export async function checkStandalone(tested: TestedPack): Promise<Check> {
  const { bench, pyz, metadata } = tested;
  const own = standaloneForThisMachine(metadata);
  if (!own) return skippedStep(STANDALONE, `there is none for ${hostPlatform()}.`);
  const download = fileBeside(pyz, own.file, assetName(own.file));
  if (!download) return skippedStep(STANDALONE, `${own.file} did not come with the pack.`);

  const place = newPlace(bench);
  let executable: string;
  try {
    executable = await takeExecutable(download, metadata.name, place.home);
    const inside = await openPack(executable);
    if (inside.metadata.install !== metadata.install) {
      return failedStep(STANDALONE, `${own.file} holds another pack than ${path.basename(pyz)}. Pack again.`);
    }
  } catch (error) {
    const reason = messageOf(error).replace(`${place.home}${path.sep}`, '');
    return failedStep(STANDALONE, `${own.file} cannot be read: ${reason}`);
  }
  return runAsUser(tested, executable, place);
}

/** For every standalone file of the pack, whichever platform it is for. */
export function standaloneVerdicts(metadata: Metadata, checks: Check[]): StandaloneVerdict[] {
  const checked = checks.find(({ name }) => name === STANDALONE)?.status;
  const ownStatus = checked === 'passed' || checked === 'failed' ? checked : 'not-tested';
  const own = standaloneForThisMachine(metadata);
  return metadata.standalone.map((item) => ({ ...item, status: item === own ? ownStatus : 'not-tested' }));
}
