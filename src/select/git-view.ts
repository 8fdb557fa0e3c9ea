import { readdirSync } from 'node:fs';
import path from 'node:path';
import type { Reporter } from '../problems.js';
import { git, mayBeInRepository, nulSeparated } from '../system/git.js';
import { statOf } from '../system/paths.js';
import { withTemporaryFolder } from '../system/temporary.js';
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

export function isIgnored(name: string, git: GitView): boolean {
  return name !== '' && (git.ignored.has(name) || isIgnored(parentOf(name), git));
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
  return names.filter((name, index) => !(name.endsWith('/') && names[index + 1]?.startsWith(name)));
}

export async function readGitView(folder: string, reporter: Reporter): Promise<GitView> {
  const view: GitView = { ignored: new Set(), tracked: [], emptySubmodules: [] };

  async function add(prefix: string): Promise<void> {
    const here = path.join(folder, prefix);
    const staged = mayBeInRepository(here) ? await git(here, 'ls-files', '-z', '--stage') : undefined;
    // A project that its repository ignores as a whole, such as a build's output, is taken by itself.
    const isInRepository = staged || (staged === '' && !(await git(here, 'check-ignore', '.')));
    if (!isInRepository && !statOf(path.join(here, '.gitignore'))) return;
    const ignored = await (isInRepository ? git(here, ...LIST_IGNORED) : ignoredOutsideRepository(here));
    if (ignored === undefined) reporter.warn({ message: 'git did not run, so the files that it ignores are packed.' });
    for (const name of withoutMereParents(nulSeparated(ignored))) view.ignored.add(prefix + name.replace(/\/$/, ''));

    for (const row of nulSeparated(staged)) {
      const name = prefix + row.slice(row.indexOf('\t') + 1);
      const submodule = row.startsWith(SUBMODULE_MODE) && path.join(folder, name);
      if (!submodule) view.tracked.push(name);
      else if (statOf(path.join(submodule, '.git'))) await add(`${name}/`);
      else if (!statOf(submodule)?.isDirectory() || readdirSync(submodule).length === 0)
        view.emptySubmodules.push(name);
    }
  }

  await add('');
  return view;
}
