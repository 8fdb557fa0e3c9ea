// The places at which a program asks whether it is frozen, as by PyInstaller or Nuitka. In a pack it never is.
import { type Block, firstWordOf, parseBlocks } from '../../formats/documents/python-blocks.js';
import { isName, isSign, split, type Token, withInner } from '../../formats/documents/python-code.js';

const OF_SYS = ['frozen', '_MEIPASS', '_MEIPASS2'];
const OF_NUITKA = '__compiled__';
const FALSY = ['False', 'None', '0', ''];

export interface FrozenTest {
  file: string;
  line: number;
  /** "default" is for the last argument of getattr, and "open" for a test that also depends on something else. */
  outcome: 'true' | 'false' | 'open' | 'default' | 'caught' | 'raises';
  /** The line that runs in consequence, if there is one. */
  goesOnAt?: number;
}

interface Reading {
  file: string;
  /** The variables and functions that stand for such a test, in any file, with its answer. */
  answers: Map<string, boolean>;
  tests: FrozenTest[];
}

/** The arguments of a call such as `getattr(sys, "frozen", False)`. */
function askingOfSys(callee: Token | undefined, brackets: Token | undefined, name: string): Token[][] | undefined {
  const args = isName(callee, name) ? (brackets?.items ?? []) : [];
  const [owner, attribute] = args;
  return isName(owner?.at(-1), 'sys') && OF_SYS.includes(attribute?.[0]?.text ?? '') ? args : undefined;
}

function answerOfOperand(tokens: Token[], reading: Reading): boolean | undefined {
  const [first, second] = tokens;
  if (isName(first, 'not')) {
    const answer = answerOfOperand(tokens.slice(1), reading);
    return answer === undefined ? undefined : !answer;
  }
  const isAboutSys = withInner(tokens).some((list) => list.some((token) => isName(token, 'sys')));
  if (first?.kind === 'string' && (first.text === OF_NUITKA || (isAboutSys && OF_SYS.includes(first.text)))) {
    if (isName(second, 'in')) return false;
    return isName(second, 'not') ? true : undefined;
  }
  const comparison = tokens.findIndex((token) => isName(token, 'is') || isSign(token, '==') || isSign(token, '!='));
  if (comparison > 0) {
    if (answerOfOperand(tokens.slice(0, comparison), reading) !== false) return undefined;
    const isNegated = isSign(tokens[comparison], '!=') || isName(tokens[comparison + 1], 'not');
    const isEqual = FALSY.includes(tokens.at(-1)?.text ?? '');
    return isEqual !== isNegated;
  }
  const last = tokens.at(-1);
  const isVariable = last?.kind === 'name' && (tokens.length === 1 || isSign(tokens.at(-2), '.'));
  if (last?.kind !== 'brackets') return isVariable ? reading.answers.get(last.text) : undefined;
  const callee = tokens.at(-2);
  if (!callee || isName(callee, 'bool')) return answerOf(last.items[0] ?? [], reading);
  if (askingOfSys(callee, last, 'hasattr')) return false;
  const [fallback, ...more] = askingOfSys(callee, last, 'getattr')?.[2] ?? [];
  if (fallback) return more.length === 0 && FALSY.includes(fallback.text) ? false : undefined;
  return reading.answers.get(callee.text);
}

/** Undefined unless being frozen decides it. */
function answerOf(tokens: Token[], reading: Reading): boolean | undefined {
  function ofAll(operands: Token[]): boolean | undefined {
    const answers = split(operands, (token) => isName(token, 'and')).map((item) => answerOfOperand(item, reading));
    if (answers.includes(false)) return false;
    return answers.includes(undefined) ? undefined : true;
  }
  const answers = split(tokens, (token) => isName(token, 'or')).map(ofAll);
  if (answers.includes(true)) return true;
  return answers.length === 0 || answers.includes(undefined) ? undefined : false;
}

function note(reading: Reading, { line }: Block, outcome: FrozenTest['outcome'], goesOn?: Block): void {
  reading.tests.push({ file: reading.file, line, outcome, goesOnAt: goesOn?.line });
}

/** With each `a if FROZEN else b` made into `b`. */
function withChoicesMade(tokens: Token[], block: Block, reading: Reading): Token[] {
  const inner = tokens.map((token) => ({
    ...token,
    items: token.items.map((item) => withChoicesMade(item, block, reading)),
  }));
  const condition = inner.findIndex((token, index) => index > 0 && isName(token, 'if'));
  const otherwise = inner.findIndex((token) => isName(token, 'else'));
  const answer =
    condition > 0 && otherwise > condition ? answerOf(inner.slice(condition + 1, otherwise), reading) : undefined;
  if (answer === undefined) return inner;
  note(reading, block, answer ? 'true' : 'false');
  if (answer) return inner.slice(0, condition);
  const start = inner.slice(0, condition).findLastIndex((token) => isSign(token, '=') || isName(token, 'return')) + 1;
  return [...inner.slice(0, start), ...inner.slice(otherwise + 1)];
}

/** Whether it uses what only a frozen program has, with no test in the same statement. */
function raises(tokens: Token[]): boolean {
  const lists = withInner(tokens);
  if (lists.flat().some((token) => isName(token, 'hasattr') || isName(token, 'and'))) return false;
  const isUse = (token: Token, index: number, list: Token[]): boolean => {
    if (isName(token, OF_NUITKA) || askingOfSys(token, list[index + 1], 'getattr')?.length === 2) return true;
    const isOfSys = isName(list[index - 2], 'sys') && isSign(list[index - 1], '.') && OF_SYS.includes(token.text);
    return isOfSys && !isSign(list[index + 1], '=');
  };
  return lists.some((list) => list.some(isUse));
}

/** For a statement that being frozen does not decide. Undefined if that plays no part in it. */
function outcomeOfOther(tokens: Token[]): FrozenTest['outcome'] | undefined {
  const calls = (name: string): boolean =>
    withInner(tokens).some((list) => list.some((token, index) => askingOfSys(token, list[index + 1], name)));
  const all = withInner(tokens).flat();
  const isTest = all.some((token) => ['if', 'elif', 'and'].some((word) => isName(token, word)));
  if (calls('getattr') && !isTest) return 'default';
  return calls('getattr') || calls('hasattr') || all.some(({ text }) => text === OF_NUITKA) ? 'open' : undefined;
}

/** As in `FROZEN = hasattr(sys, "frozen")`, or behind `return`. A variable that gets another value is forgotten. */
function answerGivenBy(block: Block, reading: Reading): boolean | undefined {
  const { tokens } = block;
  if (firstWordOf(block) === 'return') return answerOf(tokens.slice(1), reading);
  const sign = tokens.findIndex((token) => isSign(token, '='));
  const variable = isSign(tokens[1], ':') ? tokens[0] : tokens[sign - 1];
  if (sign < 1 || !variable) return undefined;
  const answer = answerOf(tokens.slice(sign + 1), reading);
  if (answer === undefined) reading.answers.delete(variable.text);
  else reading.answers.set(variable.text, answer);
  return answer;
}

/** Its variables are its own. If it does no more than return such a test, it stands for that. */
function unfrozenFunction(block: Block, reading: Reading): Block {
  const body = unfrozen(block.body, { ...reading, answers: new Map(reading.answers) });
  const [first] = body.filter(({ tokens }) => tokens[0]?.kind !== 'string'); // Less its docstring.
  const answer = first && firstWordOf(first) === 'return' ? answerGivenBy(first, reading) : undefined;
  if (answer !== undefined) reading.answers.set(block.tokens[1]?.text ?? '', answer);
  return { ...block, body };
}

function outcomeOf(block: Block, reading: Reading): FrozenTest['outcome'] | undefined {
  if (raises(block.tokens)) return 'raises';
  const answer = answerGivenBy(block, reading);
  if (answer === undefined) return outcomeOfOther(block.tokens);
  return answer ? 'true' : 'false';
}

function unfrozenStatement(block: Block, reading: Reading): Block {
  if (firstWordOf(block) === 'def') return unfrozenFunction(block, reading);
  const tokens = withChoicesMade(block.tokens, block, reading);
  const outcome = outcomeOf({ ...block, tokens }, reading);
  if (outcome) note(reading, block, outcome);
  return { ...block, tokens, body: unfrozen(block.body, reading) };
}

/** Takes the branches that start with these words from the front of `rest`. */
function takeBranches(rest: Block[], ...words: string[]): Block[] {
  const end = rest.findIndex((block) => !words.includes(firstWordOf(block)));
  return rest.splice(0, end < 0 ? rest.length : end);
}

/** What runs in place of a test, if being frozen decides that. `rest` are the statements behind it. */
function branchTaken(block: Block, rest: Block[], reading: Reading): Block[] | undefined {
  const word = firstWordOf(block);
  const raising = word === 'try' ? block.body.findIndex(({ tokens }) => raises(tokens)) : -1;
  const failing = block.body[raising];
  if (failing && firstWordOf(rest[0]) === 'except') {
    const [handler] = takeBranches(rest, 'except', 'else');
    note(reading, failing, 'caught', handler?.body[0]);
    return [...block.body.slice(0, raising), ...(handler?.body ?? [])];
  }
  const answer = word === 'if' || word === 'elif' ? answerOf(block.tokens.slice(1), reading) : undefined;
  if (answer === undefined) return undefined;
  if (answer) takeBranches(rest, 'elif', 'else');
  const otherwise = firstWordOf(rest[0]) === 'else' ? rest.shift()?.body : [];
  const taken = (answer ? block.body : otherwise) ?? [];
  note(reading, block, answer ? 'true' : 'false', taken[0] ?? rest[0]);
  return taken;
}

function unfrozen(blocks: Block[], reading: Reading): Block[] {
  const rest = [...blocks];
  const kept: Block[] = [];
  for (let block = rest.shift(); block; block = rest.shift()) {
    const taken = branchTaken(block, rest, reading);
    if (taken) rest.unshift(...taken);
    else kept.push(unfrozenStatement(block, reading));
  }
  return kept;
}

export interface UnfrozenCode {
  /** By the file's name. Each test has given way to the branch that it takes. */
  blocks: Map<string, Block[]>;
  tests: FrozenTest[];
}

export function readAsUnfrozen(sources: Map<string, string>): UnfrozenCode {
  const blocks = new Map([...sources].map(([file, source]) => [file, parseBlocks(source)]));
  const asking = [...sources].filter(([, source]) => /frozen|_MEIPASS|__compiled__/.test(source));
  const answers = new Map<string, boolean>();
  // A first reading finds the names that stand for a test, which other files then use.
  for (const [file] of asking) unfrozen(blocks.get(file) ?? [], { file, answers, tests: [] });
  const tests: FrozenTest[] = [];
  if (asking.length > 0) {
    for (const [file, ofFile] of blocks) blocks.set(file, unfrozen(ofFile, { file, answers, tests }));
  }
  return { blocks, tests };
}
