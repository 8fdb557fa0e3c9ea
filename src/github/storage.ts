// Artifacts count against a private repository's storage, of which a free account has 500 MB.
import { statSync } from 'node:fs';
import { context } from '@actions/github';
import type { Reporter } from '../system/problems.js';
import { formatSize } from '../system/text.js';
import { SHORT_RETENTION_DAYS } from './retention.js';

// A push a day fills those 500 MB within GitHub's usual 90 days.
const LARGE_RUN_BYTES = 5e6;

/** For files that are to be kept for as long as the repository's setting says. */
export function warnOfStorage(files: string[], reporter: Reporter): void {
  const days = Number(process.env.GITHUB_RETENTION_DAYS);
  const bytes = files.reduce((sum, file) => sum + statSync(file).size, 0);
  const isPrivate = context.payload.repository?.private === true;
  if (!isPrivate || bytes < LARGE_RUN_BYTES || days <= SHORT_RETENTION_DAYS) return;
  reporter.warn({
    message:
      `each run like this one keeps ${formatSize(bytes)} of artifacts in this private repository's storage, for as long as its settings say. ` +
      `Set "retention-days: ${SHORT_RETENTION_DAYS}" to free that sooner, or "retention-days: 0" to leave it so.`,
  });
}
