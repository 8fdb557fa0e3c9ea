// The wheels that some machines need in order to install a lock with no network.
import path from 'node:path';
import { optionLine } from '../../formats/requirements/options.js';
import { warnOfFirst } from '../../system/problems.js';
import type { BundledPackage } from '../pyz/metadata.js';
import { licenceOf, readWheel } from '../wheel/read.js';
import { mayHold, surelyHolds, type Target } from './bundle-targets.js';
import { chooseWheels } from './choose-wheels.js';
import { fetchWheels, type Wanted } from './fetch-wheels.js';
import { describeTargets, type Hole, holesAmong } from './holes.js';
import { indexOptions } from './index-options.js';
import type { LockJob } from './job.js';
import { isProjectPath, type Pin, wheelsOf } from './pins.js';

/** A wheel on this machine. */
export interface LocalWheel {
  name: string;
  file: string;
}

function wantedBy(target: Target, pins: Pin[], job: LockJob): Wanted[] {
  return pins
    .filter((pin) => mayHold(pin.marker, target, job.range))
    .flatMap((pin) => chooseWheels(wheelsOf(pin), target).map((choice) => ({ ...choice, pin, python: target.python })));
}

/** A hole is an error where the package is certain to be needed, and else a warning. */
export function checkHoles(targets: Target[], pins: Pin[], job: LockJob, refusal: (holes: Hole[]) => Error): void {
  const holes = holesAmong(targets, pins, job.range);
  const certain = holes
    .map(({ pin, targets: lacking }) => ({
      pin,
      targets: lacking.filter((target) => surelyHolds(pin.marker, target, job.range)),
    }))
    .filter((hole) => hole.targets.length > 0);
  if (certain.length > 0) throw refusal(certain);
  const warnings = holes.map(
    ({ pin, targets: lacking }) =>
      `some machines will need a network for ${pin.name}==${pin.version}: it has no wheel for ${describeTargets(lacking)}.`,
  );
  warnOfFirst(warnings, job.reporter);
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
