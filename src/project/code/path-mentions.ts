// The paths that a program's code spells, worked out as far as its text allows, and what it does with each.
import { isDeepStrictEqual } from 'node:util';
import { allBlocks, type Block, firstWordOf } from '../../formats/documents/python-blocks.js';
import {
  isName,
  isSign,
  keywordOf,
  parseStatements,
  split,
  type Token,
  withInner,
} from '../../formats/documents/python-code.js';
import {
  type Call,
  joined,
  type Mention,
  note,
  noteCall,
  type Notes,
  parentOf,
  pathBuiltBy,
  ROOT,
  UNKNOWN,
} from './path-calls.js';

const LONGEST_PATH = 260;
// A name that is set from itself, as in `A = A + B`, would change at every reading.
const MOST_READINGS = 10;
const LONGEST_HELPER = 15;
const DEEPEST_CALL = 3;
// Helpers that call each other would otherwise take without end.
const MOST_FOLLOWED_TOKENS = 2_000_000;

const KEYWORDS = new Set(
  'and as assert await elif else for from if in is lambda not or return while with yield'.split(' '),
);
const BUILDS_PATH = /^(path|Path|join|joinpath|dirname|abspath|parent|getcwd|__file__)$|\//;
const OS_CONSTANTS = new Map(Object.entries({ sep: '/', curdir: '.', pardir: '..' }));
/** A short function that may return a path, as `resource_path(name)` does. */
interface Helper {
  file: string;
  definition: Block;
  tokenCount: number;
}

interface Helpers {
  byName: Map<string, Helper[]>;
  followedTokens: number;
}

interface Scope extends Notes {
  /** The names that are set in the function, in the file, and in any file of the program. */
  locals: Map<string, string>;
  globals: Map<string, string>;
  shared: Map<string, string>;
  helpers: Helpers;
  /** How many calls of helpers are being followed. */
  depth: number;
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

function valueOfSubscript(scope: Scope, { name, receiver }: Call, value: string, index: string): string {
  if (name === 'parents' && /^\d$/.test(index)) return parentOf(receiver, Number(index) + 1);
  if (name === 'argv' && index === '0') return `${ROOT}/${scope.file}`;
  if (name === 'path' && index === '0') return parentOf(`${ROOT}/${scope.file}`);
  // As in os.path.split(name)[0].
  return value.endsWith('/..') && index === '0' ? value : UNKNOWN;
}

function readParameters(scope: Scope, { tokens }: Block, args: string[]): void {
  const name = tokens.findIndex((token) => isName(token, 'def')) + 1;
  const parameters = tokens[name + 1]?.items ?? [];
  scope.locals = new Map();
  for (const [index, parameter] of parameters.filter(([first]) => !/^(self|cls)$/.test(first?.text ?? '')).entries()) {
    const sign = parameter.findIndex((token) => isSign(token, '='));
    const value = args[index] ?? (sign < 0 ? UNKNOWN : valueOf(scope, parameter.slice(sign + 1)));
    note(scope, value);
    const [first, second] = parameter;
    const takesTheRest = isSign(first, '*') && args.length > 0;
    if (takesTheRest) scope.locals.set(second?.text ?? '', joined(args.slice(index)));
    else scope.locals.set(first?.text ?? '', value);
  }
}

/** Undefined unless the helper returns a path from the program's own folder or from the current one. */
function pathFromHelper(caller: Scope, name: string, args: string[]): string | undefined {
  const namesakes = caller.helpers.byName.get(name) ?? [];
  const helper = namesakes.find(({ file }) => file === caller.file) ?? namesakes[0];
  if (!helper || caller.depth === DEEPEST_CALL) return undefined;
  const { file, definition, tokenCount } = helper;
  caller.helpers.followedTokens += tokenCount;
  if (caller.helpers.followedTokens > MOST_FOLLOWED_TOKENS) return undefined;
  const globals = file === caller.file ? caller.globals : new Map<string, string>();
  const scope: Scope = { ...caller, file, globals, mentions: [], depth: caller.depth + 1 };
  readParameters(scope, definition, args);
  for (const block of allBlocks(definition.body)) {
    const value = readStatement(scope, block, true);
    if (firstWordOf(block) !== 'return' || !(value.startsWith(ROOT) || /^\.(\/|$)/.test(value))) continue;
    note(caller, value);
    return value;
  }
  return undefined;
}

/** `call` and `value` are what the chain has given up to the token `before` the brackets. */
function valueOfBrackets(scope: Scope, brackets: Token, before: Token | undefined, call: Call, value: string): string {
  const args = brackets.items.filter((item) => item.length > 0).map((item) => valueOf(scope, item));
  const isRound = brackets.text === '(';
  if (isRound && before?.kind === 'name') {
    const built = pathBuiltBy({ ...call, args }) ?? pathFromHelper(scope, call.name, args);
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

/** `target` is all before the "=". */
function assign(scope: Scope, target: Token[], value: string, isIndented: boolean): void {
  const isAnnotated = isSign(target[1], ':') && !KEYWORDS.has(target[0]?.text ?? '');
  const name = (isAnnotated ? target[0] : target.at(-1))?.text ?? '';
  const isAttribute = isSign(target.at(-2), '.');
  const isConstant = name === name.toUpperCase();
  const isLocal = isIndented && !isAttribute && !isConstant;
  if (isLocal || scope.depth > 0) {
    scope.locals.set(name, value);
  } else if (value !== UNKNOWN) {
    scope.globals.set(name, value);
    scope.shared.set(name, value);
  }
}

function isDefinition({ tokens }: Block): boolean {
  return tokens.slice(0, 2).some((token) => isName(token, 'def')); // It may follow "async".
}

/** Returns its value. */
function readStatement(scope: Scope, block: Block, isIndented: boolean): string {
  const { tokens } = block;
  if (!isIndented) scope.locals.clear();
  if (isDefinition(block)) {
    readParameters(scope, block, []);
    return UNKNOWN;
  }
  if (tokens.length === 1 && tokens[0]?.kind === 'string') return UNKNOWN; // A docstring.
  if (firstWordOf(block) === 'for') scope.locals.set(tokens[1]?.text ?? '', UNKNOWN);
  const equalsAt = tokens.findIndex((token) => isSign(token, '='));
  const value = valueOf(scope, tokens.slice(equalsAt + 1)); // With no "=", that is the whole statement.
  note(scope, value);
  if (equalsAt > 0) {
    const target = tokens.slice(0, equalsAt);
    valueOf(scope, target); // It may mention paths too.
    assign(scope, target, value, isIndented);
  }
  return value;
}

function readFile(scope: Scope, blocks: Block[]): void {
  for (const block of blocks) {
    readStatement(scope, block, false);
    for (const inner of allBlocks(block.body)) readStatement(scope, inner, true);
  }
}

function helpersIn(code: Map<string, Block[]>): Helpers {
  const byName = new Map<string, Helper[]>();
  for (const [file, blocks] of code) {
    for (const definition of allBlocks(blocks).filter((block) => firstWordOf(block) === 'def')) {
      const body = allBlocks(definition.body);
      if (body.length > LONGEST_HELPER || !body.some((block) => firstWordOf(block) === 'return')) continue;
      const tokens = body.flatMap((block) => withInner(block.tokens).flat());
      if (!tokens.some(({ text }) => BUILDS_PATH.test(text))) continue;
      const name = definition.tokens[1]?.text ?? '';
      byName.set(name, [...(byName.get(name) ?? []), { file, definition, tokenCount: tokens.length }]);
    }
  }
  return { byName, followedTokens: 0 };
}

function newScope(file: string, shared: Map<string, string>, helpers: Helpers): Scope {
  return { file, locals: new Map(), globals: new Map(), shared, helpers, depth: 0, mentions: [] };
}

/** `code` is by the file's name from the project's root. */
export function pathsMentionedIn(code: Map<string, Block[]>): Mention[] {
  const shared = new Map<string, string>();
  const helpers = helpersIn(code);
  const readAll = (): Mention[] =>
    [...code].flatMap(([file, blocks]) => {
      const scope = newScope(file, shared, helpers);
      readFile(scope, blocks);
      return scope.mentions;
    });
  // A name is often set in a file that is read later than the one that uses it, and from a name in yet another.
  for (let readings = 1; ; readings++) {
    const before = new Map(shared);
    const mentions = readAll();
    if (isDeepStrictEqual(shared, before) || readings === MOST_READINGS) return mentions;
  }
}

/** Gives the text of any expression in a build script, by the names as they are at its end. `given` are set before. */
export function evaluatorFor(
  file: string,
  blocks: Block[],
  given: Record<string, string>,
): (tokens: Token[]) => string {
  const scope = newScope(file, new Map(Object.entries(given)), helpersIn(new Map([[file, blocks]])));
  for (const block of allBlocks(blocks)) readStatement(scope, block, false);
  return (tokens) => valueOf(scope, tokens);
}
