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

/** For showing a run as it goes. */
export interface Watcher {
  started(): void;
  checked(check: Check): void;
}

type Note = (...checks: Check[]) => void;

interface Findings {
  status: Status;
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

async function runCases(sandbox: Sandbox, cases: SmokeCase[], note: Note): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const [index, testCase] of cases.entries()) {
    const name = testCase.name ?? `case ${index + 1}: ${testCase.args?.join(' ') || 'no arguments'}`;
    if (testCase.os?.includes(hostSystem()) === false) {
      note(skippedCase(name));
      continue;
    }
    const outcome = await sandbox.runCase(testCase);
    const check = toCheck(name, 'case', outcome, checkCase(testCase, outcome));
    trials.push({ testCase, outcome, check });
    note(check);
  }
  return trials;
}

async function examine(sandbox: Sandbox, metadata: Metadata, python: Subject, note: Note): Promise<Findings> {
  const setup = await sandbox.runAction('install');
  // A pack with `python` may rightly go on under another interpreter.
  if (!fits(python.version, pythonsOf(metadata)) && (!metadata.python || setup.ending === RESTRICTION_NOT_MET)) {
    note(checkRefusal(setup));
    return { status: python.isNamed ? 'refused' : 'not-tested' };
  }
  const setupCheck = checkSetup(sandbox, setup);
  note(setupCheck);
  if (setupCheck.status === 'failed') return { status: 'failed' };

  const installed = fingerprint(sandbox.base);
  const shipped = projectFiles(sandbox.base);
  const byDefault = metadata.smoke.length === 0 ? await tryByDefault(sandbox, metadata) : undefined;
  note(...(byDefault ?? []).map(({ check }) => check));
  const trials = byDefault ?? (await runCases(sandbox, metadata.smoke, note));
  const warnings = warnOfUnkept(shipped, projectFiles(sandbox.base), metadata.keep);
  const passed = trials.filter(({ check }) => check.status === 'passed');
  note(...(await checkSecondStart(sandbox, passed, installed)));
  note(...(await checkLinked(sandbox, metadata, passed)));
  note(await checkUninstall(sandbox));
  const [first] = byDefault ?? [];
  if (!first?.testCase.args) return { status: passed.length > 0 ? 'passed' : 'no-cases', warnings };
  return { status: 'started-only', warnings, suggestion: suggestCase(first, metadata.syntax) };
}

/** `cases` replaces the pack's own. */
export async function smoke(
  pyz: string,
  python: Subject,
  cases?: SmokeCase[],
  watcher?: Watcher,
): Promise<SmokeResult> {
  const { metadata } = await openPack(pyz);
  watcher?.started();
  const checks: Check[] = [];
  const note: Note = (...ended) => {
    checks.push(...ended);
    for (const check of ended) watcher?.checked(check);
  };
  const withCases = { ...metadata, smoke: cases ?? metadata.smoke };
  const { suggestion, ...findings } = await withTemporaryFolder((temporary) =>
    withDisplay(async (display) =>
      examine(await makeSandbox(pyz, python, temporary, display), withCases, python, note),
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
