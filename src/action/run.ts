import * as core from '@actions/core';
import { annotate } from '../github/log.js';
import { describeSystemError, messageOf, systemErrorCode, UserError } from '../problems.js';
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
]);

/** An input, not a variable in the workflow, where an empty one would hide the runner's own private index. */
function useIndexUrl(): void {
  const url = textInput('index-url');
  if (url) process.env.PIP_INDEX_URL = url;
}

export async function run(): Promise<void> {
  try {
    // Inputs and annotations name files from the workspace.
    process.chdir(process.env.GITHUB_WORKSPACE || '.');
    const command = COMMANDS.get(textInput('command')?.toLowerCase() ?? 'pack');
    if (!command) throw badInput('command', `one of ${[...COMMANDS.keys()].join(', ')}`);
    useIndexUrl();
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
