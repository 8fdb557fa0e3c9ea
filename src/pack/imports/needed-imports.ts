// The imports that a pack's program cannot do without, and that nothing in the pack is named for.
import path from 'node:path';
import { decodePythonSource, LARGEST_SOURCE } from '../../formats/documents/python-code.js';
import { topLevelName } from '../../formats/documents/python-imports.js';
import { packageFor } from '../../project/code/package-names.js';
import { type ProgramCode, type ProgramFiles, readProgramCode } from '../../project/code/program-code.js';
import { asScript } from '../../project/code/programs.js';
import { isStandardModule } from '../../project/code/standard-modules.js';
import { isAmong } from '../../project/missing-packages.js';
import { firstOfEach } from '../../system/distinct.js';
import { isOlder } from '../../system/targets.js';
import type { Description } from '../pyz/metadata.js';
import { bytesOf, type Entries, lookUp, parentOf } from '../select/entries.js';

// A program that imports one of these unguarded does so in code that only that system runs.
const OF_ONE_SYSTEM =
  /^(win32\w*|pywintypes|pythoncom|wmi|comtypes|winrt|clr|System|AppKit|Cocoa|Foundation|Quartz|objc|PyObjCTools|android|jnius|java|org|js|pyodide)$/;
const TEST_FILE = /(^|\/)(tests?\/|test_|conftest\.py)|_test\.py$/;
const WORD = /[\w./-]+/g;

export interface NeededImport {
  name: string;
  file: string;
}

type Start = Parameters<typeof readProgramCode>[1];

function packedFiles(entries: Entries): ProgramFiles {
  const below = (parent: string) => [...entries.values()].filter(({ name }) => (parentOf(name) || '.') === parent);
  return {
    has: (name) => lookUp(entries, name) !== undefined,
    read(name) {
      const entry = lookUp(entries, name);
      return entry?.kind === 'file' && entry.size <= LARGEST_SOURCE ? decodePythonSource(bytesOf(entry)) : undefined;
    },
    namesIn: (parent) => below(parent).map(({ name }) => path.posix.basename(name)),
    foldersIn: (parent) =>
      below(parent).flatMap(({ kind, name }) => (kind === 'folder' ? path.posix.basename(name) : [])),
  };
}

function asModule(module: string): Start[] {
  const stem = module.replaceAll('.', '/');
  return ['.py', '/__init__.py', '/__main__.py'].map((ending) => ({ file: stem + ending, importRoot: '.' }));
}

/** Any word of an entrypoint may name the program, as in "-m streamlit run app.py" and "-m uvicorn main:app". */
function startsOf({ systems, package: info }: Description): Start[] {
  const starts = Object.values(systems).flatMap(({ exec }) => {
    const words = (exec.entrypoint ?? []).join(' ').match(WORD) ?? [];
    const scripts = exec.script
      ? [exec.script, `${exec.script}/__main__.py`]
      : words.filter((word) => /\.py$|\/scripts\//.test(word));
    const modules = [exec.module, exec.function?.split(':')[0], ...words].filter((word) => word !== undefined);
    return [...scripts.map(asScript), ...modules.flatMap(asModule)];
  });
  const ofCommands = Object.values(info?.scripts ?? {}).flatMap((target) => asModule(target.split(':')[0] ?? ''));
  return firstOfEach(starts.length > 0 ? starts : ofCommands, ({ file }) => file);
}

/** Wherever it lies, since a program may add any folder to sys.path. */
function namesOfOwnModules(entries: Entries): Set<string> {
  const modules = [...entries.values()].filter(({ kind, name }) => kind !== 'file' || /\.(pyc?|pyd|so)$/.test(name));
  return new Set(modules.map(({ name }) => path.posix.basename(name).split('.')[0] ?? ''));
}

function isProvidedBy(name: string, lines: string[]): boolean {
  return isAmong(name, lines) || isAmong(packageFor(name) ?? name, lines);
}

function lentByRuntime(description: Description): string[] {
  const maximum = description['maximum-python'];
  return maximum.length > 1 && isOlder(maximum, [3, 12]) ? ['pip', 'pkg_resources'] : ['pip'];
}

/** Those that the program's own files do not answer. */
export function importsOf(entries: Entries, description: Description): (NeededImport & { isGuarded: boolean })[] {
  const files = packedFiles(entries);
  const programs: ProgramCode[] = startsOf(description).map((start) =>
    readProgramCode(files, start, ({ isGuarded }) => !isGuarded),
  );
  return programs
    .flatMap(({ foreignImports }) => foreignImports)
    .map((item) => ({ ...item, name: topLevelName(item) }));
}

/** `listed` are the pack's requirement lines, for any system. */
export function neededImports(entries: Entries, description: Description, listed: string[]): NeededImport[] {
  const imports = importsOf(entries, description).filter(
    ({ name }) => !isStandardModule(name) && !isProvidedBy(name, listed),
  );
  if (imports.length === 0) return [];

  const ofExtras = Object.entries(description.extras.unused).flatMap(([extra, packages]) => [extra, ...packages]);
  // What such a file imports besides is likely to come with that extra.
  const filesForExtras = imports.filter(({ name }) => isProvidedBy(name, ofExtras)).map(({ file }) => file);
  const guarded = imports.filter(({ isGuarded }) => isGuarded).map(({ name }) => name);
  const expected = new Set([
    ...namesOfOwnModules(entries),
    ...lentByRuntime(description),
    ...description.modules,
    ...guarded,
  ]);
  const needed = imports.filter(
    ({ name, file }) =>
      !expected.has(name) && !OF_ONE_SYSTEM.test(name) && !TEST_FILE.test(file) && !filesForExtras.includes(file),
  );
  return firstOfEach(needed, ({ name }) => name).map(({ name, file }) => ({ name, file }));
}
