import { copyFileSync, mkdirSync, mkdtempSync } from 'node:fs';
import path from 'node:path';
import type { SmokeCase } from '../config/smoke-schema.js';
import type { Python } from '../python/find-python.js';
import type { Metadata } from '../pyz/metadata.js';
import { openPack } from '../pyz/read.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { effectiveMinimum, hostSystem, isOlder } from '../targets.js';
import { indent, lastLines } from '../text.js';
import { Capture } from './capture.js';
import { payloadEnvironment, setupEnvironment } from './environment.js';
import { needlesOf } from './expectations.js';
import { fingerprint, installerErrors, installsIn } from './installs.js';
import { checkCase, checkEnding, toCheck } from './judge.js';
import type { Check, SmokeResult } from './results.js';
import { type Outcome, runPack } from './run-pack.js';

const SETUP_SECONDS = 1800;
const DEFAULT_CASE_SECONDS = 60;
const RESTRICTION_NOT_MET = 64;

/** A new user's machine: the downloaded file, and an empty place to install in. */
interface Sandbox {
  command: string[];
  base: string;
  env: NodeJS.ProcessEnv;
  emptyFolder: () => string;
}

function makeSandbox(pyz: string, python: Python, temporary: string): Sandbox {
  const home = path.join(temporary, 'José M');
  const [base, copy] = [path.join(home, 'data'), path.join(home, path.basename(pyz))];
  mkdirSync(base, { recursive: true });
  copyFileSync(pyz, copy);
  const env = setupEnvironment(process.env, base);
  return { command: [python.executable, copy], base, env, emptyFolder: () => mkdtempSync(path.join(home, 'run ')) };
}

function runAction({ command, env, emptyFolder }: Sandbox, action: string): Promise<Outcome> {
  return runPack({ command, cwd: emptyFolder(), env: { ...env, PYEMPAQ_ACTION: action }, seconds: SETUP_SECONDS });
}

async function runCase(sandbox: Sandbox, testCase: SmokeCase, index: number): Promise<Check> {
  const name = testCase.name ?? `case ${index + 1}: ${testCase.args?.join(' ') || 'no arguments'}`;
  if (testCase.os?.includes(hostSystem()) === false) {
    return { name, kind: 'case', status: 'skipped', problems: [], output: '', milliseconds: 0 };
  }
  const seconds = testCase['keeps-running'] ?? testCase.timeout ?? DEFAULT_CASE_SECONDS;
  const outcome = await runPack({
    command: [...sandbox.command, ...(testCase.args ?? [])],
    cwd: sandbox.emptyFolder(),
    env: { ...payloadEnvironment(sandbox.env), ...testCase.env },
    seconds,
    stdin: testCase.stdin,
    stdout: new Capture(needlesOf(testCase.stdout)),
    stderr: new Capture(needlesOf(testCase.stderr)),
  });
  return toCheck(name, 'case', outcome, checkCase(testCase, outcome, seconds));
}

async function checkLifecycle(sandbox: Sandbox, name: string, action: string, complain: () => string | false) {
  const outcome = await runAction(sandbox, action);
  return toCheck(name, 'lifecycle', outcome, [...checkEnding(outcome, 0, SETUP_SECONDS), complain() || []].flat());
}

async function runChecks(sandbox: Sandbox, metadata: Metadata, python: Python, cases: SmokeCase[]): Promise<Check[]> {
  const { base } = sandbox;
  const setup = await runAction(sandbox, 'install');
  const isTooOld = isOlder(python.version, effectiveMinimum(metadata['minimum-python']));
  // A pack with `python` may rightly go on under another interpreter.
  if (isTooOld && (!metadata.python || setup.ending === RESTRICTION_NOT_MET)) {
    const problems = checkEnding(setup, RESTRICTION_NOT_MET, SETUP_SECONDS);
    return [toCheck('refuses a Python under the minimum', 'lifecycle', setup, problems)];
  }
  const setupCheck = toCheck('setup', 'lifecycle', setup, checkEnding(setup, 0, SETUP_SECONDS));
  if (setupCheck.status === 'failed') {
    const log = lastLines(installerErrors(base), 20);
    return [
      { ...setupCheck, output: setupCheck.output + (log ? `\nend of the installer's log:\n${indent(log)}` : '') },
    ];
  }

  const checks = [setupCheck];
  const installed = fingerprint(base);
  for (const [index, testCase] of cases.entries()) checks.push(await runCase(sandbox, testCase, index));
  const wasRebuilt = () => fingerprint(base) !== installed && 'the install was set up again';
  checks.push(await checkLifecycle(sandbox, 'a second start reuses the install', 'install', wasRebuilt));
  const isLeft = () => installsIn(base).length > 0 && `left behind: ${installsIn(base).join(', ')}`;
  checks.push(await checkLifecycle(sandbox, 'uninstall leaves nothing behind', 'uninstall', isLeft));
  return checks;
}

function statusOf(checks: Check[]): SmokeResult['status'] {
  if (checks.some((check) => check.status === 'failed')) return 'failed';
  const cases = checks.filter((check) => check.kind === 'case');
  if (cases.length === 0) return 'refused';
  return cases.some((check) => check.status === 'passed') ? 'passed' : 'no-cases';
}

/** `cases` replaces the pack's own. */
export async function smoke(pyz: string, python: Python, cases?: SmokeCase[]): Promise<SmokeResult> {
  const { metadata } = await openPack(pyz);
  const listed = cases ?? metadata.smoke;
  const checks = await withTemporaryFolder((temporary) =>
    runChecks(makeSandbox(pyz, python, temporary), metadata, python, listed.length > 0 ? listed : [{}]),
  );
  const status = statusOf(checks);
  return {
    python: python.executable,
    version: python.version.join('.'),
    system: hostSystem(),
    passed: status === 'passed' || status === 'refused',
    status,
    setupMilliseconds: checks[0]?.milliseconds ?? 0,
    runMilliseconds: checks.reduce((sum, check) => sum + (check.kind === 'case' ? check.milliseconds : 0), 0),
    checks,
  };
}
