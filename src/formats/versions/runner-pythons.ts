// Which of GitHub's hosted runners has which Python, as setup-python would find.
import { parseVersion, platformOfRunner } from '../../system/targets.js';
import TABLE from './runner-pythons.json' with { type: 'json' };

/**
 * For each kind of runner and each version such as "3.12", its first and last patch release, as in "13-14".
 * Each Ubuntu has builds of its own, and is named by its label. All macOS and Windows of one platform share theirs.
 */
export type RunnerTable = Record<string, Record<string, string>>;

const UBUNTU = /^ubuntu-(latest|\d+\.04)(-arm)?$/;
const MACOS_OR_WINDOWS = /^(macos|windows)-(latest|\d+)(-(intel|x?large|arm|vs\d+))*$/;

function yearOf(ubuntu: string): number {
  const [year = 0] = parseVersion(ubuntu);
  return year;
}

/** The Ubuntus that have this one's processor, newest first. */
function ubuntusLike(label: string, table: RunnerTable): string[] {
  const alike = Object.keys(table).filter(
    (other) => UBUNTU.test(other) && platformOfRunner(other) === platformOfRunner(label),
  );
  return alike.sort((a, b) => yearOf(b) - yearOf(a));
}

/** The table's name for a runner. Undefined for one that is not GitHub's own, or that the table lacks. */
function kindOf(label: string, table: RunnerTable): string | undefined {
  // The newest is taken for "latest" from its preview on, so that cells have moved before GitHub moves the label.
  if (label === 'ubuntu-latest') return ubuntusLike(label, table)[0];
  if (UBUNTU.test(label)) return label in table ? label : undefined;
  const platform = MACOS_OR_WINDOWS.test(label) ? platformOfRunner(label) : undefined;
  return platform && platform in table ? platform : undefined;
}

function has(kind: string, python: string, table: RunnerTable): boolean {
  const isCPython = /^\d/.test(python);
  const [major, minor, patch] = parseVersion(python);
  const patches = table[kind]?.[`${major}.${minor}`];
  if (!isCPython || !patches) return false;
  if (patch === undefined) return true;
  const [first = 0, last = 0] = patches.split('-').map(Number);
  return first <= patch && patch <= last;
}

/**
 * `label` itself if that has the Python, else the nearest runner of its platform that does, or undefined if none does.
 * `label` stays too where the table cannot tell: for another's runner, for PyPy, and for a Python newer than the table.
 */
export function runnerWith(python: string, label: string, table: RunnerTable = TABLE): string | undefined {
  const kind = kindOf(label, table);
  const isKnownPython = Object.keys(table).some((other) => has(other, python, table));
  if (kind === undefined || !isKnownPython || has(kind, python, table)) return label;
  if (!UBUNTU.test(kind)) return undefined;
  const distanceTo = (other: string): number => Math.abs(yearOf(other) - yearOf(kind));
  const nearestFirst = ubuntusLike(kind, table).sort((a, b) => distanceTo(a) - distanceTo(b));
  return nearestFirst.find((other) => has(other, python, table));
}
