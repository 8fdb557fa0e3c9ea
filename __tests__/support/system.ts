// The system that the tests' users have: this one, or Windows under Wine if PYEMPAQ_TEST_SYSTEM is "wine".
// A test's own files and servers are always on this one, so a path is translated when it goes from one to the other.
import path from 'node:path';
import { beforeAll, describe } from '@jest/globals';
import { utilitiesOnly } from './downloads.js';
import { folder } from './files.js';
import { PYTHON } from './host.js';
import { type Interpreter, type Machine, machine } from './packs.js';
import {
  type Env,
  isWindows,
  type Options,
  OUT_OF_THE_REGISTRY,
  type Result,
  run,
  start,
  type Started,
} from './processes.js';
import { bootWine, WINDOWS_PYTHON, windowsPath, windowsTools, WINE_COMMAND, WINE_ENV } from './wine.js';

const chosen = process.env.PYEMPAQ_TEST_SYSTEM;
if (chosen && chosen !== 'wine') throw new Error(`PYEMPAQ_TEST_SYSTEM is "${chosen}". It can only be "wine".`);
if (chosen && !WINDOWS_PYTHON) throw new Error('Wine or its Python is missing. "bash .ci/install-extras" gets them.');

export const isUnderWine = chosen === 'wine';
export const hasWindows = isWindows || isUnderWine;
export const hasMacos = !hasWindows && process.platform === 'darwin';
export const hasLinux = !hasWindows && process.platform === 'linux';

export const forPosixUsers = hasWindows ? describe.skip : describe;
export const forLinuxUsers = hasLinux ? describe : describe.skip;

export const USERS_PYTHON = isUnderWine ? (WINDOWS_PYTHON as string) : PYTHON;

const PREFIX = isUnderWine ? WINE_COMMAND : [];
const VARIABLES: Env = isUnderWine ? { ...WINE_ENV, ...OUT_OF_THE_REGISTRY } : {};
let standIns = '';

if (isUnderWine) {
  beforeAll(async () => {
    await bootWine();
    standIns = await windowsTools('curl', 'certutil', 'findstr', 'tar');
  });
}

/** As the user's programs spell it. */
export function usersPath(file: string): string {
  return isUnderWine ? windowsPath(file) : file;
}

/** For a path that one of the user's programs has printed. */
export function testsPath(printed: string): string {
  return isUnderWine ? printed.replace(/^Z:/i, '').replaceAll('\\', '/') : printed;
}

/** The variable for a PATH that has these folders, what an installer needs of the system, and no other Python. */
export function onPath(...folders: string[]): Env {
  // Wine makes its PATH of this variable and its own folders.
  if (isUnderWine) return { WINEPATH: [standIns, ...folders.map(windowsPath)].join(';') };
  // Not the Windows folder itself, where py.exe lies.
  const utilities = isWindows ? path.join(process.env.SYSTEMROOT as string, 'System32') : utilitiesOnly();
  return { PATH: [utilities, ...folders].join(path.delimiter) };
}

export const EMPTY_PATH: Env = isUnderWine ? { WINEPATH: '' } : { PATH: '' };

/** A folder for PATH that has the user's Python, and no other. */
export function pythonFolder(): string {
  // Behind a link, the interpreter would not find its virtualenv.
  return hasWindows
    ? path.dirname(USERS_PYTHON)
    : folder({ python3: { executable: `#!/bin/sh\nexec '${PYTHON}' "$@"\n` } });
}

/** Starts one of the user's programs, with no shell. */
export function startAsUser(command: string[], options: Options = {}): Started {
  return start([...PREFIX, ...command], { ...options, env: { ...VARIABLES, ...options.env } });
}

export function runAsUser(command: string[], options: Options = {}): Promise<Result> {
  return startAsUser(command, { input: '', ...options }).done;
}

/** The option for a process that `killWithChildren` is to end. Windows has no process groups. */
export const KILLABLE: Options = { detached: !isWindows };

export async function killWithChildren({ child, done }: Started): Promise<void> {
  // taskkill's exit code is ignored: it reports an error if a child has gone with its parent already.
  if (isWindows) await run(['taskkill', '/f', '/t', '/pid', String(child.pid)]);
  else process.kill(-(child.pid as number), 'SIGKILL');
  await done;
}

export function usersMachine(env: Env = {}, python = USERS_PYTHON): Machine {
  const interpreter: Interpreter = {
    title: python,
    command: [...PREFIX, python],
    env: VARIABLES,
    toOwnPath: usersPath,
  };
  return machine(interpreter, env);
}

/** The file that starts a linked command. */
export function programName(command: string): string {
  return hasWindows ? `${command}.exe` : command;
}

/** All files of a linked command, in the order of a listing. */
export function filesOfCommand(command: string): string[] {
  return hasWindows ? [`${command}.cmd`, `${command}.exe`, `${command}.pyempaq`] : [command];
}
