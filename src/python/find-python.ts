import { UserError } from '../problems.js';
import { runProgram } from '../system/run-program.js';
import { parseVersion, type Version } from '../targets.js';
import { lastLines } from '../text.js';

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
