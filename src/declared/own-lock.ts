import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Project } from '../config/project.js';
import { decodeText } from '../config/read-text.js';
import { syntaxOf } from '../config/syntax.js';
import { workspaceRoot } from '../config/workspace.js';
import { messageOf, type Reporter } from '../problems.js';
import { displayPath, statOf } from '../system/paths.js';
import { type LockedPackage, parseLockFile } from './lock-files.js';

const MAX_LOCK_BYTES = 64 << 20;
const OF_PYPROJECT = ['poetry.lock', 'pdm.lock', 'pylock.toml'];

/** The project's own lock file. */
export interface OwnLock {
  file: string;
  packages: LockedPackage[];
}

/** The lock files that go with the table that declares the dependencies. */
function lockFilesOf(declaring: string): string[] {
  const folder = path.dirname(declaring);
  const beside = (...names: string[]): string[] => names.map((name) => path.join(folder, name));
  if (syntaxOf(declaring) === 'script') return [`${declaring}.lock`];
  if (path.basename(declaring) === 'Pipfile') return beside('Pipfile.lock', 'pylock.toml');
  if (path.basename(declaring) === 'requirements.txt') return beside('pylock.toml');
  return [path.join(workspaceRoot(folder), 'uv.lock'), ...beside(...OF_PYPROJECT)];
}

function read(file: string, reporter: Reporter): OwnLock | undefined {
  try {
    if ((statOf(file)?.size ?? 0) > MAX_LOCK_BYTES) throw new Error('it is over 64 MiB');
    return { file, packages: parseLockFile(path.basename(file), decodeText(readFileSync(file), path.basename(file))) };
  } catch (error) {
    const message = `this cannot be read (${messageOf(error).split('\n')[0]}), so the pack may get other versions.`;
    reporter.warn({ file: displayPath(file), message });
    return undefined;
  }
}

/** The lock file whose versions the pack is to have, if there is one. */
export function findOwnLock({ settings, declared, basedir, file }: Project, reporter: Reporter): OwnLock | undefined {
  if (settings.lock === false) return undefined;
  const exists = (name: string): boolean => Boolean(statOf(name)?.isFile());
  const ofTable = declared ? lockFilesOf(declared.file).filter(exists) : [];
  const folders = syntaxOf(file) === 'script' ? [] : [basedir, path.dirname(file)];
  const nearby = folders.flatMap((folder) =>
    ['pyproject.toml', 'Pipfile'].flatMap((name) => lockFilesOf(path.join(folder, name))),
  );
  const [first, ...others] = new Set([...ofTable, ...nearby.filter(exists)]);
  if (!first) return undefined;

  const isAsked = settings.lock === true || Boolean(settings.bundle);
  if (isAsked || (ofTable.length > 0 && !settings.dependencies)) {
    // pylock.toml is often only an export of the other.
    const rival = others.find((name) => path.basename(name) !== 'pylock.toml');
    if (rival)
      reporter.warn({ file: displayPath(rival), message: `this is not used, since ${path.basename(first)} is.` });
    return read(first, reporter);
  }
  if (settings.dependencies?.length || settings.requirements?.length || declared?.dependencies.length) {
    const message =
      'this is not used, since the dependencies are listed elsewhere. Set "lock" to true to keep its versions, or to false.';
    reporter.warn({ file: displayPath(first), message });
  }
  return undefined;
}
