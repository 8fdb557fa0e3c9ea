import { closeSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { constants, crc32, deflateRaw, deflateRawSync, type ZlibOptions } from 'node:zlib';
import { PackError } from '../problems.js';
import { quote } from '../text.js';
import { type Entry, type FileEntry, parentOf } from './entries.js';
import { dataDescriptor, directoryRecord, endRecords, localHeader, type ZipMember } from './zip-records.js';

// Files are cut into pieces that are deflated independently, on several threads, and joined in
// order. The cuts depend on the content alone, so the bytes do not depend on timing.

const PIECE_BYTES = 1 << 20;
const SAMPLE_BYTES = 1 << 13;
const MAX_PENDING_BYTES = 16 << 20;
const MAX_PENDING_PIECES = 64;
const MIN_DEFLATED_BYTES = 64;

interface Piece {
  member: ZipMember;
  raw: Buffer;
  packed: Buffer | Promise<Buffer>;
  first: boolean;
  last: boolean;
}

export type ContentObserver = (entry: Entry, piece: Buffer, first: boolean) => void;

function isIncompressible(raw: Buffer): boolean {
  if (raw.length < 8 * SAMPLE_BYTES) return false;
  const step = Math.floor((raw.length - SAMPLE_BYTES) / 2);
  const sample = Buffer.concat([0, step, 2 * step].map((start) => raw.subarray(start, start + SAMPLE_BYTES)));
  return deflateRawSync(sample, { level: 1 }).length > 0.99 * sample.length;
}

function deflate(raw: Buffer, last: boolean): Promise<Buffer> {
  const options: ZlibOptions = {
    level: isIncompressible(raw) ? 0 : 6,
    finishFlush: last ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
    chunkSize: raw.length + (raw.length >> 8) + 64,
  };
  return new Promise((resolve, reject) => {
    deflateRaw(raw, options, (error, packed) => (error ? reject(error) : resolve(packed)));
  });
}

function* readPieces({ content, size, name }: FileEntry): Generator<Buffer> {
  if (typeof content !== 'string') return yield content;
  const fd = openSync(content, 'r');
  try {
    let left = size;
    do {
      const isLast = left <= PIECE_BYTES;
      // One byte more than expected shows a file that has grown.
      const piece = Buffer.allocUnsafe(isLast ? left + 1 : PIECE_BYTES);
      const length = readSync(fd, piece);
      if (length !== Math.min(left, PIECE_BYTES))
        throw new PackError(`${quote(name)} changed while it was being packed.`);
      left -= length;
      yield piece.subarray(0, length);
    } while (left > 0);
  } finally {
    closeSync(fd);
  }
}

function describe(entry: Entry): { name: string; mode: number; size: number; pieces: Iterable<Buffer> } {
  if (entry.kind === 'folder') return { name: `${entry.name}/`, mode: 0o40755, size: 0, pieces: [Buffer.alloc(0)] };
  if (entry.kind === 'file') {
    return {
      name: entry.name,
      mode: entry.executable ? 0o100755 : 0o100644,
      size: entry.size,
      pieces: readPieces(entry),
    };
  }
  const target = Buffer.from(path.posix.relative(`/${parentOf(entry.name)}`, `/${entry.target}`) || '.');
  return { name: entry.name, mode: 0o120777, size: target.length, pieces: [target] };
}

function* startPieces(entries: Entry[], observe: ContentObserver): Generator<Piece> {
  for (const entry of entries) {
    const { name, mode, size, pieces } = describe(entry);
    const deflated = size >= MIN_DEFLATED_BYTES;
    const member = { name: Buffer.from(name), mode, deflated, streamed: false, crc: 0, size, packedSize: 0, offset: 0 };
    let read = 0;
    for (const raw of pieces) {
      const first = read === 0;
      read += raw.length;
      const last = read === size;
      member.streamed ||= !last;
      member.crc = raw.length > 0 ? crc32(raw, member.crc) : member.crc;
      observe(entry, raw, first);
      yield { member, raw, packed: deflated ? deflate(raw, last) : raw, first, last };
    }
  }
}

/** The bytes of orig.zip, in bounded memory. */
export async function* payloadZip(entries: Entry[], observe: ContentObserver): AsyncGenerator<Buffer> {
  const members: ZipMember[] = [];
  const pending: Piece[] = [];
  let [offset, flushed, pendingBytes] = [0, 0, 0];
  let parts: Buffer[] = [];

  function emit(bytes: Buffer): void {
    parts.push(bytes);
    offset += bytes.length;
  }

  function flush(): Buffer {
    const chunk = Buffer.concat(parts);
    [parts, flushed] = [[], offset];
    return chunk;
  }

  async function finish({ member, raw, packed, first, last }: Piece): Promise<void> {
    let data = await packed;
    if (!member.streamed && data.length >= raw.length) [data, member.deflated] = [raw, false];
    member.packedSize += data.length;
    if (first) {
      member.offset = offset;
      members.push(member);
      emit(localHeader(member));
    }
    emit(data);
    if (last && member.streamed) emit(dataDescriptor(member));
    pendingBytes -= raw.length;
  }

  for (const piece of startPieces(entries, observe)) {
    pending.push(piece);
    pendingBytes += piece.raw.length;
    while (pending.length > MAX_PENDING_PIECES || pendingBytes > MAX_PENDING_BYTES)
      await finish(pending.shift() as Piece);
    if (offset - flushed >= PIECE_BYTES) yield flush();
  }
  for (const piece of pending) await finish(piece);

  const directoryOffset = offset;
  for (const member of members) {
    emit(directoryRecord(member));
    if (offset - flushed >= PIECE_BYTES) yield flush();
  }
  emit(endRecords(members.length, directoryOffset, offset - directoryOffset));
  yield flush();
}
