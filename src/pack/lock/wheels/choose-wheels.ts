// Which of a release's wheels a target gets.
import { systemOf, type Version } from '../../../system/targets.js';
import type { PinnedFile } from '../pins.js';
import { MACHINES, type Target } from '../targets.js';

// A system's release is a number to sort by: 17 for glibc 2.17, 1015 for macOS 10.15, and 0 for any Windows.
const MACOS_11 = 1100;
const OLD_MANYLINUX: Record<string, number> = { manylinux1: 5, manylinux2010: 12, manylinux2014: 17 };
// These two sort behind every real release.
const UNKNOWN_GLIBC = 1e5;
const ANY_SYSTEM = 1e6;
// Every machine that can run a current Python has glibc 2.17 or macOS 11.
const BASELINE = { linux: 17, macos: MACOS_11, windows: 0 };
// How far a kind of wheel is from one that was built for exactly this Python.
const DISTANCE = { ownAbi: 0, stableAbi: 1, noAbi: 100, anyInterpreter: 200 };

export interface Choice {
  wheel: PinnedFile;
  abi: string;
  platform: string;
}

interface Candidate extends Choice {
  release: number;
  distance: number;
}

function linuxReleaseOf(tag: string, machine: string): number | undefined {
  const suffix = `_${machine}`;
  if (!tag.endsWith(suffix)) return undefined;
  const family = tag.slice(0, -suffix.length);
  if (family === 'linux') return UNKNOWN_GLIBC;
  const glibc = /^manylinux_2_(\d+)$/.exec(family)?.[1];
  return glibc ? Number(glibc) : OLD_MANYLINUX[family];
}

function macosReleaseOf(tag: string, machine: string): number | undefined {
  const [, major, minor, kind = ''] = /^macosx_(\d+)_(\d+)_(.*)$/.exec(tag) ?? [];
  const fittingKinds = [machine, 'universal2'];
  if (machine === 'x86_64') fittingKinds.push('intel', 'universal');
  if (!fittingKinds.includes(kind)) return undefined;
  const tagged = Number(major) * 100 + Number(minor);
  // No older macOS runs on ARM.
  const release = machine === 'arm64' ? Math.max(tagged, MACOS_11) : tagged;
  // Half a step breaks a tie in favour of the wheel for one kind of processor, which is the smaller.
  return kind === machine ? release - 0.5 : release;
}

/** The oldest release of the system that a platform tag runs on. Undefined if it does not fit. */
function releaseOf(tag: string, { platform }: Target): number | undefined {
  if (tag === 'any') return ANY_SYSTEM;
  const system = systemOf(platform);
  const machine = MACHINES[platform].toLowerCase();
  if (system === 'linux') return linuxReleaseOf(tag, machine);
  if (system === 'macos') return macosReleaseOf(tag, machine);
  return tag === `win_${machine}` ? BASELINE.windows : undefined;
}

/** How closely a wheel suits the target's Python, the closest lowest. Undefined if it does not fit. */
function distanceOf(interpreter: string, abi: string, { python, isFreeThreaded }: Target): number | undefined {
  const [, kind, wheelsMinor] = /^(cp|py)3(\d*)$/.exec(interpreter) ?? [];
  if (!kind) return undefined;
  const targetsMinor = python.slice('3.'.length);
  const behind = Number(targetsMinor) - Number(wheelsMinor);
  if (behind < 0) return undefined;
  if (kind === 'py') return abi === 'none' ? DISTANCE.anyInterpreter + behind : undefined;
  if (abi === (isFreeThreaded ? 'abi3t' : 'abi3')) return DISTANCE.stableAbi + behind;
  if (behind > 0) return undefined;
  if (abi === 'none') return DISTANCE.noAbi;
  let ownAbi = interpreter;
  if (python === '3.7') ownAbi += 'm';
  if (isFreeThreaded) ownAbi += 't';
  return abi === ownAbi ? DISTANCE.ownAbi : undefined;
}

/** One for each combination of the wheel's tags that fits the target. */
function candidatesOf(wheel: PinnedFile, target: Target): Candidate[] {
  const stem = wheel.name.slice(0, -'.whl'.length);
  const tagSets = stem.split('-').slice(-3);
  const [interpreters = [], abis = [], platforms = []] = tagSets.map((tags) => tags.split('.'));
  const candidates: Candidate[] = [];
  for (const platform of platforms) {
    const release = releaseOf(platform, target);
    if (release === undefined) continue;
    for (const interpreter of interpreters) {
      for (const abi of abis) {
        const distance = distanceOf(interpreter, abi, target);
        if (distance !== undefined) candidates.push({ wheel, abi, platform, release, distance });
      }
    }
  }
  return candidates;
}

function bestFirst(a: Candidate, b: Candidate): number {
  if (a.release !== b.release) return a.release - b.release;
  if (a.distance !== b.distance) return a.distance - b.distance;
  return a.wheel.name < b.wheel.name ? 1 : -1;
}

/** The wheel for the oldest system, since it runs on the most machines, and a pure one for those that are older still. */
export function chooseWheels(wheels: PinnedFile[], target: Target): Choice[] {
  const ranked = wheels.flatMap((wheel) => candidatesOf(wheel, target)).sort(bestFirst);
  const [best] = ranked;
  if (!best) return [];
  const pure = ranked.find(({ release }) => release === ANY_SYSTEM);
  if (!pure || pure === best) return [best];
  const leavesMachinesOut = best.release > BASELINE[systemOf(target.platform)];
  return leavesMachinesOut ? [best, pure] : [best];
}

export function hasWheelFor(wheels: PinnedFile[], target: Target): boolean {
  return chooseWheels(wheels, target).length > 0;
}

/** The oldest glibc or macOS that a wheel's name admits on the target, as in [2, 34]. Empty if it sets none. */
export function oldestSystemOf(name: string, target: Target): Version {
  const [best] = candidatesOf({ name, sha256: '' }, target).sort(bestFirst);
  const system = systemOf(target.platform);
  if (!best || best.release >= UNKNOWN_GLIBC || system === 'windows') return [];
  const release = Math.ceil(best.release);
  return system === 'linux' ? [2, release] : [Math.floor(release / 100), release % 100];
}
