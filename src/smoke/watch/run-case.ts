// Runs one case, and sees what a person would: a window, or a terminal that takes keys.
import { setTimeout as delay } from 'node:timers/promises';
import { needlesOf, type SmokeCase } from '../../project/settings/smoke-schema.js';
import { hostSystem } from '../../system/targets.js';
import { Capture } from './capture.js';
import { type Outcome, type Run, type Running, runPack, type Sighting } from './run-pack.js';
import {
  largestOwnWindow,
  lookAtScreen,
  pictureOf,
  type ScreenWindow,
  type Viewer,
  windowsBeforeStart,
} from './screen.js';
import { LISTENING, onTerminal, TERMINAL_KIND, TerminalCapture, typeInto } from './terminal.js';

const DEFAULT_CASE_SECONDS = 60;
const LOOK_PAUSE_MILLISECONDS = 1000;

/** The program is stopped early once it has run this long, and has been ready for a person this long. */
interface Enough {
  runningSeconds: number;
  readySeconds: number;
}

/** A case, or one of the starts that stand in for a pack that states none. */
export interface Attempt extends SmokeCase {
  enough?: Enough;
}

export interface Surroundings extends Pick<Run, 'command' | 'cwd' | 'env' | 'stillRunning'> {
  python: string;
  /** The X display that the smoke test has started, if any. No other program has a window there. */
  ownDisplay: string | undefined;
}

export function describeArguments({ args = [] }: SmokeCase): string {
  const words = args.join(' ');
  return words === '' ? 'no arguments' : words;
}

export function describeAttempt(attempt: Attempt): string {
  const name = attempt.name ?? describeArguments(attempt);
  return attempt.terminal ? `${name}, on a terminal` : name;
}

export function appliesHere({ os }: SmokeCase): boolean {
  return os === undefined || os.includes(hostSystem());
}

export function secondsAllowed(attempt: Attempt): number {
  return attempt['keeps-running'] ?? attempt.timeout ?? DEFAULT_CASE_SECONDS;
}

async function untilEnough(
  { runningSeconds, readySeconds }: Enough,
  isReady: () => Promise<boolean>,
  running: Running,
): Promise<void> {
  let readySince: number | undefined;
  while (!running.isOver()) {
    await delay(LOOK_PAUSE_MILLISECONDS, undefined, { ref: false });
    if (running.isOver()) return;
    if (!(await isReady())) {
      readySince = undefined;
      continue;
    }
    const now = running.seconds();
    readySince ??= now;
    if (now >= runningSeconds && now >= readySince + readySeconds) return;
  }
}

export async function runCase(attempt: Attempt, { python, ownDisplay, ...run }: Surroundings): Promise<Outcome> {
  const { enough, terminal, stdin = '' } = attempt;
  const terminalKind = terminal ? TERMINAL_KIND : {};
  const env = { ...run.env, ...terminalKind, ...attempt.env };
  const stdoutNeedles = needlesOf(attempt.stdout);
  const stdout = terminal ? new TerminalCapture(stdoutNeedles) : new Capture(stdoutNeedles);
  const stderr = new Capture(needlesOf(attempt.stderr));
  const viewer: Viewer = { python, env };
  const mayStayUp = enough !== undefined || attempt['keeps-running'] !== undefined;
  const isOnOwnDisplay = ownDisplay !== undefined && ownDisplay === viewer.env.DISPLAY;
  const before = mayStayUp && !isOnOwnDisplay ? await windowsBeforeStart(viewer) : [];
  const sighting: Sighting = {};

  async function findWindow(running: Running): Promise<ScreenWindow | undefined> {
    const look = await lookAtScreen(viewer);
    if ('whyBlind' in look) {
      sighting.whyBlind = look.whyBlind;
      return undefined;
    }
    sighting.whyBlind = undefined;
    // Listing the processes is slow, and most programs never have a window.
    if (look.windows.length === 0) return undefined;
    const window = largestOwnWindow(look.windows, running.processes(), before);
    if (window) sighting.hadWindow = true;
    return window;
  }

  const isListening = (): boolean => terminal === true && stderr.text.includes(LISTENING);

  async function isReady(running: Running): Promise<boolean> {
    if (isListening()) return true;
    return (await findWindow(running)) !== undefined;
  }

  async function lastLook(running: Running): Promise<void> {
    const window = await findWindow(running);
    if (window) {
      sighting.picture = await pictureOf(viewer, window);
      sighting.ready = 'window';
    } else if (isListening()) {
      sighting.ready = 'keyboard';
    }
  }

  const terminalMode = enough ? 'watch' : 'run';
  const outcome = await runPack({
    ...run,
    command: terminal ? onTerminal(python, run.command, terminalMode) : run.command,
    env,
    seconds: secondsAllowed(attempt),
    stdin: terminal ? (keyboard, running) => typeInto(keyboard, stdin, stdout, running) : stdin,
    stdout,
    stderr,
    stopWhen: enough ? (running) => untilEnough(enough, () => isReady(running), running) : undefined,
    beforeStopping: mayStayUp ? lastLook : undefined,
  });
  // The script that provides the terminal said this, and not the program.
  if (terminal) stderr.text = stderr.text.replace(`${LISTENING}\n`, '');
  return { ...outcome, ...sighting };
}
