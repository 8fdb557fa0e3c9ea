import type { Outcome } from './run-pack.js';

const TRACEBACK = 'Traceback (most recent call last)';
// What follows a traceback's frames, as Python and rich both print it.
const EXCEPTION_LINE = /^[\w.]*[A-Z]\w*(: .*)?$/;
const SYNTAX_ERROR = /^ {2}File ".*", line \d+\n(.*\n){0,2}((Syntax|Indentation|Tab)Error: .*)/m;
// Windows has no signals: a crash shows as an exit code whose first hexadecimal digit is this.
const WINDOWS_CRASH = 0xc;

export function describeEnding(ending: Outcome['ending']): string {
  return typeof ending === 'number' ? `exit code ${ending}` : `death by ${ending}`;
}

function exceptionIn(text: string): string | undefined {
  const start = text.lastIndexOf(TRACEBACK);
  if (start < 0) return SYNTAX_ERROR.exec(text)?.[2];
  const lines = text.slice(start).split('\n');
  return lines.find((line) => EXCEPTION_LINE.test(line)) ?? 'a traceback';
}

/** The exception or the signal, if the run shows one. */
export function crashOf({ ending, stdout, stderr }: Outcome): string | undefined {
  const isKilled = typeof ending === 'number' ? ending >>> 28 === WINDOWS_CRASH : ending !== 'running';
  return exceptionIn(stderr.text) ?? exceptionIn(stdout.text) ?? (isKilled ? describeEnding(ending) : undefined);
}

/** A failed setup names its log, which is gone with the temporary folder. */
export function withoutLogPath(cause: string): string {
  return cause.replace(/ Log: .*/, '');
}

/** A few words on why a run failed: its crash, or the first problem with the program's last word on it. */
export function causeOf(outcome: Outcome, problem: string): string {
  const crash = outcome.ending === 0 ? undefined : crashOf(outcome);
  const lastWord = outcome.stderr.text.trim().split('\n').at(-1);
  const isWrongEnding =
    lastWord && !/^std(out|err):/.test(problem) && typeof outcome.ending === 'number' && outcome.ending !== 0;
  return crash ?? (isWrongEnding ? `${lastWord} (${describeEnding(outcome.ending)})` : problem);
}
