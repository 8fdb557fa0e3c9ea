// A wheel that was built here, made fit to travel: no path of this machine, and no date.
import { createHash } from 'node:crypto';
import { createWriteStream, mkdtempSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ZipArchive } from 'archiver';
import { byName } from '../../system/text.js';
import { FIXED_DATE } from '../pyz/write.js';
import { hasExecutableMode, infoItem, type Wheel } from './read.js';

const LOCAL_DEPENDENCY = /^(Requires-Dist: [^@\n]*?) ?@ ?file:\S+/gm;

/** New bytes, by name, for the files that say where a dependency lay. The pack carries it, so its name is enough. */
export async function withoutLocalPaths({ items }: Wheel): Promise<Map<string, Buffer>> {
  const metadata = infoItem(items, 'METADATA');
  const record = infoItem(items, 'RECORD');
  if (!metadata || !record) return new Map();
  const text = (await metadata.read()).toString();
  const content = Buffer.from(text.replace(LOCAL_DEPENDENCY, '$1'));
  if (content.toString() === text) return new Map();
  const digest = createHash('sha256').update(content).digest('base64url');
  const row = `${metadata.name},sha256=${digest},${content.length}`;
  const rows = (await record.read()).toString().split('\n');
  const newRecord = rows.map((line) => (line.startsWith(`${metadata.name},`) ? row : line)).join('\n');
  return new Map([
    [metadata.name, content],
    [record.name, Buffer.from(newRecord)],
  ]);
}

/** Returns the path of a copy that has the same bytes whenever and wherever it was built. */
export async function repack(wheel: Wheel, work: string): Promise<string> {
  const file = path.join(mkdtempSync(path.join(work, 'portable-')), path.basename(wheel.file));
  const replaced = await withoutLocalPaths(wheel);
  const archive = new ZipArchive();
  const written = pipeline(archive, createWriteStream(file));
  for (const item of wheel.items.filter(({ name }) => !name.endsWith('/')).sort(byName)) {
    const mode = hasExecutableMode(item) ? 0o755 : 0o644;
    const content = replaced.get(item.name) ?? (await item.read());
    // uv cannot read an empty file as archiver would write it unasked.
    archive.append(content, { name: item.name, mode, date: FIXED_DATE, store: content.length === 0 });
  }
  await Promise.all([written, archive.finalize()]);
  return file;
}
