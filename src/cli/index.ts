#!/usr/bin/env node
// Starts main.js through V8's code cache: compiling it would take longer than packing a small project.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { cacheFolder } from '../system/cache-folder.js';

declare const __non_webpack_require__: NodeJS.Require;

const filename = [__dirname, 'main.js'].join(path.sep);
const source = readFileSync(filename);
const folder = cacheFolder();
const cacheFile = folder && path.join(folder, `code-${process.version}-${process.arch}`);

/** V8 checks neither that a cache is whole nor that it belongs to this source. */
function seal(code: Buffer): Buffer {
  return Buffer.from(Uint32Array.of(crc32(source), crc32(code)).buffer);
}

function readCache(file: string): Buffer | undefined {
  try {
    const bytes = readFileSync(file);
    return seal(bytes.subarray(8)).equals(bytes.subarray(0, 8)) ? bytes.subarray(8) : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(file: string, code: Buffer): void {
  try {
    mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(`${file}.${process.pid}`, Buffer.concat([seal(code), code]));
    renameSync(`${file}.${process.pid}`, file);
  } catch {
    // Without a cache, starts are only slower.
  }
}

const cachedData = cacheFile ? readCache(cacheFile) : undefined;
const script = new Script(`(function (require, module, __dirname) {${source.toString('latin1')}\n})`, {
  filename,
  cachedData,
});
if (cacheFile && (!cachedData || script.cachedDataRejected)) {
  // After a pack, so that the cache holds the functions that packing uses.
  const isPacking = !process.argv.some((word) => /^(smoke|inspect|init|-h|--help|-V|--version)$/.test(word));
  process.once('exit', (code) => code === 0 && isPacking && writeCache(cacheFile, script.createCachedData()));
}
(script.runInThisContext() as (...values: unknown[]) => void)(__non_webpack_require__, { exports: {} }, __dirname);
