import { createHash, type Hash } from 'node:crypto';
import { chmodSync, closeSync, openSync, writeFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { ZipArchive } from 'archiver';
import { countPrefixInOffsets } from '../../formats/zip/prefix.js';
import { streamLargeFile } from '../../system/large-files.js';
import { sha256, sha256OfFile } from '../../system/sha256.js';
import { writeAtomically } from '../../system/temporary.js';
import { checkSize } from '../select/limits.js';
import { contentId, type Description, serializeMetadata } from './metadata.js';

export const SHEBANG = Buffer.from('#!/usr/bin/env python3\n');
export const FIXED_DATE = new Date(Date.UTC(1980, 0, 1));

export interface Member {
  name: string;
  /** The bytes, a stream of them, or a file's path. Only the first kind is compressed. */
  content: Buffer | AsyncIterable<Buffer> | string;
  store?: boolean;
}

export interface Written {
  size: number;
  sha256: string;
  contentId: string;
}

async function* hashing(source: AsyncIterable<Buffer>, hash: Hash): AsyncGenerator<Buffer> {
  for await (const chunk of source) {
    hash.update(chunk);
    yield chunk;
  }
}

/** Resolves to the member's digest. For a stream, that is once archiver has read all of it. */
function append(archive: ZipArchive, { name, content, store = false }: Member): Promise<string> {
  const options = { name, date: FIXED_DATE, mode: 0o644, store };
  if (Buffer.isBuffer(content)) {
    archive.append(content, options);
    return Promise.resolve(sha256(content));
  }
  return new Promise((resolve, reject) => {
    const hash = createHash('sha256');
    const source = typeof content === 'string' ? streamLargeFile(content) : content;
    const stream = Readable.from(hashing(source, hash), { objectMode: false });
    stream.once('error', reject);
    stream.once('end', () => resolve(hash.digest('hex')));
    archive.append(stream, { ...options, store: true });
  });
}

/** Resolves to the pack's content ID. */
async function fill(archive: ZipArchive, members: Member[], description: Description): Promise<string> {
  const digests: Record<string, string> = {};
  for (const member of members) digests[member.name] = await append(archive, member);
  const metadata = serializeMetadata(description, digests);
  await append(archive, { name: 'metadata.json', content: Buffer.from(metadata), store: true });
  await archive.finalize();
  return contentId(metadata);
}

/** Resolves to the file's size. */
async function drain(archive: AsyncIterable<Buffer>, fd: number): Promise<number> {
  let size = SHEBANG.length;
  writeFileSync(fd, SHEBANG);
  for await (const chunk of archive) {
    size += chunk.length;
    checkSize(size);
    writeFileSync(fd, chunk);
  }
  countPrefixInOffsets(fd, size, SHEBANG.length);
  return size;
}

export function writePyz(file: string, members: Member[], description: Description): Promise<Written> {
  return writeAtomically(file, async (partial) => {
    const archive = new ZipArchive({ zlib: { level: 9 } });
    const fd = openSync(partial, 'wx+');
    try {
      const [size, id] = await Promise.all([drain(archive, fd), fill(archive, members, description)]);
      chmodSync(partial, 0o755);
      return { size, sha256: await sha256OfFile(partial), contentId: id };
    } finally {
      archive.destroy();
      closeSync(fd);
    }
  });
}
