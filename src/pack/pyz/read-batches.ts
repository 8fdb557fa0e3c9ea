import { closeSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import type { Batch } from '../../formats/zip/deflate-pool.js';
import type { ZipMember } from '../../formats/zip/records.js';
import { PackError } from '../../system/problems.js';
import { quote } from '../../system/text.js';
import { type Entry, parentOf } from '../select/entries.js';

const BATCH_BYTES = 512 * 1024;
const MAX_BATCH_PIECES = 1000;
// Unix modes: the kind of file, and then its permissions.
const FILE_MODE = 0o100644;
const EXECUTABLE_MODE = 0o100755;
const FOLDER_MODE = 0o40755;
const LINK_MODE = 0o120777;

export interface Piece {
  member: ZipMember;
  length: number;
  isFirst: boolean;
  isLast: boolean;
}

export type ContentObserver = (entry: Entry, piece: Buffer, isFirst: boolean) => void;

/** An entry as a zip holds it. `content` is a file's path, or the bytes. */
function asStored(entry: Entry): { name: string; mode: number; size: number; content: string | Buffer } {
  if (entry.kind === 'file') return { ...entry, mode: entry.executable ? EXECUTABLE_MODE : FILE_MODE };
  if (entry.kind === 'folder') return { name: `${entry.name}/`, mode: FOLDER_MODE, size: 0, content: Buffer.alloc(0) };
  const relativeTarget = path.posix.relative(`/${parentOf(entry.name)}`, `/${entry.target}`) || '.';
  const content = Buffer.from(relativeTarget);
  return { name: entry.name, mode: LINK_MODE, size: content.length, content };
}

/** It has one spare byte, into which the last read of a file that has grown runs over. */
function newBuffer(): Buffer<ArrayBuffer> {
  return Buffer.allocUnsafeSlow(BATCH_BYTES + 1);
}

/** Small files share a batch, and large ones are cut at fixed offsets, so timing never shapes the output. */
export function* readBatches(
  entries: Entry[],
  observe: ContentObserver,
): Generator<{ bytes: Batch['bytes']; pieces: Piece[] }> {
  let buffer = newBuffer();
  let used = 0;
  let pieces: Piece[] = [];

  for (const entry of entries) {
    const { name, mode, size, content } = asStored(entry);
    const streamed = size > BATCH_BYTES;
    const member = { name: Buffer.from(name), mode, deflated: false, streamed, crc: 0, size, packedSize: 0, offset: 0 };
    const source = typeof content === 'string' ? openSync(content, 'r') : content;
    try {
      // Even an empty member has one piece.
      for (let offset = 0; offset === 0 || offset < size; offset += BATCH_BYTES) {
        const length = Math.min(size - offset, BATCH_BYTES);
        const isFirst = offset === 0;
        const isLast = offset + length === size;
        if (used + length > BATCH_BYTES || pieces.length === MAX_BATCH_PIECES) {
          yield { bytes: buffer.subarray(0, used), pieces };
          buffer = newBuffer();
          used = 0;
          pieces = [];
        }
        const lengthWithSpare = isLast ? length + 1 : length;
        const read =
          typeof source === 'number'
            ? readSync(source, buffer, used, lengthWithSpare, null)
            : source.copy(buffer, used, offset, offset + length);
        if (read !== length) throw new PackError(`${quote(name)} changed while it was being packed.`);
        const piece = buffer.subarray(used, used + length);
        used += length;
        if (length > 0) member.crc = crc32(piece, member.crc);
        observe(entry, piece, isFirst);
        pieces.push({ member, length, isFirst, isLast });
      }
    } finally {
      if (typeof source === 'number') closeSync(source);
    }
  }
  yield { bytes: buffer.subarray(0, used), pieces };
}
