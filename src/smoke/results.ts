import { formatSeconds, indent } from '../text.js';

export interface Check {
  name: string;
  kind: 'case' | 'lifecycle';
  status: 'passed' | 'failed' | 'skipped';
  /** Expected against actual, one sentence each. */
  problems: string[];
  /** The end of the output, for a failure. */
  output: string;
  milliseconds: number;
}

export interface SmokeResult {
  python: string;
  version: string;
  system: string;
  passed: boolean;
  /** 'refused': the Python is under the minimum, and the pack said so with exit code 64, as it must. */
  status: 'passed' | 'refused' | 'failed' | 'no-cases';
  setupMilliseconds: number;
  runMilliseconds: number;
  checks: Check[];
}

export function headline({ status, checks, setupMilliseconds, runMilliseconds, system }: SmokeResult): string {
  if (status === 'refused') return 'under the minimum: exit 64, as expected';
  if (status === 'no-cases') return `not tested: no case applies to ${system}`;
  if (status === 'failed') return `failed: ${checks.find((check) => check.status === 'failed')?.name}`;
  return `setup ${formatSeconds(setupMilliseconds)}, run ${formatSeconds(runMilliseconds)}`;
}

export function describeFailure({ problems, output }: Check): string {
  return [...problems, ...(output ? [output] : [])].join('\n');
}

export function resultAsText(result: SmokeResult): string {
  const marks = { passed: 'ok  ', failed: 'FAIL', skipped: 'skip' };
  const lines = result.checks.flatMap((check) => [
    `  ${marks[check.status]} ${check.name}${check.status === 'skipped' ? '' : ` (${formatSeconds(check.milliseconds)})`}`,
    ...(check.status === 'failed' ? [indent(describeFailure(check), '       ')] : []),
  ]);
  const verdict = `${result.passed ? 'Passed' : 'Not passed'} (${headline(result)})`;
  return [`Python ${result.version} on ${result.system} (${result.python})`, ...lines, `  ${verdict}`].join('\n');
}
