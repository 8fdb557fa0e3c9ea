// A package's commands, and which of them runs by default.
import path from 'node:path';
import type { Exec } from '../config/schema.js';
import { ConfigError } from '../problems.js';
import { bytesOf, type Entries } from '../select/entries.js';
import { usualScript } from '../source/programs.js';
import { hasTarget, type Source } from '../source/source.js';
import { statOf } from '../system/paths.js';
import { normalizeName, quote } from '../text.js';
import type { Wheel } from './read.js';

export type Commands = Map<string, Exec>;

/** Its entry points, and those of its plain scripts that are Python. */
export function commandsOf(wheel: Wheel, entries: Entries): Commands {
  const commands: Commands = new Map(
    Object.entries(wheel.scripts).map(([name, target]) => [name, { function: target }]),
  );
  for (const entry of entries.values()) {
    const name = /^[^/]+\.data\/scripts\/([^/]+)$/.exec(entry.name)?.[1];
    if (!name || entry.kind !== 'file' || commands.has(name)) continue;
    const isOtherLanguage =
      /^#!(?!.*python)/.test(bytesOf(entry).toString('latin1', 0, 200)) || /\.(bat|cmd|exe|ps1)$/i.test(name);
    if (!isOtherLanguage) commands.set(name, { entrypoint: [entry.name] });
  }
  return commands;
}

/** What `python -m` can run, for a package with no commands. */
export function runnableModulesOf(entries: Entries): Commands {
  const modules = [...entries.keys()].flatMap((name) => /^([^/]+)\/__main__\.py$/.exec(name)?.[1] ?? []);
  return new Map(modules.map((module) => [module, { module }]));
}

/** Undefined if the settings name something else to run, or if the user is to pick among several commands. */
export function defaultCommand(source: Source, name: string, commands: Commands): string | undefined {
  const { exec } = source.settings;
  const names = [...commands.keys()];
  const refuse = (message: string): never => {
    throw new ConfigError({ ...source.locate(['exec', 'script']), message });
  };
  if (exec?.script !== undefined) {
    if (commands.has(exec.script)) return exec.script;
    if (statOf(path.resolve(source.basedir, exec.script))) return undefined;
    refuse(`${quote(exec.script)} is neither a file nor one of the project's commands (${names.join(', ')}).`);
  }
  if (hasTarget(exec))
    return names.find((command) => exec?.function && commands.get(command)?.function === exec.function);

  const targets = [...commands.values()];
  const isOneProgram = new Set(targets.map((target) => JSON.stringify(target))).size === 1;
  const chosen =
    names.find((command) => normalizeName(command) === normalizeName(name)) ?? (isOneProgram ? names[0] : undefined);
  if (chosen !== undefined || targets.some((target) => !target.module)) return chosen;
  const script = usualScript(source.basedir);
  const example = names[0]
    ? `module = ${quote(names[0])}`
    : script
      ? `script = ${quote(script)}`
      : 'function = "pkg.cli:main"';
  return refuse(
    `${name} has no console script. Say what to run in pyproject.toml:\n  [tool.pyempaq.exec]\n  ${example}`,
  );
}
