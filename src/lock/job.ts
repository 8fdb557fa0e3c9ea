import type { PythonRange } from '../config/python-range.js';
import type { Origins } from '../declared/origins.js';
import type { OwnLock } from '../declared/own-lock.js';
import type { Ties } from '../declared/sources.js';
import type { Reporter } from '../problems.js';
import type { Toolbox } from '../python/toolbox.js';
import type { Entries } from '../select/entries.js';
import type { LockInput } from './input.js';

/** What the project declares that bears on its lock. */
export interface Declarations {
  origins: Origins;
  ties: Ties;
  ownLock: OwnLock | undefined;
}

/** What every step of locking and bundling takes. */
export interface LockJob extends Declarations {
  input: LockInput;
  range: PythonRange;
  /** A package is never its own dependency, whatever its plugins ask for. */
  ownName: string | undefined;
  basedir: string;
  entries: Entries;
  /** A folder for temporary files. */
  work: string;
  toolbox: Toolbox;
  reporter: Reporter;
}
