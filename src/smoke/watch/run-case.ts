// Runs one case, and sees what a person would: a window, or a terminal that takes keys.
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
import { type Attempt, secondsAllowed, untilEnough } from './waiting.js';

export interface Surroundings extends Pick<Run, 'command' | 'cwd' | 'env' | 'stillRunning'> {
  python: string;
  /** The X display that the smoke test has started, if any. No other program has a window there. */
  ownDisplay: string | undefined;
}

export function appliesHere({ os }: SmokeCase): boolean {
  return os === undefined || os.includes(hostSystem());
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
