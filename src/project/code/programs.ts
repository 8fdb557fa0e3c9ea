// Finding what to run in a folder that does not say.
import path from 'node:path';
import { readPythonSource } from '../../formats/documents/python-code.js';
import { type Import, importsIn, topLevelName } from '../../formats/documents/python-imports.js';
import { statOf } from '../../system/paths.js';
import { foldersIn, namesInFolder } from './folder-listing.js';

const USUAL_SCRIPTS = ['main.py', 'app.py', '__main__.py'];
const FILES_OF_NO_PROGRAM = /^(setup|conftest|noxfile|__init__|test_.*|.*_test)\.py$/;
const FOLDERS_OF_NO_PROGRAM = /^(tests?|docs|examples|build|dist)$/;
const BUILD_SCRIPT =
  /^(import|from) +(cx_Freeze|py2exe|PyInstaller)\b|^from (setuptools|distutils.core) import setup\b/m;
export const MAIN_GUARD = /__name__\s*==\s*["']__main__|__main__["']\s*==\s*__name__/;
const MAKES_WEB_APP = /= *(Flask|FastAPI|create_app)\(|^from app import .*\bapp\b/m;
const WEB_ENTRY = /^[aw]sgi\.py$/;
// Each of them is read, so this keeps a folder of thousands quick.
const MOST_SCRIPTS = 300;

export interface Candidate {
  key: 'script' | 'module';
  value: string;
  /** The file that starts it, and the folder in which its imports are found. Both are named from the project's root. */
  file: string;
  importRoot: string;
  /** Further folders in which its imports are found, though Python would not look there by itself. */
  moreRoots?: string[];
}

/** The script that a folder runs without being told. */
export function usualScript(folder: string): string | undefined {
  return USUAL_SCRIPTS.find((name) => statOf(path.join(folder, name))?.isFile());
}

export function asScript(file: string): Candidate {
  return { key: 'script', value: file, file, importRoot: path.posix.dirname(file) };
}

/** A file in a folder has to run as a module if it imports from its package, and as a script if from beside itself. */
export function candidateFor(folder: string, file: string): Candidate {
  const parts = file.replace(/\.py$/, '').split('/');
  const imported = importsIn(readPythonSource(path.join(folder, file))).map(topLevelName);
  const isBelowSrc = parts[0] === 'src' && parts.length > 2 && !imported.includes('src');
  const moduleParts = isBelowSrc ? parts.slice(1) : parts;
  if (moduleParts.length < 2 || !file.endsWith('.py')) return asScript(file);

  const neighbours = new Set(namesInFolder(path.join(folder, path.dirname(file))));
  const isNeighbour = (name: string): boolean => neighbours.has(`${name}.py`) || neighbours.has(name);
  const hasRelativeImport = imported.includes('');
  const importsItsPackage = imported.some((name) => name === moduleParts[0] && !isNeighbour(name));
  const isMain = parts.at(-1) === '__main__';
  const isModule = hasRelativeImport || importsItsPackage || (isMain && !imported.some(isNeighbour));
  if (!isModule) return asScript(file);
  const value = (isMain ? moduleParts.slice(0, -1) : moduleParts).join('.');
  return { key: 'module', value, file, importRoot: isBelowSrc ? 'src' : '.' };
}

interface Script {
  file: string;
  isGuarded: boolean;
  imports: Import[];
}

function scriptsIn(folder: string, inner: string[]): Script[] {
  const filesNamed = (pattern: RegExp): string[] =>
    inner
      .flatMap((parent) =>
        namesInFolder(path.join(folder, parent))
          .filter((name) => pattern.test(name) && !FILES_OF_NO_PROGRAM.test(name))
          .map((name) => path.posix.join(parent, name)),
      )
      .slice(0, MOST_SCRIPTS)
      .filter((file) => statOf(path.join(folder, file))?.isFile());
  const read = (file: string) => ({ file, source: readPythonSource(path.join(folder, file)) });
  const withEnding = filesNamed(/^[^.].*\.pyw?$/).map(read);
  const withShebang = filesNamed(/^[^.]+$/)
    .map(read)
    .filter(({ source }) => /^#!.*python/.test(source));
  return [...withEnding, ...withShebang]
    .filter(({ source }) => !BUILD_SCRIPT.test(source))
    .map(({ file, source }) => ({ file, isGuarded: MAIN_GUARD.test(source), imports: importsIn(source) }));
}

/** A program is imported by none of the others, and tends to import the most of them. */
function likeliestFirst(scripts: Script[]): Script[] {
  const moduleOf = ({ file }: Script): string => path.posix.parse(file).name;
  const namesIn = ({ imports }: Script): string[] =>
    imports.flatMap((item) => [...item.module.split('.'), ...item.names]);
  const modules = new Set(scripts.map(moduleOf));
  const imported = new Set(scripts.flatMap(namesIn));
  const rankOf = (script: Script): number => {
    if (imported.has(moduleOf(script))) return -1;
    const importedModules = new Set(namesIn(script).filter((name) => modules.has(name)));
    return importedModules.size;
  };
  const ranked = scripts.map((script) => ({ script, rank: rankOf(script) }));
  return ranked.sort((a, b) => b.rank - a.rank).map(({ script }) => script);
}

/** What looks like a program, the likeliest first. */
export function candidatePrograms(folder: string): Candidate[] {
  const isFile = (name: string): boolean => Boolean(statOf(path.join(folder, name))?.isFile());
  const foldersBelow = (inner: string): string[] =>
    foldersIn(path.join(folder, inner))
      .filter((name) => !name.includes('.') && !FOLDERS_OF_NO_PROGRAM.test(name))
      .map((name) => path.posix.join(inner, name));
  const folders = [...foldersBelow('.'), ...foldersBelow('src')];
  const filesOf = (scripts: Script[]): string[] => scripts.map(({ file }) => file);
  const guarded = (scripts: Script[]): string[] => filesOf(scripts.filter(({ isGuarded }) => isGuarded));

  const atTop = likeliestFirst(scriptsIn(folder, ['.']));
  const tellingNames = ['cli', path.basename(folder).toLowerCase(), 'main', 'run', 'streamlit_app', 'manage'];
  const named = tellingNames.flatMap((name) =>
    filesOf(atTop).filter((file) => path.parse(file).name.toLowerCase() === name),
  );
  let files = [
    ...USUAL_SCRIPTS.filter(isFile),
    ...named,
    ...folders.map((name) => `${name}/__main__.py`).filter(isFile),
    ...guarded(atTop),
    ...folders.flatMap((name) => [`${name}/main.py`, `${name}/app.py`]).filter(isFile),
  ];
  // Flask and FastAPI are given a package that makes the app, and no script.
  const makesWebApp = (file: string): boolean => MAKES_WEB_APP.test(readPythonSource(path.join(folder, file)));
  if (files.length === 0) files = filesOf(atTop).filter((file) => makesWebApp(file) || WEB_ENTRY.test(file));
  if (files.length === 0) files = folders.map((name) => `${name}/__init__.py`).filter(makesWebApp);
  if (files.length === 0) files = filesOf(atTop);
  if (files.length === 0) {
    const deeper = likeliestFirst(scriptsIn(folder, folders));
    files = [...guarded(deeper), ...filesOf(deeper)];
  }
  return [...new Set(files)].map((file) => candidateFor(folder, file));
}
