// Which of the standard modules that a Python may lack the program imports. It is read as text, so no Python is needed.
import { LARGEST_SOURCE } from '../../formats/documents/python-code.js';
import { importsIn, topLevelName } from '../../formats/documents/python-imports.js';
import { BUILT_ON_TKINTER } from '../../project/code/toolkits.js';
import { bytesOf, type Entries, type Entry, type FileEntry } from '../select/entries.js';

const OPTIONAL_MODULES = ['bz2', 'ctypes', 'curses', 'lzma', 'readline', 'sqlite3', 'ssl', 'tkinter'];
const NEEDED_BY_IMPORT = new Map([
  ...OPTIONAL_MODULES.map((name) => [name, name] as const),
  ...BUILT_ON_TKINTER.map((name) => [name, 'tkinter'] as const),
]);
const MENTIONS_ONE = new RegExp(`\\b(${[...NEEDED_BY_IMPORT.keys()].join('|')})\\b`, 'g');

function neededFor(names: string[]): string[] {
  return names.map((name) => NEEDED_BY_IMPORT.get(name)).filter((module) => module !== undefined);
}

/** `scripts` are sources too, however they are named. */
export function importedModules(entries: Entries, scripts: string[]): string[] {
  const isSource = (entry: Entry): entry is FileEntry =>
    entry.kind === 'file' &&
    entry.size <= LARGEST_SOURCE &&
    (/\.pyw?$|\.data\/scripts\//.test(entry.name) || scripts.includes(entry.name));

  const found = new Set<string>();
  for (const entry of [...entries.values()].filter(isSource)) {
    const source = bytesOf(entry).toString();
    // Searching the text is much faster than reading its imports.
    const mayAddOne = neededFor(source.match(MENTIONS_ONE) ?? []).some((name) => !found.has(name));
    if (!mayAddOne) continue;
    const required = importsIn(source).filter(({ isOptional }) => !isOptional);
    for (const name of neededFor(required.map(topLevelName))) found.add(name);
  }
  return [...found].sort();
}
