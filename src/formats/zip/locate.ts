import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { END_RECORD } from './layout.js';

const END_SIGNATURE = Buffer.from('PK\x05\x06', 'latin1');
const MOST_BYTES_BEHIND = 0xffff;

export interface ByteRange {
  offset: number;
  size: number;
}

/**
 * Where a file's last zip lies, as Python finds it: other data may come before it, and a signature behind.
 * Undefined unless it starts with `prefix`, since in a file that is cut short the last zip is an inner one.
 */
export async function locateZip(file: string, prefix: Buffer): Promise<ByteRange | undefined> {
  const { size } = await stat(file);
  const tailOffset = Math.max(0, size - END_RECORD.bytes - MOST_BYTES_BEHIND);
  const tail = await buffer(createReadStream(file, { start: tailOffset }));
  const inTail = tail.lastIndexOf(END_SIGNATURE);
  if (inTail < 0 || inTail + END_RECORD.bytes > tail.length) return undefined;

  const endRecordOffset = tailOffset + inTail;
  const directorySize = tail.readUInt32LE(inTail + END_RECORD.directorySizeAt);
  const directoryOffset = tail.readUInt32LE(inTail + END_RECORD.directoryOffsetAt);
  const offset = endRecordOffset - directorySize - directoryOffset;
  if (offset <= 0) return undefined;
  const start = await buffer(createReadStream(file, { start: offset, end: offset + prefix.length - 1 }));
  if (!start.equals(prefix)) return undefined;
  return { offset, size: endRecordOffset + END_RECORD.bytes - offset };
}
