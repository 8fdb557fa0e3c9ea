// Fetches the wheels that some machines need in order to install a lock with no network.
import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import { optionLine } from '../../../formats/requirements/options.js';
import { runPip, toolFailure } from '../../../python-tools/toolbox.js';
import { statOf } from '../../../system/paths.js';
import { allOrFirstFailure } from '../../../system/side-by-side.js';
import { normalizeName } from '../../../system/text.js';
import type { BundledPackage } from '../../pyz/metadata.js';
import { licenceOf, readWheel } from '../../wheel/read.js';
import { indexOptions } from '../index-options.js';
import { type LockJob, writeListing } from '../job.js';
import { isProjectPath, type Pin, pinLine, wheelsOf } from '../pins.js';
import { mayHold, type Target } from '../targets.js';
import { type Choice, chooseWheels } from './choose-wheels.js';

const PARALLEL_DOWNLOADS = 4;
const DOWNLOAD = ['download', '--no-deps', '--require-hashes', '--only-binary=:all:', '--ignore-requires-python'];

interface Wanted extends Choice {
  pin: Pin;
  /** A Python that the wheel fits. */
  python: string;
}

/** pip would choose for itself, so each run is given one tag, and each package one hash. */
function inBatches(wanted: Wanted[]): Wanted[][] {
  const batches: Wanted[][] = [];
  for (const item of wanted) {
    const goesWithItem = (other: Wanted): boolean =>
      other.abi === item.abi &&
      other.platform === item.platform &&
      other.python === item.python &&
      other.pin.name !== item.pin.name;
    const batch = batches.find((others) => others.every(goesWithItem));
    if (batch) batch.push(item);
    else batches.push([item]);
  }
  return batches;
}

/** Returns the folder that holds the wheels. */
async function download(batch: Wanted[], optionLines: string[], job: LockJob): Promise<string> {
  const { abi, platform, python } = batch[0] as Wanted;
  const folder = mkdtempSync(path.join(job.work, 'download-'));
  const lines = batch.map(({ pin, wheel }) =>
    pinLine({ ...pin, marker: undefined, hashes: [`sha256:${wheel.sha256}`] }),
  );
  const listing = writeListing(job, `${path.basename(folder)}.txt`, [...optionLines, ...lines]);
  const tag = ['--implementation=cp', `--python-version=${python}`, `--abi=${abi}`, `--platform=${platform}`];
  const options = { cwd: job.basedir, env: { PIP_CONSTRAINT: undefined } };
  const result = await runPip(job.toolbox, [...DOWNLOAD, ...tag, '-r', listing, '-d', folder], options);
  if (result.ok && batch.every(({ wheel }) => statOf(path.join(folder, wheel.name)))) return folder;
  throw toolFailure(`cannot fetch the wheels for ${platform} and Python ${python}`, result);
}

/** Returns each wheel's path on this machine, by its name. */
export async function fetchWheels(wanted: Wanted[], optionLines: string[], job: LockJob): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  const remote: Wanted[] = [];
  // A later entry replaces an earlier one, so the reversed list keeps the first wish for each wheel.
  const byName = new Map(wanted.toReversed().map((item) => [item.wheel.name, item]));
  for (const item of byName.values()) {
    if (item.wheel.file) files.set(item.wheel.name, item.wheel.file);
    else remote.push(item);
  }
  // All workers take from this one iterator, so each batch goes to one of them.
  const queue = inBatches(remote).values();
  async function work(): Promise<void> {
    for (const batch of queue) {
      const folder = await download(batch, optionLines, job);
      for (const { wheel } of batch) files.set(wheel.name, path.join(folder, wheel.name));
    }
  }
  await allOrFirstFailure(Array.from({ length: PARALLEL_DOWNLOADS }, work));
  return files;
}

/** A wheel on this machine. */
export interface LocalWheel {
  name: string;
  file: string;
}

/** The package that a wheel's file name spells. */
export function packageOfWheel(file: string): string {
  return normalizeName(path.basename(file).split('-')[0] ?? '');
}

function wantedBy(target: Target, pins: Pin[], job: LockJob): Wanted[] {
  return pins
    .filter((pin) => mayHold(pin.marker, target, job.range))
    .flatMap((pin) => chooseWheels(wheelsOf(pin), target).map((choice) => ({ ...choice, pin, python: target.python })));
}

/** One list for each target, in the order of the pins. */
export async function fetchForTargets(targets: Target[], pins: Pin[], job: LockJob): Promise<LocalWheel[][]> {
  const wanted = targets.map((target) => wantedBy(target, pins, job));
  const files = await fetchWheels(wanted.flat(), indexOptions(job).map(optionLine), job);
  const asLocal = ({ wheel }: Wanted): LocalWheel => ({ name: wheel.name, file: files.get(wheel.name) as string });
  return wanted.map((ofTarget) => ofTarget.map(asLocal));
}

/** Such a wheel travels among the project's own files. */
export function isInPayload({ name }: LocalWheel, pins: Pin[]): boolean {
  return pins.some(({ location }) => isProjectPath(location) && path.basename(location) === name);
}

export async function packagesIn(wheels: LocalWheel[]): Promise<BundledPackage[]> {
  const packages = new Map<string, BundledPackage>();
  for (const { file } of wheels) {
    const wheel = await readWheel(file);
    const { name = '', version = '' } = wheel;
    packages.set(`${name} ${version}`, { name, version, licence: licenceOf(wheel) });
  }
  return [...packages.values()];
}
