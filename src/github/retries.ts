import { setTimeout as delay } from 'node:timers/promises';
import { messageOf } from '../system/problems.js';
import { logText } from './log.js';

const ATTEMPTS = 4;
const FIRST_WAIT_SECONDS = 0.5;
// GitHub asks for this much when it names no time.
const RATE_LIMIT_SECONDS = 60;
// For a time that has passed, or is no number.
const SHORTEST_LIMIT_SECONDS = 1;
const LONGEST_WAIT_SECONDS = 900;

export function statusOf(error: unknown): number | undefined {
  return (error as { status?: number }).status;
}

/** How long GitHub wants us to wait, if this error is a rate limit. A lack of permission is a 403 too. */
export function rateLimitSeconds(error: unknown): number | undefined {
  const status = statusOf(error);
  if (status !== 403 && status !== 429) return undefined;
  const headers = (error as { response?: { headers: Record<string, string | undefined> } }).response?.headers ?? {};
  if (headers['retry-after']) return Number(headers['retry-after']) || SHORTEST_LIMIT_SECONDS;
  if (headers['x-ratelimit-remaining'] === '0') {
    const resetsAt = Number(headers['x-ratelimit-reset'] ?? 0);
    const secondsLeft = Math.ceil(resetsAt - Date.now() / 1000);
    return Math.max(SHORTEST_LIMIT_SECONDS, secondsLeft);
  }
  return status === 429 || /rate limit/i.test(messageOf(error)) ? RATE_LIMIT_SECONDS : undefined;
}

/** In seconds. */
export function growingWait(attempt: number): number {
  return FIRST_WAIT_SECONDS * 2 ** (attempt - 1);
}

/** Undefined for an error of the REST API that will not pass. */
function secondsAfterApiError(error: unknown, attempt: number): number | undefined {
  const askedFor = rateLimitSeconds(error);
  if (askedFor !== undefined) return askedFor;
  const status = statusOf(error) ?? 0;
  const isServerFault = status >= 500;
  const lostRace = status === 422 && messageOf(error).includes('already_exists');
  if (!isServerFault && !lostRace) return undefined;
  return growingWait(attempt);
}

/** `work` must be safe to repeat: a request that failed may have taken effect all the same. */
export async function withRetries<T>(work: () => Promise<T>, secondsBeforeRetry = secondsAfterApiError): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      const seconds = secondsBeforeRetry(error, attempt);
      if (attempt === ATTEMPTS || seconds === undefined || seconds > LONGEST_WAIT_SECONDS) throw error;
      const fault = statusOf(error) ? `GitHub answered ${statusOf(error)}` : messageOf(error);
      logText(`${fault}; trying again in ${seconds} s.`);
      await delay(seconds * 1000);
    }
  }
}
