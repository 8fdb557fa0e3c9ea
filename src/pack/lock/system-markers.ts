// Linux, macOS and Windows in markers. Every other system counts as Linux, as it does for `platforms`.
import {
  both,
  either,
  type Environment,
  evaluate,
  formatMarker,
  type Marker,
} from '../../formats/requirements/markers.js';
import { parseMarker } from '../../formats/requirements/requirement.js';
import { type System, SYSTEMS } from '../../system/targets.js';

const CONDITIONS: Record<System, string> = {
  linux: "(sys_platform != 'win32' and sys_platform != 'darwin')",
  macos: "sys_platform == 'darwin'",
  windows: "sys_platform == 'win32'",
};

export const SYSTEM_VARIABLES: Record<System, Environment> = {
  linux: { os_name: 'posix', sys_platform: 'linux', platform_system: 'Linux' },
  macos: { os_name: 'posix', sys_platform: 'darwin', platform_system: 'Darwin' },
  windows: { os_name: 'nt', sys_platform: 'win32', platform_system: 'Windows' },
};

/** Holds on these systems. */
export function markerFor(systems: System[]): Marker | undefined {
  if (systems.length === SYSTEMS.length) return undefined;
  return parseMarker(systems.map((system) => CONDITIONS[system]).join(' or '));
}

/** A marker from a resolution for the three systems alone, so that it does not leave the others with nothing. */
export function forThreeSystems(marker: Marker | undefined): Marker | undefined {
  // The systems on which the same is left of the marker share one alternative.
  const groups = new Map<string, { rest?: Marker; systems: System[] }>();
  for (const system of SYSTEMS) {
    const verdict = evaluate(marker, SYSTEM_VARIABLES[system]);
    if (verdict === false) continue;
    const rest = verdict === true ? undefined : verdict;
    const key = rest ? formatMarker(rest) : '';
    const known = groups.get(key)?.systems ?? [];
    groups.set(key, { rest, systems: [...known, system] });
  }
  const alternatives = [...groups.values()].map(({ rest, systems }) => both(rest, markerFor(systems)));
  return alternatives.length > 0 ? alternatives.reduce(either) : marker;
}
