// GitHub's Linux runners lack libraries that Qt and OpenGL need. They are thrown away after the job, so we may add those.
import type { SmokeResult } from '../smoke/results.js';
import { DESKTOP_PACKAGES } from '../smoke/watch/devices.js';
import { withoutJobSecrets } from '../system/job-secrets.js';
import { runProgram } from '../system/run-program.js';
import { lastLines } from '../system/text.js';
import { logText, warn } from './log.js';

const APT_GET = ['sudo', '-n', 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'];
const APT_MILLISECONDS = 600_000;

/** Returns whether it has worked. */
async function aptGet(command: string, ...args: string[]): Promise<boolean> {
  const options = { env: withoutJobSecrets(process.env), timeout: APT_MILLISECONDS };
  const { ok, output } = await runProgram([...APT_GET, command, ...args], options);
  if (!ok) warn(`apt-get ${command} failed: ${lastLines(output, 3)}`);
  return ok;
}

async function installDesktopPackages(): Promise<boolean> {
  logText(`Installing what a desktop has, to test again: ${DESKTOP_PACKAGES.join(' ')}`);
  if (!(await aptGet('update'))) return false;
  return aptGet('install', '--no-install-recommends', ...DESKTOP_PACKAGES);
}

/** Runs the test once more if it was stopped for want of those libraries. Anyone's own runner is left as it is. */
export async function withDesktopIfNeeded(test: () => Promise<SmokeResult>): Promise<SmokeResult> {
  const first = await test();
  const mayBeMended = first.lacksDesktop || (first.lacks !== undefined && first.system === 'linux');
  if (!mayBeMended || process.env.RUNNER_ENVIRONMENT !== 'github-hosted') return first;
  if (!(await installDesktopPackages())) return first;
  const second = await test();
  const cause = first.checks.find((check) => check.cause)?.cause ?? first.lacks;
  const warning = `the program needed system libraries that the runner lacked (${cause}), so they were installed. Users of Linux need them too.`;
  return { ...second, warnings: [...second.warnings, warning] };
}
