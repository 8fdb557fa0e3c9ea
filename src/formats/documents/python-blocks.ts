// Python source as a tree, in which each statement holds those that are indented below it.
import { isSign, parseStatements, type Token } from './python-code.js';

// As in "else: return a". The part behind the colon counts as if it stood below.
const HEADS = ['if', 'elif', 'else', 'try', 'except', 'def'];
// Python's own limit.
const DEEPEST_INDENT = 100;

export interface Block {
  tokens: Token[];
  line: number;
  body: Block[];
}

/** The word that a statement starts with, such as "if". */
export function firstWordOf(block: Block | undefined): string {
  const first = block?.tokens[0];
  return first?.kind === 'name' ? first.text : '';
}

function blockOf(tokens: Token[], line: number): Block {
  const block: Block = { tokens, line, body: [] };
  const colon = HEADS.includes(firstWordOf(block)) ? tokens.findIndex((token) => isSign(token, ':')) : -1;
  if (colon < 0) return block;
  const rest = tokens.slice(colon + 1);
  return { tokens: tokens.slice(0, colon), line, body: rest.length > 0 ? [{ tokens: rest, line, body: [] }] : [] };
}

export function parseBlocks(source: string): Block[] {
  const top: Block[] = [];
  // The blocks around the current statement, the outermost first.
  let open: { indent: number; block: Block }[] = [];
  for (const { tokens, line, indent } of parseStatements(source)) {
    const block = blockOf(tokens, line);
    open = open.filter((outer) => outer.indent < indent).slice(0, DEEPEST_INDENT);
    const siblings = open.at(-1)?.block.body ?? top;
    siblings.push(block);
    open.push({ indent, block });
  }
  return top;
}

/** Each block, followed by all that are below it. */
export function allBlocks(blocks: Block[]): Block[] {
  return blocks.flatMap((block) => [block, ...allBlocks(block.body)]);
}
