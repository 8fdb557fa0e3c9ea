import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { ConfigError, describeSystemError, type Position } from '../problems.js';
import { displayPath } from '../system/paths.js';

export const MAX_CONFIG_BYTES = 1 << 20;

export function positionAt(file: string, text: string, offset: number): Position {
  const lines = text.slice(0, offset).split('\n');
  return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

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

export function readConfigText(file: string): string {
  // Read with a bound, not by its size: a pipe or a device has none.
  const bytes = Buffer.allocUnsafe(MAX_CONFIG_BYTES + 1);
  let length = 0;
  try {
    const fd = openSync(file, 'r');
    try {
      for (let read = 1; read > 0 && length < bytes.length; length += read) {
        read = readSync(fd, bytes, length, bytes.length - length, null);
      }
    } finally {
      closeSync(fd);
    }
  } catch (error) {
    throw new ConfigError({ file: displayPath(file), message: `cannot be read: ${describeSystemError(error)}` });
  }
  if (length > MAX_CONFIG_BYTES) {
    throw new ConfigError({ file: displayPath(file), message: 'a configuration can be at most 1 MiB.' });
  }
  return decodeText(bytes.subarray(0, length), displayPath(file));
}
