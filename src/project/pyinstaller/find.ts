// Finds how a project is built with PyInstaller, and which of the project's files that names.
import path from 'node:path';
import { parse } from 'yaml';
import { entriesAt, tablesAt, textsAt } from '../../formats/documents/document.js';
import { readPythonSource } from '../../formats/documents/python-code.js';
import { relativeInside, statOf } from '../../system/paths.js';
import { finderIn, foldersIn, namesInFolder } from '../code/folder-listing.js';
import { ROOT, UNKNOWN } from '../code/path-calls.js';
import { recipesInPython, recipesInShell } from './commands.js';
import type { Recipe } from './recipe.js';
import { recipeInSpec } from './spec.js';

const SHELL_SCRIPT = /\.(sh|bat|cmd|ps1)$|^(makefile|justfile)$/i;
// Any other Python file is read only at the top, which keeps a large project quick.
const BUILD_SCRIPT = /(build|make|pack|freeze|compile|release|install|exe|dist).*\.py$/i;
const OF_OTHER_PROGRAMS = /^(tests?|docs?|examples?|samples?|vendor|third[-_]party)$/i;
const MOST_FILES = 500;
// As in "app-win64" and "app.exe". Our own files get the system's name added.
const SYSTEM_IN_NAME = /([-_ ](win(dows)?(32|64)?|linux|mac(os)?|osx|x64|amd64|arm64|x86_64))*(\.(exe|app))?$/i;

/** A recipe, with its paths from the project's root. Paths of what is not in the project are left out. */
export interface FrozenBuild extends Omit<Recipe, 'data' | 'script'> {
  /** Absent if only a run could tell. */
  script?: string;
  /** Where it is written. */
  file: string;
  data: string[];
  /** The data files that PyInstaller put in another folder than they have in the project. */
  moved: string[];
  /** As they are written: the data files that are not in the project, or whose path only a run could tell. */
  notFound: string[];
  /** The scripts of the project's other builds. */
  otherScripts: string[];
}

function commandsOfWorkflow(text: string): string {
  try {
    const steps = entriesAt(parse(text, { logLevel: 'error' }), 'jobs').flatMap(([, job]) => tablesAt(job, 'steps'));
    return steps.flatMap((step) => textsAt(step, 'run')).join('\n');
  } catch {
    return ''; // `init --workflow` warns of it.
  }
}

function recipesIn(folder: string, file: string): Recipe[] {
  const text = readPythonSource(path.join(folder, file));
  if (file.endsWith('.spec')) return [recipeInSpec(file, text)].filter((recipe) => recipe !== undefined);
  if (!/pyinstaller/i.test(text)) return [];
  if (file.endsWith('.py')) return recipesInPython(file, text);
  return recipesInShell(/\.ya?ml$/.test(file) ? commandsOfWorkflow(text) : text);
}

/** From the project's root: ".", or ".." and so on if the project is only a part of its repository. */
function topOfRepository(folder: string): string {
  for (let top = folder; top !== path.dirname(top); top = path.dirname(top)) {
    if (statOf(path.join(top, '.git'))) return path.relative(folder, top).replaceAll(path.sep, '/') || '.';
  }
  return '.';
}

/** The .spec files first, and of each kind those nearest the top. */
function filesThatMayBuild(folder: string): string[] {
  const below = (parent: string, names: string[]): string[] => names.map((name) => path.posix.join(parent, name));
  const foldersBelow = (parent: string): string[] => below(parent, foldersIn(path.join(folder, parent)));
  const filesIn = (parent: string): string[] => below(parent, namesInFolder(path.join(folder, parent)));
  const inner = foldersBelow('.').filter((name) => !OF_OTHER_PROGRAMS.test(name));
  const files = ['.', ...inner, ...inner.flatMap(foldersBelow)].flatMap(filesIn);
  const specs = files.filter((file) => file.endsWith('.spec'));
  const workflows = filesIn(`${topOfRepository(folder)}/.github/workflows`);
  const isScript = (file: string): boolean =>
    SHELL_SCRIPT.test(path.basename(file)) || BUILD_SCRIPT.test(file) || /^[^/]+\.py$/.test(file);
  return [...specs, ...workflows, ...files.filter(isScript)].slice(0, MOST_FILES);
}

/** Whether a data file ends up where the program would find it without PyInstaller too. */
function staysInPlace(folder: string, file: string, into: string, script: string, isPattern: boolean): boolean {
  const isWholeFolder = !isPattern && statOf(path.join(folder, file))?.isDirectory();
  const home = isWholeFolder ? file : path.posix.dirname(file);
  return ['.', path.posix.dirname(script)].some(
    (root) => path.posix.relative(home, path.posix.join(root, into)) === '',
  );
}

/** Undefined if its script is not in the project. */
function buildOf(folder: string, file: string, recipe: Recipe): FrozenBuild | undefined {
  const find = finderIn(folder);
  // A command may be meant for its own folder, for the project's, or for the repository's.
  const bases = [path.posix.dirname(file), '.', topOfRepository(folder)];
  function findAll(written: string): string[] {
    if (written.includes(UNKNOWN) || written === '') return [];
    const whole = written.replace(ROOT, () => folder);
    const places = bases.map((base) => path.resolve(folder, base, whole));
    const names = places.map((place) => relativeInside(folder, place)).filter((name) => name !== undefined);
    return names.map((name) => (name === '' ? ['.'] : find(name))).find((found) => found.length > 0) ?? [];
  }

  const script = findAll(recipe.script).find((name) => statOf(path.join(folder, name))?.isFile());
  // A workflow may be for any project in the repository.
  const mayBeOurs = recipe.script.includes(UNKNOWN) && !file.startsWith('..');
  if (!script && !mayBeOurs) return undefined;
  const data = recipe.data.map((item) => ({ ...item, found: findAll(item.from) }));
  const moved = data.flatMap(({ from, into, found }) =>
    found.filter(
      (name) => !into.includes(UNKNOWN) && !staysInPlace(folder, name, into, script ?? '', from.includes('*')),
    ),
  );
  return {
    ...recipe,
    file,
    script,
    name: recipe.name && path.posix.basename(recipe.name).replace(SYSTEM_IN_NAME, ''),
    // Only macOS takes an .icns, so the same picture often lies beside it in another form.
    icons: recipe.icons
      .flatMap((icon) => [icon, icon.replace(/\.\w+$/, '.png'), icon.replace(/\.\w+$/, '.ico')])
      .flatMap(findAll),
    importRoots: recipe.importRoots.flatMap(findAll),
    data: data.flatMap(({ found }) => found).filter((name) => name !== '.'),
    moved,
    notFound: data
      .filter(({ from, found }) => found.length === 0 && /[./]/.test(from))
      .map(({ from }) => from.replace(`${ROOT}/`, '').replaceAll(UNKNOWN, '…')),
    otherScripts: [],
  };
}

/** The build of the likeliest script, with what those of the same script add, as for other systems. */
export function findFrozenBuild(folder: string): FrozenBuild | undefined {
  const builds = filesThatMayBuild(folder)
    .flatMap((file) => recipesIn(folder, file).map((recipe) => buildOf(folder, file, recipe)))
    .filter((build) => build !== undefined);
  const mainNames = ['main', 'app', path.basename(folder).toLowerCase()];
  const stemOf = (script = ''): string =>
    path
      .parse(script)
      .name.replace(/^_+|_+$/g, '')
      .toLowerCase();
  const isMain = ({ script }: FrozenBuild): boolean => mainNames.includes(stemOf(script));
  const first = builds.find(isMain) ?? builds.find(({ script }) => script) ?? builds[0];
  if (!first) return undefined;
  const same = builds.filter(({ script }) => script === first.script);
  const all = (key: 'icons' | 'data' | 'moved' | 'notFound' | 'importRoots' | 'others'): string[] => [
    ...new Set(same.flatMap((build) => build[key])),
  ];
  return {
    ...first,
    name: same.find(({ name }) => name)?.name,
    bundleId: same.find(({ bundleId }) => bundleId)?.bundleId,
    // On Linux the choice has no effect, so a build for that often leaves it out.
    hasConsole: same.every(({ hasConsole }) => hasConsole),
    icons: all('icons'),
    data: all('data'),
    moved: all('moved'),
    notFound: all('notFound'),
    importRoots: all('importRoots'),
    others: all('others'),
    otherScripts: [...new Set(builds.flatMap((build) => (same.includes(build) ? [] : (build.script ?? []))))],
  };
}
