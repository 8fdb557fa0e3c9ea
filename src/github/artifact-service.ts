// Reaching GitHub's artifact service, which now and then fails a sound request.
import { DefaultArtifactClient } from '@actions/artifact';
import { messageOf, UserError } from '../system/problems.js';
import { withoutLegacyCommands } from './log.js';
import { growingWait, withRetries } from './retries.js';

// The servers that have this artifact service. Any other is a GitHub Enterprise Server.
const HAS_SERVICE = /^github\.com$|\.ghe\.com$|\.localhost$/;

export const client = new DefaultArtifactClient();

export function runAttempt(): number {
  return Number(process.env.GITHUB_RUN_ATTEMPT) || 1;
}

function serverUrl(): string {
  return process.env.GITHUB_SERVER_URL || 'https://github.com';
}

export function artifactUrl(id: number): string {
  return `${serverUrl()}/${process.env.GITHUB_REPOSITORY}/actions/runs/${process.env.GITHUB_RUN_ID}/artifacts/${id}`;
}

/** The client gives up at once on a 403 and on a cut connection, both of which pass. So only our own refusals are final. */
function secondsBeforeRetry(error: unknown, attempt: number): number | undefined {
  return error instanceof UserError ? undefined : growingWait(attempt);
}

/** Every use of `client` goes through here. `work` must be safe to repeat. */
export async function callService<T>(what: string, work: () => Promise<T>): Promise<T> {
  const advice = 'With "upload: false" the pack command leaves the file at its "path" output.';
  if (!HAS_SERVICE.test(new URL(serverUrl()).hostname)) {
    throw new UserError(`cannot ${what}: GitHub Enterprise Server lacks this artifact service. ${advice}`);
  }
  if (!process.env.ACTIONS_RUNTIME_TOKEN || !process.env.ACTIONS_RESULTS_URL) {
    throw new UserError(`cannot ${what}: this runner offers no artifact service. ${advice}`);
  }
  try {
    return await withRetries(() => withoutLegacyCommands(work), secondsBeforeRetry);
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`cannot ${what}: ${messageOf(error)}`);
  }
}
