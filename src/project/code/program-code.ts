// The code that a program runs, found by following its imports. So tests and build scripts beside it have no say.
import path from 'node:path';
import { readPythonSource } from '../../formats/documents/python-code.js';
import { type Import, importsIn, topLevelName } from '../../formats/documents/python-imports.js';
import { statOf } from '../../system/paths.js';
import { foldersIn, namesInFolder } from './folder-listing.js';
import type { Candidate } from './programs.js';
import { isStandardModule } from './standard-modules.js';

const MOST_FILES = 1000;
const MOST_CHARACTERS = 5_000_000;
const STARTS_PROGRAMS = /\b(subprocess|runpy|system\(|exec\(|st\.Page\()/;
// As in "snake.py" and "python3 games/snake.py --easy".
const QUOTED_SCRIPT = /["'](?:python3? |py )?(\w[\w/-]*\.py)["' ]/g;
// As in "mysite.settings".
const QUOTED_MODULE = /["']([a-z_]\w*(?:\.\w+)*)["']/gi;
const NAMES_MODULES = /\b(DJANGO_SETTINGS_MODULE|INSTALLED_APPS|urlpatterns)\b/;

/** A project's files, by their names from its root. */
export interface ProgramFiles {
  has(name: string): boolean;
  /** Undefined for what is no file. */
  read(name: string): string | undefined;
  namesIn(parent: string): string[];
  foldersIn(parent: string): string[];
}

export interface ProgramCode {
  /** By the file's name from the project's root. The file that starts the program is the first. */
  sources: Map<string, string>;
  /** The imports that the project's own files do not answer. */
  foreignImports: (Import & { file: string })[];
}

/** A menu often starts its games as scripts of their own. */
function scriptsStartedBy(source: string): string[] {
  if (!STARTS_PROGRAMS.test(source)) return [];
  return [...source.matchAll(QUOTED_SCRIPT)].map(([, script = '']) => script);
}

/** Django imports its settings, its apps and their URLs by name. */
function importsByName(source: string): Pick<Import, 'module' | 'names'>[] {
  if (!NAMES_MODULES.test(source)) return [];
  return [...source.matchAll(QUOTED_MODULE)].map(([, module = '']) => ({ module, names: ['models', 'admin'] }));
}

export function filesOnDisk(folder: string): ProgramFiles {
  const listings = new Map<string, Set<string>>();
  const namesIn = (parent: string): string[] => namesInFolder(path.join(folder, parent));
  return {
    // By the listing, since "import pygame" does not mean Pygame.py even where the file system ignores case.
    has(name) {
      const { dir, base } = path.posix.parse(name);
      const names = listings.get(dir) ?? new Set(namesIn(dir));
      listings.set(dir, names);
      return names.has(base);
    },
    read: (name) => (statOf(path.join(folder, name))?.isFile() ? readPythonSource(path.join(folder, name)) : undefined),
    namesIn,
    foldersIn: (parent) => foldersIn(path.join(folder, parent)),
  };
}

/** `follows` says which imports of the project's own files are followed. */
export function readProgramCode(
  files: ProgramFiles,
  { file, importRoot, moreRoots = [] }: Pick<Candidate, 'file' | 'importRoot' | 'moreRoots'>,
  follows: (item: Import) => boolean = () => true,
): ProgramCode {
  const code: ProgramCode = { sources: new Map(), foreignImports: [] };
  const roots = new Set([importRoot, ...moreRoots]);

  function filesOf(root: string, { module, names }: Pick<Import, 'module' | 'names'>): string[] {
    const parts = module.split('.').filter(Boolean);
    const stems = [
      ...parts.map((_, index) => path.posix.join(root, ...parts.slice(0, index + 1))),
      ...names.map((name) => path.posix.join(root, ...parts, name)),
    ];
    return stems.flatMap((stem) => [`${stem}.py`, `${stem}/__init__.py`]).filter((name) => files.has(name));
  }

  function ownFilesOf(importer: string, item: Import): string[] {
    const dots = /^\.*/.exec(item.module)?.[0].length ?? 0;
    if (dots > 0) return filesOf(path.posix.join(importer, '../'.repeat(dots)), item);
    const searched = isStandardModule(topLevelName(item)) ? [importRoot] : [...roots];
    return searched.map((root) => filesOf(root, item)).find((found) => found.length > 0) ?? [];
  }

  /** Where a program that changes sys.path is likely to look. */
  function addNearbyRoots(importer: string): void {
    for (const parent of ['.', path.posix.dirname(importer)]) {
      roots.add(parent);
      for (const name of files.foldersIn(parent)) roots.add(path.posix.join(parent, name));
    }
  }

  const queue = new Set([file]); // The loop also reaches what it adds.
  let characters = 0;
  for (const name of queue) {
    if (code.sources.size >= MOST_FILES || characters > MOST_CHARACTERS) break;
    const source = name.startsWith('../') ? undefined : files.read(name);
    if (source === undefined) continue;
    code.sources.set(name, source);
    characters += source.length;
    if (/\bsys\.path\.(append|insert|extend)\b/.test(source)) addNearbyRoots(name);
    for (const script of scriptsStartedBy(source)) {
      for (const root of ['.', importRoot]) queue.add(path.posix.join(root, script));
    }
    if (name === file && /\bstreamlit\b/.test(source)) {
      const pages = path.posix.join(path.posix.dirname(file), 'pages');
      for (const page of files.namesIn(pages)) if (page.endsWith('.py')) queue.add(`${pages}/${page}`);
    }
    for (const found of importsByName(source).flatMap((item) => filesOf(importRoot, item))) queue.add(found);
    for (const item of importsIn(source)) {
      const own = ownFilesOf(name, item);
      if (follows(item)) for (const found of own) queue.add(found);
      if (own.length === 0 && topLevelName(item)) code.foreignImports.push({ ...item, file: name });
    }
  }
  return code;
}
