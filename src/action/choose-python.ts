import * as core from '@actions/core';
import { ANY_PYTHON, defaultPythons, describeRange, fits, type PythonRange } from '../formats/versions/python-range.js';
import { runnerWith } from '../formats/versions/runner-pythons.js';
import { logText, warn } from '../github/log.js';
import { pythonsNamedIn } from '../project/build-python.js';
import { findSource } from '../project/load.js';
import { findPython } from '../python-tools/find-python.js';
import { UserError } from '../system/problems.js';
import { textInput } from './inputs.js';

function rangeOf(source: string): PythonRange {
  try {
    return pythonsNamedIn(findSource(source));
  } catch (error) {
    // A later step may still generate the source, and the pack command reports what is wrong with it.
    if (error instanceof UserError) return ANY_PYTHON;
    throw error;
  }
}

/** Empty if the Python on PATH fits. */
async function versionToSetUp(range: PythonRange): Promise<string> {
  const own = await findPython().catch(() => undefined);
  if (own && fits(own.version, range)) return '';
  return defaultPythons(range)[0] ?? '';
}

/** The label of GitHub's Ubuntu that this job runs on, whose ImageOS is such as "ubuntu26". */
function thisUbuntu(): string | undefined {
  const year = /^ubuntu(\d+)/.exec(process.env.ImageOS ?? '')?.[1];
  if (!year) return undefined;
  return process.arch === 'arm64' ? `ubuntu-${year}.04-arm` : `ubuntu-${year}.04`;
}

/** Undefined unless this runner is known to lack the Python. */
function warningOfLack(version: string): string | undefined {
  const here = thisUbuntu();
  if (!here) return undefined;
  const better = runnerWith(version, here);
  if (better === here) return undefined;
  const advice = better ? ` If that fails, set "runs-on: ${better}".` : '';
  return `${here} has no Python ${version}, so the project is packed with the runner's own, which does not fit it.${advice}`;
}

/** Names a Python for setup-python, unless the one on PATH fits the project or setup-python would fail. */
export async function choosePythonCommand(): Promise<void> {
  const range = rangeOf(textInput('source') ?? '.');
  const version = await versionToSetUp(range);
  const warning = warningOfLack(version);
  if (warning) {
    warn(warning);
    core.setOutput('python-version', '');
    return;
  }
  const choice = version ? `it gets ${version}` : "the runner's own fits";
  logText(`The project needs Python ${describeRange(range)}, so ${choice}.`);
  core.setOutput('python-version', version);
}
