// Asks python-packtime/binaries.py what binaries link to, and fetches the libraries that it reads them with.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { cacheFolder } from '../system/cache-folder.js';
import { readToolFile } from '../system/installation.js';
import type { Reporter } from '../system/problems.js';
import { sha256 } from '../system/sha256.js';
import type { Platform } from '../system/targets.js';
import { ask, installPinned, openToolbox, toolFailure } from './toolbox.js';

const ONE_OF_THE_READERS = 'pefile.py';

export interface Binary {
  /** The libraries without which it does not load, as it names them. */
  links: string[];
  /** The versions of glibc or macOS that it asks for. */
  needsSystem: string[];
}

export interface BinarySource {
  kind: 'zip' | 'tar' | 'file';
  file: string;
}

/** For each source, its binaries for the platform by their names in it. A plain file has the name "". */
export type BinaryReader = (sources: BinarySource[], platform: Platform) => Promise<Record<string, Binary>[]>;

export async function openBinaryReader(work: string, reporter: Reporter): Promise<BinaryReader> {
  const toolbox = await openToolbox('reading binaries');
  const pins = readToolFile('python-packtime/readers.txt');
  const folder = path.join(cacheFolder() ?? work, `readers-${sha256(pins).slice(0, 12)}`);
  const isCached = existsSync(path.join(folder, ONE_OF_THE_READERS));
  if (!isCached && !(await ask<boolean>(toolbox.python, ['binaries.py', 'has-readers']))) {
    reporter.info('Fetching pyelftools, pefile and macholib');
    const result = await installPinned(toolbox, pins, folder, ONE_OF_THE_READERS);
    if (!result.ok) throw toolFailure('pyelftools, pefile and macholib could not be fetched', result);
  }
  return (sources, platform) =>
    ask(toolbox.python, ['binaries.py', 'read'], { sources, platform, work, readers: folder });
}
