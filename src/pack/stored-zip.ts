import { crc32 } from 'node:zlib';
import { directoryRecord, endRecords, localHeader } from './zip-records.js';

const REGULAR_FILE = 0o100644;

/** A small zip without compression, so that the outer zip can compress its files as one. */
export function storedZip(files: [name: string, content: Buffer][]): Buffer {
  const body: Buffer[] = [];
  let offset = 0;
  const records = files.map(([name, content]) => {
    const member = {
      name: Buffer.from(name),
      mode: REGULAR_FILE,
      deflated: false,
      streamed: false,
      crc: crc32(content),
      size: content.length,
      packedSize: content.length,
      offset,
    };
    const header = localHeader(member);
    body.push(header, content);
    offset += header.length + content.length;
    return directoryRecord(member);
  });
  const directory = Buffer.concat(records);
  return Buffer.concat([...body, directory, endRecords(files.length, offset, directory.length)]);
}
