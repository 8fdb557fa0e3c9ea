import { readFileSync } from 'node:fs';
import { displayPath } from '../../system/paths.js';
import { ConfigError } from '../../system/problems.js';
import type { ConfigDocument } from './document.js';
import { decodeText, MAX_CONFIG_BYTES } from './read-text.js';
import { parseToml } from './toml-document.js';

const OPENING = '# /// script';
const CLOSING = '# ///';
const MARGIN = '# '.length;
const UTF8_BOM = /^\xef\xbb\xbf/;

/** One character for each byte, since the code may be in any encoding that its coding line names. */
function undecodedLines(file: string): string[] {
  const bytes = readFileSync(file);
  const isWide = bytes.subarray(0, 4).includes(0);
  const narrow = isWide ? Buffer.from(decodeText(bytes, displayPath(file))) : bytes;
  const text = narrow.toString('latin1').replace(UTF8_BOM, '');
  return text.split(/\r\n?|\n/);
}

function leadingComments(lines: string[]): string[] {
  const end = lines.findIndex((line) => line !== '#' && !line.startsWith('# '));
  return end < 0 ? lines : lines.slice(0, end);
}

/** The TOML in a script's "# /// script" block (PEP 723). Empty if it has none. */
export function readInlineMetadata(file: string): ConfigDocument {
  const shown = displayPath(file);
  const refuse = (line: number, message: string): ConfigError =>
    new ConfigError({ file: shown, line, column: 1, message });
  const lines = undecodedLines(file);
  const openings = [...lines.keys()].filter((index) => lines[index]?.trimEnd() === OPENING);
  const [openingLine, secondOpeningLine] = openings.map((index) => index + 1);
  if (openingLine === undefined) return parseToml('', shown);

  const comments = leadingComments(lines.slice(openingLine));
  const closing = comments.findLastIndex((line) => line.trimEnd() === CLOSING);
  if (closing < 0) throw refuse(openingLine, 'this "# /// script" block is never closed with "# ///".');
  if (secondOpeningLine !== undefined)
    throw refuse(secondOpeningLine, 'a script can have only one "# /// script" block.');
  const block = comments.slice(0, closing).map((line) => line.slice(MARGIN));
  // Blank lines in front keep the line numbers true.
  const toml = Buffer.from('\n'.repeat(openingLine) + block.join('\n'), 'latin1');
  if (toml.length > MAX_CONFIG_BYTES) throw refuse(openingLine, 'a configuration can be at most 1 MiB.');
  return parseToml(decodeText(toml, shown), shown, MARGIN);
}
