// Puts every wheel that a target may need into the pack.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { PackError, warnOfFirst } from '../problems.js';
import type { BundledPackage, Description } from '../pyz/metadata.js';
import type { Member } from '../pyz/write.js';
import { sha256OfFile } from '../system/sha256.js';
import { byName } from '../text.js';
import { buildRequirement } from '../wheel/build.js';
import { repack } from '../wheel/portable.js';
import { licenceOf, readWheel } from '../wheel/read.js';
import { isNeeded, type Target } from './bundle-targets.js';
import { chooseWheels } from './choose-wheels.js';
import { fetchWheels, type Wanted } from './fetch-wheels.js';
import type { LockJob } from './job.js';
import { type Pin, pinLine, wheelsOf } from './pins.js';

export interface Bundle {
  /** With the wheels that were built here among their files. */
  pins: Pin[];
  description: Description['bundle'];
  members: Member[];
}

/** A pure package that has only a source distribution is built once here, and not by every user. */
async function withBuiltWheel(pin: Pin, optionLines: string[], job: LockJob): Promise<Pin> {
  job.reporter.info(`Building the wheel of ${pin.name} ${pin.version}`);
  const source = pin.location?.startsWith('./') && pin.files[0]?.file;
  const line = pinLine({ ...pin, marker: undefined, location: source ? pathToFileURL(source).href : pin.location });
  const wheel = await buildRequirement(pin.name, [...optionLines, line], job);
  if (!wheel.isPure) return pin;
  const file = await repack(wheel, job.work);
  const built = { name: path.basename(file), sha256: await sha256OfFile(file), file };
  return { ...pin, files: [...pin.files, built], hashes: [...pin.hashes, `sha256:${built.sha256}`] };
}

function wantedBy(targets: Target[], pins: Pin[], job: LockJob): Wanted[][] {
  const [errors, warnings]: [string[], string[]] = [[], []];
  const wanted = targets.map((target) =>
    pins.flatMap((pin) => {
      const need = isNeeded(pin.marker, target, job.range);
      const choices = need ? chooseWheels(wheelsOf(pin), target) : [];
      const lack = `${pin.name}==${pin.version}: it has no wheel for ${target.platform} and Python ${target.python}.`;
      if (need === true && choices.length === 0) errors.push(`cannot bundle ${lack}`);
      else if (need && choices.length === 0) warnings.push(`some machines will need a network for ${lack}`);
      return choices.map((choice) => ({ ...choice, pin, python: target.python }));
    }),
  );
  const advice = 'Narrow "bundle.platforms" or "bundle.python-versions", or choose a version that has these wheels.';
  if (errors.length > 0) throw new PackError([...errors.slice(0, 50), advice].map((message) => ({ message })));
  warnOfFirst(warnings, job.reporter);
  return wanted;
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

export async function bundleWheels(
  targets: Target[],
  resolved: Pin[],
  optionLines: string[],
  job: LockJob,
): Promise<Bundle> {
  const pins: Pin[] = [];
  for (const pin of resolved) {
    const mustBuild = wheelsOf(pin).length === 0 && targets.some((target) => isNeeded(pin.marker, target, job.range));
    pins.push(mustBuild ? await withBuiltWheel(pin, optionLines, job) : pin);
  }
  const wanted = wantedBy(targets, pins, job);
  const files = await fetchWheels(wanted.flat(), optionLines, job);
  const all = [...files].map(([name, content]) => ({ name: `wheels/${name}`, content })).sort(byName);
  const isInPayload = (name: string): boolean =>
    pins.some(({ location }) => location?.startsWith('./') && `wheels/${path.basename(location)}` === name);
  const byTarget = targets.map(({ platform, python }, index): [string, string[]] => [
    `${platform} ${python}`,
    (wanted[index] ?? []).map(({ wheel }) => wheel.name).sort(),
  ]);
  return {
    pins,
    description: {
      targets: Object.fromEntries(byTarget),
      packages: await packagesIn(all.map(({ content }) => content)),
    },
    members: all.filter(({ name }) => !isInPayload(name)),
  };
}
