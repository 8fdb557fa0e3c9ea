// Python source as statements of tokens, with brackets nested. It needs no Python, and takes broken code in its stride.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { statOf } from '../../system/paths.js';

export const LARGEST_SOURCE = 2_000_000;
const MAX_DEPTH = 40;

function anyOf(...patterns: RegExp[]): string {
  return patterns.map(({ source }) => source).join('|');
}

const STRING_PREFIX = /[rbfuRBFU]{0,2}/.source;
const QUOTED = anyOf(
  /"""[^]*?"""/,
  /'''[^]*?'''/,
  // A backslash escapes any character, even a line's end.
  /"[^"\\\n]*(?:\\[^][^"\\\n]*)*"/,
  /'[^'\\\n]*(?:\\[^][^'\\\n]*)*'/,
);
const NAME = /[\p{L}\p{N}_]+/u.source;
const OTHER = anyOf(
  /#.*/, // A comment.
  /\\\n/, // A line that goes on.
  /[=!<>+]=/, // A sign whose "=" is no plain assignment.
  /\n/,
  /\S/,
);
const TOKEN = new RegExp(`(${STRING_PREFIX})(${QUOTED})|(${NAME})|${OTHER}`, 'gu');

export interface Token {
  kind: 'name' | 'string' | 'f-string' | 'sign' | 'brackets';
  /** A string's is without its quotes, and that of brackets is the opening one. */
  text: string;
  /** What stands between the commas in brackets. */
  items: Token[][];
}

export interface Statement {
  tokens: Token[];
  /** The number of its first line, and how far that is indented. */
  line: number;
  indent: number;
}

function encodingOf(bytes: Buffer): string {
  const byteOrderMark = bytes.toString('hex', 0, 2);
  if (byteOrderMark === 'fffe') return 'utf-16le';
  if (byteOrderMark === 'feff') return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'latin1';
}

/** With LF line ends. */
export function decodePythonSource(bytes: Buffer): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
}

/** It is empty for a file that cannot be read, or is too large to be written by hand. */
export function readPythonSource(file: string): string {
  const stats = statOf(file);
  if (!stats?.isFile() || stats.size > LARGEST_SOURCE) return '';
  try {
    return decodePythonSource(readFileSync(file));
  } catch {
    return ''; // Packing names the cause.
  }
}

function stringToken(prefix: string, quoted: string): Token {
  const quoteLength = /^("""|''')/.test(quoted) ? 3 : 1;
  const inner = quoted.slice(quoteLength, -quoteLength);
  const isRaw = /r/i.test(prefix);
  const text = isRaw ? inner : inner.replace(/\\([\\'"])/g, '$1');
  return { kind: /f/i.test(prefix) ? 'f-string' : 'string', text, items: [] };
}

function indentAt(source: string, start: number): number {
  let end = start;
  while (source[end] === ' ' || source[end] === '\t') end++;
  return end - start;
}

export function parseStatements(source: string): Statement[] {
  let current: Statement = { tokens: [], line: 1, indent: 0 };
  const statements = [current];
  const openBrackets: Token[] = [];
  let line = 1;
  for (const match of source.matchAll(TOKEN)) {
    const [text, prefix = '', quoted, name] = match;
    if (!name) line += text.split('\n').length - 1;
    const isCommentOrContinuation = text.startsWith('#') || text.startsWith('\\');
    if (isCommentOrContinuation) continue;
    const brackets = openBrackets.at(-1);
    const tokens = brackets?.items.at(-1) ?? current.tokens;
    if (quoted) {
      tokens.push(stringToken(prefix, quoted));
    } else if (name) {
      tokens.push({ kind: 'name', text, items: [] });
    } else if (text === '\n' || text === ';') {
      if (brackets) continue;
      current = { tokens: [], line, indent: text === ';' ? current.indent : indentAt(source, match.index + 1) };
      statements.push(current);
    } else if ('([{'.includes(text) && openBrackets.length < MAX_DEPTH) {
      const opened: Token = { kind: 'brackets', text, items: [[]] };
      tokens.push(opened);
      openBrackets.push(opened);
    } else if (')]}'.includes(text)) {
      openBrackets.pop();
    } else if (text === ',' && brackets) {
      brackets.items.push([]);
    } else {
      tokens.push({ kind: 'sign', text, items: [] });
    }
  }
  return statements.filter(({ tokens }) => tokens.length > 0);
}

export function isSign(token: Token | undefined, text: string): boolean {
  return token?.kind === 'sign' && token.text === text;
}

/** The name in an argument such as `mode="w"`. */
export function keywordOf([name, sign]: Token[]): string | undefined {
  return isSign(sign, '=') ? name?.text : undefined;
}

export function isName(token: Token | undefined, text: string): boolean {
  return token?.kind === 'name' && token.text === text;
}

/** The pieces between the separators, without any that is empty. */
export function split(tokens: Token[], isSeparator: (token: Token) => boolean): Token[][] {
  const pieces: Token[][] = [[]];
  for (const token of tokens) {
    if (isSeparator(token)) pieces.push([]);
    else pieces.at(-1)?.push(token);
  }
  return pieces.filter((piece) => piece.length > 0);
}

/** These tokens, and then those of each item in their brackets, however deep. */
export function withInner(tokens: Token[]): Token[][] {
  return [tokens, ...tokens.flatMap(({ items }) => items.flatMap(withInner))];
}
