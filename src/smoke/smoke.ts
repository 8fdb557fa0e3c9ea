import path from 'node:path';
import { describeRange, fits, fittingPatches } from '../formats/versions/python-range.js';
import { describeUnknownCommands, type Metadata, pythonsOf } from '../pack/pyz/metadata.js';
import { openPack } from '../pack/pyz/read.js';
import { findPython, type Python } from '../python-tools/find-python.js';
import { describeSystemError, UserError } from '../system/problems.js';
import { hostSystem, isOlder, OLDEST_PYTHON } from '../system/targets.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { adviceOnSetup } from './advice/failed-setup.js';
import { warnOfLongPaths } from './advice/long-paths.js';
import { warnOfUnloadable } from './cases/commands.js';
import { tryByDefault } from './cases/default-cases.js';
import { hasFailed, hasPassed, type Trial } from './cases/judge.js';
import { checkRefusal, checkSecondStart, checkSetup, checkUninstall, RESTRICTION_NOT_MET } from './cases/lifecycle.js';
import { tryCases } from './cases/stated-cases.js';
import { INSTALL_LINE } from './journey/first-install.js';
import { checkPublished, type SmokeOptions } from './journey/published.js';
import { checkStandalone, standaloneVerdicts } from './journey/standalone.js';
import { type Check, type Recorder, skippedStep, type SmokeResult } from './results.js';
import { makeInstallPlace } from './sandbox/environment.js';
import { fingerprint, installedPython, projectFiles, warnOfUnkept } from './sandbox/installs.js';
import { type Bench, HOME_NAME, makeBench, openSandbox, type Sandbox } from './sandbox/sandbox.js';
import { isPassing, type Verdict, verdictOnTrials, warnOfExceptions, withAllChecks } from './verdict.js';
import { withDisplay } from './watch/devices.js';
import { saveScreenshot } from './watch/screen.js';

/** A Python to test with. Only one that the caller named may pass by being refused. */
export interface Subject extends Python {
  isNamed: boolean;
}

/** For showing a run as it goes. */
export interface Watcher {
  started?(): void;
  checked?(check: Check): void;
  waiting(text: string): void;
}

/** One pack under one Python. */
interface Examination {
  bench: Bench;
  pyz: string;
  metadata: Metadata;
  python: Subject;
  options: SmokeOptions;
  record: Recorder;
}

interface Findings extends Verdict {
  warnings?: string[];
  screenshot?: string;
  ranUnder?: string;
}

/** All are looked up first: a mistyped second Python should not cost a whole run under the first. */
export async function findSubjects(commands: string[]): Promise<Subject[]> {
  if (commands.length === 0) return [{ ...(await findPython()), isNamed: false }];
  const pythons = await Promise.all(commands.map((command) => findPython(command)));
  return pythons.map((python) => ({ ...python, isNamed: true }));
}

async function runDefaultCases(sandbox: Sandbox, metadata: Metadata, record: Recorder): Promise<Trial[]> {
  const trials = await tryByDefault(sandbox, metadata);
  for (const { check } of trials) record(check);
  return trials;
}

/** Returns a warning if the options ask for steps that the pack does not have. */
async function followUsers({ bench, pyz, metadata, options, record }: Examination, trials: Trial[]): Promise<string[]> {
  const { publish } = metadata;
  if (!publish) {
    const isAsked = options.downloadsPython || !['auto', 'none'].includes(options.previous);
    return isAsked ? ['the pack has no "publish", so no installer and no update were tested.'] : [];
  }
  if (isOlder(bench.python.version, OLDEST_PYTHON)) record(skippedStep(INSTALL_LINE, 'testing it needs Python 3.7.'));
  else await checkPublished({ bench, pyz, metadata, publish, trials }, options, record);
  return [];
}

/** A picture that cannot be saved costs a warning, and not the verdict. */
function keepPicture({ metadata, python }: Examination, trials: Trial[], warnings: string[]): string | undefined {
  const picture = trials.find(({ outcome }) => outcome.picture)?.outcome.picture;
  if (!picture) return undefined;
  try {
    return saveScreenshot(picture, metadata, python.version);
  } catch (error) {
    warnings.push(`the screenshot cannot be saved: ${describeSystemError(error)}`);
    return undefined;
  }
}

async function examine(examination: Examination): Promise<Findings> {
  const { bench, pyz, metadata, python, options, record } = examination;
  const sandbox = openSandbox(bench, pyz, makeInstallPlace(path.join(bench.folder, HOME_NAME)));
  const setup = await sandbox.runAction('install');
  // A pack with `python` may rightly go on under another interpreter.
  const hasGoneOn = Boolean(metadata.python) && setup.ending !== RESTRICTION_NOT_MET;
  if (!fits(python.version, pythonsOf(metadata)) && !hasGoneOn) {
    record(checkRefusal(setup));
    return { status: python.isNamed ? 'refused' : 'not-tested' };
  }
  const setupCheck = checkSetup(sandbox, python, setup);
  record(setupCheck);
  if (setupCheck.status === 'failed') return { status: 'failed', advice: adviceOnSetup(setup.stderr.text, metadata) };

  const installed = fingerprint(sandbox.base);
  const shipped = projectFiles(sandbox.base, metadata);
  const shippedNames = [...shipped.keys()];
  const ranUnder = installedPython(sandbox.base);
  const warnings = warnOfLongPaths(sandbox.base, shippedNames, metadata);
  const cases = options.cases ?? metadata.smoke;
  const isByDefault = cases.length === 0;
  const trials = isByDefault
    ? await runDefaultCases(sandbox, metadata, record)
    : await tryCases(sandbox, cases, record);
  warnings.push(...warnOfUnkept(shipped, projectFiles(sandbox.base, metadata), metadata.keep));
  warnings.push(...warnOfExceptions(trials, isByDefault));
  const passed = trials.filter(hasPassed);
  const secondStart = await checkSecondStart(sandbox, passed, installed);
  if (secondStart) record(secondStart);
  if (passed.length > 0) warnings.push(...(await warnOfUnloadable(sandbox, metadata, trials)));
  record(await checkUninstall(sandbox));
  // A program that fails by itself would only fail again at each step.
  if (passed.length > 0 && !trials.some(hasFailed)) {
    warnings.push(...(await followUsers(examination, passed)));
    if (metadata.standalone.length > 0) record(await checkStandalone({ bench, pyz, metadata, trials: passed }));
  }
  const screenshot = keepPicture(examination, trials, warnings);
  const verdict = verdictOnTrials(trials, isByDefault, metadata, shippedNames);
  return { ...verdict, warnings, ranUnder, screenshot };
}

export async function smoke(
  pyz: string,
  python: Subject,
  options: SmokeOptions,
  watcher: Watcher,
): Promise<SmokeResult> {
  const { metadata } = await openPack(pyz);
  const [unknownCommand] = describeUnknownCommands(options.cases ?? metadata.smoke, metadata);
  if (unknownCommand) throw new UserError(unknownCommand);
  watcher.started?.();
  const checks: Check[] = [];
  const record: Recorder = (check) => {
    checks.push(check);
    watcher.checked?.(check);
  };
  const findings = await withTemporaryFolder((temporary) =>
    withDisplay(async (display) => {
      const bench = await makeBench(python, temporary, display, (text) => watcher.waiting(text));
      return examine({ bench, pyz, metadata, python, options, record });
    }),
  );
  const verdict = withAllChecks(findings, checks);
  const [setup] = checks;
  const cases = checks.filter(({ kind }) => kind === 'case');
  return {
    python: python.executable,
    version: python.version.join('.'),
    system: hostSystem(),
    passed: isPassing(verdict),
    status: verdict.status,
    needs: describeRange(pythonsOf(metadata)),
    ranUnder: findings.ranUnder,
    otherPatchFits: fittingPatches(python.version, pythonsOf(metadata)).length > 0,
    advice: verdict.advice?.text,
    suggestion: verdict.advice?.lines,
    lacksDesktop: verdict.advice?.lacksDesktop,
    lacks: verdict.lacks,
    screenshot: findings.screenshot,
    standalone: metadata.standalone.length > 0 ? standaloneVerdicts(metadata, checks) : undefined,
    warnings: findings.warnings ?? [],
    setupMilliseconds: setup?.milliseconds ?? 0,
    runMilliseconds: cases.reduce((sum, { milliseconds }) => sum + milliseconds, 0),
    checks,
  };
}
