import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ANY_PYTHON, type PythonRange } from '../formats/versions/python-range.js';
import { cacheFolder } from '../system/cache-folder.js';
import { masked } from '../system/credentials.js';
import { toolPath } from '../system/installation.js';
import { withoutJobSecrets } from '../system/job-secrets.js';
import { messageOf, PackError, type Reporter } from '../system/problems.js';
import { type ProgramOptions, type ProgramResult, runProgram } from '../system/run-program.js';
import { isOlder, OLDEST_PYTHON, parseVersion, type Version } from '../system/targets.js';
import { indent, lastLines } from '../system/text.js';
import { findFittingPython, findPython, type Python } from './find-python.js';
import pinnedUv from './pinned-uv.json' with { type: 'json' };

// The first with --excludes.
const OLDEST_UV = [0, 9, 8];
const UV_PROGRAM = path.join('bin', process.platform === 'win32' ? 'uv.exe' : 'uv');
// pip lists the digests that it expected, and then the one that it got.
const WRONG_DIGEST = /DO NOT MATCH THE HASHES.*\bGot +(?<digest>[0-9a-f]{64})/s;

export interface UvPin {
  version: string;
  /** The SHA-256 of each, by its file name. */
  wheels: Record<string, string>;
}

/** This machine's Python tools, with the user's index settings. */
export interface Toolbox {
  python: string;
  version: Version;
  pip: string[] | null;
  pipEnv: NodeJS.ProcessEnv;
  uv: string | null;
  uvOptions: string[];
  uvEnv: NodeJS.ProcessEnv;
}

// How uv, git and pip say that a server has failed them. For an index that is down, pip only finds no versions.
const SERVER_FAILURES = [
  /Failed to fetch/,
  /Failed to download `/,
  /Request failed/,
  /error sending request/,
  /HTTP status/,
  /error decoding response/,
  /could not be queried/,
  /timed out/,
  /Git operation failed/,
  /unable to access/,
  /from versions: none/,
  /Could not fetch URL/,
  /HTTP error \d/,
  /Max retries exceeded/,
  /Retrying \(Retry/,
  /Connection broken/,
  /incomplete-download/,
  /DO NOT MATCH THE HASHES/,
];
// Its first line, and all that follow with a deeper indent. The exception's own line is not among them.
const TRACEBACK = /^( *)Traceback \(most recent call last\):\r?\n(\1 +.*\r?\n)+/gm;

/** Something could not be fetched. Another try may succeed, so nothing else is ever packed in its place. */
export class Unavailable extends PackError {}

export function toolFailure(what: string, { output }: ProgramResult): PackError {
  const ending = lastLines(output.replace(TRACEBACK, ''), 25);
  const message = `${what}:\n${indent(masked(ending))}`;
  const hasServerFailed = SERVER_FAILURES.some((sign) => sign.test(output));
  return hasServerFailed ? new Unavailable(message) : new PackError(message);
}

/** Runs a script in python-packtime/. One that answers several questions is told which. */
export async function ask<Answer>(
  python: string,
  [script, ...question]: [string, ...string[]],
  request: unknown = null,
): Promise<Answer> {
  const command = [python, '-E', '-B', toolPath(`python-packtime/${script}`), ...question];
  // The tools' environments are made from this one, and they run other people's build backends.
  const result = await runProgram(command, { input: JSON.stringify(request), env: withoutJobSecrets(process.env) });
  if (!result.ok) throw toolFailure(`cannot use ${python}`, result);
  return JSON.parse(result.stdout) as Answer;
}

/** One in `range` if this machine has one. Many builds work under another, so that is no error. */
async function choosePython(purpose: string, range: PythonRange): Promise<Python> {
  const fitting = await findFittingPython(range);
  if (fitting) return fitting;
  try {
    return await findPython();
  } catch (error) {
    throw new PackError(`${purpose} needs Python, but ${messageOf(error)}`);
  }
}

export async function openToolbox(purpose: string, range: PythonRange = ANY_PYTHON): Promise<Toolbox> {
  const { executable, version } = await choosePython(purpose, range);
  if (isOlder(version, OLDEST_PYTHON)) throw new PackError(`${purpose} needs Python 3.7 or later on PATH.`);
  const tools = await ask<Omit<Toolbox, 'version'>>(executable, ['toolbox.py']);
  return { ...tools, version };
}

export function runPip(toolbox: Toolbox, args: string[], options: ProgramOptions = {}): Promise<ProgramResult> {
  if (!toolbox.pip) throw new PackError(`${toolbox.python} has no pip. On Debian or Ubuntu, install python3-venv.`);
  return runProgram([...toolbox.pip, ...args], { ...options, env: { ...toolbox.pipEnv, ...options.env } });
}

function uvFailure(version: string, result: ProgramResult): Unavailable {
  const what = 'locking needs uv, which is not on PATH, or too old there, and could not be fetched';
  const wrongDigest = WRONG_DIGEST.exec(result.output)?.groups?.digest;
  if (!wrongDigest) return new Unavailable(toolFailure(what, result).problems);
  return new Unavailable(
    `${what}: the wheel that pip found for uv ${version} is not one of the pinned ones: its SHA-256 is ${wrongDigest}. ` +
      `Check pip's index settings, or put uv ${OLDEST_UV.join('.')} or later on PATH.`,
  );
}

/** Has pip install pinned wheels into `folder`, which appears whole or not at all. A whole one holds the file `mark`. */
export async function installPinned(
  toolbox: Toolbox,
  lines: string,
  folder: string,
  mark: string,
): Promise<ProgramResult> {
  mkdirSync(path.dirname(folder), { recursive: true });
  const scratch = mkdtempSync(`${folder}-`);
  try {
    // pip takes hashes only from a file.
    const requirements = path.join(scratch, 'requirements.txt');
    writeFileSync(requirements, lines);
    const target = path.join(scratch, 'target');
    // In pip's cache, a wrong file would be served to the next try too.
    const options = ['--require-hashes', '--only-binary=:all:', '--no-cache-dir'];
    const result = await runPip(toolbox, ['install', ...options, '--target', target, '-r', requirements]);
    // Another process may have been quicker.
    if (result.ok && !existsSync(path.join(folder, mark))) {
      rmSync(folder, { recursive: true, force: true });
      renameSync(target, folder);
    }
    return result;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Returns the program's path. */
export async function fetchUv(toolbox: Toolbox, { version, wheels }: UvPin, folder: string): Promise<string> {
  const hashes = Object.values(wheels).map((sha256) => `--hash=sha256:${sha256}`);
  const result = await installPinned(toolbox, `uv==${version} ${hashes.join(' ')}\n`, folder, UV_PROGRAM);
  if (!result.ok) throw uvFailure(version, result);
  return path.join(folder, UV_PROGRAM);
}

/** The uv on PATH if it is new enough, or else the pinned one. */
export async function ensureUv(toolbox: Toolbox, work: string, reporter: Reporter): Promise<string> {
  if (toolbox.uv) {
    const { stdout } = await runProgram([toolbox.uv, '--version']);
    if (!isOlder(parseVersion(stdout), OLDEST_UV)) return toolbox.uv;
  }
  const folder = path.join(cacheFolder() ?? work, `uv-${pinnedUv.version}`);
  const cached = path.join(folder, UV_PROGRAM);
  if (existsSync(cached)) return cached;
  reporter.info(`Fetching uv ${pinnedUv.version}`);
  return fetchUv(toolbox, pinnedUv, folder);
}
