import { execFile } from 'node:child_process';
import { UserError } from '../problems.js';
import { parseVersion, type Version } from '../targets.js';
import { lastLines } from '../text.js';

export interface ProgramResult {
  ok: boolean;
  stdout: string;
  /** Both streams, or why the program did not start. */
  output: string;
}

export interface ProgramOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  input?: string;
  timeout?: number;
}

/** For trusted helpers such as pip and git. Never rejects. */
export function runProgram([file = '', ...args]: string[], options: ProgramOptions = {}): Promise<ProgramResult> {
  return new Promise((resolve) => {
    const child = execFile(file, args, { ...options, maxBuffer: 1 << 28, windowsHide: true }, (error, stdout, stderr) =>
      resolve({ ok: !error, stdout, output: stdout + stderr || (error?.message ?? '') }),
    );
    child.stdin?.on('error', () => undefined).end(options.input);
  });
}

export interface Python {
  executable: string;
  version: Version;
}

const PROBE = 'import json, sys; print(json.dumps([sys.executable, sys.version]))';
const USUAL_COMMANDS = process.platform === 'win32' ? ['python', 'py', 'python3'] : ['python3', 'python'];

/** Resolves shims and launchers, whose choice can depend on the current folder. */
export async function findPython(command?: string): Promise<Python> {
  let reason = '';
  for (const candidate of command ? [command] : USUAL_COMMANDS) {
    const { ok, stdout, output } = await runProgram([candidate, '-E', '-c', PROBE], { timeout: 60_000 });
    const answer = /^\[".*"]/m.exec(stdout);
    if (ok && answer) {
      const [executable = '', version = ''] = JSON.parse(answer[0]) as string[];
      return { executable, version: parseVersion(version) };
    }
    reason = output.includes('ENOENT') ? 'no such program' : lastLines(output, 3) || 'it is not a Python';
  }
  throw new UserError(command ? `cannot run the Python "${command}": ${reason}` : 'there is no Python on PATH.');
}
