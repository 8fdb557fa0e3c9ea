// Building wheels with pip, from a folder, a repository or a source distribution.
import { mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeRange, fits, type PythonRange } from '../../formats/versions/python-range.js';
import { pythonsToBuildWith } from '../../project/build-python.js';
import { usualScript } from '../../project/code/programs.js';
import type { Source } from '../../project/source.js';
import { openToolbox, runPip, type Toolbox, toolFailure } from '../../python-tools/toolbox.js';
import { displayPath, relativeInside } from '../../system/paths.js';
import type { Reporter } from '../../system/problems.js';
import type { Version } from '../../system/targets.js';
import { copyForBuild, nameBackend } from './build-copy.js';
import { readWheel, type Wheel } from './read.js';

// The date is the first day of 1980, the earliest that a zip can hold.
const STABLE_BUILD = { SOURCE_DATE_EPOCH: '315532800', PYTHONHASHSEED: '0' };
const BUILD = ['wheel', '--no-deps', '--ignore-requires-python', '--use-pep517'];
const FILE_URL_OF_REQUIREMENT = /(?<=@ ?)file:\/\/\/[^\s#]+/;

/** How PDM writes a dependency on a path in the project. Every other spelling is turned into this one. */
export const PROJECT_ROOT_URL = 'file:///${PROJECT_ROOT}/';

interface BuiltWheel extends Wheel {
  dependencies: string[];
}

async function runBuild(toolbox: Toolbox, what: string[], work: string, cwd: string) {
  const folder = mkdtempSync(path.join(work, 'wheel-'));
  const result = await runPip(toolbox, [...BUILD, '--wheel-dir', folder, ...what], { cwd, env: STABLE_BUILD });
  return { result, file: path.join(folder, readdirSync(folder)[0] ?? '') };
}

/** A backend makes the paths of local dependencies absolute, and they then lead into the copy. */
function rerooted(line: string, copy: string, work: string): string {
  return line.replace(FILE_URL_OF_REQUIREMENT, (url) => {
    const file = fileURLToPath(url);
    const relative = path.relative(copy, file).split(path.sep).join('/');
    return relativeInside(work, file) === undefined ? url : PROJECT_ROOT_URL + encodeURI(relative);
  });
}

/** What follows "the build backend failed". It may be empty. */
function adviceOnFailure(basedir: string, python: Version, range: PythonRange): string {
  if (!fits(python, range)) {
    return ` under Python ${python.join('.')}. The project needs ${describeRange(range)}, so put one on PATH`;
  }
  if (usualScript(basedir))
    return '. If this application is no package, "pyempaq init" shows how to pack it as it lies';
  return '';
}

/** Builds a copy of `basedir`, less the names in `leftOut`. `file` is the project's configuration. */
export async function buildFolder(
  { file, basedir, project, settings }: Omit<Source, 'locate'>,
  work: string,
  reporter: Reporter,
  leftOut = new Set<string>(),
): Promise<BuiltWheel> {
  const range = pythonsToBuildWith(project, settings);
  const toolbox = await openToolbox(`building ${displayPath(file)}`, range);
  reporter.info(`Building the wheel of ${displayPath(file)}`);
  const copy = await copyForBuild(basedir, mkdtempSync(path.join(work, 'build-')), leftOut);
  nameBackend(copy, project);
  const { result, file: built } = await runBuild(toolbox, [copy], work, work);
  reporter.debug(result.output);
  if (!result.ok) {
    const advice = adviceOnFailure(basedir, toolbox.version, range);
    throw toolFailure(`the build backend of ${displayPath(file)} failed${advice}`, result);
  }
  const wheel = await readWheel(built);
  return { ...wheel, dependencies: wheel.field('Requires-Dist').map((line) => rerooted(line, copy, work)) };
}

/** `lines` are those of a requirements file that names one package. */
export async function buildRequirement(
  name: string,
  lines: string[],
  { toolbox, work, basedir }: { toolbox: Toolbox; work: string; basedir: string },
): Promise<Wheel> {
  const listing = path.join(work, `${name}.txt`);
  writeFileSync(listing, lines.join('\n'));
  const { result, file } = await runBuild(toolbox, ['-r', listing], work, basedir);
  if (!result.ok) throw toolFailure(`cannot build a wheel of ${name}`, result);
  return readWheel(file);
}
