import { createWriteStream, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { TarArchive, ZipArchive } from 'archiver';
import { FIXED_DATE, type Member } from '../pyz/write.js';

export interface ArchiveItem extends Member {
  mode?: number;
}

/** The same items give the same bytes. */
export async function writeArchive(file: string, kind: 'tar.gz' | 'zip', items: ArchiveItem[]): Promise<void> {
  const archive = kind === 'tar.gz' ? new TarArchive({ gzip: true }) : new ZipArchive();
  const written = pipeline(archive, createWriteStream(file));
  for (const { name, content, mode = 0o644, store = false } of items) {
    const entry = { name, mode, store, date: FIXED_DATE };
    // Without `stats`, archiver orders files by when their stat calls return.
    if (typeof content === 'string') archive.file(content, { ...entry, stats: statSync(content) });
    else archive.append(content as Buffer, entry);
  }
  await Promise.all([written, archive.finalize()]);
}
