// One list of dependencies for wheels whose lists differ, as when setup.py asks which system it builds on.
import { withMarkers } from '../../project/declared/lines.js';
import type { Reporter } from '../../system/problems.js';
import { firstFew, quote } from '../../system/text.js';
import type { ReleasedWheel } from './release.js';
import type { PlatformTag, PythonTag } from './tags.js';

type Machine = PlatformTag & PythonTag;

/** Something by which a marker can tell machines apart. */
interface Trait {
  conditions(machine: Machine): string[];
  overlap(a: Machine, b: Machine): boolean;
}

function byVariable(variable: string, valueOf: (machine: Machine) => string | undefined): Trait {
  return {
    conditions: (machine) => (valueOf(machine) ? [`${variable} == "${valueOf(machine)}"`] : []),
    overlap: (a, b) => !valueOf(a) || !valueOf(b) || valueOf(a) === valueOf(b),
  };
}

const SYSTEM = byVariable('sys_platform', ({ system }) => system);
const PROCESSOR = byVariable('platform_machine', ({ machine }) => machine);
const KIND = byVariable('platform_python_implementation', ({ kind }) => kind?.replace('free-threaded ', ''));
const VERSION: Trait = {
  conditions({ from, to }) {
    if (from === to) return [`python_version == "3.${from}"`];
    return from > 0 ? [`python_version >= "3.${from}"`] : [];
  },
  overlap: (a, b) => a.from <= b.to && b.from <= a.to,
};
const EVERY_TRAIT = [SYSTEM, PROCESSOR, KIND, VERSION];
// The first of these that tells the wheels apart gives the marker, so that it stays short.
const TRAIT_SETS = [[SYSTEM], [VERSION], [KIND], [SYSTEM, PROCESSOR], [SYSTEM, VERSION], [KIND, VERSION], EVERY_TRAIT];

function machinesOf({ tags }: ReleasedWheel): Machine[] {
  return tags.platforms.flatMap((platform) => tags.pythons.map((python) => ({ ...platform, ...python })));
}

/** Undefined if it would hold everywhere. */
function markerFor(machines: Machine[], traits: Trait[]): string | undefined {
  const alternatives = machines.map((machine) => traits.flatMap((trait) => trait.conditions(machine)).join(' and '));
  return alternatives.includes('') ? undefined : [...new Set(alternatives)].join(' or ');
}

/** The first set of traits in which each machine in `some` differs from each in `others`. */
function traitsThatTellApart(some: Machine[], others: Machine[]): Trait[] | undefined {
  const differ = (a: Machine, b: Machine, traits: Trait[]): boolean => traits.some((trait) => !trait.overlap(a, b));
  return TRAIT_SETS.find((traits) => some.every((a) => others.every((b) => differ(a, b, traits))));
}

/** A line that only some wheels have gets a marker for their machines. */
export function mergeDependencies(wheels: ReleasedWheel[], reporter: Reporter): string[] {
  const linesOf = (wheel: ReleasedWheel): string[] => wheel.field('Requires-Dist');
  const merged: string[] = [];
  const inexact: string[] = [];
  for (const line of new Set(wheels.flatMap(linesOf))) {
    const having = wheels.filter((wheel) => linesOf(wheel).includes(line)).flatMap(machinesOf);
    const lacking = wheels.filter((wheel) => !linesOf(wheel).includes(line)).flatMap(machinesOf);
    if (lacking.length === 0) {
      merged.push(line);
      continue;
    }
    const traits = traitsThatTellApart(having, lacking);
    if (!traits) inexact.push(line);
    const marker = markerFor(having, traits ?? EVERY_TRAIT);
    merged.push(withMarkers(line, [marker]));
  }
  if (inexact.length > 0) {
    const lines = firstFew(inexact.map(quote));
    const message = `only some wheels require ${lines}, and no marker tells their machines from all others, so those get it too. To say otherwise, list "dependencies".`;
    reporter.warn({ message });
  }
  return merged;
}
