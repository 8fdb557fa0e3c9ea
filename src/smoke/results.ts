import type { StandaloneFile } from '../pack/pyz/metadata.js';
import { hostSystem } from '../system/targets.js';
import { formatSeconds, indent } from '../system/text.js';

export interface Check {
  name: string;
  kind: 'case' | 'lifecycle';
  status: 'passed' | 'failed' | 'skipped';
  /** Why it failed, in a few words, such as the exception. */
  cause: string;
  /** Expected against actual, one sentence each. */
  problems: string[];
  /** The end of the output, for a failure. */
  output: string;
  /** Why it was skipped, or what else the reader should know of it. */
  note?: string;
  milliseconds: number;
}

/** What to do next: a sentence that leads to the lines to paste. */
export interface Advice {
  text: string;
  lines: string;
  lacksDesktop?: boolean;
}

/** Takes each check as it ends. */
export type Recorder = (check: Check) => void;

/** docs/smoke.md says what each means. */
export type Status = 'passed' | 'started-only' | 'refused' | 'not-tested' | 'failed' | 'no-cases';

export interface StandaloneVerdict extends StandaloneFile {
  status: 'passed' | 'failed' | 'not-tested';
  /** It came from the job that signs, in place of the packed one. */
  signed?: boolean;
}

export interface SmokeResult {
  python: string;
  version: string;
  system: string;
  passed: boolean;
  status: Status;
  /** The Pythons that the pack takes, in words. */
  needs: string;
  /** The version, such as 3.12, that the program ran under. The pack may have handed over to it. */
  ranUnder?: string;
  /** Whether the pack takes some release of this Python's minor version. */
  otherPatchFits: boolean;
  /** For a program that has only started, or has failed: what to do, and the lines to paste for that. */
  advice?: string;
  suggestion?: string;
  /** The program failed for want of a display, or of a library that a desktop has. */
  lacksDesktop?: boolean;
  /** What this machine lacks, such as OpenGL, if that is why nothing was tested. */
  lacks?: string;
  /** The file with a picture of the program's window. */
  screenshot?: string;
  /** One for each of the pack's standalone files, if it has any. */
  standalone?: StandaloneVerdict[];
  warnings: string[];
  setupMilliseconds: number;
  runMilliseconds: number;
  checks: Check[];
}

export function skippedCase(name: string): Check {
  return { name, kind: 'case', status: 'skipped', cause: '', problems: [], output: '', milliseconds: 0 };
}

export function skippedStep(name: string, note: string): Check {
  return { ...skippedCase(name), kind: 'lifecycle', note };
}

/** For a failure that no run's output goes with. */
export function failedStep(name: string, cause: string): Check {
  return { name, kind: 'lifecycle', status: 'failed', cause, problems: [cause], output: '', milliseconds: 0 };
}

export function failedChecks({ checks }: SmokeResult): Check[] {
  return checks.filter((check) => check.status === 'failed');
}

export function headline(result: SmokeResult): string {
  const { status, version, needs } = result;
  if (status === 'refused') return `needs ${needs}: exit 64, as expected`;
  if (result.lacks) return `not tested here: the program needs ${result.lacks}, which this machine lacks`;
  if (status === 'not-tested') return `not tested: this is Python ${version}, and the pack needs ${needs}`;
  if (status === 'no-cases') return `not tested: no case applies to ${result.system}`;
  if (status === 'failed') return `failed: ${failedChecks(result)[0]?.cause}`;
  if (status === 'started-only') {
    const firstCase = result.checks.find(({ kind }) => kind === 'case');
    return `started only, with ${firstCase?.name}`;
  }
  return `setup ${formatSeconds(result.setupMilliseconds)}, run ${formatSeconds(result.runMilliseconds)}`;
}

export function describeFailure({ problems, output }: Check): string {
  const lines = output ? [...problems, output] : problems;
  return lines.join('\n');
}

export function headingOf(version: string, python: string): string {
  return `Python ${version} on ${hostSystem()} (${python})`;
}

export function checkAsText(check: Check): string {
  const marks = { passed: 'ok  ', failed: 'FAIL', skipped: 'skip' };
  const time = check.status === 'skipped' ? '' : ` (${formatSeconds(check.milliseconds)})`;
  const failure = check.status === 'failed' ? `\n${indent(describeFailure(check), '       ')}` : '';
  const note = check.note ? `: ${check.note}` : '';
  return `  ${marks[check.status]} ${check.name}${time}${note}${failure}`;
}

export function waitAsText(text: string): string {
  return `  ...  ${text}`;
}

/** What follows the checks. */
export function verdictAsText(result: SmokeResult): string[] {
  const lines: string[] = [];
  const untested = (result.standalone ?? []).filter(({ status }) => status === 'not-tested');
  if (untested.length > 0) lines.push(`  not tested here: ${untested.map(({ file }) => file).join(', ')}`);
  for (const warning of result.warnings) lines.push(`  warning: ${warning}`);
  lines.push(`  ${result.passed ? 'Passed' : 'Not passed'} (${headline(result)})`);
  if (result.screenshot) lines.push(`  Screenshot: ${result.screenshot}`);
  if (result.advice && result.suggestion) lines.push(indent(result.advice), indent(result.suggestion, '    '));
  return lines;
}

export function resultAsText(result: SmokeResult): string {
  const heading = headingOf(result.version, result.python);
  return [heading, ...result.checks.map(checkAsText), ...verdictAsText(result)].join('\n');
}
