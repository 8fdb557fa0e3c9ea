// The machines that a bundle is for, and which wheels each of them may need.
import { type Environment, evaluate, type Marker, pythonEnvironment } from '../../formats/requirements/markers.js';
import { defaultPythons, fittingPatches, minorFits, type PythonRange } from '../../formats/versions/python-range.js';
import type { Config } from '../../project/settings/schema.js';
import { DEFAULT_RUNNERS, parseVersion, type Platform, systemOf } from '../../system/targets.js';
import { usualCPython } from '../contents/tested-pythons.js';
import { SYSTEM_VARIABLES } from './system-markers.js';

export interface Target {
  platform: Platform;
  python: string;
  isFreeThreaded?: boolean;
}

/** Each platform with each of the Pythons. */
export function targetsOf(platforms: readonly Platform[], pythons: string[]): Target[] {
  return platforms.flatMap((platform) => pythons.map((python) => ({ platform, python })));
}

function distinctFitting(pythons: string[], range: PythonRange): string[] {
  return [...new Set(pythons)].filter((python) => minorFits(parseVersion(python), range));
}

export function bundleTargets(bundle: Config['bundle'], range: PythonRange): Target[] {
  const chosen = typeof bundle === 'object' ? bundle : {};
  const pythons = chosen['python-versions'] ?? defaultPythons(range);
  const platforms = new Set(chosen.platforms ?? Object.values(DEFAULT_RUNNERS));
  return targetsOf([...platforms], distinctFitting(pythons, range));
}

/** The matrix's cells that fit and run a usual CPython. We cannot tell the wheels of PyPy or of a free-threaded build. */
export function testedTargets(spellings: string[], platforms: Platform[], range: PythonRange): Target[] {
  const pythons = spellings.map(usualCPython).filter((python) => python !== undefined);
  return targetsOf(platforms, distinctFitting(pythons, range));
}

export const MACHINES: Record<Platform, string> = {
  'linux-x64': 'x86_64',
  'linux-arm64': 'aarch64',
  'macos-x64': 'x86_64',
  'macos-arm64': 'arm64',
  'windows-x64': 'AMD64',
  'windows-arm64': 'ARM64',
};

/** "perhaps" if it depends on Python's patch release or on the system's release, which only the real machine knows. */
function verdictOn(
  marker: Marker | undefined,
  { platform, python }: Target,
  range: PythonRange,
): 'yes' | 'no' | 'perhaps' {
  const known: Environment = {
    ...SYSTEM_VARIABLES[systemOf(platform)],
    platform_machine: MACHINES[platform],
    implementation_name: 'cpython',
    platform_python_implementation: 'CPython',
    python_version: python,
  };
  const rest = evaluate(marker, known);
  if (rest === true) return 'yes';
  if (rest === false) return 'no';
  const verdicts = fittingPatches(parseVersion(python), range).map((version) =>
    evaluate(rest, { ...pythonEnvironment(version), implementation_version: version.join('.') }),
  );
  const underLatestPatch = verdicts.at(-1);
  if (underLatestPatch === true) return 'yes';
  return verdicts.every((verdict) => verdict === false) ? 'no' : 'perhaps';
}

export function mayHold(marker: Marker | undefined, target: Target, range: PythonRange): boolean {
  return verdictOn(marker, target, range) !== 'no';
}

export function surelyHolds(marker: Marker | undefined, target: Target, range: PythonRange): boolean {
  return verdictOn(marker, target, range) === 'yes';
}
