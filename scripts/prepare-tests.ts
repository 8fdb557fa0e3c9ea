// Runs before the tests that start processes, and puts into .cache/ what makes those starts cheap.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { terminalReporter } from '../src/cli/terminal.js';
import { findPython } from '../src/python-tools/find-python.js';
import { ensureUv, openToolbox } from '../src/python-tools/toolbox.js';
import { messageOf } from '../src/system/problems.js';

const CACHE = path.resolve('.cache');

/** It is found or fetched as when packing. */
async function copyUv(): Promise<void> {
  const copy = path.join(CACHE, 'uv', process.platform === 'win32' ? 'uv.exe' : 'uv');
  if (existsSync(copy)) return;
  process.env.XDG_CACHE_HOME = CACHE;
  const uv = await ensureUv(await openToolbox('fetching uv'), CACHE, terminalReporter({}));
  mkdirSync(path.dirname(copy), { recursive: true });
  copyFileSync(uv, copy);
}

/** A virtualenv has none of the start-up hooks that a machine's own Python gathers, and gets one that keeps bytecode. */
function makeBarePython(base: string): void {
  const venv = path.join(CACHE, 'python');
  const madeFrom = path.join(venv, 'made-from');
  if (!existsSync(madeFrom) || readFileSync(madeFrom, 'utf8') !== base) {
    execFileSync(base, ['-m', 'venv', '--clear', venv]);
    writeFileSync(madeFrom, base);
  }
  const install = ['-m', 'pip', '-qq', 'install', '-r', 'python-packtime/readers.txt'];
  execFileSync(path.join(venv, 'bin/python3'), install); // No test reaches an index.
  const askForPackages = ['-c', 'import site; print(site.getsitepackages()[0])'];
  const packages = execFileSync(path.join(venv, 'bin/python3'), askForPackages, { encoding: 'utf8' }).trim();
  copyFileSync('__tests__/support/keep_bytecode.py', path.join(packages, 'keep_bytecode.py'));
  writeFileSync(path.join(packages, 'keep_bytecode.pth'), 'import keep_bytecode\n');
}

await copyUv().catch((error) => console.warn(`The tests that need uv will be skipped: ${messageOf(error)}`));

const { executable } = await findPython();
// On Windows a virtualenv's python.exe starts a second process, which costs more than it saves.
if (process.platform !== 'win32') makeBarePython(executable);
// The packer runs these with -B, which reads bytecode but writes none.
execFileSync(executable, ['-m', 'compileall', '-q', 'python-runtime', 'python-packtime']);
