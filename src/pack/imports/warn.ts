// Warns of an import that nothing provides, which a smoke test misses if it is behind a button.
import path from 'node:path';
import { optionLine } from '../../formats/requirements/options.js';
import { packageFor } from '../../project/code/package-names.js';
import { displayPath, statOf } from '../../system/paths.js';
import { type Problem, type Reporter, warnOfFirst } from '../../system/problems.js';
import { hostSystem, type System, SYSTEMS } from '../../system/targets.js';
import { firstFew, quote } from '../../system/text.js';
import { indexOptions } from '../lock/index-options.js';
import type { LockedContents } from '../lock/lock-contents.js';
import { pinLine } from '../lock/pins.js';
import { pythonsOf } from '../pyz/metadata.js';
import type { Entries } from '../select/entries.js';
import { heldModules } from './held-modules.js';
import { type NeededImport, neededImports } from './needed-imports.js';

interface ImportJob {
  basedir: string;
  work: string;
  reporter: Reporter;
}

function linesFor(system: System, { lock, requirements }: LockedContents): string[] {
  if (lock) return [...indexOptions(lock.job).map(optionLine), ...lock.pins.map(pinLine)];
  const ownLines = requirements[system].filter(({ option }) => option !== 'requirement' && option !== 'constraint');
  return ownLines.filter(({ isConstraint }) => !isConstraint).map(({ text }) => text);
}

function describe({ name, file }: NeededImport, isCertain: boolean, basedir: string): Problem {
  const known = packageFor(name);
  const fault = isCertain
    ? 'nothing in the pack provides it'
    : 'the pack does not list it. Its dependencies could not be looked into, and one of them may bring it along';
  const remedy = `Add ${known ? quote(known) : 'its package'} to the dependencies, or catch its ImportError.`;
  const onDisk = path.join(basedir, file);
  return {
    file: statOf(onDisk) ? displayPath(onDisk) : file,
    message: `this imports ${quote(name)}, but ${fault}. ${remedy}`,
  };
}

/** `files` are all of the project's that the pack installs. */
export async function warnOfUnprovided(contents: LockedContents, files: Entries, job: ImportJob): Promise<void> {
  const { description } = contents;
  const { basedir, work, reporter } = job;
  const listed = SYSTEMS.flatMap((system) => linesFor(system, contents));
  const suspects = neededImports(files, description, listed);
  if (suspects.length === 0) return;

  const lines = linesFor(hostSystem(), contents);
  let held: Set<string> | undefined = new Set();
  if (lines.length > 0) {
    reporter.debug(`Looking into the dependencies for ${firstFew(suspects.map(({ name }) => name))}`);
    held = await heldModules({ lines, isLocked: description.locked, basedir, range: pythonsOf(description), work });
  }
  // An import that we do not know may come from any of the listed packages.
  const unprovided = suspects.filter(({ name }) => (held ? !held.has(name) : packageFor(name) !== undefined));
  warnOfFirst(
    unprovided.map((item) => describe(item, held !== undefined, basedir)),
    reporter,
  );
}
