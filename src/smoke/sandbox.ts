import { copyFileSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { SmokeCase } from '../config/smoke-schema.js';
import { UserError } from '../problems.js';
import type { Python } from '../python/find-python.js';
import { runProgram } from '../system/run-program.js';
import { isOlder, OLDEST_PYTHON } from '../targets.js';
import { lastLines } from '../text.js';
import { Capture } from './capture.js';
import { commonEnvironment, payloadEnvironment, type Place } from './environment.js';
import { needlesOf } from './expectations.js';
import { type Command, type Outcome, runPack } from './run-pack.js';

export const SETUP_SECONDS = 1800;
const DEFAULT_CASE_SECONDS = 60;
/** A space and an accent, as in many users' home folders. */
export const HOME_NAME = 'José M';

/** What all the sandboxes of one run share. */
export interface Bench {
  python: Python;
  /** An empty virtualenv's interpreter. */
  bare: string;
  display: NodeJS.ProcessEnv;
  /** The run's temporary folder, and a way to a new one inside it. */
  folder: string;
  newFolder(): string;
}

/** A new user's machine: the downloaded file, and an empty place to install in. */
export interface Sandbox {
  base: string;
  bin: string;
  /** With the time and the variables that a setup needs. */
  runSetup(command: Command, variables?: NodeJS.ProcessEnv): Promise<Outcome>;
  runAction(action: string): Promise<Outcome>;
  /** Through the pack's file, unless `command` is given, which then holds the case's arguments. */
  runCase(testCase: SmokeCase, command?: Command): Promise<Outcome>;
  /** The same machine, once it has downloaded another file. */
  withPack(pyz: string): Sandbox;
}

/** A pack without dependencies runs on the Python that starts it, whose packages could hide a forgotten one. */
async function barePython(python: Python, folder: string): Promise<string> {
  if (isOlder(python.version, OLDEST_PYTHON)) return python.executable;
  const command = [python.executable, '-I', '-m', 'venv', '--without-pip', folder];
  const { ok, output } = await runProgram(command, { env: commonEnvironment(process.env) });
  if (!ok) throw new UserError(`cannot make a virtualenv of ${python.executable}: ${lastLines(output, 3)}`);
  return path.join(folder, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
}

export async function makeBench(python: Python, folder: string, display: NodeJS.ProcessEnv): Promise<Bench> {
  const bare = await barePython(python, path.join(folder, 'python'));
  return { python, bare, display, folder, newFolder: () => mkdtempSync(folder + path.sep) };
}

export function openSandbox(bench: Bench, pyz: string, place: Place): Sandbox {
  const { home, base, bin, env } = place;
  const copy = path.join(home, path.basename(pyz));
  copyFileSync(pyz, copy);

  function newFolder(files: Record<string, string> = {}): string {
    const folder = mkdtempSync(path.join(home, 'run '));
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      writeFileSync(path.join(folder, name), text);
    }
    return folder;
  }

  const runSetup: Sandbox['runSetup'] = (command, variables) =>
    runPack({ command, cwd: newFolder(), env: { ...env, ...variables }, seconds: SETUP_SECONDS });
  return {
    base,
    bin,
    runSetup,
    // With the given Python, whose own pip the setup may borrow.
    runAction: (action) => runSetup([bench.python.executable, copy], { PYEMPAQ_ACTION: action }),
    runCase: (testCase, command = [bench.bare, copy, ...(testCase.args ?? [])]) =>
      runPack({
        command,
        cwd: newFolder(testCase.files),
        env: { ...payloadEnvironment(env), ...bench.display, ...testCase.env },
        seconds: testCase['keeps-running'] ?? testCase.timeout ?? DEFAULT_CASE_SECONDS,
        stdin: testCase.stdin,
        stdout: new Capture(needlesOf(testCase.stdout)),
        stderr: new Capture(needlesOf(testCase.stderr)),
      }),
    withPack: (another) => openSandbox(bench, another, place),
  };
}
