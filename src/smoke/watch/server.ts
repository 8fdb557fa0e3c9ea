// Asking a running program for a page, on the ports that it has opened.
import { servesAs, type SmokeCase } from '../../project/settings/smoke-schema.js';
import { ask } from '../../python-tools/toolbox.js';
import { addressesToAsk, findListeners } from './ports.js';

// A first page may be slow, and a port that does not speak HTTP may never answer.
const ANSWER_SECONDS = 15;
const MOST_PORTS = 8;

export interface Answer {
  port: number;
  /** Absent if nothing came that is HTTP. */
  status?: number;
  body?: string;
}

function encodePath(path: string): string {
  return path.replace(/[^!-~]+/g, encodeURIComponent);
}

export async function hasOpenPort(processes: number[], python: string): Promise<boolean> {
  return (await findListeners(processes, python)).some(({ isOwn }) => isOwn);
}

/** One answer for each port that could be asked. */
export async function askProgram(testCase: SmokeCase, processes: number[], python: string): Promise<Answer[]> {
  const { path, port } = servesAs(testCase);
  const addresses = addressesToAsk(await findListeners(processes, python));
  const wanted = addresses.filter((address) => port === undefined || address.port === port).slice(0, MOST_PORTS);
  return Promise.all(
    wanted.map(async (address) => {
      const request = { ...address, path: encodePath(path), seconds: ANSWER_SECONDS };
      return { port: address.port, ...(await ask<Omit<Answer, 'port'>>(python, ['ask_server.py'], request)) };
    }),
  );
}
