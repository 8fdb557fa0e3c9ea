// Runs before the tests, so that those of locking and bundling have a uv. It is found or fetched as when packing.
import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { terminalReporter } from '../src/cli/terminal.js';
import { messageOf } from '../src/system/problems.js';
import { ensureUv, openToolbox } from '../src/python-tools/toolbox.js';

const cache = path.resolve('.cache');
const copy = path.join(cache, 'uv', process.platform === 'win32' ? 'uv.exe' : 'uv');
process.env.XDG_CACHE_HOME = cache;

try {
  if (!existsSync(copy)) {
    const uv = await ensureUv(await openToolbox('fetching uv'), cache, terminalReporter({}));
    mkdirSync(path.dirname(copy), { recursive: true });
    copyFileSync(uv, copy);
  }
} catch (error) {
  console.warn(`The tests that need uv will be skipped: ${messageOf(error)}`);
}
