import { copyFileSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { SmokeCase } from '../config/smoke-schema.js';
import { UserError } from '../problems.js';
import type { Python } from '../python/find-python.js';
import { runProgram } from '../system/run-program.js';
import { isOlder, OLDEST_PYTHON } from '../targets.js';
import { lastLines } from '../text.js';
import { Capture } from './capture.js';
import { payloadEnvironment, setupEnvironment } from './environment.js';
import { needlesOf } from './expectations.js';
import { type Outcome, runPack } from './run-pack.js';

export const SETUP_SECONDS = 1800;
const DEFAULT_CASE_SECONDS = 60;

/** A new user's machine: the downloaded file, and an empty place to install in. */
export interface Sandbox {
  base: string;
  bin: string;
  runAction(action: string): Promise<Outcome>;
  /** Through the pack's file, or through the linked command of that name. */
  runCase(testCase: SmokeCase, linked?: string): Promise<Outcome>;
}

/** A pack without dependencies runs on the Python that starts it, whose packages could hide a forgotten one. */
async function barePython(python: Python, folder: string, env: NodeJS.ProcessEnv): Promise<string> {
  if (isOlder(python.version, OLDEST_PYTHON)) return python.executable;
  const { ok, output } = await runProgram([python.executable, '-I', '-m', 'venv', '--without-pip', folder], { env });
  if (!ok) throw new UserError(`cannot make a virtualenv of ${python.executable}: ${lastLines(output, 3)}`);
  return path.join(folder, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
}

function linkedCommand(file: string): string[] {
  return process.platform === 'win32' ? ['cmd.exe', '/d', '/c', 'call', `${file}.cmd`] : [file];
}

export async function makeSandbox(
  pyz: string,
  python: Python,
  temporary: string,
  display: NodeJS.ProcessEnv,
): Promise<Sandbox> {
  const home = path.join(temporary, 'José M');
  const [base, copy] = [path.join(home, 'data'), path.join(home, path.basename(pyz))];
  mkdirSync(base, { recursive: true });
  copyFileSync(pyz, copy);
  const env = setupEnvironment(process.env, base);
  const bare = await barePython(python, path.join(temporary, 'python'), env);

  function newFolder(files: Record<string, string> = {}): string {
    const folder = mkdtempSync(path.join(home, 'run '));
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      writeFileSync(path.join(folder, name), text);
    }
    return folder;
  }

  const bin = env.PYEMPAQ_BIN_DIR ?? '';
  return {
    base,
    bin,
    // With the given Python, whose own pip the setup may borrow.
    runAction: (action) =>
      runPack({
        command: [python.executable, copy],
        cwd: newFolder(),
        env: { ...env, PYEMPAQ_ACTION: action },
        seconds: SETUP_SECONDS,
      }),
    runCase: (testCase, linked) =>
      runPack({
        command: [...(linked ? linkedCommand(path.join(bin, linked)) : [bare, copy]), ...(testCase.args ?? [])],
        cwd: newFolder(testCase.files),
        env: { ...payloadEnvironment(env), ...display, ...testCase.env },
        seconds: testCase['keeps-running'] ?? testCase.timeout ?? DEFAULT_CASE_SECONDS,
        stdin: testCase.stdin,
        stdout: new Capture(needlesOf(testCase.stdout)),
        stderr: new Capture(needlesOf(testCase.stderr)),
      }),
  };
}
