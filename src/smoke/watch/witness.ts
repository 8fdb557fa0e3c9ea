// What a program's own Pythons say of its exceptions. python-packtime/witness.py runs in each of them.
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { toolPath } from '../../system/installation.js';

export interface NotedException {
  /**
   * "uncaught" reached the interpreter or ended a thread. "printed" had its traceback printed or logged. The other two
   * were followed by a question: "paused" by one whose answer is thrown away, and "asked" by any other.
   */
  how: 'uncaught' | 'printed' | 'paused' | 'asked';
  /** As in the last line of its traceback. */
  exception: string;
  /** The package that had it printed. */
  reporter?: string;
  /** It came out of the project's code, and into the reporter's. */
  leftProject?: boolean;
  inChild?: boolean;
}

/** `folder` is an empty one for this run. */
export function withWitness(env: NodeJS.ProcessEnv, folder: string): NodeJS.ProcessEnv {
  copyFileSync(toolPath('python-packtime/witness.py'), path.join(folder, 'sitecustomize.py'));
  return { ...env, PYTHONPATH: [folder, env.PYTHONPATH].filter(Boolean).join(path.delimiter) };
}

function parseNote(line: string): NotedException {
  const [how, reporter, inChild, leftProject, ...words] = line.split('\t');
  return {
    how: how as NotedException['how'],
    exception: words.join('\t'),
    reporter,
    leftProject: leftProject === 'True',
    inChild: inChild === 'True',
  };
}

/** Undefined if the witness did not get into the program, as when that has a PYTHONPATH of its own. */
export function notedIn(folder: string): NotedException[] | undefined {
  const file = path.join(folder, 'notes');
  if (!existsSync(file)) return undefined;
  return readFileSync(file, 'utf8').split('\n').filter(Boolean).map(parseNote);
}
