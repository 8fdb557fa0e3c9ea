// Whether a folder declares something that a pyempaq.yaml would hide. Such a folder never gets one from `init`.
import path from 'node:path';
import { textsAt, valueAt } from '../formats/documents/document.js';
import { readPythonSource } from '../formats/documents/python-code.js';
import { readToml } from '../formats/documents/toml-document.js';
import { isConfigured } from '../project/applications.js';
import { usualScript } from '../project/code/programs.js';
import { linesWithExtras } from '../project/declared/lines.js';
import type { Project } from '../project/declared/project.js';
import { readProject } from '../project/declared/read.js';
import { installRequiresIn } from '../project/declared/setup-script.js';
import { likelyPrograms } from '../project/from-pyinstaller.js';
import { inlineTablesOf, REQUIREMENTS } from '../project/incomplete.js';
import { findFrozenBuild } from '../project/pyinstaller/find.js';
import { readDescription } from '../project/pyproject.js';
import { loadBareWheels } from '../project/wheel-source.js';
import { statOf } from '../system/paths.js';
import { UserError } from '../system/problems.js';

function saysSomething(project: Project): boolean {
  const { dependencies, members, indexes, constraints, overrides, excludes, origins } = project;
  const lists = [dependencies, members, indexes, constraints, overrides, excludes, [...origins]];
  return Boolean(project.name ?? project.version ?? project.requiresPython) || lists.some((list) => list.length > 0);
}

function hasTables(folder: string): boolean {
  const { kind, document, project } = readDescription(path.join(folder, 'pyproject.toml'));
  const requirements = path.join(folder, REQUIREMENTS);
  const locksRequirements =
    statOf(requirements) && project.lockFiles.some(({ goesWith }) => goesWith.includes(requirements));
  const hasPipfile = path.basename(project.file) === 'Pipfile';
  return (
    kind === 'package' || isConfigured(document) || hasPipfile || Boolean(locksRequirements) || saysSomething(project)
  );
}

/** What a package lists without being built, less its extras. */
export function dependenciesDeclaredIn(folder: string): string[] {
  const file = path.join(folder, 'pyproject.toml');
  try {
    const { dependencies } = readProject('application', file, readToml(file));
    return linesWithExtras('', dependencies.length > 0 ? dependencies : installRequiresIn(folder), []);
  } catch (error) {
    if (error instanceof UserError) return []; // Its backend has named the fault.
    throw error;
  }
}

/** The source that needs no pyempaq.yaml: the folder itself, or its program if that has inline metadata. */
export function selfDescribingSource(folder: string): string | undefined {
  if (loadBareWheels(folder) || hasTables(folder)) return folder;
  const [likeliest] = likelyPrograms(folder, findFrozenBuild(folder));
  if (likeliest?.key !== 'script') return undefined;
  const file = path.join(folder, likeliest.value);
  if (!/^# \/\/\/ script\s*$/m.test(readPythonSource(file))) return undefined;
  if (!usualScript(folder)) return file;
  // A folder with a main.py packs by itself, and the block is needed only for what it installs or sets.
  const tables = inlineTablesOf(file);
  const isNeeded = textsAt(tables, 'dependencies').length > 0 || valueAt(tables, ['tool', 'pyempaq']) !== undefined;
  return isNeeded && !statOf(path.join(folder, REQUIREMENTS)) ? file : folder;
}
