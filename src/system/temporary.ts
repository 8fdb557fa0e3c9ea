import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, renameSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const pending: (() => void)[] = [];

function onSignal(signal: NodeJS.Signals): void {
  for (const cleanUp of pending.splice(0).reverse()) cleanUp();
  for (const name of SIGNALS) process.off(name, onSignal);
  process.kill(process.pid, signal);
}

/** Runs `cleanUp` after `work`, and also if a signal ends the process first. */
export async function withCleanUp<T>(cleanUp: () => void, work: () => Promise<T>): Promise<T> {
  if (pending.push(cleanUp) === 1) for (const name of SIGNALS) process.on(name, onSignal);
  try {
    return await work();
  } finally {
    pending.splice(pending.indexOf(cleanUp), 1);
    if (pending.length === 0) for (const name of SIGNALS) process.off(name, onSignal);
    cleanUp();
  }
}

function discard(target: string): void {
  try {
    if (existsSync(target)) rmSync(target, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // A leftover temporary file must not hide the real outcome.
  }
}

export function withTemporaryFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = realpathSync.native(mkdtempSync(path.join(os.tmpdir(), 'pyempaq-')));
  return withCleanUp(
    () => discard(folder),
    () => work(folder),
  );
}

/** `file` appears whole or stays as it was. */
export function writeAtomically<T>(file: string, write: (partial: string) => Promise<T>): Promise<T> {
  mkdirSync(path.dirname(file), { recursive: true });
  const partial = path.join(path.dirname(file), `.pyempaq-${randomBytes(6).toString('hex')}.partial`);
  return withCleanUp(
    () => discard(partial),
    async () => {
      const result = await write(partial);
      renameSync(partial, file);
      return result;
    },
  );
}
