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

/** Whether the program goes on if an import fails in the block of `blocks[index]`, or never runs that block. */
function isOptionalBlock(blocks: Block[], index: number): boolean {
  const text = blocks[index]?.text ?? '';
  if (ONLY_FOR_TYPE_CHECKERS.test(text) || SUPPRESSES_IMPORT_ERROR.test(text)) return true;
  if (!/^try\s*:/.test(text)) return false;
  for (let next = index + 1; blocks[next]?.text.startsWith('except'); next++) {
    const handler = blocks[next] as Block;
    if (CATCHES_IMPORT_ERROR.test(handler.text)) return !givesUp(handler.body);
  }
  return false;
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
}

type Need = Pick<Import, 'isOptional' | 'isFallback'>;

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

function importsInBlocks(blocks: Block[], need: Need): Import[] {
  return blocks.flatMap(({ text, body }, index) => [
    ...importsOnLine(text, need),
    ...importsInBlocks(body, {
      isOptional: need.isOptional || isOptionalBlock(blocks, index),
      isFallback: need.isFallback || /^except\b/.test(text),
    }),
  ]);
}

export function importsIn(source: string): Import[] {
  return importsInBlocks(parseBlocks(source), { isOptional: false, isFallback: false });
}

/** "a" for "a.b", and nothing for a relative import. */
export function topLevelName({ module }: Pick<Import, 'module'>): string {
  return module.split('.')[0] ?? '';
}
