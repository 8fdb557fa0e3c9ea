import { createWriteStream, mkdirSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { projectPath } from '../config/cross-checks.js';
import { PackError, type Reporter } from '../problems.js';
import type { PackageInfo } from '../pyz/metadata.js';
import type { Entries } from '../select/entries.js';
import type { GitView } from '../select/git-view.js';
import { escapePattern } from '../source/applications.js';
import { applyOverrides, type CompleteSource, type Source } from '../source/source.js';
import { normalizeName, quote } from '../text.js';
import { buildFolder } from './build.js';
import { commandsOf, defaultCommand, runnableModulesOf } from './commands.js';
import { warnOfDifferences } from './omissions.js';
import { withoutLocalPaths } from './portable.js';
import type { Wheel } from './read.js';

export interface BuiltPackage {
  source: CompleteSource;
  entries: Entries;
  info: PackageInfo;
}

/** The wheel's files as an installer would lay them out. Its own dates and order do not reach the pack. */
async function unpackWheel(wheel: Wheel, folder: string): Promise<Entries> {
  const entries: Entries = new Map();
  const replaced = await withoutLocalPaths(wheel);
  mkdirSync(folder);
  for (const [index, item] of wheel.items.entries()) {
    if (item.name.endsWith('/')) continue;
    const name = item.name.replace(/^[^/]+\.data\/(purelib|platlib)\//, '');
    if (/^\/|(^|\/)\.\.\//.test(name)) throw new PackError(`the wheel holds ${quote(name)}, which reaches outside it.`);
    const content = replaced.get(item.name) ?? path.join(folder, String(index));
    if (typeof content === 'string') await pipeline(await item.open(), createWriteStream(content));
    const size = typeof content === 'string' ? item.size : content.length;
    entries.set(name, { kind: 'file', name, content, size, executable: (item.mode & 0o100) !== 0 });
  }
  return entries;
}

/** Builds with the project's own backend, and takes from the wheel whatever the settings leave open. */
export async function buildPackage(
  source: Source,
  git: GitView,
  work: string,
  reporter: Reporter,
): Promise<BuiltPackage> {
  const spelled = new Set(source.settings.include?.map((name) => projectPath(source.basedir, name)));
  const leftOut = source.settings.gitignore ? [...git.ignored].filter((name) => !spelled.has(name)) : [];
  const wheel = await buildFolder(source, work, reporter, new Set(leftOut));
  const name = wheel.field('Name')[0] ?? '';
  if (!wheel.isPure) {
    throw new PackError(
      `${name} is not pure Python: its wheel, ${path.basename(wheel.file)}, would run on one platform only. ` +
        'Publish its wheels, then pack a pyempaq.yaml that lists it under "dependencies" ("bundle: true" puts them inside).',
    );
  }
  const entries = await unpackWheel(wheel, path.join(work, 'unpacked'));
  warnOfDifferences(source, git, entries, reporter);
  const commands = commandsOf(wheel, entries);
  const choices = commands.size > 0 ? commands : runnableModulesOf(entries);
  const command = defaultCommand(source, name, choices);
  const overrides = { ...source.settings };
  if (command !== undefined) overrides.exec = { ...overrides.exec, script: undefined, ...choices.get(command) };

  // Beside the wheel go only the files that the settings name.
  const sections = [overrides, ...Object.values(overrides.platforms ?? {})];
  const named = sections.flatMap((section) => [section?.exec?.script ?? [], section?.requirements ?? []].flat());
  const alsoNeeded = named
    .map((item) => projectPath(source.basedir, item) ?? item)
    .filter((item) => !entries.has(item));
  overrides.include = [...(overrides.include ?? []), ...alsoNeeded.map(escapePattern)];

  const settings = applyOverrides({ name, exec: { cwd: 'caller' } }, overrides);
  const project = {
    ...source.project,
    name,
    version: wheel.field('Version')[0],
    requiresPython: wheel.field('Requires-Python')[0],
    dependencies: wheel.dependencies,
    extras: wheel.field('Provides-Extra'),
  };
  const data = [...entries.keys()].map((item) => /^([^/]+\.data)\//.exec(item)?.[1]).find(Boolean) ?? null;
  return {
    source: { ...source, settings, project },
    entries,
    info: {
      name: normalizeName(name),
      version: project.version ?? '0',
      command: command ?? '',
      commands: [...commands.keys()].sort(),
      scripts: wheel.scripts,
      gui: wheel.guiScripts,
      data,
    },
  };
}
