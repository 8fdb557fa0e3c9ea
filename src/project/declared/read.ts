// Asks each tool what a project says, and gives one value. No later step opens the project's files for that again.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { type ConfigDocument, valueAt } from '../../formats/documents/document.js';
import { decodeText } from '../../formats/documents/read-text.js';
import { readToml } from '../../formats/documents/toml-document.js';
import { statOf } from '../../system/paths.js';
import { messageOf } from '../../system/problems.js';
import { pdm } from './pdm.js';
import { pep621 } from './pep621.js';
import { pipenv } from './pipenv.js';
import { poetry } from './poetry.js';
import { emptyProject, type LockFile, type Project } from './project.js';
import { pylock } from './pylock.js';
import { script } from './script.js';
import { setuptools } from './setuptools.js';
import type { Kind, PossibleLock, Tables, Tool } from './tool.js';
import { findWorkspace } from './uv-workspace.js';
import { uv } from './uv.js';

// Where two of them say the same thing, or have a lock file each, the earlier one counts.
const TOOLS: Tool[] = [pep621, script, uv, poetry, pdm, pipenv, setuptools, pylock];
const MAX_LOCK_BYTES = 64 * 1024 * 1024;

/** Whether a project is built into a wheel. `hasScript` says that there is one to run as it lies. */
export function isPackage({ data }: ConfigDocument, folder: string, hasScript: boolean): boolean {
  const verdicts = TOOLS.map((tool) => tool.isPackage?.(data, folder));
  if (verdicts.includes(false)) return false;
  if (verdicts.includes(true)) return true;
  return valueAt(data, ['project']) !== undefined && statOf(path.join(folder, 'src')) !== undefined && !hasScript;
}

/** `file` is the script, or the folder's pyproject.toml. */
function tablesOf(kind: Kind, file: string, document: ConfigDocument): Tables {
  const folder = path.dirname(file);
  const alone = { root: folder, data: document.data, members: new Map<string, string>() };
  return { kind, file, folder, document, workspace: kind === 'script' ? alone : findWorkspace(folder, document.data) };
}

function merge(known: Project, more: Partial<Project>): Project {
  return {
    file: more.file ?? known.file,
    name: known.name ?? more.name,
    version: known.version ?? more.version,
    author: known.author ?? more.author,
    requiresPython: known.requiresPython ?? more.requiresPython,
    dependencies: more.dependencies ?? known.dependencies,
    extras: more.extras ?? known.extras,
    functions: [...known.functions, ...(more.functions ?? [])],
    origins: new Map([...(more.origins ?? []), ...known.origins]),
    indexes: [...known.indexes, ...(more.indexes ?? [])],
    constraints: [...known.constraints, ...(more.constraints ?? [])],
    overrides: [...known.overrides, ...(more.overrides ?? [])],
    excludes: [...known.excludes, ...(more.excludes ?? [])],
    unfollowed: [...known.unfollowed, ...(more.unfollowed ?? [])],
    lockFiles: known.lockFiles,
    backend: known.backend ?? more.backend,
    impliedBuildSystem: known.impliedBuildSystem ?? more.impliedBuildSystem,
    takesVersionFromTags: known.takesVersionFromTags ?? more.takesVersionFromTags,
    generatedFiles: known.generatedFiles ?? more.generatedFiles,
    members: [...known.members, ...(more.members ?? [])],
    warnings: [...known.warnings, ...(more.warnings ?? [])],
  };
}

function readTables(tables: Tables): Project {
  let project = emptyProject(tables.file);
  for (const tool of TOOLS) project = merge(project, tool.read?.(tables, project) ?? {});
  return project;
}

function readLock({ parse, ...lock }: PossibleLock): LockFile {
  try {
    const size = statOf(lock.file)?.size ?? 0;
    if (size > MAX_LOCK_BYTES) throw new Error('it is over 64 MiB');
    const text = decodeText(readFileSync(lock.file), path.basename(lock.file));
    return { ...lock, packages: parse(text) };
  } catch (error) {
    return { ...lock, packages: [], whyUnreadable: messageOf(error).split('\n')[0] };
  }
}

function readLocks(tables: Tables): LockFile[] {
  // What else lies beside a script belongs to some other project.
  const tools = tables.kind === 'script' ? [uv] : TOOLS;
  const possible = tools.map((tool) => tool.lock?.(tables)).filter((lock) => lock !== undefined);
  return possible.filter(({ file }) => statOf(file)?.isFile()).map(readLock);
}

/** `document` holds the tables of `file`, which is a script, or a pyproject.toml that need not exist. */
export function readProject(kind: Kind, file: string, document: ConfigDocument): Project {
  const tables = tablesOf(kind, file, document);
  return { ...readTables(tables), lockFiles: readLocks(tables) };
}

function packageTables(folder: string): Tables {
  const file = path.join(folder, 'pyproject.toml');
  return tablesOf('package', file, readToml(file));
}

/** A package that the project depends on. Its own lock file has no say. */
export function readLibrary(folder: string): Project {
  return readTables(packageTables(folder));
}

/** For a project whose tables stand in another file: the sources and rules in its pyproject.toml hold as well. */
export function withOriginsOfFolder(project: Project, folder: string): Project {
  const { origins, indexes, constraints, overrides, excludes, unfollowed } = readLibrary(folder);
  return merge(project, { origins, indexes, constraints, overrides, excludes, unfollowed });
}

/** For a folder whose tables are not used. */
export function readLockFilesIn(folder: string): LockFile[] {
  return readLocks(packageTables(folder));
}
