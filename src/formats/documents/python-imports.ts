// What a Python file imports, and whether it can do without. It is read as text, so no Python is needed.
const STRING_OR_COMMENT = /"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|#.*/g;
// As in "try: import a". The groups are the indent and the head.
const BLOCK_ON_ONE_LINE = /^([ \t]*)((?:try|else|except\b[^:\n]*|if\b[^:\n]*):)[ \t]*(?=\S)/gm;
const NAMES_IN_BRACKETS = /\bimport[ \t]*\(([^()]*)\)/g;
// The groups are the module behind "from", if there is one, and the list behind "import".
const IMPORT = /^(?:from\b\s*([\p{L}\p{N}_.]+)\s*\bimport\b|import\s)(.*)/u;
const DOTTED_NAME = /[\p{L}\p{N}_.]+/u;
const CATCHES_IMPORT_ERROR = /^except\s*:|^except\b.*\b(ImportError|ModuleNotFoundError|Exception)\b/;
const ONLY_FOR_TYPE_CHECKERS = /^if\s+(\w+\.)?TYPE_CHECKING\s*:/;
const SUPPRESSES_IMPORT_ERROR = /^with\b.*\bsuppress\(.*\b(ImportError|ModuleNotFoundError)\b/;
// A handler that complains, or tries another import, shows that the program cannot do without the module.
const GIVES_UP = /\b(raise|exit|quit|print|import)\b/;
// The words of a condition that asks about the machine, or about what is installed.
const ASKS_OF_MACHINE =
  /platform|\bos\.name|system\(|version|\bpy_?\d|win(32|dows)|\b_?(is_?|on_?)?(win|mac)\b|darwin|macos|osx|linux|posix|android|cygwin|pypy|frozen|_MEIPASS|__compiled__|find_spec|sys\.modules|\b_?ha(s|ve)_|available|installed|TYPE_CHECKING|^if +(False|0) *:/i;
const LEAVES_BLOCK = /^(return|raise|continue|(sys\.)?exit\()/;

/** A line of code, with those that are indented below it. */
interface Block {
  text: string;
  body: Block[];
}

/** The code without strings and comments, with each import on one line and each block's body below its head. */
function simplified(source: string): string {
  return source
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\\\n', ' ')
    .replace(STRING_OR_COMMENT, '')
    .replace(NAMES_IN_BRACKETS, (_, names: string) => `import ${names.replaceAll('\n', ' ')}`)
    .replace(BLOCK_ON_ONE_LINE, (_, indent: string, head: string) => `${indent}${head}\n${indent} `);
}

function parseBlocks(source: string): Block[] {
  const top: Block[] = [];
  // The blocks around the current line, the outermost first.
  const open: { depth: number; block: Block }[] = [];
  for (const line of simplified(source).split('\n')) {
    const block = { text: line.trim(), body: [] };
    if (block.text === '') continue;
    const depth = line.length - line.trimStart().length;
    let parent = open.at(-1);
    while (parent && parent.depth >= depth) {
      open.pop();
      parent = open.at(-1);
    }
    const siblings = parent ? parent.block.body : top;
    siblings.push(block);
    open.push({ depth, block });
  }
  return top;
}

function givesUp(blocks: Block[]): boolean {
  return blocks.some(({ text, body }) => GIVES_UP.test(text) || givesUp(body));
}

/** The handler that a failed import in `blocks[index]` would reach, if that is a "try" and has one. */
function importErrorHandler(blocks: Block[], index: number): Block | undefined {
  if (!/^try\s*:/.test(blocks[index]?.text ?? '')) return undefined;
  for (let next = index + 1; blocks[next]?.text.startsWith('except'); next++) {
    const handler = blocks[next] as Block;
    if (CATCHES_IMPORT_ERROR.test(handler.text)) return handler;
  }
  return undefined;
}

/** Whether the program goes on if an import fails in the block of `blocks[index]`, or never runs that block. */
function isOptionalBlock(blocks: Block[], index: number): boolean {
  const text = blocks[index]?.text ?? '';
  if (ONLY_FOR_TYPE_CHECKERS.test(text) || SUPPRESSES_IMPORT_ERROR.test(text)) return true;
  const handler = importErrorHandler(blocks, index);
  return handler !== undefined && !givesUp(handler.body);
}

function asksOfMachine({ text }: Block): boolean {
  return /^(el)?if\b/.test(text) && ASKS_OF_MACHINE.test(text);
}

/** Whether the code is ready for an import in the block of `blocks[index]` to fail, or runs it only on some machines. */
function isGuardedBlock(blocks: Block[], index: number): boolean {
  const block = blocks[index] as Block;
  if (asksOfMachine(block) || isOptionalBlock(blocks, index) || /^except\b/.test(block.text)) return true;
  const isLaterBranch = /^(elif|else)\b/.test(block.text);
  if (isLaterBranch) return index > 0 && isGuardedBlock(blocks, index - 1);
  return importErrorHandler(blocks, index) !== undefined;
}

/** As in `if sys.platform != "win32": return`. */
function turnsMachinesAway(block: Block): boolean {
  return asksOfMachine(block) && LEAVES_BLOCK.test(block.body.at(-1)?.text ?? '');
}

export interface Import {
  /** A relative one starts with its dots. */
  module: string;
  /** What follows "from module import". Each may be a module too. */
  names: string[];
  /** The program goes on without it. */
  isOptional: boolean;
  /** It stands in a handler, and so is tried only when something else has failed. */
  isFallback: boolean;
  /** The code expects that some machines lack it, though it may then give up. */
  isGuarded: boolean;
}

type Need = Pick<Import, 'isOptional' | 'isFallback' | 'isGuarded'>;

function importsInStatement(statement: string, need: Need): Import[] {
  const match = IMPORT.exec(statement.trim());
  if (!match) return [];
  const [, fromModule, list = ''] = match;
  // The first name of each item, which leaves out any "as".
  const names = list
    .split(',')
    .map((item) => DOTTED_NAME.exec(item)?.[0])
    .filter((name) => name !== undefined);
  if (fromModule) return [{ module: fromModule, names, ...need }];
  return names.map((module) => ({ module, names: [], ...need }));
}

function importsOnLine(line: string, need: Need): Import[] {
  return line.split(';').flatMap((statement) => importsInStatement(statement, need));
}

function importsInBlocks(blocks: Block[], outer: Need, isTop = false): Import[] {
  // At the top of a file, such a check refuses an old Python, and the imports behind it are needed all the same.
  const turningAway = isTop ? -1 : blocks.findIndex(turnsMachinesAway);
  return blocks.flatMap(({ text, body }, index) => {
    const need = turningAway >= 0 && index > turningAway ? { ...outer, isGuarded: true } : outer;
    return [
      ...importsOnLine(text, need),
      ...importsInBlocks(body, {
        isOptional: need.isOptional || isOptionalBlock(blocks, index),
        isFallback: need.isFallback || /^except\b/.test(text),
        isGuarded: need.isGuarded || isGuardedBlock(blocks, index),
      }),
    ];
  });
}

export function importsIn(source: string): Import[] {
  return importsInBlocks(parseBlocks(source), { isOptional: false, isFallback: false, isGuarded: false }, true);
}

/** "a" for "a.b", and nothing for a relative import. */
export function topLevelName({ module }: Pick<Import, 'module'>): string {
  return module.split('.')[0] ?? '';
}
