import { unescape } from 'node:querystring';
import * as core from '@actions/core';
import { annotate } from '../github/log.js';
import { describeSystemError, messageOf, systemErrorCode, UserError } from '../system/problems.js';
import { choosePythonCommand } from './choose-python.js';
import { badInput, textInput } from './inputs.js';
import { packCommand } from './pack.js';
import { releaseCommand } from './release.js';
import { reportCommand } from './report.js';
import { smokeCommand } from './smoke.js';

const COMMANDS = new Map([
  ['pack', packCommand],
  ['smoke', smokeCommand],
  ['report', reportCommand],
  ['release', releaseCommand],
  ['choose-python', choosePythonCommand],
]);

// As in https://USER:PASSWORD@host, where the password or its colon may be missing.
const CREDENTIALS_IN_URL = /\/\/(?<user>[^/:]*)(?::(?<password>[^/]+))?:?@/;

/** "index-url" is an input, since a variable that the workflow left empty would hide the runner's own private index. */
function useIndexUrl(): void {
  const url = textInput('index-url');
  if (!url) return;
  process.env.PIP_INDEX_URL = url;
  // The runner masks only what came straight from a secret, and only as a whole.
  const { user = '', password } = CREDENTIALS_IN_URL.exec(url)?.groups ?? {};
  const token = password ?? user;
  for (const secret of new Set([url, token, unescape(token)])) {
    if (secret) core.setSecret(secret);
  }
}

/** On GitHub's Ubuntu the system's temporary folder is in memory. Node, Python, pip and uv all follow these variables. */
function useRunnersTemporaryFolder(): void {
  const folder = process.env.RUNNER_TEMP;
  if (!folder) return;
  for (const name of ['TMPDIR', 'TEMP', 'TMP']) process.env[name] = folder;
}

export async function run(): Promise<void> {
  try {
    // Inputs and annotations name files from the workspace.
    process.chdir(process.env.GITHUB_WORKSPACE || '.');
    const command = COMMANDS.get(textInput('command')?.toLowerCase() ?? 'pack');
    if (!command) throw badInput('command', `one of ${[...COMMANDS.keys()].join(', ')}`);
    useIndexUrl();
    useRunnersTemporaryFolder();
    await command();
  } catch (error) {
    process.exitCode = core.ExitCode.Failure;
    if (error instanceof UserError) {
      for (const problem of error.problems) annotate('error', problem);
    } else {
      core.debug((error as Error).stack ?? '');
      annotate('error', {
        message: systemErrorCode(error) ? describeSystemError(error) : `internal error: ${messageOf(error)}`,
      });
    }
  }
}
