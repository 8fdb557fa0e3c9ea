// A package whose wheels were built elsewhere. They take the place of building.
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { ANY_PYTHON, describeRange, fittingMinors, type PythonRange } from '../../formats/versions/python-range.js';
import { pythonRange, type Source } from '../../project/source.js';
import { ConfigError, type Reporter, warnOfFirst } from '../../system/problems.js';
import type { Version } from '../../system/targets.js';
import { count, firstFew } from '../../system/text.js';
import type { OwnWheel, PackageInfo } from '../pyz/metadata.js';
import { addWithParents, bytesOf, type Entries } from '../select/entries.js';
import { contentWarning } from '../select/file-warnings.js';
import { type Commands, commandsOf } from './commands.js';
import { findWheels } from './find-wheels.js';
import { mergeDependencies } from './merge-dependencies.js';
import { completeSource, infoOf, needsOf, type Package } from './package.js';
import { purePackage, unpackWheel } from './pure-package.js';
import { readRelease, type ReleasedWheel } from './release.js';
import { describeSystem, servesMinor } from './tags.js';

const MEMBERS = 'own-wheels';

/** Any Python that one of them admits. */
function requiresPythonOf(wheels: ReleasedWheel[]): string | undefined {
  const declared = [...new Set(wheels.map((wheel) => wheel.requiresPython ?? ''))];
  return declared.includes('') ? undefined : declared.join(' || ');
}

function usableWheels(all: ReleasedWheel[], range: PythonRange, source: Source, reporter: Reporter): ReleasedWheel[] {
  const minors = fittingMinors(range);
  const usable = all.filter(({ tags }) => tags.platforms.length > 0 && minors.some((item) => servesMinor(tags, item)));
  const others = all.filter((wheel) => !usable.includes(wheel)).map(({ file }) => path.basename(file));
  const reason = `the pack is for CPython or PyPy ${describeRange(range)} on a desktop or a server`;
  if (usable.length === 0) {
    const message = `none of the wheels can be used, since ${reason}: ${firstFew(others, 3)}.`;
    throw new ConfigError({ ...source.locate(['wheels']), message });
  }
  if (others.length > 0) reporter.warn({ message: `${firstFew(others, 3)} is left out, since ${reason}.` });
  return usable;
}

/** As in "CPython 3.12", or "CPython 3.9 or later" for the stable ABI. */
function describePythons({ tags }: ReleasedWheel, range: PythonRange): string {
  const titles = tags.pythons.map(({ kind = 'Python', from, to }) => {
    if (from === to) return `${kind} 3.${from}`;
    const [, oldestMinor = 0] = range.minimum;
    const minimum = from > oldestMinor ? [3, from] : range.minimum;
    return `${kind} ${describeRange({ ...range, minimum })}`;
  });
  return [...new Set(titles)].join(' or ');
}

/** The commands that every wheel has. One such as "coverage-3.12" still reaches the users of its own wheel. */
function commonCommands(wheels: ReleasedWheel[]): Commands {
  const [first = [], ...others] = wheels.map((wheel) => commandsOf(wheel, wheel.outline));
  return new Map([...first].filter(([name]) => others.every((commands) => commands.has(name))));
}

function outlineOfAll(wheels: ReleasedWheel[]): Entries {
  const outline: Entries = new Map();
  // In reverse, so that the first wheel's file is the one that stays.
  for (const entry of wheels.toReversed().flatMap((wheel) => [...wheel.outline.values()])) {
    addWithParents(outline, entry);
    // A command that is a program goes by one name on all systems.
    addWithParents(outline, { ...entry, name: entry.name.replace(/(\.data\/scripts\/.*)\.exe$/, '$1') });
  }
  return outline;
}

function describeWheel(wheel: ReleasedWheel, common: PackageInfo, range: PythonRange): OwnWheel {
  const own = infoOf(wheel, wheel.outline, commandsOf(wheel, wheel.outline), common.command);
  return {
    file: path.basename(wheel.file),
    python: describePythons(wheel, range),
    system: describeSystem(wheel.tags),
    package: isDeepStrictEqual(own, common) ? null : own,
  };
}

function wholePackage(given: Source, wheels: ReleasedWheel[], range: PythonRange, reporter: Reporter): Package {
  const wheel = wheels[0] as ReleasedWheel;
  const outline = outlineOfAll(wheels);
  const commands = commonCommands(wheels);
  const files = [...outline.values()].filter((entry) => entry.kind === 'file');
  const warnings = files.map((file) => contentWarning(file.name, bytesOf(file))).filter((item) => item !== undefined);
  warnOfFirst(warnings, reporter);
  // "dependencies" replaces the merged list, so what is inexact in that list does not matter.
  const mergeReporter = given.settings.dependencies ? { ...reporter, warn() {} } : reporter;
  const needs = {
    requiresPython: requiresPythonOf(wheels),
    dependencies: mergeDependencies(wheels, mergeReporter),
    extras: [...new Set(wheels.flatMap((item) => item.field('Provides-Extra')))],
  };
  const { source, command } = completeSource(given, { wheel, files: outline, commands, needs });
  const info = infoOf(wheel, wheel.outline, commands, command);
  const isServed = (minor: Version): boolean => wheels.some(({ tags }) => servesMinor(tags, minor));
  return {
    source: { ...source, servedPythons: fittingMinors(ANY_PYTHON).filter(isServed) },
    entries: new Map(),
    info,
    whole: {
      described: wheels.map((item) => describeWheel(item, info, range)),
      members: wheels.map(({ file }) => ({ name: `${MEMBERS}/${path.basename(file)}`, content: file })),
      outline,
    },
  };
}

function isForAllMachines({ isPure, tags }: ReleasedWheel): boolean {
  return isPure && tags.pythons.some(({ kind, from }) => !kind && from === 0);
}

export async function takeWheels(source: Source, work: string, reporter: Reporter): Promise<Package> {
  const givenFiles = await findWheels(source, reporter);
  const all = await readRelease(givenFiles);
  const range = pythonRange({ ...source, project: { ...source.project, requiresPython: requiresPythonOf(all) } });
  const wheels = usableWheels(all, range, source, reporter);
  const first = wheels[0] as ReleasedWheel;
  reporter.info(`Taking ${count(wheels.length, 'wheel')} of ${first.name} ${first.version}`);
  if (wheels.length > 1 || !isForAllMachines(first)) {
    return { ...wholePackage(source, wheels, range, reporter), givenFiles };
  }
  const entries = await unpackWheel(first, work);
  return { ...purePackage(source, first, entries, needsOf(first)), givenFiles };
}
