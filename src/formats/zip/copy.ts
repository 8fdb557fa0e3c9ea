// Writes some of a zip's members as a zip of their own, without compressing them again.
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { ZipItem } from './reader.js';
import { directoryRecord, endRecords, localHeader, type ZipMember } from './records.js';

async function* zipOf(items: ZipItem[]): AsyncGenerator<Buffer> {
  const records: Buffer[] = [];
  let offset = 0;
  for (const item of items) {
    const { mode, crc, size, packedSize } = item;
    const name = Buffer.from(item.name);
    const member: ZipMember = { name, mode, crc, size, packedSize, offset, deflated: item.isDeflated, streamed: false };
    const header = localHeader(member);
    yield header;
    yield* await item.openPacked();
    records.push(directoryRecord(member));
    offset += header.length + packedSize;
  }
  const directory = Buffer.concat(records);
  yield directory;
  yield endRecords(records.length, offset, directory.length);
}

export async function copyMembers(items: ZipItem[], file: string): Promise<void> {
  await pipeline(zipOf(items), createWriteStream(file));
}
