// The settings that start a program as its author does: what runs, in which folder, and what it keeps.
import path from 'node:path';
import { escapePattern } from '../system/wildcard.js';
import type { Study } from './code/study.js';
import { DEFINES_OWN, literal, servingTarget } from './serving-settings.js';
import type { Setting } from './setting-lines.js';

/** The folder below the root that the program has to start in, or to import from. `exec` has no key for either. */
export function innerFolderOf({ program, workingFolder = '.' }: Study): string | undefined {
  if (workingFolder !== '.') return workingFolder;
  return program.key === 'module' && program.importRoot !== '.' ? program.importRoot : undefined;
}

/** For `python -c`. `basedir` is the pack's root. */
function startingCode({ program, workingFolder = '.' }: Study, basedir: string): string {
  const inPack = (name: string): string => `own(${literal(path.posix.relative(basedir, name) || '.')})`;
  const roots = [program.importRoot, ...(program.moreRoots ?? [])];
  const run =
    program.key === 'module'
      ? `runpy.run_module(${literal(program.value)}, run_name="__main__", alter_sys=True)`
      : `runpy.run_path(${inPack(program.file)}, run_name="__main__")`;
  return [
    'import os, runpy, sys',
    DEFINES_OWN,
    `sys.path[:1] = [${roots.map(inPack).join(', ')}]`,
    ...(workingFolder === '.' ? [] : [`os.chdir(${inPack(workingFolder)})`]),
    run,
  ].join('; ');
}

/** `basedir` is the inner folder if that is to be the pack's root. */
export function targetSettings(study: Study, basedir = '.'): Setting[] {
  const serving = servingTarget(study, basedir);
  if (serving.length > 0) return serving;
  const { program } = study;
  const inner = innerFolderOf(study);
  const { moreRoots = [] } = program;
  if (moreRoots.length === 0 && (inner === undefined || inner === basedir)) {
    const value = program.key === 'script' ? path.posix.relative(basedir, program.file) : program.value;
    return [{ key: ['exec', program.key], value }];
  }
  const why =
    moreRoots.length > 0
      ? `This runs ${program.file}, and lets it import from ${moreRoots.join(' and ')}.`
      : `This runs ${program.file} as if from the folder ${inner}, while the files around that are packed too.`;
  return [{ key: ['exec', 'entrypoint'], value: ['-c', startingCode(study, basedir)], why }];
}

export function explainWorkingFolder({ workingFolder, reason, takesUsersFiles }: Study): string {
  if (workingFolder === undefined) return `The program starts in the user's current folder. ${reason}`;
  const catchForUsers =
    ' A relative path that the user gives then starts there too, unless the program joins it to the variable PYEMPAQ_CALLER_DIR.';
  return `The program starts beside its own files. ${reason}${takesUsersFiles ? catchForUsers : ''}`;
}

export function cwdSetting(study: Study): Setting {
  const value = study.workingFolder === undefined ? 'caller' : 'project';
  return { key: ['exec', 'cwd'], value, why: explainWorkingFolder(study) };
}

export function keepSettings({ written }: Study, basedir = '.'): Setting[] {
  const why = 'The program writes these among its own files. They follow the user from version to version.';
  const value = written.map((pattern) => path.posix.relative(basedir, pattern));
  return value.length > 0 ? [{ key: ['keep'], value, why }] : [];
}

export function dottedFileSettings({ dotted }: Study, basedir = '.'): Setting[] {
  const why =
    'The program needs these, which a pack would leave out for a dot in their names, or since git ignores them.';
  const names = dotted.map((name) => escapePattern(path.posix.relative(basedir, name)));
  return names.length > 0 ? [{ key: ['include'], value: ['./**', ...names], why }] : [];
}
