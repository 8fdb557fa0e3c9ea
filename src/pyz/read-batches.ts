import { closeSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import { PackError } from '../problems.js';
import { type Entry, parentOf } from '../select/entries.js';
import { quote } from '../text.js';
import type { Batch } from '../zip/deflate-pool.js';
import type { ZipMember } from '../zip/records.js';

const BATCH_BYTES = 1 << 19;
const MAX_BATCH_PIECES = 1000;

export interface Piece {
  member: ZipMember;
  length: number;
  isFirst: boolean;
  isLast: boolean;
}

export type ContentObserver = (entry: Entry, piece: Buffer, isFirst: boolean) => void;

function describe(entry: Entry): { name: string; mode: number; size: number; content: string | Buffer } {
  if (entry.kind === 'file') return { ...entry, mode: entry.executable ? 0o100755 : 0o100644 };
  if (entry.kind === 'folder') return { name: `${entry.name}/`, mode: 0o40755, size: 0, content: Buffer.alloc(0) };
  const content = Buffer.from(path.posix.relative(`/${parentOf(entry.name)}`, `/${entry.target}`) || '.');
  return { name: entry.name, mode: 0o120777, size: content.length, content };
}

/** Small files share a batch, and large ones are cut at fixed offsets, so timing never shapes the output. */
export function* readBatches(
  entries: Entry[],
  observe: ContentObserver,
): Generator<{ bytes: Batch['bytes']; pieces: Piece[] }> {
  // One spare byte: reading it shows a file that has grown.
  const newBuffer = () => Buffer.allocUnsafeSlow(BATCH_BYTES + 1);
  let [buffer, used, pieces] = [newBuffer(), 0, [] as Piece[]];

  for (const entry of entries) {
    const { name, mode, size, content } = describe(entry);
    const streamed = size > BATCH_BYTES;
    const member = { name: Buffer.from(name), mode, deflated: false, streamed, crc: 0, size, packedSize: 0, offset: 0 };
    const source = typeof content === 'string' ? openSync(content, 'r') : content;
    try {
      for (let offset = 0; offset === 0 || offset < size; offset += BATCH_BYTES) {
        const length = Math.min(size - offset, BATCH_BYTES);
        const isLast = offset + length === size;
        if (used + length > BATCH_BYTES || pieces.length === MAX_BATCH_PIECES) {
          yield { bytes: buffer.subarray(0, used), pieces };
          [buffer, used, pieces] = [newBuffer(), 0, []];
        }
        const read =
          typeof source === 'number'
            ? readSync(source, buffer, used, length + Number(isLast), null)
            : source.copy(buffer, used, offset, offset + length);
        if (read !== length) throw new PackError(`${quote(name)} changed while it was being packed.`);
        const piece = buffer.subarray(used, (used += length));
        if (length > 0) member.crc = crc32(piece, member.crc);
        observe(entry, piece, offset === 0);
        pieces.push({ member, length, isFirst: offset === 0, isLast });
      }
    } finally {
      if (typeof source === 'number') closeSync(source);
    }
  }
  yield { bytes: buffer.subarray(0, used), pieces };
}
