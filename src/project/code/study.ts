// All that a program's code shows of what its pack needs, as one value.
import path from 'node:path';
import { topLevelName } from '../../formats/documents/python-imports.js';
import { relativeInside, statOf } from '../../system/paths.js';
import type { Exec } from '../settings/schema.js';
import { finderIn } from './folder-listing.js';
import { type ProgramCode, readProgramCode } from './program-code.js';
import { asScript, type Candidate } from './programs.js';
import { opensWindow } from './toolkits.js';
import { type FileHabits, fileHabitsOf } from './working-folder.js';

export interface Study extends ProgramCode, FileHabits {
  folder: string;
  program: Candidate;
  /** The import by which it opens a window. */
  toolkit: string | undefined;
}

export function studyProgram(folder: string, program: Candidate): Study {
  const code = readProgramCode(folder, program);
  const toolkit = code.foreignImports.map(topLevelName).find(opensWindow);
  const bases = [...new Set(['.', program.importRoot, path.posix.dirname(program.file)])];
  const habits = fileHabitsOf(code, finderIn(folder), bases, toolkit !== undefined);
  return { ...code, ...habits, folder, program, toolkit };
}

/** The program that settings name, if its file is in the folder. */
export function programNamedBy(folder: string, exec: Exec): Candidate | undefined {
  const isFile = (name: string): boolean => Boolean(statOf(path.join(folder, name))?.isFile());
  const script = exec.script && relativeInside(folder, path.resolve(folder, exec.script));
  if (script) {
    const file = [script, `${script}/__main__.py`].find(isFile);
    return file === undefined ? undefined : asScript(file);
  }
  const value = exec.module ?? exec.function?.split(':')[0];
  if (value === undefined) return undefined;
  const endings = ['.py', exec.module ? '/__main__.py' : '/__init__.py'];
  for (const importRoot of ['.', 'src']) {
    const file = endings.map((ending) => path.posix.join(importRoot, value.replaceAll('.', '/') + ending)).find(isFile);
    if (file) return { key: 'module', value, file, importRoot };
  }
  return undefined;
}
