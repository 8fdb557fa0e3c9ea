import { createWriteStream, mkdirSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { declaredPythons } from '../config/build-python.js';
import { projectPath } from '../config/cross-checks.js';
import { applyOverrides, hasTarget, type Project, type Source } from '../config/project.js';
import { describeRange, fits } from '../config/python-range.js';
import { escapePattern, restrictionsFrom } from '../config/python-sources.js';
import type { Exec } from '../config/schema.js';
import { ConfigError, PackError, type Reporter } from '../problems.js';
import { openToolbox, runPip, toolFailure } from '../python/toolbox.js';
import type { PackageInfo } from '../pyz/metadata.js';
import type { Entries } from '../select/entries.js';
import { displayPath, statOf } from '../system/paths.js';
import { quote } from '../text.js';
import { copyForBuild } from './build-copy.js';
import { normalizeName, readWheel, type Wheel } from './read.js';

const STABLE_BUILD = { SOURCE_DATE_EPOCH: '315532800', PYTHONHASHSEED: '0' };

export interface BuiltPackage {
  project: Project;
  entries: Entries;
  info: PackageInfo;
}

async function buildWheel(source: Source, work: string, reporter: Reporter): Promise<string> {
  const range = declaredPythons(source.file);
  const toolbox = await openToolbox(`building ${displayPath(source.file)}`, range);
  reporter.info(`Building the wheel of ${displayPath(source.file)}`);
  const copy = await copyForBuild(source.basedir, work);
  const wheels = path.join(work, 'wheel');
  const args = ['wheel', '--no-deps', '--ignore-requires-python', '--use-pep517', '--wheel-dir', wheels, copy];
  const result = await runPip(toolbox, args, { cwd: work, env: STABLE_BUILD });
  reporter.debug(result.output);
  if (!result.ok) {
    const misfit = ` under Python ${toolbox.version.join('.')}. The project needs ${describeRange(range)}, so put one on PATH`;
    throw toolFailure(
      `the build backend of ${displayPath(source.file)} failed${fits(toolbox.version, range) ? '' : misfit}`,
      result,
    );
  }
  return path.join(wheels, readdirSync(wheels)[0] ?? '');
}

/** The wheel's files as an installer would lay them out. Its own dates and order do not reach the pack. */
async function unpackWheel(wheel: Wheel, folder: string): Promise<Entries> {
  const entries: Entries = new Map();
  mkdirSync(folder);
  for (const [index, item] of wheel.items.entries()) {
    if (item.name.endsWith('/')) continue;
    const name = item.name.replace(/^[^/]+\.data\/(purelib|platlib)\//, '');
    if (/^\/|(^|\/)\.\.\//.test(name)) throw new PackError(`the wheel holds ${quote(name)}, which reaches outside it.`);
    const content = path.join(folder, String(index));
    await pipeline(await item.open(), createWriteStream(content));
    entries.set(name, { kind: 'file', name, content, size: item.size, executable: (item.mode & 0o100) !== 0 });
  }
  return entries;
}

function chooseCommand(source: Source, name: string, commands: Map<string, Exec>): string | undefined {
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
  const chosen =
    names.length === 1 ? names[0] : names.find((command) => normalizeName(command) === normalizeName(name));
  if (chosen !== undefined) return chosen;
  const [problem, example] = names[0]
    ? [`has several commands: ${names.join(', ')}. Choose one`, `script = ${quote(names[0])}`]
    : ['has no console script. Say what to run', 'function = "pkg.cli:main"'];
  return refuse(`${name} ${problem} in pyproject.toml:\n  [tool.pyempaq.exec]\n  ${example}`);
}

function commandsOf(wheel: Wheel, entries: Entries): Map<string, Exec> {
  const commands = new Map<string, Exec>(
    Object.entries(wheel.scripts).map(([name, target]) => [name, { function: target }]),
  );
  const matching = (pattern: RegExp): string[][] => [...entries.keys()].map((name) => pattern.exec(name) ?? []);
  for (const [file, name] of matching(/^[^/]+\.data\/scripts\/([^/]+)$/)) {
    if (file && name && !commands.has(name)) commands.set(name, { entrypoint: [file] });
  }
  if (commands.size > 0) return commands;
  return new Map(matching(/^([^/]+)\/__main__\.py$/).flatMap(([, module]) => (module ? [[module, { module }]] : [])));
}

function dependenciesOf(wheel: Wheel): string[] {
  const dependencies = wheel.field('Requires-Dist').filter((line) => !/;.*\bextra\s*==/.test(line));
  const local = dependencies.find((line) => /@\s*file:/.test(line));
  if (local) {
    throw new PackError(
      `the dependency ${quote(local.split(/[\s@]/)[0] ?? '')} is a path on this machine. Publish it, or put its wheel ` +
        'in the project and list that under "include" and "dependencies" in [tool.pyempaq].',
    );
  }
  return dependencies;
}

/** Builds with the project's own backend, and takes from the wheel whatever the settings leave open. */
export async function buildPackage(source: Source, work: string, reporter: Reporter): Promise<BuiltPackage> {
  const file = await buildWheel(source, work, reporter);
  const wheel = await readWheel(file);
  const name = wheel.field('Name')[0] ?? '';
  if (!wheel.isPure) {
    throw new PackError(
      `${name} is not pure Python: its wheel, ${path.basename(file)}, would run on one platform only. ` +
        'Publish its wheels, then pack a pyempaq.yaml that lists it under "dependencies" ("bundle: true" puts them inside).',
    );
  }
  const entries = await unpackWheel(wheel, path.join(work, 'unpacked'));
  const commands = commandsOf(wheel, entries);
  const command = chooseCommand(source, name, commands);
  const overrides = { ...source.settings };
  if (command !== undefined) overrides.exec = { ...overrides.exec, script: undefined, ...commands.get(command) };

  // Beside the wheel go only the files that the settings name.
  const sections = [overrides, ...Object.values(overrides.platforms ?? {})];
  const named = sections.flatMap((section) => [section?.exec?.script ?? [], section?.requirements ?? []].flat());
  const alsoNeeded = named
    .map((item) => projectPath(source.basedir, item) ?? item)
    .filter((item) => !entries.has(item));
  overrides.include = [...(overrides.include ?? []), ...alsoNeeded.map(escapePattern)];

  const settings = applyOverrides(
    {
      name,
      exec: { cwd: 'caller' },
      dependencies: overrides.dependencies ?? dependenciesOf(wheel),
      'unpack-restrictions': restrictionsFrom(wheel.field('Requires-Python')[0]),
    },
    overrides,
  );
  const data = [...entries.keys()].map((item) => /^([^/]+\.data)\//.exec(item)?.[1]).find(Boolean) ?? null;
  return {
    project: { ...source, settings },
    entries,
    info: { command: command ?? settings.name, scripts: wheel.scripts, gui: wheel.guiScripts, data },
  };
}
