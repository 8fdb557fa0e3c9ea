import path from 'node:path';
import { fits, minorFits, type PythonRange } from '../formats/versions/python-range.js';
import { namesIn } from '../system/paths.js';
import { UserError } from '../system/problems.js';
import { runProgram } from '../system/run-program.js';
import { parseVersion, type Version } from '../system/targets.js';
import { lastLines } from '../system/text.js';

export interface Python {
  executable: string;
  version: Version;
}

const PROBE = 'import json, sys; print(json.dumps([sys.executable, sys.version]))';
// The probe's line. A site's own start-up code may print others.
const ANSWER = /^\[".*"]/m;
const USUAL_COMMANDS = process.platform === 'win32' ? ['python', 'py', 'python3'] : ['python3', 'python'];

function whyNoPython(output: string): string {
  if (output.includes('ENOENT')) return 'no such program';
  return lastLines(output, 3) || 'it is not a Python';
}

/** Resolves shims and `py`, whose choice can depend on the current folder. */
export async function findPython(command?: string): Promise<Python> {
  let reason = '';
  const candidates = command ? [command] : USUAL_COMMANDS;
  for (const candidate of candidates) {
    const { ok, stdout, output } = await runProgram([candidate, '-E', '-c', PROBE], { timeout: 60_000 });
    const answer = ANSWER.exec(stdout);
    if (ok && answer) {
      const [executable = '', version = ''] = JSON.parse(answer[0]) as string[];
      return { executable, version: parseVersion(version) };
    }
    reason = whyNoPython(output);
  }
  throw new UserError(command ? `cannot run the Python "${command}": ${reason}` : 'there is no Python on PATH.');
}

/** A relative folder would be read from wherever the command was started. */
function namesInAbsolute(folder: string): string[] {
  return path.isAbsolute(folder) ? namesIn(folder) : [];
}

/** Those named python3.X. */
function pythonsOnPath(): Python[] {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return folders.flatMap((folder) => {
    const names = namesInAbsolute(folder).filter((name) => /^python3\.\d+(\.exe)?$/.test(name));
    return names.map((name) => ({ executable: path.join(folder, name), version: parseVersion(name) }));
  });
}

function pythonsInRunnerCache(): Python[] {
  const cache = path.join(process.env.RUNNER_TOOL_CACHE ?? '', 'Python');
  const program = process.platform === 'win32' ? 'python.exe' : 'bin/python3';
  return namesInAbsolute(cache).map((name) => ({
    executable: path.join(cache, name, process.arch, program),
    version: parseVersion(name),
  }));
}

function minorOf({ version: [, minor = 0] }: Python): number {
  return minor;
}

async function pythonIfFitting(range: PythonRange, command?: string): Promise<Python | undefined> {
  const python = await findPython(command).catch(() => undefined);
  return python && fits(python.version, range) ? python : undefined;
}

/** The usual Python if it fits, or else the oldest one here that does. Undefined if there is none. */
export async function findFittingPython(range: PythonRange): Promise<Python | undefined> {
  const usual = await pythonIfFitting(range);
  if (usual) return usual;
  // Their paths tell their versions, so those that cannot fit are never started.
  const others = [...pythonsOnPath(), ...pythonsInRunnerCache()]
    .filter(({ version }) => minorFits(version, range))
    .sort((a, b) => minorOf(a) - minorOf(b));
  for (const { executable } of others) {
    const python = await pythonIfFitting(range, executable);
    if (python) return python;
  }
  return undefined;
}
