import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { messageOf, UserError } from '../problems.js';
import { withCleanUp } from '../system/temporary.js';
import { Capture } from './capture.js';
import { killTree, RUN_MARKER } from './process-tree.js';

const PIPE_GRACE_MILLISECONDS = 2000;

/** A program with its arguments, or a line for the system's shell. */
export type Command = string[] | string;

export interface Run {
  command: Command;
  cwd: string;
  env: NodeJS.ProcessEnv;
  seconds: number;
  stdin?: string;
  stdout?: Capture;
  stderr?: Capture;
}

export interface Outcome {
  /** An exit code, a signal's name, or 'running' if it had to be stopped. */
  ending: number | NodeJS.Signals | 'running';
  /** The time that it was allowed, and the time that it took. */
  seconds: number;
  milliseconds: number;
  stdout: Capture;
  stderr: Capture;
}

/** Nothing that the run started is left alive afterwards. */
export async function runPack(run: Run): Promise<Outcome> {
  const { command, cwd, stdout = new Capture(), stderr = new Capture() } = run;
  const marker = randomUUID();
  const started = performance.now();
  const env = { ...run.env, [RUN_MARKER]: marker };
  const options = { cwd, env, detached: process.platform !== 'win32' };
  const [program = '', ...args] = [command].flat();
  const child =
    typeof command === 'string' ? spawn(command, { ...options, shell: true }) : spawn(program, args, options);
  await once(child, 'spawn').catch((error: unknown) => {
    throw new UserError(`cannot start ${program}: ${messageOf(error)}`);
  });
  child.stdout.on('data', (chunk: Buffer) => stdout.write(chunk));
  child.stderr.on('data', (chunk: Buffer) => stderr.write(chunk));
  child.stdin.on('error', () => undefined).end(run.stdin);
  const closed = once(child, 'close');
  const exited = once(child, 'exit').then(([code, signal]) => (code ?? signal) as Outcome['ending']);

  const stop = (): void => killTree(child.pid as number, child.exitCode === null && child.signalCode === null, marker);
  const { ending, milliseconds } = await withCleanUp(stop, async () => ({
    ending: await Promise.race([exited, delay(run.seconds * 1000, 'running' as const, { ref: false })]),
    milliseconds: Math.round(performance.now() - started),
  }));
  // A survivor that holds the pipes open must not hold up the test.
  await Promise.race([closed, delay(PIPE_GRACE_MILLISECONDS, undefined, { ref: false })]);
  for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
  stdout.end();
  stderr.end();
  return { ending, seconds: run.seconds, milliseconds, stdout, stderr };
}
