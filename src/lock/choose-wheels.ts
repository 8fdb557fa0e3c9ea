import { systemOf } from '../targets.js';
import { MACHINES, type Target } from './bundle-targets.js';
import type { PinnedFile } from './pins.js';

const OLD_MANYLINUX: Record<string, number> = { manylinux1: 5, manylinux2010: 12, manylinux2014: 17 };
const ANY_SYSTEM = 1e6;
const UNKNOWN_GLIBC = 1e5;
// Every machine that can run a current Python has glibc 2.17 or macOS 11.
const BASELINE = { linux: 17, macos: 1100, windows: 0 };

export interface Choice {
  wheel: PinnedFile;
  abi: string;
  platform: string;
}

/** The oldest release of the system that a platform tag runs on, as a number to sort by. Undefined if it does not fit. */
function releaseOf(tag: string, { platform }: Target): number | undefined {
  const [system, machine] = [systemOf(platform), MACHINES[platform].toLowerCase()];
  if (tag === 'any') return ANY_SYSTEM;
  if (system === 'windows') return tag === `win_${machine}` ? 0 : undefined;
  if (system === 'linux') {
    const family = tag.endsWith(`_${machine}`) ? tag.slice(0, -machine.length - 1) : '';
    const glibc = /^manylinux_2_(\d+)$/.exec(family)?.[1];
    return glibc ? Number(glibc) : family === 'linux' ? UNKNOWN_GLIBC : OLD_MANYLINUX[family];
  }
  const [, major, minor, kind = ''] = /^macosx_(\d+)_(\d+)_(.*)$/.exec(tag) ?? [];
  if (![machine, 'universal2', ...(machine === 'x86_64' ? ['intel', 'universal'] : [])].includes(kind))
    return undefined;
  const release = Math.max(Number(major) * 100 + Number(minor), machine === 'arm64' ? BASELINE.macos : 0);
  // On a tie, the wheel for one kind of processor is the smaller.
  return release - (kind === machine ? 0.5 : 0);
}

/** How closely a wheel suits the target's Python, the closest lowest. Undefined if it does not fit. */
function distanceOf(interpreter: string, abi: string, { python }: Target): number | undefined {
  const [, kind, digits] = /^(cp|py)3(\d*)$/.exec(interpreter) ?? [];
  const behind = Number(python.slice(2)) - Number(digits);
  if (!kind || behind < 0) return undefined;
  if (kind === 'py') return abi === 'none' ? 200 + behind : undefined;
  if (abi === 'abi3') return 1 + behind;
  if (behind > 0) return undefined;
  return abi === 'none' ? 100 : abi === interpreter + (python === '3.7' ? 'm' : '') ? 0 : undefined;
}

/** The wheel for the oldest system, since it runs on the most machines, and a pure one for those that are older still. */
export function chooseWheels(wheels: PinnedFile[], target: Target): Choice[] {
  const ranked = wheels
    .flatMap((wheel) => {
      const [interpreters = [], abis = [], platforms = []] = wheel.name
        .slice(0, -4)
        .split('-')
        .slice(-3)
        .map((tags) => tags.split('.'));
      const pairs = interpreters.flatMap((interpreter) =>
        abis.map((abi) => ({ abi, distance: distanceOf(interpreter, abi, target) })),
      );
      return platforms.flatMap((platform) => {
        const release = releaseOf(platform, target);
        return pairs.flatMap(({ abi, distance }) =>
          release === undefined || distance === undefined ? [] : [{ wheel, abi, platform, release, distance }],
        );
      });
    })
    .sort((a, b) => a.release - b.release || a.distance - b.distance || (a.wheel.name < b.wheel.name ? 1 : -1));
  const [best] = ranked;
  const pure = ranked.find(({ release }) => release === ANY_SYSTEM);
  if (!best) return [];
  return pure && pure !== best && best.release > BASELINE[systemOf(target.platform)] ? [best, pure] : [best];
}
