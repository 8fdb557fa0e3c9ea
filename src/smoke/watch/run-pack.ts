import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { messageOf, UserError } from '../../system/problems.js';
import { withCleanUp } from '../../system/temporary.js';
import { Capture } from './capture.js';
import { killTree, processesOf, RUN_MARKER } from './process-tree.js';
import type { Answer } from './server.js';
import { type Clock, type Readiness, tellOfWait } from './waiting.js';
import type { NotedException } from './witness.js';

const PIPE_GRACE_MILLISECONDS = 2000;

/** A program with its arguments, or a line for the system's shell. */
export type Command = string[] | string;

/** A program that has been started. */
export interface Running extends Clock {
  processes(): number[];
}

export interface Run {
  command: Command;
  cwd: string;
  env: NodeJS.ProcessEnv;
  seconds: number;
  /** A text, after which the input ends, or someone who types. */
  stdin?: string | ((keyboard: Writable, running: Running) => Promise<void>);
  stdout?: Capture;
  stderr?: Capture;
  /** Called now and then, so that no wait is silent. */
  stillRunning?: (seconds: number) => void;
  /** The program is stopped before its time if this resolves. */
  stopWhen?: (running: Running) => Promise<void>;
  beforeStopping?: (running: Running) => Promise<void>;
  /** Called however the program has ended, just before all that is left of it is killed. */
  beforeKilling?: () => void;
}

/** What was seen of a program, besides its output. */
export interface Sighting {
  /** How it was ready for a person when it was stopped. */
  ready?: Readiness;
  hadWindow?: boolean;
  /** Those of the windows that it had when it was stopped. */
  titles?: string[];
  /** What its ports said, if they were asked. */
  answers?: Answer[];
  /** Undefined if its Python could not be watched. */
  exceptions?: NotedException[];
  /** Those that had come when the test, unbidden, asked its ports. */
  exceptionsBeforeRequest?: NotedException[];
  picture?: Buffer;
  /** Why no window could be looked for. */
  whyBlind?: string;
}

export interface Outcome extends Sighting {
  /** An exit code, a signal's name, or 'running' if it had to be stopped. */
  ending: number | NodeJS.Signals | 'running';
  /** The time that it was allowed, and the time that it took. */
  seconds: number;
  milliseconds: number;
  stdout: Capture;
  stderr: Capture;
}

async function start(command: Command, cwd: string, env: NodeJS.ProcessEnv): Promise<ChildProcessWithoutNullStreams> {
  const isShellLine = typeof command === 'string';
  const [program = '', ...args] = isShellLine ? [command] : command;
  // Detached, it leads a process group of its own, which can be killed as a whole.
  const options = { cwd, env, detached: process.platform !== 'win32' };
  const child = isShellLine ? spawn(command, { ...options, shell: true }) : spawn(program, args, options);
  try {
    await once(child, 'spawn');
  } catch (error) {
    throw new UserError(`cannot start ${program}: ${messageOf(error)}`);
  }
  return child;
}

/** Nothing that the run started is left alive afterwards. */
export async function runPack(run: Run): Promise<Outcome> {
  const { command, cwd, stdout = new Capture(), stderr = new Capture() } = run;
  const marker = randomUUID();
  const started = performance.now();
  const child = await start(command, cwd, { ...run.env, [RUN_MARKER]: marker });
  const pid = child.pid as number;
  child.stdout.on('data', (chunk: Buffer) => stdout.write(chunk));
  child.stderr.on('data', (chunk: Buffer) => stderr.write(chunk));
  const closed = once(child, 'close');
  const exited = once(child, 'exit').then(([code, signal]) => (code ?? signal) as Outcome['ending']);

  let isOver = false;
  const running: Running = {
    seconds: () => (performance.now() - started) / 1000,
    pause: (seconds) => delay(seconds * 1000, undefined, { ref: false }),
    processes: () => processesOf(pid, marker),
    isOver: () => isOver,
  };
  // A program need not read its input.
  child.stdin.on('error', () => undefined);
  if (typeof run.stdin === 'function') void run.stdin(child.stdin, running);
  else child.stdin.end(run.stdin);
  if (run.stillRunning) void tellOfWait(running, run.stillRunning);

  function stop(): void {
    const isAlive = child.exitCode === null && child.signalCode === null;
    killTree(pid, isAlive, marker);
  }
  const { ending, milliseconds } = await withCleanUp(stop, async () => {
    const timeIsUp = running.pause(run.seconds);
    const mustStop = run.stopWhen ? Promise.race([timeIsUp, run.stopWhen(running)]) : timeIsUp;
    const ending = await Promise.race([exited, mustStop.then(() => 'running' as const)]);
    const milliseconds = Math.round(performance.now() - started);
    isOver = true;
    if (ending === 'running') await run.beforeStopping?.(running);
    run.beforeKilling?.();
    return { ending, milliseconds };
  });
  // A survivor that holds the pipes open must not hold up the test.
  await Promise.race([closed, delay(PIPE_GRACE_MILLISECONDS, undefined, { ref: false })]);
  for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
  stdout.end();
  stderr.end();
  return { ending, seconds: run.seconds, milliseconds, stdout, stderr };
}
