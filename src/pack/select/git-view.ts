import path from 'node:path';
import { git, mayBeInRepository, nulSeparated } from '../../system/git.js';
import { namesIn, statOf } from '../../system/paths.js';
import type { Reporter } from '../../system/problems.js';
import { withTemporaryFolder } from '../../system/temporary.js';
import { parentOf } from './entries.js';

const SUBMODULE_MODE = '160000';
const LIST_IGNORED = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];

/** What git knows of a project's files. Names are relative to the project. */
export interface GitView {
  /** An ignored folder stands for all below it. */
  ignored: Set<string>;
  tracked: string[];
  emptySubmodules: string[];
}

export function isIgnored(name: string, { ignored }: GitView): boolean {
  for (let current = name; current !== ''; current = parentOf(current)) {
    if (ignored.has(current)) return true;
  }
  return false;
}

/** Outside a repository, .gitignore files still say what is private, so git gets an empty one to read them with. */
function ignoredOutsideRepository(folder: string): Promise<string | undefined> {
  return withTemporaryFolder(async (empty) => {
    await git(empty, 'init', '--bare', '--quiet');
    return git(folder, `--git-dir=${empty}`, '--work-tree=.', ...LIST_IGNORED);
  });
}

/** git also lists a folder that merely holds nothing but ignored files. Those files are listed too, and say more. */
function withoutMereParents(names: string[]): string[] {
  return names.filter((name, index) => {
    const isParentOfNext = name.endsWith('/') && names[index + 1]?.startsWith(name);
    return !isParentOfNext;
  });
}

/** `staged` is git's list of the folder's tracked files, or undefined if git has none. */
async function isPartOfRepository(folder: string, staged: string | undefined): Promise<boolean> {
  if (staged === undefined) return false;
  if (staged !== '') return true;
  // A project that its repository ignores as a whole, such as a build's output, is taken by itself.
  const isIgnoredWhole = Boolean(await git(folder, 'check-ignore', '.'));
  return !isIgnoredWhole;
}

export async function readGitView(folder: string, reporter: Reporter): Promise<GitView> {
  const view: GitView = { ignored: new Set(), tracked: [], emptySubmodules: [] };

  /** `prefix` is empty for the project itself, or a submodule's name and a slash. */
  async function add(prefix: string): Promise<void> {
    const here = path.join(folder, prefix);
    const staged = mayBeInRepository(here) ? await git(here, 'ls-files', '-z', '--stage') : undefined;
    const isInRepository = await isPartOfRepository(here, staged);
    if (!isInRepository && !statOf(path.join(here, '.gitignore'))) return;
    const ignored = isInRepository ? await git(here, ...LIST_IGNORED) : await ignoredOutsideRepository(here);
    if (ignored === undefined) reporter.warn({ message: 'git did not run, so the files that it ignores are packed.' });
    for (const name of withoutMereParents(nulSeparated(ignored))) view.ignored.add(prefix + name.replace(/\/$/, ''));

    // A row is "MODE HASH STAGE", a tab, and the name.
    for (const row of nulSeparated(staged)) {
      const name = prefix + row.slice(row.indexOf('\t') + 1);
      if (row.startsWith(SUBMODULE_MODE)) await addSubmodule(name);
      else view.tracked.push(name);
    }
  }

  async function addSubmodule(name: string): Promise<void> {
    const submodule = path.join(folder, name);
    const isCheckedOut = statOf(path.join(submodule, '.git')) !== undefined;
    if (isCheckedOut) await add(`${name}/`);
    else if (namesIn(submodule).length === 0) view.emptySubmodules.push(name);
  }

  await add('');
  return view;
}
