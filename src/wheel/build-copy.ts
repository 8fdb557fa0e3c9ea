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
import { readConfigText } from '../documents/read-text.js';
import type { Project } from '../project/project.js';
import { git, nulSeparated } from '../system/git.js';
import { toolRoot } from '../system/installation.js';
import { relativeInside, statOf } from '../system/paths.js';

const NEVER_COPIED = new Set(['.git', '__pycache__', '.tox', '.nox']);

function isBuildInput(file: string, project: string, tool: string): boolean {
  const stats = lstatSync(file);
  if (file === project) return true;
  if (!stats.isDirectory()) return (stats.isFile() || stats.isSymbolicLink()) && path.basename(file) !== '.git';
  // setuptools would put the leftovers of an earlier build into the new wheel.
  const isOldBuild =
    file === path.join(project, 'build') && readdirSync(file).some((name) => /^(lib|bdist\.)/.test(name));
  // Deeper down, a folder of that name may be package data.
  if (file === path.join(project, 'node_modules')) return false;
  const isVirtualenv = existsSync(path.join(file, 'pyvenv.cfg'));
  return !(NEVER_COPIED.has(path.basename(file)) || isOldBuild || isVirtualenv || file === tool);
}

/** Makes `copy` an unregistered linked worktree: git sees the history and tags, and writes nothing to them. */
async function mirrorRepository(project: string, copy: string): Promise<string> {
  const tracked = await git(project, 'ls-files', '.');
  // An untracked folder is no part of a repository around it, but a repository may have no commit yet.
  if (tracked === undefined || (tracked === '' && !statOf(path.join(project, '.git')))) return copy;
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
      const file = spelled.replace(/^\\\\\?\\/, '');
      return (
        file !== path.dirname(work) &&
        !leftOut.has(relativeInside(project, file) ?? '') &&
        isBuildInput(file, project, tool)
      );
    },
  });
  return copy;
}
