import path from 'node:path';
import { folder, ROOT } from './files.js';
import { NODE_24 } from './host.js';
import { type Env, run } from './processes.js';
import { ACTION, outcomeOfStep, variablesOfStep } from './runner.js';

/** Starts the built bundle as a runner does. */
export async function runAction(
  inputs: Record<string, string>,
  workspace = folder(),
  env: Env = {},
  prefix: string[] = [],
) {
  const temp = folder();
  const command = [...prefix, NODE_24 ?? process.execPath, path.join(ROOT, ACTION.runs.main)];
  const variables = { ...(await variablesOfStep(inputs, workspace, temp)), ...env };
  return outcomeOfStep(await run(command, { cwd: workspace, env: variables }), temp);
}
