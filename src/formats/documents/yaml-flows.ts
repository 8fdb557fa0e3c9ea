// PyEmpaq's YAML reader lets the lines of a [list] or a {mapping} start at any column. The standard does not.
import { CST, Lexer } from 'yaml';

// Each such list costs one more pass over the text. Past this many characters, the rest stay errors.
const MAX_SCANNED = 2_000_000;
// The lexer adds these, and they stand for no character of the text. FLOW_END says that it has given up on a bracket.
const MARKERS: string[] = [CST.DOCUMENT, CST.SCALAR, CST.FLOW_END];

interface Token {
  source: string;
  offset: number;
  /** How many brackets are open behind it. */
  depth: number;
}

function* tokensOf(text: string): Generator<Token> {
  let offset = 0;
  let depth = 0;
  let isScalarText = false;
  for (const source of new Lexer().lex(text)) {
    if (!isScalarText && (source === '[' || source === '{')) depth++;
    if (!isScalarText && (source === ']' || source === '}')) depth--;
    yield { source, offset, depth };
    if (isScalarText || !MARKERS.includes(source)) offset += source.length;
    isScalarText = source === CST.SCALAR;
  }
}

/** The offset of the first bracket whose content goes on too far to the left. */
function firstCutShort(text: string): number | undefined {
  let start = 0;
  for (const { source, offset, depth } of tokensOf(text)) {
    if (depth === 0) start = offset + source.length;
    if (source === CST.FLOW_END) return start;
  }
  return undefined;
}

/** `text` starts with a bracket. Up to the one that closes it, comments and line ends become spaces. */
function onOneLine(text: string): string {
  let joined = '';
  for (const { source, offset, depth } of tokensOf(text)) {
    if (source === CST.FLOW_END) break;
    if (MARKERS.includes(source)) continue;
    const isCommentOrLineEnd = source.startsWith('#') || source.startsWith('\n');
    joined += isCommentOrLineEnd ? ' '.repeat(source.length) : source;
    if (depth === 0) return joined + text.slice(offset + source.length);
  }
  return text;
}

/** Every character keeps its offset, so that a problem's place is still the file's. */
export function withFlowsJoined(original: string): string {
  let text = original;
  for (let scanned = 0; scanned < MAX_SCANNED; scanned += text.length) {
    const start = firstCutShort(text);
    if (start === undefined) break;
    const joined = text.slice(0, start) + onOneLine(text.slice(start));
    if (joined === text) break;
    text = joined;
  }
  return text;
}
