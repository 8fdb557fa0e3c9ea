// From a package's wheel to the settings and the description of its pack.
import { escapePattern } from '../../system/wildcard.js';
import { firstNameIn } from '../../project/declared/author.js';
import type { Project } from '../../project/declared/project.js';
import { projectPath } from '../../project/settings/cross-checks.js';
import { applyOverrides, type CompleteSource, type Source } from '../../project/source.js';
import { normalizeName } from '../../system/text.js';
import type { OwnWheel, PackageInfo } from '../pyz/metadata.js';
import type { Member } from '../pyz/write.js';
import type { Entries } from '../select/entries.js';
import { type Commands, defaultCommand, programsOf, runnableModulesOf } from './commands.js';
import type { Wheel } from './read.js';

/** Wheels that travel whole, of which the user's machine unpacks one. */
export interface WholeWheels {
  described: OwnWheel[];
  members: Member[];
  /** The files of all of them. They are looked at while packing, and are not packed themselves. */
  outline: Entries;
}

export interface Package {
  source: CompleteSource;
  /** Its files in the payload. */
  entries: Entries;
  info: PackageInfo;
  /** The wheels that were not built here. */
  givenFiles?: string[];
  whole?: WholeWheels;
}

/** As in "app-1.0.data". */
function dataFolderIn(files: Entries): string | null {
  for (const name of files.keys()) {
    const folder = /^([^/]+\.data)\//.exec(name)?.[1];
    if (folder) return folder;
  }
  return null;
}

/** What a pack says of one wheel that has these files and commands. */
export function infoOf(wheel: Wheel, files: Entries, commands: Commands, command: string): PackageInfo {
  const isCommand = (name: string): boolean => commands.has(name);
  return {
    name: normalizeName(wheel.name ?? ''),
    version: wheel.version ?? '0',
    command,
    commands: [...commands.keys()].sort(),
    scripts: Object.fromEntries(Object.entries(wheel.scripts).filter(([name]) => isCommand(name))),
    gui: wheel.guiScripts.filter(isCommand),
    programs: [...programsOf(wheel, files).keys()].filter(isCommand),
    data: dataFolderIn(files),
  };
}

export type Needs = Pick<Project, 'requiresPython' | 'dependencies' | 'extras'>;

export function needsOf(wheel: Wheel, dependencies = wheel.field('Requires-Dist')): Needs {
  return { requiresPython: wheel.requiresPython, dependencies, extras: wheel.field('Provides-Extra') };
}

/** The scripts and requirements files that the settings name for any system, as paths in the project. */
function filesNamedIn(settings: Source['settings'], basedir: string): string[] {
  const named: string[] = [];
  for (const section of [settings, ...Object.values(settings.platforms ?? {})]) {
    if (section?.exec?.script !== undefined) named.push(section.exec.script);
    if (section?.requirements) named.push(...section.requirements);
  }
  return named.map((name) => projectPath(basedir, name) ?? name);
}

/** Takes from the wheel whatever the settings leave open. */
export function completeSource(
  source: Source,
  { wheel, files, commands, needs }: { wheel: Wheel; files: Entries; commands: Commands; needs: Needs },
): { source: CompleteSource; command: string } {
  const name = wheel.name ?? '';
  const choices = commands.size > 0 ? commands : runnableModulesOf(files);
  const command = defaultCommand(source, name, choices);
  const overrides = { ...source.settings };
  if (command !== undefined) overrides.exec = { ...overrides.exec, script: undefined, ...choices.get(command) };

  // Beside the wheel go only the files that the settings name.
  const alsoNeeded = filesNamedIn(overrides, source.basedir).filter((file) => !files.has(file));
  overrides.include = [...(overrides.include ?? []), ...alsoNeeded.map(escapePattern)];

  const settings = applyOverrides({ name, exec: { cwd: 'caller' } }, overrides);
  const author = firstNameIn(wheel.field('Author')[0]) ?? firstNameIn(wheel.field('Author-email')[0]);
  const project = { ...source.project, name, version: wheel.version, author, ...needs };
  return { source: { ...source, settings, project }, command: command ?? '' };
}
