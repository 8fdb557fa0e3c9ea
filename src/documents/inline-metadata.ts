import { readFileSync } from 'node:fs';
import { ConfigError } from '../problems.js';
import { displayPath } from '../system/paths.js';
import type { ConfigDocument } from './document.js';
import { decodeText, MAX_CONFIG_BYTES } from './read-text.js';
import { parseToml } from './toml-document.js';

/** The TOML in a script's "# /// script" block (PEP 723). Empty if it has none. */
export function readInlineMetadata(file: string): ConfigDocument {
  const shown = displayPath(file);
  const bytes = readFileSync(file);
  // The code may be in any encoding that its coding line names; only the block must be Unicode.
  const isWide = bytes.subarray(0, 4).includes(0);
  const raw = isWide ? Buffer.from(decodeText(bytes, shown)) : bytes;
  const lines = raw
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .split(/\r\n?|\n/);
  const [start, second] = lines.flatMap((line, index) => (line.trimEnd() === '# /// script' ? [index + 1] : []));
  if (start === undefined) return parseToml('', shown);

  const following = lines.slice(start);
  const end = following.findIndex((line) => !/^#( |$)/.test(line));
  const comments = end < 0 ? following : following.slice(0, end);
  const length = comments.findLastIndex((line) => line.trimEnd() === '# ///');
  const fail = (line: number, message: string): never => {
    throw new ConfigError({ file: shown, line, column: 1, message });
  };
  if (length < 0) fail(start, 'this "# /// script" block is never closed with "# ///".');
  if (second !== undefined) fail(second, 'a script can have only one "# /// script" block.');
  const block = comments.slice(0, length).map((line) => line.slice(2));
  // Blank lines in front keep the line numbers true.
  const toml = Buffer.from('\n'.repeat(start) + block.join('\n'), 'latin1');
  if (toml.length > MAX_CONFIG_BYTES) fail(start, 'a configuration can be at most 1 MiB.');
  return parseToml(decodeText(toml, shown), shown, '# '.length);
}
