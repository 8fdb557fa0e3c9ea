import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { displayPath } from '../../system/paths.js';
import { ConfigError, describeSystemError, type Position } from '../../system/problems.js';

export const MAX_CONFIG_BYTES = 1024 * 1024;

export function positionAt(file: string, text: string, offset: number): Position {
  const lines = text.slice(0, offset).split('\n');
  return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** By a byte order mark, or else by the zero bytes around a first character that is ASCII. */
function detectEncoding(bytes: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32' {
  const start = bytes.subarray(0, 4).toString('hex');
  if (/^(fffe0000|0000feff|..000000|000000..)$/.test(start)) return 'utf-32';
  if (/^(fffe|..00)/.test(start)) return 'utf-16le';
  return /^(feff|00)/.test(start) ? 'utf-16be' : 'utf-8';
}

/** Text as editors save it, with LF line ends. A legacy code page is not marked, so it is not guessed. */
export function decodeText(bytes: Buffer, file: string): string {
  const encoding = detectEncoding(bytes);
  if (encoding === 'utf-32') throw new ConfigError({ file, message: 'this file is UTF-32. Save it as UTF-8.' });
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
  if (encoding === 'utf-8' && !isUtf8(bytes)) {
    throw new ConfigError({
      ...positionAt(file, text, text.indexOf('\ufffd')),
      message: 'this is not UTF-8: the encoding looks like a legacy code page such as Windows-1252. Save it as UTF-8.',
    });
  }
  if (text.includes('\0')) {
    throw new ConfigError({ ...positionAt(file, text, text.indexOf('\0')), message: 'this is not a text file.' });
  }
  return text;
}

/** Goes by no file size, since a pipe or a device has none. */
function readAtMost(file: string, limit: number): Buffer {
  const bytes = Buffer.allocUnsafe(limit);
  const fd = openSync(file, 'r');
  try {
    let length = 0;
    while (length < limit) {
      const read = readSync(fd, bytes, length, limit - length, null);
      if (read === 0) break;
      length += read;
    }
    return bytes.subarray(0, length);
  } finally {
    closeSync(fd);
  }
}

export function readConfigText(file: string): string {
  let bytes: Buffer;
  try {
    bytes = readAtMost(file, MAX_CONFIG_BYTES + 1);
  } catch (error) {
    throw new ConfigError({ file: displayPath(file), message: `cannot be read: ${describeSystemError(error)}` });
  }
  if (bytes.length > MAX_CONFIG_BYTES) {
    throw new ConfigError({ file: displayPath(file), message: 'a configuration can be at most 1 MiB.' });
  }
  return decodeText(bytes, displayPath(file));
}
