import type { Platform, Version } from '../../system/targets.js';

/** For each platform, the usual CPythons that have one of the project's own wheels. Empty for a pure project. */
export type OwnWheelPythons = Partial<Record<Platform, Version[]>>;

/** Whether the usual CPython of a version such as "3.12" finds the project's code there. */
export function hasOwnWheel(served: OwnWheelPythons, platform: Platform, python: string): boolean {
  return served[platform]?.some((minor) => minor.join('.') === python) ?? true;
}
