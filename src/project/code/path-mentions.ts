// The paths that a program's code spells, worked out as far as its text allows, and what it does with each.
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isSign, keywordOf, parseStatements, type Statement, type Token } from '../../formats/documents/python-code.js';

// A value is a path's text, with these marks for the project's root and for what only a run can tell.
const ROOT = '\u0001';
const UNKNOWN = '\u0002';
const LONGEST_PATH = 260;
// A name that is set from itself, as in `A = A + B`, would change at every reading.
const MOST_READINGS = 10;

const KEYWORDS = new Set(
  'and as assert await elif else for from if in is lambda not or return while with yield'.split(' '),
);
const OS_CONSTANTS = new Map(Object.entries({ sep: '/', curdir: '.', pardir: '..' }));
const KEEPS_PATH = /^(abspath|realpath|normpath|fspath|str)$/;
const PATH_CLASS = /^(Pure)?(Posix|Windows)?Path$/;
const LOOKS_LIKE_PATH = /\/|\.\w{1,8}$/;
const USES: [Use, RegExp][] = [
  ['chdir', /^chdir$/],
  ['mkdir', /^(mkdir|makedirs)$/],
  ['list', /^(listdir|scandir|walk|iterdir|i?glob|rglob)$/],
  ['write', /^_?(save|store|dump|write_)|^(to_(csv|json|excel|pickle)|imwrite|touch)$/i],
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

interface Scope {
  file: string;
  /** The names that are set in the function, in the file, and in any file of the program. */
  locals: Map<string, string>;
  globals: Map<string, string>;
  shared: Map<string, string>;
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

function note(scope: Scope, value: string, use: Use = 'name', call = ''): void {
  if (use === 'name' && !LOOKS_LIKE_PATH.test(value)) return;
  const database = /^sqlite:\/\/\/(.+)/.exec(value)?.[1];
  if (database) return note(scope, database, 'update', DATABASE_URL);
  const script = /^(?:python3?|py) (\S+\.py)\b/.exec(value)?.[1];
  if (script) return note(scope, script, 'read', call);
  const from = startOf(value);
  // As in Django's settings, which only name it.
  const isOwnDatabase = use === 'name' && from === 'root' && /\.(sqlite3?|db)$/.test(value);
  scope.mentions.push({ from, pattern: patternOf(value), use: isOwnDatabase ? 'update' : use, call, file: scope.file });
}

function split(tokens: Token[], isSeparator: (token: Token) => boolean): Token[][] {
  const pieces: Token[][] = [[]];
  for (const token of tokens) {
    if (isSeparator(token)) pieces.push([]);
    else pieces.at(-1)?.push(token);
  }
  return pieces.filter((piece) => piece.length > 0);
}

/** As os.path.join: a value that starts at the root discards those before it. */
function joined(values: string[]): string {
  const start = values.findLastIndex((value) => value.startsWith(ROOT));
  return values.slice(Math.max(0, start)).join('/');
}

function parentOf(value: string, levels = 1): string {
  return value === UNKNOWN ? UNKNOWN : value + '/..'.repeat(levels);
}

function lookUp({ locals, globals, shared }: Scope, name: string): string {
  return locals.get(name) ?? globals.get(name) ?? shared.get(name) ?? UNKNOWN;
}

function valueOfName(scope: Scope, name: string, receiver: string): string {
  if (name === '__file__') return `${ROOT}/${scope.file}`;
  if (name === 'parent') return parentOf(receiver);
  return OS_CONSTANTS.get(name) ?? lookUp(scope, name);
}

function valueOfString(scope: Scope, { kind, text }: Token): string {
  if (text.length > LONGEST_PATH) return UNKNOWN;
  const withSlashes = text.replaceAll('\\', '/');
  if (kind === 'string') return withSlashes;
  const valueOfField = (_: string, code: string): string => valueOf(scope, parseStatements(code)[0]?.tokens ?? []);
  return withSlashes.replace(/\{([^{}]*)\}/g, valueOfField); // An f-string.
}

interface Call {
  /** As in `owner.name(...)`. `receiver` is the value of all before the last dot. */
  owner: string;
  name: string;
  receiver: string;
  args: string[];
}

/** Undefined for a call that builds no path. */
function pathBuiltBy({ owner, name, receiver, args }: Call): string | undefined {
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

function noteCall(scope: Scope, call: Call): void {
  const { owner, name, receiver, args } = call;
  const use = useOf(call);
  if (PATH_METHODS.test(name) && (receiver !== UNKNOWN || args.length === 0)) {
    return note(scope, name === 'glob' ? joined([receiver, ...args.slice(0, 1)]) : receiver, use, name);
  }
  // shelve and dbm add endings of their own to the name.
  if (/^(shelve|dbm)$/.test(owner)) return note(scope, `${args[0] ?? ''}${UNKNOWN}`, use, name);
  if (use === 'list' && args.length === 0) return note(scope, '.', use, name);
  const takesPathFirst = name === 'open' || ['list', 'mkdir', 'chdir', 'update'].includes(use);
  for (const [index, value] of args.entries()) {
    const isPath = takesPathFirst ? index === 0 : LOOKS_LIKE_PATH.test(value) || value === UNKNOWN;
    note(scope, value, isPath ? use : 'name', name);
  }
}

function valueOfSubscript(scope: Scope, { name, receiver }: Call, value: string, index: string): string {
  if (name === 'parents' && /^\d$/.test(index)) return parentOf(receiver, Number(index) + 1);
  if (name === 'argv' && index === '0') return `${ROOT}/${scope.file}`;
  if (name === 'path' && index === '0') return parentOf(`${ROOT}/${scope.file}`);
  // As in os.path.split(name)[0].
  return value.endsWith('/..') && index === '0' ? value : UNKNOWN;
}

/** `call` and `value` are what the chain has given up to the token `before` the brackets. */
function valueOfBrackets(scope: Scope, brackets: Token, before: Token | undefined, call: Call, value: string): string {
  const args = brackets.items.filter((item) => item.length > 0).map((item) => valueOf(scope, item));
  const isRound = brackets.text === '(';
  if (isRound && before?.kind === 'name') {
    const built = pathBuiltBy({ ...call, args });
    if (built === undefined) noteCall(scope, { ...call, args });
    return built ?? UNKNOWN;
  }
  const onlyGroups = isRound && brackets.items.length === 1;
  if (onlyGroups) return args[0] ?? UNKNOWN;
  for (const item of args) note(scope, item);
  if (!before) return UNKNOWN; // A list, a tuple or a dict.
  return valueOfSubscript(scope, call, value, brackets.items[0]?.[0]?.text ?? '');
}

/** For names, strings and brackets that follow each other, as in `Path(__file__).parent.joinpath("a")`. */
function valueOfChain(scope: Scope, tokens: Token[]): string {
  let value = UNKNOWN;
  let call: Call = { owner: '', name: '', receiver: UNKNOWN, args: [] };
  for (const [index, token] of tokens.entries()) {
    const before = tokens[index - 1];
    if (token.kind === 'name') {
      call = { owner: call.name, name: token.text, receiver: isSign(before, '.') ? value : UNKNOWN, args: [] };
      value = valueOfName(scope, token.text, call.receiver);
    } else if (token.kind === 'brackets') {
      value = valueOfBrackets(scope, token, before, call, value);
    } else if (token.kind !== 'sign') {
      const followsString = before?.kind.endsWith('string'); // Python joins the two.
      value = followsString ? value + valueOfString(scope, token) : valueOfString(scope, token);
    }
  }
  return value;
}

function valueOfSum(scope: Scope, tokens: Token[]): string {
  const splitAt = (list: Token[], sign: string): Token[][] => split(list, (token) => isSign(token, sign));
  const valueOfFormatted = (list: Token[]): string => {
    const [template = UNKNOWN, ...fillings] = splitAt(list, '%').map((chain) => valueOfChain(scope, chain));
    return fillings.length > 0 ? template.replace(/%(\(\w+\))?[\d.]*[a-z]/g, UNKNOWN) : template;
  };
  const value = splitAt(tokens, '+')
    .map((term) => joined(splitAt(term, '/').map(valueOfFormatted)))
    .join('');
  return value.length > LONGEST_PATH ? UNKNOWN : value;
}

function endsSum({ kind, text }: Token): boolean {
  return kind === 'sign' ? !'.+/%'.includes(text) : kind === 'name' && KEYWORDS.has(text);
}

/** Of several expressions, as in `a if b else c`, the first that is known stands for all. */
function valueOf(scope: Scope, tokens: Token[]): string {
  const values = split(keywordOf(tokens) ? tokens.slice(2) : tokens, endsSum).map((sum) => valueOfSum(scope, sum));
  if (values.length > 1) for (const value of values) note(scope, value);
  return values.find((value) => value !== UNKNOWN) ?? UNKNOWN;
}

function readParameters(scope: Scope, parameters: Token[][]): void {
  scope.locals = new Map();
  for (const parameter of parameters) {
    const sign = parameter.findIndex((token) => isSign(token, '='));
    const value = sign < 0 ? UNKNOWN : valueOf(scope, parameter.slice(sign + 1));
    note(scope, value);
    scope.locals.set(parameter[0]?.text ?? '', value);
  }
}

/** `target` is all before the "=". */
function assign(scope: Scope, target: Token[], value: string, isIndented: boolean): void {
  const isAnnotated = isSign(target[1], ':') && !KEYWORDS.has(target[0]?.text ?? '');
  const name = (isAnnotated ? target[0] : target.at(-1))?.text ?? '';
  const isAttribute = isSign(target.at(-2), '.');
  const isConstant = name === name.toUpperCase();
  if (isIndented && !isAttribute && !isConstant) {
    scope.locals.set(name, value);
  } else if (value !== UNKNOWN) {
    scope.globals.set(name, value);
    scope.shared.set(name, value);
  }
}

function readStatement(scope: Scope, { tokens, isIndented }: Statement): void {
  if (!isIndented) scope.locals.clear();
  const definition = tokens.findIndex(({ kind, text }) => kind === 'name' && text === 'def');
  if (definition >= 0) {
    const [, , parameters, ...rest] = tokens.slice(definition); // Behind "def" and the name.
    readParameters(scope, parameters?.items ?? []);
    return note(scope, valueOf(scope, rest));
  }
  if (tokens.length === 1 && tokens[0]?.kind === 'string') return; // A docstring.
  if (tokens[0]?.text === 'for') scope.locals.set(tokens[1]?.text ?? '', UNKNOWN);
  const equalsAt = tokens.findIndex((token) => isSign(token, '='));
  const value = valueOf(scope, tokens.slice(equalsAt + 1)); // With no "=", that is the whole statement.
  note(scope, value);
  if (equalsAt < 1) return;
  const target = tokens.slice(0, equalsAt);
  valueOf(scope, target); // It may mention paths too.
  assign(scope, target, value, isIndented);
}

/** `sources` are by the file's name from the project's root. */
export function pathsMentionedIn(sources: Map<string, string>): Mention[] {
  const shared = new Map<string, string>();
  const files = [...sources].map(([file, source]) => ({ file, statements: parseStatements(source) }));
  const readAll = (): Mention[] =>
    files.flatMap(({ file, statements }) => {
      const scope: Scope = { file, locals: new Map(), globals: new Map(), shared, mentions: [] };
      for (const statement of statements) readStatement(scope, statement);
      return scope.mentions;
    });
  // A name is often set in a file that is read later than the one that uses it, and from a name in yet another.
  for (let readings = 1; ; readings++) {
    const before = new Map(shared);
    const mentions = readAll();
    if (isDeepStrictEqual(shared, before) || readings === MOST_READINGS) return mentions;
  }
}
