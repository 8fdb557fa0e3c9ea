// How long a program is waited for, and what is said meanwhile. The time comes from `Clock`.
import type { SmokeCase } from '../../project/settings/smoke-schema.js';

const DEFAULT_CASE_SECONDS = 60;
const LOOK_PAUSE_SECONDS = 1;
// A server that is up may still be loading what a case waits for.
const PATIENCE_SECONDS = 10;
const FIRST_NOTICE_SECONDS = 5;
const SECONDS_BETWEEN_NOTICES = 20;

/** The time of one run, from its start. */
export interface Clock {
  seconds(): number;
  pause(seconds: number): Promise<void>;
  /** The program has ended, or is being stopped. */
  isOver(): boolean;
}

export type Readiness = 'window' | 'keyboard' | 'port';

/** The program is stopped early once it has been ready this long and, unless it is a server, has run this long. */
interface Enough {
  runningSeconds: number;
  readySeconds: number;
}

/** A case, or one of the starts that stand in for a pack that states none. */
export interface Attempt extends SmokeCase {
  enough?: Enough;
}

export function describeArguments({ command, args = [] }: SmokeCase): string {
  const words = (command ? [command, ...args] : args).join(' ');
  return words === '' ? 'no arguments' : words;
}

export function describeAttempt(attempt: Attempt): string {
  const name = attempt.name ?? describeArguments(attempt);
  return attempt.terminal ? `${name}, on a terminal` : name;
}

export function secondsAllowed(attempt: Attempt): number {
  return attempt['keeps-running'] ?? attempt.timeout ?? DEFAULT_CASE_SECONDS;
}

export function describeWait(attempt: Attempt, seconds: number): string {
  const wait = `${describeAttempt(attempt)}: running for ${seconds} s`;
  if (attempt['keeps-running']) return `${wait}, of the ${attempt['keeps-running']} that it must stay up`;
  if (attempt.serves) return `${wait}; it has ${secondsAllowed(attempt)} s to answer over HTTP`;
  const allowance = `${wait}; it has ${secondsAllowed(attempt)} s to end`;
  if (!attempt.enough) return allowance;
  const awaited = attempt.terminal ? 'read the keyboard' : 'stay up with a window or a port';
  return `${allowance}, or to ${awaited}`;
}

export async function tellOfWait(clock: Clock, stillRunning: (seconds: number) => void): Promise<void> {
  for (let seconds = FIRST_NOTICE_SECONDS; ; seconds += SECONDS_BETWEEN_NOTICES) {
    await clock.pause(Math.max(0, seconds - clock.seconds()));
    if (clock.isOver()) return;
    stillRunning(seconds);
  }
}

export async function untilEnough(
  { runningSeconds, readySeconds }: Enough,
  look: () => Promise<Readiness | undefined>,
  clock: Clock,
): Promise<void> {
  let readySince: number | undefined;
  while (!clock.isOver()) {
    await clock.pause(LOOK_PAUSE_SECONDS);
    if (clock.isOver()) return;
    const readiness = await look();
    if (!readiness) {
      readySince = undefined;
      continue;
    }
    const now = clock.seconds();
    readySince ??= now;
    const hasRunEnough = readiness === 'port' || now >= runningSeconds;
    if (hasRunEnough && now >= readySince + readySeconds) return;
  }
}

/** "pending" is no answer in HTTP, or one that says to come back later. */
export type Service = 'right' | 'wrong' | 'pending';

export async function untilServed(ask: () => Promise<Service>, clock: Clock): Promise<void> {
  let wrongSince: number | undefined;
  while (!clock.isOver()) {
    await clock.pause(LOOK_PAUSE_SECONDS);
    if (clock.isOver()) return;
    const service = await ask();
    if (service === 'right') return;
    if (service === 'pending') continue;
    wrongSince ??= clock.seconds();
    if (clock.seconds() >= wrongSince + PATIENCE_SECONDS) return;
  }
}
