// The files that `wheels` and the action's "wheel-artifacts" name.
import { readdirSync, realpathSync } from 'node:fs';
import path from 'node:path';
import type { Source } from '../../project/source.js';
import { displayPath, relativeInside, statOf } from '../../system/paths.js';
import { ConfigError, PackError, type Reporter } from '../../system/problems.js';
import { sha256OfFile } from '../../system/sha256.js';
import { byName, firstFew, quote } from '../../system/text.js';
import { compileWildcard } from '../../system/wildcard.js';
import { advance, spellingSteps, startPatterns, type Step } from '../select/patterns.js';

function wheelsBelow(folder: string, steps: Step[]): string[] {
  const items = readdirSync(folder, { withFileTypes: true }).sort(byName);
  return items.flatMap((item) => {
    const file = path.join(folder, item.name);
    const isFolder = Boolean(statOf(file)?.isDirectory());
    // A link may lead in a circle, so only a pattern that spells its name enters it.
    const usable = isFolder && item.isSymbolicLink() ? spellingSteps(steps) : steps;
    const { matched, below } = advance(usable, item.name, isFolder);
    if (isFolder) return below.length > 0 ? wheelsBelow(file, below) : [];
    if (matched.length === 0 || !item.name.endsWith('.whl')) return [];
    return statOf(file)?.isFile() ? [file] : [];
  });
}

/** An artifact does not keep the folder that its files came from, so only a pattern's last part counts. */
function amongArtifacts(pattern: string, files: string[]): string[] {
  const last = pattern.split('/').at(-1) ?? '';
  const namesFiles = last.endsWith('.whl') || last.endsWith('*');
  const matches = compileWildcard(namesFiles ? last : '*');
  return files.filter((file) => matches(path.basename(file)));
}

function matchesOf(source: Source, pattern: string, index: number): string[] {
  const { basedir, isBare } = source;
  const files = wheelsBelow(basedir, startPatterns([pattern], basedir).below);
  const outside = files.find((file) => relativeInside(realpathSync(basedir), realpathSync(file)) === undefined);
  if (!outside || isBare) return files;
  const message = `${quote(displayPath(outside))} is a link out of the project.`;
  throw new ConfigError({ ...source.locate(['wheels', index]), message });
}

/** Each job of a matrix may have built the same pure wheel. */
async function withoutRepeats(files: string[], reporter: Reporter): Promise<string[]> {
  const firsts = new Map<string, string>();
  for (const file of new Set(files)) {
    const name = path.basename(file);
    const first = firsts.get(name);
    if (first === undefined) firsts.set(name, file);
    else if ((await sha256OfFile(first)) !== (await sha256OfFile(file))) {
      reporter.warn({
        message: `two different wheels are named ${name}. The one that is packed is ${displayPath(first)}.`,
      });
    }
  }
  return [...firsts.values()];
}

/** What follows "matches no wheel in the folder". */
function adviceOnNoMatch(artifactWheels: string[]): string {
  if (artifactWheels.length === 0) {
    return '. Build the wheels first. On GitHub, name their artifacts in "wheel-artifacts".';
  }
  const names = artifactWheels.map((file) => path.basename(file));
  return `, and none of those in the artifacts: ${firstFew(names, 3)}.`;
}

export async function findWheels(source: Source, reporter: Reporter): Promise<string[]> {
  const { artifactWheels = [], settings, basedir } = source;
  if (!settings.wheels) return withoutRepeats(artifactWheels, reporter);
  const found = settings.wheels.flatMap((pattern, index) => {
    const files = [...amongArtifacts(pattern, artifactWheels), ...matchesOf(source, pattern, index)];
    if (files.length > 0) return files;
    const message = `${quote(pattern)} matches no wheel in ${basedir}${adviceOnNoMatch(artifactWheels)}`;
    throw new PackError({ ...source.locate(['wheels', index]), message });
  });
  return withoutRepeats(found, reporter);
}
