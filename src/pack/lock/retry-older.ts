// Asking uv again for an older release of a package that has no wheel and cannot be bundled.
import type { Version } from '../../system/targets.js';
import { type Pin, wheelsOf } from './pins.js';
import { nextQuestion, type Resolution, type Resolver } from './resolver.js';
import { resolveOnRightIndexes } from './retry-indexes.js';
import { type Answer, NoSolution, runUv } from './run-uv.js';

/** Whether the pack can do with this pin, though it has no wheel. */
export type CanDoWithoutWheel = (pin: Pin, floor: Version) => Promise<boolean>;

/** Undefined if these packages cannot all have wheels. Nothing is freed from the project's lock for their sake. */
async function resolveWithWheels(resolver: Resolver, withWheels: string[]): Promise<Resolution | undefined> {
  const ask = (): Promise<Answer> => runUv(resolver.uv, nextQuestion(resolver, withWheels), resolver.job);
  try {
    return await resolveOnRightIndexes(resolver, ask);
  } catch (error) {
    if (error instanceof NoSolution) return undefined;
    throw error;
  }
}

/** A release that the project has locked stays as it is. */
export async function withOlderReleases(
  first: Resolution,
  resolver: Resolver,
  canDoWithoutWheel: CanDoWithoutWheel,
): Promise<Resolution> {
  const settled = new Set(resolver.survey.map(({ name }) => name));
  const mayGiveWay = (pin: Pin): boolean =>
    wheelsOf(pin).length === 0 && !pin.location && !pin.repository && !settled.has(pin.name);
  const withWheels: string[] = [];
  let resolution = first;
  while (true) {
    const pin = resolution.pins.find(mayGiveWay);
    if (!pin) return resolution;
    settled.add(pin.name);
    if (await canDoWithoutWheel(pin, resolution.floor)) continue;
    const withOlder = await resolveWithWheels(resolver, [...withWheels, pin.name]);
    if (!withOlder) continue;
    resolution = withOlder;
    withWheels.push(pin.name);
    resolver.job.reporter.warn({
      message: `${pin.name} ${pin.version} has no wheel, and none for all systems can be built, so the bundle takes an older release.`,
    });
  }
}
