// The machines for which a locked package or the project itself has no wheel, and so the Pythons that a pack serves.
import path from 'node:path';
import { type PythonRange, releasedPythons } from '../../../formats/versions/python-range.js';
import { type Source, statedPythons } from '../../../project/source.js';
import { type Reporter, warnOfFirst } from '../../../system/problems.js';
import { parseVersion, type Platform, PLATFORMS, platformsThatRunOn, type Version } from '../../../system/targets.js';
import { firstFew } from '../../../system/text.js';
import type { WheelGaps } from '../../contents/contents.js';
import { hasOwnWheel, type OwnWheelPythons } from '../../contents/own-wheel-pythons.js';
import { type Matrix, matrixPythons } from '../../contents/tested-pythons.js';
import type { Description, OwnWheel } from '../../pyz/metadata.js';
import type { LockJob } from '../job.js';
import { type Pin, wheelsOf } from '../pins.js';
import { mayHold, surelyHolds, type Target, targetsOf, testedTargets } from '../targets.js';
import { hasWheelFor } from './choose-wheels.js';

/** A pin, and those machines that need it and have no wheel of it. */
export interface Hole {
  pin: Pin;
  targets: Target[];
}

export function holesAmong(targets: Target[], pins: Pin[], range: PythonRange): Hole[] {
  const lacksWheel = (pin: Pin, target: Target): boolean =>
    !hasWheelFor(wheelsOf(pin), target) && mayHold(pin.marker, target, range);
  const holes = pins.map((pin) => ({ pin, targets: targets.filter((target) => lacksWheel(pin, target)) }));
  return holes.filter((hole) => hole.targets.length > 0);
}

/** Leaves out a package of which no release in the lock has a wheel for a platform: there, no Python is better than another. */
export function wheelGaps(pins: Pin[], range: PythonRange): WheelGaps {
  const gaps: WheelGaps = {};
  for (const platform of PLATFORMS) {
    const targets = targetsOf([platform], releasedPythons(range));
    const rivals = targetsOf(platformsThatRunOn(platform), releasedPythons(range));
    const served = pins.filter((pin) => rivals.some((target) => hasWheelFor(wheelsOf(pin), target)));
    const withWheels = pins.filter((pin) => served.some(({ name }) => name === pin.name));
    for (const { pin, targets: lacking } of holesAmong(targets, withWheels, range)) {
      for (const { python } of lacking) {
        const key = `${platform} ${python}`;
        const known = gaps[key] ?? [];
        gaps[key] = [...known, pin.name];
      }
    }
  }
  return gaps;
}

function hasSource(pin: Pin): boolean {
  return pin.files.length > wheelsOf(pin).length;
}

/** For each platform, those of the range's Pythons that are served there. */
export function servedPythons(
  range: PythonRange,
  isServed: (target: Target) => boolean,
): Partial<Record<Platform, Version[]>> {
  const served: Partial<Record<Platform, Version[]>> = {};
  for (const platform of PLATFORMS) {
    const pythons = releasedPythons(range).filter((python) => isServed({ platform, python }));
    served[platform] = pythons.map(parseVersion);
  }
  return served;
}

/** Those with the project's own wheel, with no gap, and with no hole in a package that cannot be built either. */
export function pythonsWithWheels(
  pins: Pin[],
  gaps: WheelGaps,
  range: PythonRange,
  own: OwnWheelPythons,
): Description['pythons-with-wheels'] {
  const unbuildable = pins.filter((pin) => !hasSource(pin));
  const isServed = (target: Target): boolean =>
    hasOwnWheel(own, target.platform, target.python) &&
    !gaps[`${target.platform} ${target.python}`] &&
    holesAmong([target], unbuildable, range).length === 0;
  return servedPythons(range, isServed);
}

/** As in "windows-x64 and Python 3.13, 3.14, nor for linux-x64, macos-arm64 and Python 3.14". */
export function describeTargets(targets: Target[]): string {
  const platformsByPythons = new Map<string, string[]>();
  for (const platform of new Set(targets.map((target) => target.platform))) {
    const pythons = targets.filter((target) => target.platform === platform).map(({ python }) => python);
    const key = pythons.join(', ');
    platformsByPythons.set(key, [...(platformsByPythons.get(key) ?? []), platform]);
  }
  const groups = [...platformsByPythons].map(([pythons, platforms]) => `${platforms.join(', ')} and Python ${pythons}`);
  return groups.join(', nor for ');
}

/** Where the version of a pin was decided, and how to change it. */
export function howToUpgrade(name: string, { ownLock }: LockJob): string {
  if (!ownLock?.packages.some((item) => item.name === name)) return 'Another version may have such wheels.';
  const origin = `Its version and files come from ${path.basename(ownLock.file)}`;
  if (ownLock.upgradeCommand) return `${origin}: try "${ownLock.upgradeCommand} ${name}".`;
  return `${origin}: write that anew with a tool that locks for all systems, such as uv.`;
}

/** `matrix` has the machines that the pack is tested on. */
export function nameHoles(matrix: Target[], pins: Pin[], job: LockJob): void {
  const holes = holesAmong(matrix, pins, job.range);
  const withoutAnyWheel = holes.filter(({ pin }) => wheelsOf(pin).length === 0);
  if (withoutAnyWheel.length > 0) {
    const names = firstFew(withoutAnyWheel.map(({ pin }) => `${pin.name} ${pin.version}`));
    job.reporter.info(`There is no wheel of ${names}, so each user's machine builds that from its source`);
  }
  const warnings = holes
    .filter((hole) => !withoutAnyWheel.includes(hole))
    .map(({ pin, targets }) => {
      const outcome = hasSource(pin)
        ? 'Users there must build it, which often needs a compiler.'
        : 'It cannot be installed there.';
      return `${pin.name} ${pin.version} has no wheel for ${describeTargets(targets)}. ${outcome} ${howToUpgrade(pin.name, job)}`;
    });
  warnOfFirst(warnings, job.reporter);
}

/** A hole is an error where the package is certain to be needed, and else a warning. */
export async function checkHoles(
  targets: Target[],
  pins: Pin[],
  job: LockJob,
  refusal: (holes: Hole[]) => Error | Promise<Error>,
): Promise<void> {
  const holes = holesAmong(targets, pins, job.range);
  const certain = holes
    .map(({ pin, targets: lacking }) => ({
      pin,
      targets: lacking.filter((target) => surelyHolds(pin.marker, target, job.range)),
    }))
    .filter((hole) => hole.targets.length > 0);
  if (certain.length > 0) throw await refusal(certain);
  const warnings = holes.map(
    ({ pin, targets: lacking }) =>
      `some machines will need a network for ${pin.name}==${pin.version}: it has no wheel for ${describeTargets(lacking)}.`,
  );
  warnOfFirst(warnings, job.reporter);
}

export function pythonsWithOwnWheel(wheels: OwnWheel[], range: PythonRange): OwnWheelPythons {
  const files = wheels.map(({ file }) => ({ name: file, sha256: '' }));
  return servedPythons(range, (target) => hasWheelFor(files, target));
}

/** Goes by the Pythons that the project claims, of which the pack has kept only those with a wheel. */
export function warnOfUnservedTargets(
  source: Source,
  served: OwnWheelPythons,
  matrix: Matrix,
  reporter: Reporter,
): void {
  const stated = statedPythons(source);
  const statesMinimum = stated.minimum.length > 0;
  const pythons = matrixPythons(matrix.pythons, stated, statesMinimum);
  const targets = testedTargets(pythons, matrix.platforms, stated);
  const isServed = ({ platform, python }: Target): boolean => hasOwnWheel(served, platform, python);
  const withNoWheel = matrix.platforms.filter((platform) => served[platform]?.length === 0);
  const holes = targets.filter((target) => !isServed(target) && !withNoWheel.includes(target.platform));
  const warn = (message: string): void => reporter.warn({ ...source.locate(['wheels'], 'key'), message });
  if (withNoWheel.length > 0) {
    warn(
      `there is no wheel for ${withNoWheel.join(', ')}, so the pack will not run there. Add such wheels, or leave that out of the workflow's "os".`,
    );
  }
  if (holes.length > 0) {
    warn(
      `there is no wheel for ${describeTargets(holes)}, so users of that need another Python. Add such wheels, or narrow "unpack-restrictions".`,
    );
  }
}
