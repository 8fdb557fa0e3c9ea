import { mkdirSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Metadata } from '../pack/pyz/metadata.js';
import { cacheFolder } from '../system/cache-folder.js';
import type { Version } from '../system/targets.js';

/** Returns the file. It is not put into the current folder, where the next pack would take it along. */
export function saveScreenshot(picture: Buffer, { install }: Metadata, python: Version): string {
  const folder = path.join(cacheFolder() ?? os.tmpdir(), 'screenshots');
  const minor = python.slice(0, 2).join('.');
  const file = path.join(folder, `${path.basename(install)}-python${minor}.png`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, picture);
  return file;
}
