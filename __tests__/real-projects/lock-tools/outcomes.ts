// Locking a project, and what then gets installed: by its own tool, and by our pack.
import { cpSync } from 'node:fs';
import path from 'node:path';
import { folder, list, read } from '../../support/files.js';
import { PYTHON, UV } from '../../support/host.js';
import { member } from '../../support/packs.js';
import { CLI, type Env, output, type Result } from '../../support/processes.js';
import { type Indexes, indexUrl, PRINTS_LABELS, runAmong } from './indexes.js';
import type { Project } from './projects.js';
import { type Command, commandLine, toolVariables } from './tools.js';

export interface Outcome {
  /** The labels of the installed wheels, in order. */
  installed: string[] | 'refused';
  /** What was printed on the way, for whoever reads a failure. */
  log: string;
}

export interface Packed extends Result {
  /** Absent if packing was refused. */
  pyz?: string;
}

const CANNOT_PACK = 2;
const CANNOT_SET_UP = 68;

function logOf({ stdout, stderr }: Result): string {
  return stdout + stderr;
}

function labelsIn(printed: string): string[] {
  return printed.split('\n').filter(Boolean).sort();
}

async function newVirtualenv(python: string): Promise<string> {
  const venv = folder();
  await output([python, '-S', '-m', 'venv', '--without-pip', venv]);
  return venv;
}

async function runTool(command: Command, cwd: string, venv: string, indexes: Indexes): Promise<Result> {
  return runAmong(indexes, await commandLine(command, venv), { cwd, env: toolVariables(venv) });
}

/** Returns a folder with the project and its lock file, as its author would commit them. */
export async function lock({ tool, declaration, indexes }: Project): Promise<string> {
  const files = { 'main.py': PRINTS_LABELS, ...tool.declare(declaration) };
  const [cwd, venv] = [folder(files), await newVirtualenv(PYTHON)];
  for (const command of tool.lock) {
    const result = await runTool(command, cwd, venv, indexes);
    if (result.code !== 0) throw new Error(`${command.join(' ')} failed:\n${logOf(result)}`);
  }
  return folder({ ...files, [tool.lockFile]: read(cwd, tool.lockFile) });
}

export async function installWithTool(
  { tool }: Project,
  source: string,
  indexes: Indexes,
  python = PYTHON,
): Promise<Outcome> {
  // Tools leave files in the project, which other cases share.
  const [cwd, venv] = [folder(), await newVirtualenv(python)];
  cpSync(source, cwd, { recursive: true });
  const result = await runTool(tool.install, cwd, venv, indexes);
  if (result.code !== 0) return { installed: 'refused', log: logOf(result) };
  const printed = await output([path.join(venv, 'bin/python'), 'main.py'], { cwd });
  return { installed: labelsIn(printed), log: logOf(result) };
}

/** Someone with an empty cache, whose pip takes the public index for PyPI. */
function newcomer(): Env {
  return { HOME: folder(), PIP_NO_INDEX: undefined, PIP_INDEX_URL: indexUrl('public') };
}

export async function pack(source: string, indexes: Indexes): Promise<Packed> {
  const out = folder();
  // Python's own folder is named, since a shim takes longer to start than Python does.
  const env = {
    ...newcomer(),
    PATH: [path.dirname(UV as string), path.dirname(PYTHON), process.env.PATH].join(path.delimiter),
  };
  const result = await runAmong(indexes, [process.execPath, CLI, source, '-o', out], { env });
  if (result.code === CANNOT_PACK) return result;
  const name = list(out).find((item) => item.endsWith('.pyz'));
  if (result.code !== 0 || !name) throw new Error(`packing ended with ${result.code}:\n${logOf(result)}`);
  return { ...result, pyz: path.join(out, name) };
}

/** The members that say what a pack installs. */
export async function lockOf(pyz: string): Promise<Record<string, string>> {
  const textOf = (name: string) => member(pyz, name).catch(() => 'missing');
  return { 'lock.txt': await textOf('lock.txt'), 'pins.json': await textOf('pins.json') };
}

export async function installWithPack(packed: Packed, indexes: Indexes, python = PYTHON): Promise<Outcome> {
  if (!packed.pyz) return { installed: 'refused', log: logOf(packed) };
  const env = { ...newcomer(), PYEMPAQ_UNPACK_BASE_PATH: folder() };
  const result = await runAmong(indexes, [python, packed.pyz], { env });
  const log = logOf(packed) + result.stderr;
  if (result.code === CANNOT_SET_UP && result.stdout === '') return { installed: 'refused', log };
  if (result.code !== 0) throw new Error(`the pack ended with ${result.code}:\n${log}${result.stdout}`);
  return { installed: labelsIn(result.stdout), log };
}
