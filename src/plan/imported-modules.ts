// Which of the standard modules that a Python may lack the program imports. It is read as text, so no Python is needed.
import { bytesOf, type Entries, type Entry, type FileEntry } from '../select/entries.js';

const OPTIONAL_MODULES = ['bz2', 'ctypes', 'curses', 'lzma', 'readline', 'sqlite3', 'ssl', 'tkinter'];
// A program that imports one of these needs tkinter, though it may never spell that name.
const BUILT_ON_TKINTER = [
  'CTkMessagebox',
  'FreeSimpleGUI',
  'PySimpleGUI',
  'customtkinter',
  'easygui',
  'guizero',
  'idlelib',
  'tkcalendar',
  'tkinterdnd2',
  'ttkbootstrap',
  'ttkthemes',
  'turtle',
];
const NEEDED_BY_IMPORT = new Map([
  ...OPTIONAL_MODULES.map((name) => [name, name] as const),
  ...BUILT_ON_TKINTER.map((name) => [name, 'tkinter'] as const),
]);
const MENTIONS_ONE = new RegExp(`\\b(${[...NEEDED_BY_IMPORT.keys()].join('|')})\\b`, 'g');
const LARGEST_SOURCE = 2_000_000;

const STRING_OR_COMMENT = /"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|#.*/g;
const BLOCK_ON_ONE_LINE = /^([ \t]*)((?:try|else|except\b[^:\n]*|if\b[^:\n]*):)[ \t]*(?=\S)/gm;
const IMPORT = /^(?:from\s+(\w+)[\w.]*\s+import\b|import\s(.*))/;
const CATCHES_IMPORT_ERROR = /^except\s*:|^except\b.*\b(ImportError|ModuleNotFoundError|Exception)\b/;
// A handler that complains, or tries another import, shows that the program cannot do without the module.
const GIVES_UP = /\b(raise|exit|quit|print|import)\b/;

/** A line of code, with those that are indented below it. */
interface Statement {
  text: string;
  body: Statement[];
}

function parseBlocks(source: string): Statement[] {
  const code = source
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\\\n', ' ')
    .replace(STRING_OR_COMMENT, '')
    .replace(BLOCK_ON_ONE_LINE, '$1$2\n$1 ');
  const top: Statement[] = [];
  const open: { depth: number; statement: Statement }[] = [];
  for (const line of code.split('\n').filter((text) => text.trim() !== '')) {
    const depth = line.length - line.trimStart().length;
    const statement = { text: line.trim(), body: [] };
    while (depth <= (open.at(-1)?.depth ?? -1)) open.pop();
    (open.at(-1)?.statement.body ?? top).push(statement);
    open.push({ depth, statement });
  }
  return top;
}

function givesUp(statements: Statement[]): boolean {
  return statements.some(({ text, body }) => GIVES_UP.test(text) || givesUp(body));
}

/** Whether the program goes on if an import fails in the block of `statements[index]`, or never runs that block. */
function isOptionalBlock(statements: Statement[], index: number): boolean {
  const text = statements[index]?.text ?? '';
  if (/^if\s+(\w+\.)?TYPE_CHECKING\s*:/.test(text)) return true;
  if (/^with\b.*\bsuppress\(.*\b(ImportError|ModuleNotFoundError)\b/.test(text)) return true;
  if (!/^try\s*:/.test(text)) return false;
  for (let next = index + 1; statements[next]?.text.startsWith('except'); next++) {
    const handler = statements[next] as Statement;
    if (CATCHES_IMPORT_ERROR.test(handler.text)) return !givesUp(handler.body);
  }
  return false;
}

/** The top-level names: "import a.b as c, d" gives a and d. */
function namesImportedBy(line: string): string[] {
  return line.split(';').flatMap((statement) => {
    const [, origin, list = ''] = IMPORT.exec(statement.trim()) ?? [];
    return origin ? [origin] : list.split(',').flatMap((item) => /\w+/.exec(item)?.[0] ?? []);
  });
}

function requiredImports(statements: Statement[]): string[] {
  return statements.flatMap(({ text, body }, index) => {
    const inBody = isOptionalBlock(statements, index) ? [] : requiredImports(body);
    return [...namesImportedBy(text), ...inBody];
  });
}

function neededFor(names: string[]): string[] {
  return names.flatMap((name) => NEEDED_BY_IMPORT.get(name) ?? []);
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
    const mayAddOne = neededFor(source.match(MENTIONS_ONE) ?? []).some((name) => !found.has(name));
    if (!mayAddOne) continue;
    for (const name of neededFor(requiredImports(parseBlocks(source)))) found.add(name);
  }
  return [...found].sort();
}
