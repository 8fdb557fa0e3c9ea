import {
  copyFileSync,
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { readConfigText } from '../../formats/documents/read-text.js';
import type { Project } from '../../project/declared/project.js';
import { git, nulSeparated } from '../../system/git.js';
import { toolRoot } from '../../system/installation.js';
import { relativeInside, statOf } from '../../system/paths.js';

const NEVER_COPIED = new Set(['.git', '__pycache__', '.tox', '.nox']);
// On Windows, Node gives a copy's filter paths that start with \\?\.
const LONG_PATH_PREFIX = /^\\\\\?\\/;

function isLeftOutFolder(folder: string, project: string, tool: string): boolean {
  if (NEVER_COPIED.has(path.basename(folder)) || folder === tool) return true;
  // Deeper down, a folder of that name may be package data.
  if (folder === path.join(project, 'node_modules')) return true;
  // setuptools would put the leftovers of an earlier build into the new wheel.
  const isOldBuild =
    folder === path.join(project, 'build') && readdirSync(folder).some((name) => /^(lib|bdist\.)/.test(name));
  const isVirtualenv = existsSync(path.join(folder, 'pyvenv.cfg'));
  return isOldBuild || isVirtualenv;
}

/** `tool` is the folder of pyempaq itself, which may lie in the project. */
function isBuildInput(file: string, project: string, tool: string): boolean {
  const stats = lstatSync(file);
  if (file === project) return true;
  if (stats.isDirectory()) return !isLeftOutFolder(file, project, tool);
  if (path.basename(file) === '.git') return false;
  return stats.isFile() || stats.isSymbolicLink();
}

async function isInRepository(project: string): Promise<boolean> {
  const tracked = await git(project, 'ls-files', '.');
  if (tracked === undefined) return false;
  // An untracked folder is no part of a repository around it, but a repository may have no commit yet.
  return tracked !== '' || statOf(path.join(project, '.git')) !== undefined;
}

/** Makes `copy` an unregistered linked worktree: git sees the history and tags, and writes nothing to them. */
async function mirrorRepository(project: string, copy: string): Promise<string> {
  if (!(await isInRepository(project))) return copy;
  const answer = (await git(project, 'rev-parse', '--show-toplevel', '--absolute-git-dir', '--git-common-dir')) ?? '';
  const [root = '', gitDir = '', commonDir = ''] = answer.trim().split('\n');
  const prefix = relativeInside(realpathSync.native(root), project) ?? '';
  mkdirSync(path.join(copy, '.git'), { recursive: true });
  for (const name of ['HEAD', 'index'].filter((item) => statOf(path.join(gitDir, item)))) {
    copyFileSync(path.join(gitDir, name), path.join(copy, '.git', name));
  }
  writeFileSync(path.join(copy, '.git', 'commondir'), path.resolve(project, commonDir));

  // The rest of a monorepo: builds read ../README.md, and a missing file would make the version "dirty".
  for (const name of nulSeparated(await git(root, 'ls-files', '-z'))) {
    const file = path.join(root, name);
    if (prefix && !name.startsWith(`${prefix}/`) && statOf(file)) {
      // With no filter, some releases of Node on Windows copy nothing from a path that has accents.
      cpSync(file, path.join(copy, name), { recursive: true, verbatimSymlinks: true, filter: () => true });
    }
  }
  return path.join(copy, prefix);
}

/** pip cannot tell by itself how to build a lone setup.cfg, or a project whose tool needs no [build-system]. */
export function nameBackend(copy: string, { impliedBuildSystem }: Project): void {
  const file = path.join(copy, 'pyproject.toml');
  if (impliedBuildSystem) {
    const text = readConfigText(file);
    unlinkSync(file); // It may be a link to the original.
    writeFileSync(file, `${text}\n${impliedBuildSystem}`);
  } else if (!statOf(file) && !statOf(path.join(copy, 'setup.py'))) {
    writeFileSync(file, '\n');
  }
}

/** Backends write into the tree that they build, so they get a copy. Returns the project's folder in it. */
export async function copyForBuild(folder: string, work: string, leftOut: Set<string>): Promise<string> {
  const project = realpathSync.native(folder);
  const copy = await mirrorRepository(project, path.join(work, 'source'));
  const tool = realpathSync.native(toolRoot());
  cpSync(project, copy, {
    recursive: true,
    verbatimSymlinks: true,
    filter(spelled) {
      const file = spelled.replace(LONG_PATH_PREFIX, '');
      const holdsTheCopy = file === path.dirname(work);
      if (holdsTheCopy) return false;
      if (leftOut.has(relativeInside(project, file) ?? '')) return false;
      return isBuildInput(file, project, tool);
    },
  });
  return copy;
}
