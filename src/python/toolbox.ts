import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { messageOf, PackError, type Reporter } from '../problems.js';
import { cacheFolder } from '../system/cache-folder.js';
import { toolPath } from '../system/installation.js';
import { type ProgramOptions, type ProgramResult, runProgram } from '../system/run-program.js';
import { isOlder, OLDEST_PYTHON } from '../targets.js';
import { indent, lastLines, withoutCredentials } from '../text.js';
import { findPython } from './find-python.js';

const UV_VERSION = '0.13.15';

/** This machine's Python tools, with the user's index settings. */
export interface Toolbox {
  python: string;
  pip: string[] | null;
  pipEnv: NodeJS.ProcessEnv;
  uv: string | null;
  uvOptions: string[];
  uvEnv: NodeJS.ProcessEnv;
  findLinks: string[];
}

export function toolFailure(what: string, { output }: ProgramResult): PackError {
  return new PackError(`${what}:\n${indent(withoutCredentials(lastLines(withoutTraceback(output), 25)))}`);
}

function withoutTraceback(output: string): string {
  return output.replace(/^( *)Traceback \(most recent call last\):\r?\n(\1 +.*\r?\n)+/gm, '');
}

export async function ask<Answer>(python: string, question: string, request: unknown = null): Promise<Answer> {
  const command = [python, '-E', '-B', toolPath('python-packtime/toolbox.py'), question];
  const result = await runProgram(command, { input: JSON.stringify(request) });
  if (!result.ok) throw toolFailure(`cannot use ${python}`, result);
  return JSON.parse(result.stdout) as Answer;
}

export async function openToolbox(purpose: string): Promise<Toolbox> {
  const python = await findPython().catch((error: unknown) => {
    throw new PackError(`${purpose} needs Python, but ${messageOf(error)}`);
  });
  if (isOlder(python.version, OLDEST_PYTHON)) throw new PackError(`${purpose} needs Python 3.7 or later on PATH.`);
  return ask<Toolbox>(python.executable, 'describe-tools');
}

export function runPip(toolbox: Toolbox, args: string[], options: ProgramOptions = {}): Promise<ProgramResult> {
  if (!toolbox.pip) throw new PackError(`${toolbox.python} has no pip. On Debian or Ubuntu, install python3-venv.`);
  return runProgram([...toolbox.pip, ...args], { ...options, env: { ...toolbox.pipEnv, ...options.env } });
}

export async function ensureUv(toolbox: Toolbox, work: string, reporter: Reporter): Promise<string> {
  if (toolbox.uv) return toolbox.uv;
  const folder = path.join(cacheFolder() ?? work, `uv-${UV_VERSION}`);
  const uv = path.join(folder, 'bin', process.platform === 'win32' ? 'uv.exe' : 'uv');
  if (existsSync(uv)) return uv;

  reporter.info(`Fetching uv ${UV_VERSION}`);
  mkdirSync(path.dirname(folder), { recursive: true });
  const partial = mkdtempSync(`${folder}-`);
  try {
    const result = await runPip(toolbox, ['install', '--only-binary=:all:', '--target', partial, `uv==${UV_VERSION}`]);
    if (!result.ok) throw toolFailure('locking needs uv, which is not on PATH and could not be fetched', result);
    if (!existsSync(uv)) {
      rmSync(folder, { recursive: true, force: true });
      renameSync(partial, folder);
    }
    return uv;
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}
