import { type DeflatedBatch, inlinePool, workerPool } from '../../formats/zip/deflate-pool.js';
import { dataDescriptor, directoryRecord, endRecords, localHeader, type ZipMember } from '../../formats/zip/records.js';
import type { Entry } from '../select/entries.js';
import { type ContentObserver, type Piece, readBatches } from './read-batches.js';

// Below this, starting threads costs more than they save.
const MIN_THREADED_BYTES = 3_000_000;
const RECORDS_PER_CHUNK = 5000;

interface BatchUnderWay {
  pieces: Piece[];
  result: Promise<DeflatedBatch>;
}

/** The bytes of orig.zip, in bounded memory. archiver's cost per entry is too high for a payload. */
export async function* payloadZip(
  entries: Entry[],
  totalBytes: number,
  observe: ContentObserver,
): AsyncGenerator<Buffer> {
  const members: ZipMember[] = [];
  let offset = 0;

  /** Puts the zip's records around a batch's pieces. */
  async function frame({ pieces, result }: BatchUnderWay): Promise<Buffer> {
    const packed = await result;
    const parts: Uint8Array[] = [];
    const emit = (part: Uint8Array): void => {
      parts.push(part);
      offset += part.length;
    };
    let position = 0;
    for (const [index, { length, isDeflated }] of packed.pieces.entries()) {
      const { member, isFirst, isLast } = pieces[index] as Piece;
      member.deflated = isDeflated;
      member.packedSize += length;
      if (isFirst) {
        member.offset = offset;
        members.push(member);
        emit(localHeader(member));
      }
      emit(packed.bytes.subarray(position, position + length));
      position += length;
      if (isLast && member.streamed) emit(dataDescriptor(member));
    }
    return Buffer.concat(parts);
  }

  const pool = totalBytes < MIN_THREADED_BYTES ? inlinePool : await workerPool();
  try {
    const underWay: BatchUnderWay[] = [];
    for (const { bytes, pieces } of readBatches(entries, observe)) {
      // Without the members, which would be copied to the worker.
      const batch = { bytes, pieces: pieces.map(({ length, isFirst, isLast }) => ({ length, isFirst, isLast })) };
      underWay.push({ pieces, result: pool.deflate(batch) });
      if (underWay.length > pool.capacity) {
        const oldest = underWay.shift() as BatchUnderWay;
        yield frame(oldest);
      }
    }
    for (const batch of underWay) yield frame(batch);
  } finally {
    pool.close();
  }

  let directorySize = 0;
  for (let start = 0; start < members.length; start += RECORDS_PER_CHUNK) {
    const chunk = Buffer.concat(members.slice(start, start + RECORDS_PER_CHUNK).map(directoryRecord));
    directorySize += chunk.length;
    yield chunk;
  }
  yield endRecords(members.length, offset, directorySize);
}
