// Puts every wheel that a target may need into the pack.
import path from 'node:path';
import { warnOfFirst } from '../problems.js';
import type { BundledPackage, Description } from '../pyz/metadata.js';
import type { Member } from '../pyz/write.js';
import { optionLine } from '../requirements/options.js';
import type { Source } from '../source/source.js';
import { byName } from '../text.js';
import { licenceOf, readWheel } from '../wheel/read.js';
import { refusalOfHoles, warnOfSize } from './bundle-advice.js';
import { isNeeded, type Target } from './bundle-targets.js';
import { chooseWheels } from './choose-wheels.js';
import { fetchWheels, type Wanted } from './fetch-wheels.js';
import { describeTargets, holesAmong } from './holes.js';
import { indexOptions } from './index-options.js';
import type { LockJob } from './job.js';
import { type Pin, wheelsOf } from './pins.js';

export interface Bundle {
  description: Description['bundle'];
  members: Member[];
}

function wantedBy(target: Target, pins: Pin[], job: LockJob): Wanted[] {
  return pins
    .filter((pin) => isNeeded(pin.marker, target, job.range))
    .flatMap((pin) => chooseWheels(wheelsOf(pin), target).map((choice) => ({ ...choice, pin, python: target.python })));
}

/** A hole is an error where the package is certain to be needed. */
function checkHoles(targets: Target[], pins: Pin[], source: Source, job: LockJob): void {
  const holes = holesAmong(targets, pins, job.range);
  const certain = holes
    .map(({ pin, targets: lacking }) => ({
      pin,
      targets: lacking.filter((target) => isNeeded(pin.marker, target, job.range) === true),
    }))
    .filter((hole) => hole.targets.length > 0);
  if (certain.length > 0) throw refusalOfHoles(certain, targets, source, job);
  const warnings = holes.map(
    ({ pin, targets: lacking }) =>
      `some machines will need a network for ${pin.name}==${pin.version}: it has no wheel for ${describeTargets(lacking)}.`,
  );
  warnOfFirst(warnings, job.reporter);
}

async function packagesIn(files: string[]): Promise<BundledPackage[]> {
  const packages = new Map<string, BundledPackage>();
  for (const file of files) {
    const wheel = await readWheel(file);
    const [name = '', version = ''] = [wheel.field('Name')[0], wheel.field('Version')[0]];
    packages.set(`${name} ${version}`, { name, version, licence: licenceOf(wheel) });
  }
  return [...packages.values()];
}

export async function bundleWheels(targets: Target[], pins: Pin[], source: Source, job: LockJob): Promise<Bundle> {
  checkHoles(targets, pins, source, job);
  const wanted = targets.map((target) => wantedBy(target, pins, job));
  const files = await fetchWheels(wanted.flat(), indexOptions(job).map(optionLine), job);
  warnOfSize([...files.values()], targets, source, job.reporter);
  const all = [...files].map(([name, content]) => ({ name: `wheels/${name}`, content })).sort(byName);
  const isInPayload = (name: string): boolean =>
    pins.some(({ location }) => location?.startsWith('./') && `wheels/${path.basename(location)}` === name);
  const byTarget = targets.map(({ platform, python }, index): [string, string[]] => [
    `${platform} ${python}`,
    (wanted[index] ?? []).map(({ wheel }) => wheel.name).sort(),
  ]);
  return {
    description: {
      targets: Object.fromEntries(byTarget),
      packages: await packagesIn(all.map(({ content }) => content)),
    },
    members: all.filter(({ name }) => !isInPayload(name)),
  };
}
