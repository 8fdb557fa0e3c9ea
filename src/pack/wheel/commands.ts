// A package's commands, and which of them runs by default.
import path from 'node:path';
import { impliedSettings } from '../../project/applications.js';
import { usualScript } from '../../project/code/programs.js';
import { settingsToRunScript } from '../../project/lacking-settings.js';
import { addThis, type Setting } from '../../project/setting-lines.js';
import type { Exec } from '../../project/settings/schema.js';
import { hasTarget, type Source } from '../../project/source.js';
import { statOf } from '../../system/paths.js';
import { ConfigError } from '../../system/problems.js';
import { normalizeName, quote } from '../../system/text.js';
import { bytesOf, type Entries, type FileEntry } from '../select/entries.js';
import type { Wheel } from './read.js';

export type Commands = Map<string, Exec>;

const SCRIPT = /^[^/]+\.data\/scripts\/([^/]+)$/;
// The first bytes of ELF, of Mach-O for one processor or for several, and of Windows' programs.
const EXECUTABLE = /^(7f454c46|c[ef]faedfe|cafebab[ef]|4d5a)/;
const LIBRARY = /\.(so(\.\d+)*|dylib|dll|pyd)$/i;
const SHEBANG_WITHOUT_PYTHON = /^#!(?!.*python)/;
const NO_PYTHON_FILE = /\.(bat|cmd|exe|pdb|ps1)$/i;
const MAIN_OF_PACKAGE = /^([^/]+)\/__main__\.py$/;

function scriptsIn(entries: Entries): [name: string, entry: FileEntry][] {
  const scripts: [string, FileEntry][] = [];
  for (const entry of entries.values()) {
    const name = SCRIPT.exec(entry.name)?.[1];
    if (name && entry.kind === 'file') scripts.push([name, entry]);
  }
  return scripts;
}

function isInOtherLanguage(name: string, entry: FileEntry): boolean {
  const start = bytesOf(entry).toString('latin1', 0, 200);
  return SHEBANG_WITHOUT_PYTHON.test(start) || NO_PYTHON_FILE.test(name);
}

function isExecutable(entry: FileEntry): boolean {
  return EXECUTABLE.test(bytesOf(entry).toString('hex', 0, 4));
}

/** The native executables among its scripts, named without ".exe". In a wheel for all systems, none can be a command. */
export function programsOf(wheel: Wheel, entries: Entries): Commands {
  const commands: Commands = new Map();
  if (wheel.isPure) return commands;
  const bare = (name: string): string => name.replace(/\.exe$/, '');
  for (const [name, entry] of scriptsIn(entries)) {
    if (isExecutable(entry) && !LIBRARY.test(name)) commands.set(bare(name), { entrypoint: [bare(entry.name)] });
  }
  // An entry point wins over a program of its name.
  for (const name of Object.keys(wheel.scripts)) commands.delete(name);
  return commands;
}

/** Its entry points, its programs, and those of its plain scripts that are Python. */
export function commandsOf(wheel: Wheel, entries: Entries): Commands {
  const commands: Commands = new Map(
    Object.entries(wheel.scripts).map(([name, target]) => [name, { function: target }]),
  );
  for (const [name, entry] of scriptsIn(entries)) {
    if (commands.has(name) || isExecutable(entry) || isInOtherLanguage(name, entry)) continue;
    commands.set(name, { entrypoint: [entry.name] });
  }
  return new Map([...commands, ...programsOf(wheel, entries)]);
}

/** What `python -m` can run, for a package with no commands. */
export function runnableModulesOf(entries: Entries): Commands {
  const commands: Commands = new Map();
  for (const name of entries.keys()) {
    const module = MAIN_OF_PACKAGE.exec(name)?.[1];
    if (module) commands.set(module, { module });
  }
  return commands;
}

function settingsToNameTarget(source: Source, module: string | undefined): Setting[] {
  if (module) return [{ key: ['exec', 'module'], value: module }];
  const script = usualScript(source.basedir);
  return script ? settingsToRunScript(source, script) : [{ key: ['exec', 'function'], value: 'pkg.cli:main' }];
}

function refusal(source: Source, message: string): ConfigError {
  return new ConfigError({ ...source.locate(['exec', 'script']), message });
}

/** The command that the settings' `exec` stands for. Undefined if it names something else to run. */
function commandInSettings(source: Source, commands: Commands): string | undefined {
  const { script, function: target } = source.settings.exec ?? {};
  const names = [...commands.keys()];
  if (script !== undefined) {
    if (commands.has(script)) return script;
    if (statOf(path.resolve(source.basedir, script))) return undefined;
    throw refusal(
      source,
      `${quote(script)} is neither a file nor one of the project's commands (${names.join(', ')}).`,
    );
  }
  if (!target) return undefined;
  return names.find((command) => commands.get(command)?.function === target);
}

/** Undefined if the settings name something else to run, or if the user is to pick among several commands. */
export function defaultCommand(source: Source, name: string, commands: Commands): string | undefined {
  if (hasTarget(source.settings.exec)) return commandInSettings(source, commands);

  const names = [...commands.keys()];
  const namesake = names.find((command) => normalizeName(command) === normalizeName(name));
  if (namesake !== undefined) return namesake;
  const targets = [...commands.values()];
  const isOneProgram = new Set(targets.map((target) => JSON.stringify(target))).size === 1;
  if (isOneProgram) return names[0];
  // The user can pick among commands, but not among modules.
  if (targets.some((target) => !target.module)) return undefined;

  const settings = [...impliedSettings(source), ...settingsToNameTarget(source, names[0])];
  const firstStep = source.isBare ? 'pack the folder and not the wheel, and ' : '';
  const advice = `To say what runs, ${firstStep}${addThis(source.file, settings)}`;
  throw refusal(source, `${name} has no console script. ${advice}`);
}
