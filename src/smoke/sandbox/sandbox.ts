import { copyFileSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Python } from '../../python-tools/find-python.js';
import { UserError } from '../../system/problems.js';
import { runProgram } from '../../system/run-program.js';
import { isOlder, OLDEST_PYTHON } from '../../system/targets.js';
import { lastLines } from '../../system/text.js';
import { dummyBrowser, dummySound, preferenceForX } from '../watch/devices.js';
import { runCase } from '../watch/run-case.js';
import { type Command, type Outcome, runPack } from '../watch/run-pack.js';
import { type Attempt, describeWait } from '../watch/waiting.js';
import { commonEnvironment, type Place, programEnvironment } from './environment.js';
import { pythonOfVirtualenv } from './installs.js';

export const SETUP_SECONDS = 1800;
/** A space and an accent, as in many users' home folders. */
export const HOME_NAME = 'José M';

/** What all the sandboxes of one run share. */
export interface Bench {
  python: Python;
  /** An empty virtualenv's interpreter. */
  bare: string;
  /** The variables that lead to a display, a sound device and a browser. DISPLAY is among them only for our own Xvfb. */
  devices: NodeJS.ProcessEnv;
  /** Says what the run is waiting for. */
  tell: (text: string) => void;
  /** The run's temporary folder. */
  folder: string;
  /** Makes an empty folder inside that one. */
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
  runCase(testCase: Attempt, command?: Command): Promise<Outcome>;
  /** The same machine, once it has downloaded another file. */
  withPack(pyz: string): Sandbox;
}

/** A pack without dependencies runs on the Python that starts it, whose packages could hide a forgotten one. */
async function barePython(python: Python, folder: string): Promise<string> {
  if (isOlder(python.version, OLDEST_PYTHON)) return python.executable;
  const command = [python.executable, '-I', '-m', 'venv', '--without-pip', folder];
  const { ok, output } = await runProgram(command, { env: commonEnvironment(process.env) });
  if (!ok) throw new UserError(`cannot make a virtualenv of ${python.executable}: ${lastLines(output, 3)}`);
  return pythonOfVirtualenv(folder);
}

function unlessSetHere(variables: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(variables).filter(([name]) => !process.env[name]));
}

export async function makeBench(
  python: Python,
  folder: string,
  display: NodeJS.ProcessEnv,
  tell: Bench['tell'],
): Promise<Bench> {
  const bare = await barePython(python, path.join(folder, 'python'));
  const defaults = unlessSetHere({
    ...dummySound(folder),
    ...dummyBrowser(python.executable),
    ...preferenceForX(display),
  });
  const devices = { ...defaults, ...display };
  return { python, bare, devices, tell, folder, newFolder: () => mkdtempSync(folder + path.sep) };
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
    runPack({
      command,
      cwd: newFolder(),
      env: { ...env, ...variables },
      seconds: SETUP_SECONDS,
      stillRunning: (seconds) => bench.tell(`setting up or uninstalling: running for ${seconds} s`),
    });
  return {
    base,
    bin,
    runSetup,
    // With the given Python, whose own pip the setup may borrow.
    runAction: (action) => runSetup([bench.python.executable, copy], { PYEMPAQ_ACTION: action }),
    async runCase(testCase, command) {
      const outcome = await runCase(testCase, {
        python: bench.python.executable,
        ownDisplay: bench.devices.DISPLAY,
        scratch: bench.newFolder(),
        command: command ?? [bench.bare, copy, ...(testCase.args ?? [])],
        cwd: newFolder(testCase.files),
        env: { ...programEnvironment(env), ...bench.devices },
        stillRunning: (seconds) => bench.tell(describeWait(testCase, seconds)),
      });
      // A linked command runs the program in its own process, where the witness cannot tell that it has got in.
      return command ? { ...outcome, exceptions: outcome.exceptions ?? [] } : outcome;
    },
    withPack: (another) => openSandbox(bench, another, place),
  };
}
