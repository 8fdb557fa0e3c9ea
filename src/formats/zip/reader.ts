import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import yauzl from 'yauzl';
import { LOCAL_HEADER } from './layout.js';
import type { ByteRange } from './locate.js';

const BLOCK_BYTES = 128 * 1024;

export interface ZipItem {
  name: string;
  size: number;
  packedSize: number;
  isDeflated: boolean;
  mode: number;
  crc: number;
  open(): Promise<Readable>;
  /** Its bytes as they lie in the zip. */
  openPacked(): Promise<Readable>;
  read(): Promise<Buffer>;
  /** Reads a zip that is stored inside this one, where it lies. */
  asZip(): Promise<ZipItem[]>;
}

/** Serves yauzl's many small reads of the directory from one block at a time. */
class FileRange extends yauzl.RandomAccessReader {
  private block = { start: 0, bytes: Buffer.alloc(0) };

  constructor(
    private readonly file: string,
    private readonly offset: number,
  ) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return createReadStream(this.file, { start: this.offset + start, end: this.offset + end - 1 });
  }

  override read(into: Buffer, at: number, length: number, position: number, done: (error: Error | null) => void): void {
    const copy = (): void => {
      const from = position - this.block.start;
      const copied = this.block.bytes.copy(into, at, from, from + length);
      done(copied === length ? null : new Error('unexpected end of file'));
    };
    const { start, bytes } = this.block;
    const isInBlock = position >= start && position + length <= start + bytes.length;
    if (isInBlock) {
      queueMicrotask(copy);
      return;
    }
    buffer(this._readStreamForRange(position, position + Math.max(length, BLOCK_BYTES))).then((fresh) => {
      this.block = { start: position, bytes: fresh };
      queueMicrotask(copy);
    }, done);
  }
}

/** Where a member's data starts in the file. Only its local header tells. */
async function dataOffset(file: string, headerOffset: number): Promise<number> {
  const headerEnd = headerOffset + LOCAL_HEADER.bytes;
  const header = await buffer(createReadStream(file, { start: headerOffset, end: headerEnd - 1 }));
  return headerEnd + header.readUInt16LE(LOCAL_HEADER.nameLengthAt) + header.readUInt16LE(LOCAL_HEADER.extraLengthAt);
}

async function readRange(file: string, offset: number, size: number): Promise<ZipItem[]> {
  const zip = await new Promise<yauzl.ZipFile>((resolve, reject) => {
    // yauzl's own decoding rewrites or refuses names that are legal on Linux.
    const options = { autoClose: false, decodeStrings: false };
    yauzl.fromRandomAccessReader(new FileRange(file, offset), size, options, (error, opened) =>
      error ? reject(error) : resolve(opened),
    );
  });
  const items: ZipItem[] = [];
  zip.on('entry', (entry: yauzl.Entry) => {
    const open = (): Promise<Readable> => promisify<yauzl.Entry, Readable>(zip.openReadStream.bind(zip))(entry);
    items.push({
      name: entry.fileName.toString(),
      size: entry.uncompressedSize,
      packedSize: entry.compressedSize,
      isDeflated: entry.isCompressed(),
      mode: entry.externalFileAttributes >>> 16, // The upper half holds the Unix mode.
      crc: entry.crc32,
      open,
      openPacked: async () => {
        if (entry.compressedSize === 0) return Readable.from([]);
        const start = await dataOffset(file, offset + entry.relativeOffsetOfLocalHeader);
        return createReadStream(file, { start, end: start + entry.compressedSize - 1 });
      },
      read: async () => buffer(await open()),
      asZip: async () => {
        const start = await dataOffset(file, offset + entry.relativeOffsetOfLocalHeader);
        return readRange(file, start, entry.compressedSize);
      },
    });
  });
  return new Promise((resolve, reject) => zip.once('end', () => resolve(items)).once('error', reject));
}

/** With no range, the zip is the whole file. */
export async function readZip(file: string, range?: ByteRange): Promise<ZipItem[]> {
  if (range) return readRange(file, range.offset, range.size);
  const { size } = await stat(file);
  return readRange(file, 0, size);
}
