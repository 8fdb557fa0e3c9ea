// Writes a standalone file: a starter, a Python's archive, its bytecode, the cargo and the pack, one after the other.
import { chmodSync, createWriteStream, statSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Icon } from '../../formats/documents/icon.js';
import { streamLargeFile } from '../../system/large-files.js';
import { PackError } from '../../system/problems.js';
import { sha256, sha256OfFile } from '../../system/sha256.js';
import { systemOf } from '../../system/targets.js';
import { writeAtomically } from '../../system/temporary.js';
import { formatSize } from '../../system/text.js';
import { writeArchive } from '../companions/archives.js';
import { appItems } from '../companions/macos-app.js';
import type { Description } from '../pyz/metadata.js';
import type { Written } from '../pyz/write.js';
import { MAX_BYTES } from '../select/limits.js';
import { writeCargo } from './cargo.js';
import type { StandaloneParts } from './gather.js';
import { isGzipped } from './python-archive.js';
import { shellStarter } from './shell-starter.js';
import { windowsStarter } from './windows-starter.js';

/** The pack that has just been written. */
export interface WrittenPack extends Written {
  path: string;
  description: Description;
}

async function starterFor(
  parts: StandaloneParts,
  pack: WrittenPack,
  icon: Icon | undefined,
  followingSize: number,
): Promise<Buffer> {
  const { platform, file: fileName } = parts.described;
  const makeStarter = systemOf(platform) === 'windows' ? windowsStarter : shellStarter;
  const python = {
    sha256: parts.python.download.sha256,
    size: statSync(parts.archive).size,
    isGzipped: isGzipped(parts.archive),
  };
  const compiled = parts.bytecode?.standard;
  const bytecode = compiled
    ? { sha256: await sha256OfFile(compiled), size: statSync(compiled).size }
    : { sha256: sha256(''), size: 0 };
  const withOwnSize = (ownSize: number): Buffer =>
    makeStarter({
      description: pack.description,
      contentId: pack.contentId,
      platform,
      fileName,
      icon,
      python: { ...python, offset: ownSize },
      bytecode: { ...bytecode, offset: ownSize + python.size },
      fileSize: ownSize + followingSize,
    });
  // A starter holds its own size. The numbers do not change that size, so a draft tells it.
  const ownSize = withOwnSize(0).length;
  const fileSize = ownSize + followingSize;
  if (fileSize >= MAX_BYTES) {
    throw new PackError(`${fileName} comes to ${formatSize(fileSize)}, and a standalone file must stay under 2 GiB.`);
  }
  return withOwnSize(ownSize);
}

async function writeExecutable(file: string, starter: Buffer, following: string[]): Promise<void> {
  async function* content(): AsyncGenerator<Buffer> {
    yield starter;
    for (const part of following) yield* streamLargeFile(part);
  }
  await pipeline(content, createWriteStream(file));
  chmodSync(file, 0o755);
}

/** Beside the pack. Returns its path. */
export async function writeStandalone(
  parts: StandaloneParts,
  pack: WrittenPack,
  icon: Icon | undefined,
  work: string,
): Promise<string> {
  const { platform, file: fileName } = parts.described;
  const cargo = path.join(work, `cargo-${platform}`);
  await writeCargo(cargo, parts, pack);
  const following = [parts.archive, parts.bytecode?.standard, cargo, pack.path].filter((part) => part !== undefined);
  const followingSize = following.reduce((sum, part) => sum + statSync(part).size, 0);
  const starter = await starterFor(parts, pack, icon, followingSize);

  const file = path.join(path.dirname(pack.path), fileName);
  if (!fileName.endsWith('.zip')) {
    await writeAtomically(file, (partial) => writeExecutable(partial, starter, following));
    return file;
  }
  // A zip holds a macOS app, whose executable is the standalone file.
  const executable = path.join(work, `executable-${platform}`);
  await writeExecutable(executable, starter, following);
  const items = appItems(pack.description, { content: executable, store: true }, icon, parts.described.needs.oldest);
  await writeAtomically(file, (partial) => writeArchive(partial, 'zip', items));
  return file;
}
