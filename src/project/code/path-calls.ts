// What a call in a program's code does with a path: it builds another, or it reads or writes a file.
import path from 'node:path';

// A value is a path's text, with these marks for the project's root and for what only a run can tell.
export const ROOT = '\u0001';
export const UNKNOWN = '\u0002';

const KEEPS_PATH = /^(abspath|realpath|normpath|fspath|str)$/;
const PATH_CLASS = /^(Pure)?(Posix|Windows)?Path$/;
const LOOKS_LIKE_PATH = /\/|\.\w{1,8}$/;
const USES: [Use, RegExp][] = [
  ['chdir', /^chdir$/],
  ['mkdir', /^(mkdir|makedirs)$/],
  ['list', /^(listdir|scandir|walk|iterdir|i?glob|rglob)$/],
  ['write', /^_?(save|store|dump|write_)|_(save|dump)$|^(to_(csv|json|excel|pickle)|imwrite|touch)$/i],
  ['read', /^_?(open|load|read)|^(Sound|Font|PhotoImage|iconbitmap|QIcon|QPixmap|imread|truetype|playsound)$/],
];
// These act on the path before the dot. Other calls act on an argument.
const PATH_METHODS = /^(open|(read|write)_(text|bytes)|touch|mkdir|iterdir|r?glob)$/;

/** "update" both reads and writes, as a database does. "name" is a path that is only seen to be passed around. */
export type Use = 'read' | 'write' | 'update' | 'list' | 'mkdir' | 'chdir' | 'name';

export const DATABASE_URL = 'sqlite:';

export interface Mention {
  /** What the path starts from: the current folder, the project's root by way of __file__, or anything else. */
  from: 'cwd' | 'root' | 'unknown';
  /** Normalized, with "*" for what the text does not tell. */
  pattern: string;
  use: Use;
  /** The function that it is given to, or DATABASE_URL. */
  call: string;
  file: string;
}

/** The mentions of one file. */
export interface Notes {
  file: string;
  mentions: Mention[];
}

function startOf(value: string): Mention['from'] {
  // An absolute path, a URL and a text of several lines are none of the project's.
  if (value === '' || value.startsWith(UNKNOWN) || /^[/~]|[:\n]/.test(value)) return 'unknown';
  return value.startsWith(ROOT) ? 'root' : 'cwd';
}

function patternOf(value: string): string {
  const spelled = value.replace(ROOT, '.').replace(new RegExp(`${UNKNOWN}+`, 'g'), '*');
  const normalized = path.posix.normalize(spelled);
  return normalized === '/' ? normalized : normalized.replace(/\/$/, '');
}

export function note(notes: Notes, value: string, use: Use = 'name', call = ''): void {
  if (use === 'name' && !LOOKS_LIKE_PATH.test(value)) return;
  const database = /^sqlite:\/\/\/(.+)/.exec(value)?.[1];
  if (database) return note(notes, database, 'update', DATABASE_URL);
  const script = /^(?:python3?|py) (\S+\.py)\b/.exec(value)?.[1];
  if (script) return note(notes, script, 'read', call);
  const from = startOf(value);
  // As in Django's settings, which only name it.
  const isOwnDatabase = use === 'name' && from === 'root' && /\.(sqlite3?|db)$/.test(value);
  notes.mentions.push({ from, pattern: patternOf(value), use: isOwnDatabase ? 'update' : use, call, file: notes.file });
}

/** As os.path.join: a value that starts at the root discards those before it. */
export function joined(values: string[]): string {
  const start = values.findLastIndex((value) => value.startsWith(ROOT));
  return values.slice(Math.max(0, start)).join('/');
}

export function parentOf(value: string, levels = 1): string {
  return value === UNKNOWN ? UNKNOWN : value + '/..'.repeat(levels);
}

export interface Call {
  /** As in `owner.name(...)`. `receiver` is the value of all before the last dot. */
  owner: string;
  name: string;
  receiver: string;
  args: string[];
}

/** Undefined for a call that builds no path. */
export function pathBuiltBy({ owner, name, receiver, args }: Call): string | undefined {
  const [first = UNKNOWN] = args;
  if (KEEPS_PATH.test(name)) return first;
  if (name === 'join' && (owner === 'path' || receiver === UNKNOWN)) return joined(args) || UNKNOWN;
  // The slash tells Path("assets") from a mere word.
  if (PATH_CLASS.test(name)) return args.length === 1 && first === UNKNOWN ? UNKNOWN : joined([...args, '.']);
  if (name === 'dirname' || (name === 'split' && owner === 'path')) return parentOf(first);
  if (name === 'getcwd' || name === 'cwd') return '.';
  if (name === 'resolve' || name === 'absolute' || name === 'as_posix') return receiver;
  if (name === 'joinpath') return joined([receiver, ...args]);
  if (name === 'with_name') return joined([parentOf(receiver), first]);
  if (name === 'format') return receiver.replace(/\{[^{}]*\}/g, UNKNOWN);
  // As in getattr(sys, "_MEIPASS", HERE), which is written for PyInstaller.
  return name === 'getattr' ? args[2] : undefined;
}

function useOf({ owner, name, args }: Call): Use {
  if (/^(shelve|dbm|sqlite3)$/.test(owner) || /^(TinyDB|SqliteDatabase)$/.test(name)) return 'update';
  const mode = name === 'open' ? args.find((value) => /^[rwax][bt+]{0,2}$/.test(value)) : undefined;
  if (mode?.includes('+')) return 'update';
  if (mode && !mode.startsWith('r')) return 'write';
  return USES.find(([, names]) => names.test(name))?.[0] ?? 'name';
}

export function noteCall(notes: Notes, call: Call): void {
  const { owner, name, receiver, args } = call;
  const use = useOf(call);
  if (PATH_METHODS.test(name) && (receiver !== UNKNOWN || args.length === 0)) {
    return note(notes, name === 'glob' ? joined([receiver, ...args.slice(0, 1)]) : receiver, use, name);
  }
  // shelve and dbm add endings of their own to the name.
  if (/^(shelve|dbm)$/.test(owner)) return note(notes, `${args[0] ?? ''}${UNKNOWN}`, use, name);
  if (use === 'list' && args.length === 0) return note(notes, '.', use, name);
  const takesPathFirst = name === 'open' || ['list', 'mkdir', 'chdir', 'update'].includes(use);
  for (const [index, value] of args.entries()) {
    const isPath = takesPathFirst ? index === 0 : LOOKS_LIKE_PATH.test(value) || value === UNKNOWN;
    note(notes, value, isPath ? use : 'name', name);
  }
}
