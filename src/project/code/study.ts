// All that a program's code shows of what its pack needs, as one value.
import path from 'node:path';
import { topLevelName } from '../../formats/documents/python-imports.js';
import { relativeInside, statOf } from '../../system/paths.js';
import type { Exec } from '../settings/schema.js';
import { finderIn } from './folder-listing.js';
import { packageFor } from './package-names.js';
import { filesOnDisk, type ProgramCode, readProgramCode } from './program-code.js';
import { asScript, type Candidate } from './programs.js';
import { isStandardModule } from './standard-modules.js';
import { opensWindow } from './toolkits.js';
import { dottedSettings, type WebApp, webAppIn, writtenByFramework } from './web-apps.js';
import { type FileHabits, fileHabitsOf } from './working-folder.js';

export interface Study extends ProgramCode, FileHabits {
  folder: string;
  program: Candidate;
  /** The import by which it opens a window. */
  toolkit: string | undefined;
  web: WebApp | undefined;
  /** Files that have to be packed, and that a pack leaves out unless they are named. */
  dotted: string[];
}

/** What is known of a project apart from its code, as from its build with PyInstaller. */
export interface Hints {
  data: string[];
  /** Those of `data` that a pack leaves out by itself. */
  leftOut: string[];
  /** The folders that its author may have on Python's path. */
  importRoots: string[];
}

export const USUAL_HINTS: Hints = { data: [], leftOut: [], importRoots: ['src'] };

/** Of these folders, those that hold a module which the program cannot find otherwise. */
function foldersWithImports(folder: string, { foreignImports }: ProgramCode, folders: string[]): string[] {
  const files = filesOnDisk(folder);
  const lacking = foreignImports.filter(({ isOptional }) => !isOptional).map(topLevelName);
  const own = [...new Set(lacking)].filter((name) => !isStandardModule(name) && !packageFor(name));
  const holds = (root: string, name: string): boolean =>
    files.has(`${root}/${name}.py`) || files.namesIn(`${root}/${name}`).some((file) => file.endsWith('.py'));
  return [...new Set(folders)].filter((root) => own.some((name) => holds(root, name)));
}

export function studyProgram(folder: string, candidate: Candidate, hints = USUAL_HINTS): Study {
  const asItLies = readProgramCode(filesOnDisk(folder), candidate);
  const others = hints.importRoots.filter((root) => root !== candidate.importRoot);
  const moreRoots = foldersWithImports(folder, asItLies, others);
  const program = { ...candidate, moreRoots };
  const code = moreRoots.length > 0 ? readProgramCode(filesOnDisk(folder), program) : asItLies;
  const toolkit = code.foreignImports.map(topLevelName).find(opensWindow);
  const web = webAppIn(code);
  const find = finderIn(folder);
  const bases = [...new Set(['.', program.importRoot, path.posix.dirname(program.file)])];
  const habits = fileHabitsOf(code, find, bases, { hasWindow: toolkit !== undefined, web });
  const { open, secret } = web ? dottedSettings(web, find, bases) : { open: [], secret: [] };
  const ofFramework = writtenByFramework(code, habits.workingFolder ?? program.importRoot, program.importRoot);
  const read = [...habits.read, ...open, ...secret, ...hints.data];
  const written = [...new Set([...habits.written, ...ofFramework])];
  return {
    ...code,
    ...habits,
    read,
    written,
    folder,
    program,
    toolkit,
    web,
    dotted: [...open, ...hints.leftOut],
  };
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
