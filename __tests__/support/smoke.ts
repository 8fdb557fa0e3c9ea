import type { Check } from '../../src/smoke/results.js';
import { PYTHON } from './extras.js';
import { packScript } from './packs.js';
import { cli, type Env } from './processes.js';

/** The command line's result for one Python, with all its checks' problems in one list. */
export async function smokePack(pyz: string, env: Env = {}, python = PYTHON, more: string[] = []) {
  const { code, stdout, stderr } = await cli(['smoke', pyz, '--json', '--python', python, ...more], { env });
  if (!stdout) throw new Error(stderr);
  const [result] = JSON.parse(stdout).results;
  const problems: string[] = result.checks.flatMap((check: Check) => check.problems);
  const causes: string[] = result.checks.flatMap((check: Check) => check.cause || []);
  return { code, problems, causes, ...result };
}

export async function smoke(script: string, cases: object[], settings: object = {}, env: Env = {}) {
  return smokePack(await packScript(script, { smoke: cases, ...settings }), env);
}
