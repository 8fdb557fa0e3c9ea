// Tests of what only Windows has. They run on the host if that is Windows, and else under Wine.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll } from '@jest/globals';
import { folder, read } from './files.js';
import { needing, PYTHON, UV } from './host.js';
import { type Interpreter, machine, native } from './packs.js';
import { type Env, isWindows, type Options, output, run, start } from './processes.js';
import {
  bootWine,
  needingWine,
  WINDOWS_NODE,
  WINDOWS_PYTHON,
  WINDOWS_UV,
  windowsPath,
  WINE,
  WINE_COMMAND,
} from './wine.js';

export const WINDOWS: Interpreter = isWindows ? native(PYTHON) : WINE;
export const ownPath = isWindows ? (file: string) => file : windowsPath;

/** Windows' programs, by the paths that the host has for them. */
export const PROGRAMS = {
  python: isWindows ? PYTHON : (WINDOWS_PYTHON as string),
  node: isWindows ? process.execPath : (WINDOWS_NODE as string),
  uv: (isWindows ? UV : WINDOWS_UV) as string,
};

export function onWindows(title: string, body: () => void): void {
  if (isWindows) return needing('uv', UV)(title, body);
  needingWine(title, () => {
    beforeAll(bootWine);
    body();
  });
}

/** Windows' PATH, with these folders and the system's own. */
export function pathOf(...folders: string[]): Env {
  const own = folders.map(ownPath);
  return isWindows ? { PATH: [...own, `${process.env.SystemRoot}\\System32`].join(';') } : { WINEPATH: own.join(';') };
}

export function startProgram(file: string, args: string[] = [], options: Options = {}) {
  const command = [...(isWindows ? [] : WINE_COMMAND), file, ...args];
  return start(command, { ...options, env: { ...WINDOWS.env, ...options.env } });
}

export function runProgram(file: string, args: string[] = [], options: Options = {}) {
  return startProgram(file, args, { input: '', ...options }).done;
}

/** Runs a line as a batch script does. */
export function runLine(line: string, options: Options = {}) {
  const script = path.join(folder({ 'line.cmd': `@echo off\r\n${line}\r\n` }), 'line.cmd');
  return runProgram('cmd.exe', ['/c', ownPath(script)], options);
}

export function runPython(code: string, args: string[] = [], options: Options = {}) {
  return run([...WINDOWS.command, '-c', code, ...args], { ...options, env: { ...WINDOWS.env, ...options.env } });
}

/** The texts of the visible window of this title, or undefined if there is none. It can be told to close. */
export async function windowTexts(title: string, then: 'close' | 'leave' = 'leave'): Promise<string | undefined> {
  const command = [...WINDOWS.command, '-c', read(import.meta.dirname, 'find_window.py'), title, then];
  return (await output(command, { env: WINDOWS.env })) || undefined;
}

/** 2 for a program without a console, and 3 for one with. */
export function subsystemOf(file: string): number {
  const bytes = readFileSync(file);
  return bytes.readUInt16LE(bytes.readUInt32LE(0x3c) + 92);
}

/** A user whose commands go to a folder of their own, which is on PATH. */
export function windowsUser(variables: Env = {}, interpreter = WINDOWS) {
  const bin = path.join(folder(), 'José & %OS% ^bin');
  const user = machine(interpreter, { PYEMPAQ_BIN_DIR: ownPath(bin), ...variables });
  const exe = path.join(bin, 'app.exe');
  return {
    ...user,
    bin,
    exe,
    app: (args: string[] = [], options: Options = {}) =>
      runProgram(exe, args, { ...options, env: { ...user.env, ...options.env } }),
  };
}
