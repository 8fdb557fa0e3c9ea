import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { PythonRange } from '../../formats/versions/python-range.js';
import type { LockFile, Project } from '../../project/declared/project.js';
import type { Toolbox } from '../../python-tools/toolbox.js';
import type { Reporter } from '../../system/problems.js';
import type { Ties } from '../dependencies/ties.js';
import type { Entries } from '../select/entries.js';
import type { LockInput } from './input.js';

/** What every step of locking and bundling takes. */
export interface LockJob {
  project: Project;
  /** The one that has our settings. */
  settingsFile: string;
  ties: Ties;
  /** The project's own lock file, whose versions and files the pack is to have. */
  ownLock: LockFile | undefined;
  input: LockInput;
  range: PythonRange;
  /** A package is never its own dependency, whatever its plugins ask for. */
  ownName: string | undefined;
  /** The packages that `omit` names. */
  omitted: string[];
  basedir: string;
  entries: Entries;
  /** A folder for temporary files. */
  work: string;
  toolbox: Toolbox;
  reporter: Reporter;
  /** All the hashes of each file that was downloaded for them, by its SHA-256. */
  knownHashes: Map<string, string[]>;
}

/** Writes a file of lines for a tool to read, and returns its path. */
export function writeListing({ work }: LockJob, name: string, lines: string[]): string {
  const file = path.join(work, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, lines.join('\n'));
  return file;
}
