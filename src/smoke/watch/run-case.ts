// Runs one case, and sees what a person would: a window, a terminal that takes keys, or a page.
import { setTimeout as delay } from 'node:timers/promises';
import { needlesOf, type SmokeCase } from '../../project/settings/smoke-schema.js';
import { hostSystem } from '../../system/targets.js';
import { Capture } from './capture.js';
import { serviceOf } from './expectations.js';
import { type Outcome, type Run, type Running, runPack, type Sighting } from './run-pack.js';
import { lookAtScreen, ownWindows, pictureOf, type ScreenWindow, type Viewer, windowsBeforeStart } from './screen.js';
import { askProgram, hasOpenPort } from './server.js';
import { LISTENING, onTerminal, TERMINAL_KIND, TerminalCapture, typeInto } from './terminal.js';
import { type Attempt, type Readiness, secondsAllowed, type Service, untilEnough, untilServed } from './waiting.js';
import { notedIn, withWitness } from './witness.js';

// docs/format.md lists this among the hidden variables. It does what a copy of the pack under that name would.
const COMMAND_VARIABLE = '_PYEMPAQ_COMMAND';
// Some servers send their error page first, and log its cause after that.
const LOGGING_MILLISECONDS = 500;

export interface Surroundings extends Pick<Run, 'command' | 'cwd' | 'env' | 'stillRunning'> {
  python: string;
  /** The X display that the smoke test has started, if any. No other program has a window there. */
  ownDisplay: string | undefined;
  /** An empty folder that the program does not know of. */
  scratch: string;
}

export function appliesHere({ os }: SmokeCase): boolean {
  return os === undefined || os.includes(hostSystem());
}

function variablesOf({ command, terminal, env }: Attempt): NodeJS.ProcessEnv {
  return { ...(terminal ? TERMINAL_KIND : {}), ...(command ? { [COMMAND_VARIABLE]: command } : {}), ...env };
}

export async function runCase(
  attempt: Attempt,
  { python, ownDisplay, scratch, ...run }: Surroundings,
): Promise<Outcome> {
  const { enough, terminal, serves, stdin = '' } = attempt;
  const env = { ...run.env, ...variablesOf(attempt) };
  const stdoutNeedles = needlesOf(attempt.stdout);
  const stdout = terminal ? new TerminalCapture(stdoutNeedles) : new Capture(stdoutNeedles);
  const stderr = new Capture(needlesOf(attempt.stderr));
  const viewer: Viewer = { python, env };
  const mustKeepRunning = attempt['keeps-running'] !== undefined;
  const mayStayUp = enough !== undefined || mustKeepRunning;
  const mayServe = enough !== undefined && !terminal;
  const isOnOwnDisplay = ownDisplay !== undefined && ownDisplay === viewer.env.DISPLAY;
  const before = mayStayUp && !isOnOwnDisplay ? await windowsBeforeStart(viewer) : [];
  const sighting: Sighting = {};

  async function findWindows(running: Running): Promise<ScreenWindow[]> {
    const look = await lookAtScreen(viewer);
    if ('whyBlind' in look) {
      sighting.whyBlind = look.whyBlind;
      return [];
    }
    sighting.whyBlind = undefined;
    // Listing the processes is slow, and most programs never have a window.
    if (look.windows.length === 0) return [];
    const windows = ownWindows(look.windows, running.processes(), before);
    if (windows.length > 0) sighting.hadWindow = true;
    return windows;
  }

  const isListening = (): boolean => terminal === true && stderr.text.includes(LISTENING);

  async function look(running: Running): Promise<Readiness | undefined> {
    if (isListening()) return 'keyboard';
    if ((await findWindows(running)).length > 0) return 'window';
    // A desktop program may open a port long before its window.
    const isServing = mayServe && !mustKeepRunning && (await hasOpenPort(running.processes(), python));
    return isServing ? 'port' : undefined;
  }

  async function askForPage(running: Running): Promise<Service> {
    const answers = await askProgram(attempt, running.processes(), python);
    const wasCutOff = serves && running.isOver();
    if (!wasCutOff) sighting.answers = answers;
    if (answers.length > 0) await delay(LOGGING_MILLISECONDS);
    return serviceOf(attempt, answers);
  }

  /** The request comes last, since a program that does not speak HTTP may die of it. */
  async function lastLookAtPorts(running: Running): Promise<void> {
    sighting.ready = 'port';
    sighting.exceptionsBeforeRequest = notedIn(scratch) ?? [];
    await askForPage(running);
  }

  async function lastLook(running: Running): Promise<void> {
    const windows = await findWindows(running);
    const [largest] = windows;
    if (largest) {
      sighting.picture = await pictureOf(viewer, largest);
      sighting.titles = windows.flatMap(({ title }) => title ?? []);
      sighting.ready = 'window';
    } else if (isListening()) {
      sighting.ready = 'keyboard';
    } else if (mayServe && (await hasOpenPort(running.processes(), python))) {
      await lastLookAtPorts(running);
    }
  }

  function stopWhen(): Run['stopWhen'] {
    if (serves) return (running) => untilServed(() => askForPage(running), running);
    return enough && ((running) => untilEnough(enough, () => look(running), running));
  }

  const terminalMode = enough ? 'watch' : 'run';
  const outcome = await runPack({
    ...run,
    command: terminal ? onTerminal(python, run.command, terminalMode) : run.command,
    env: withWitness(env, scratch),
    seconds: secondsAllowed(attempt),
    stdin: terminal ? (keyboard, running) => typeInto(keyboard, stdin, stdout, running) : stdin,
    stdout,
    stderr,
    stopWhen: stopWhen(),
    beforeStopping: mayStayUp ? lastLook : undefined,
    // A process may raise at the death of another, or of its terminal.
    beforeKilling() {
      sighting.exceptions = notedIn(scratch);
    },
  });
  // The script that provides the terminal said this, and not the program.
  if (terminal) stderr.text = stderr.text.replace(`${LISTENING}\n`, '');
  return { ...outcome, ...sighting };
}
