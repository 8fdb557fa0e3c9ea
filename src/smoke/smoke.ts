import { describeRange, fits, fittingPatches } from '../config/python-range.js';
import type { SmokeCase } from '../config/smoke-schema.js';
import { findPython, type Python } from '../python/find-python.js';
import { type Metadata, pythonsOf } from '../pyz/metadata.js';
import { openPack } from '../pyz/read.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { hostSystem } from '../targets.js';
import { tryByDefault } from './default-cases.js';
import { withDisplay } from './display.js';
import { fingerprint } from './installs.js';
import { checkCase, toCheck, type Trial } from './judge.js';
import {
  checkLinked,
  checkRefusal,
  checkSecondStart,
  checkSetup,
  checkUninstall,
  RESTRICTION_NOT_MET,
} from './lifecycle.js';
import { type Check, skippedCase, type SmokeResult, type Status } from './results.js';
import { makeSandbox, type Sandbox } from './sandbox.js';
import { suggestCase } from './suggested-case.js';
import { projectFiles, warnOfUnkept } from './written.js';

/** A Python to test with. Only one that the caller named may pass by being refused. */
export interface Subject extends Python {
  isNamed: boolean;
}

interface Findings {
  status: Status;
  checks: Check[];
  warnings?: string[];
  suggestion?: string;
}

/** All are looked up first: a mistyped second Python should not cost a whole run under the first. */
export function findSubjects(commands: string[]): Promise<Subject[]> {
  const wanted = commands.length > 0 ? commands : [undefined];
  return Promise.all(
    wanted.map(async (command) => ({ ...(await findPython(command)), isNamed: command !== undefined })),
  );
}

async function runCases(sandbox: Sandbox, cases: SmokeCase[]): Promise<{ trials: Trial[]; checks: Check[] }> {
  const [trials, checks]: [Trial[], Check[]] = [[], []];
  for (const [index, testCase] of cases.entries()) {
    const name = testCase.name ?? `case ${index + 1}: ${testCase.args?.join(' ') || 'no arguments'}`;
    if (testCase.os?.includes(hostSystem()) === false) {
      checks.push(skippedCase(name));
      continue;
    }
    const outcome = await sandbox.runCase(testCase);
    const check = toCheck(name, 'case', outcome, checkCase(testCase, outcome));
    trials.push({ testCase, outcome, check });
    checks.push(check);
  }
  return { trials, checks };
}

async function examine(sandbox: Sandbox, metadata: Metadata, python: Subject, cases: SmokeCase[]): Promise<Findings> {
  const setup = await sandbox.runAction('install');
  // A pack with `python` may rightly go on under another interpreter.
  if (!fits(python.version, pythonsOf(metadata)) && (!metadata.python || setup.ending === RESTRICTION_NOT_MET)) {
    return { status: python.isNamed ? 'refused' : 'not-tested', checks: [checkRefusal(setup)] };
  }
  const setupCheck = checkSetup(sandbox, setup);
  if (setupCheck.status === 'failed') return { status: 'failed', checks: [setupCheck] };

  const installed = fingerprint(sandbox.base);
  const shipped = projectFiles(sandbox.base);
  const byDefault = cases.length === 0 ? await tryByDefault(sandbox, metadata) : undefined;
  const ran = byDefault
    ? { trials: byDefault, checks: byDefault.map(({ check }) => check) }
    : await runCases(sandbox, cases);
  const warnings = warnOfUnkept(shipped, projectFiles(sandbox.base), metadata.keep);
  const passed = ran.trials.filter(({ check }) => check.status === 'passed');
  const secondStart = await checkSecondStart(sandbox, passed, installed);
  const checks = [
    setupCheck,
    ...ran.checks,
    ...secondStart,
    ...(await checkLinked(sandbox, metadata, passed)),
    await checkUninstall(sandbox),
  ];
  const [first] = byDefault ?? [];
  if (!first?.testCase.args) return { status: passed.length > 0 ? 'passed' : 'no-cases', checks, warnings };
  return { status: 'started-only', checks, warnings, suggestion: suggestCase(first, metadata.syntax) };
}

/** `cases` replaces the pack's own. */
export async function smoke(pyz: string, python: Subject, cases?: SmokeCase[]): Promise<SmokeResult> {
  const { metadata } = await openPack(pyz);
  const { checks, suggestion, ...findings } = await withTemporaryFolder((temporary) =>
    withDisplay(async (display) =>
      examine(await makeSandbox(pyz, python, temporary, display), metadata, python, cases ?? metadata.smoke),
    ),
  );
  const status = checks.some((check) => check.status === 'failed') ? 'failed' : findings.status;
  return {
    python: python.executable,
    version: python.version.join('.'),
    system: hostSystem(),
    passed: ['passed', 'started-only', 'refused'].includes(status),
    status,
    needs: describeRange(pythonsOf(metadata)),
    otherPatchFits: fittingPatches(python.version, pythonsOf(metadata)).length > 0,
    suggestion: status === 'started-only' ? suggestion : undefined,
    warnings: findings.warnings ?? [],
    setupMilliseconds: checks[0]?.milliseconds ?? 0,
    runMilliseconds: checks.reduce((sum, check) => sum + (check.kind === 'case' ? check.milliseconds : 0), 0),
    checks,
  };
}
