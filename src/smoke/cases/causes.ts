import type { Outcome } from '../watch/run-pack.js';

const TRACEBACK = 'Traceback (most recent call last)';
// What follows a traceback's frames, as Python and rich both print it. A name has a capital or a module, or is "error".
const EXCEPTION_LINE = /^([\w.<>]*([A-Z]\w*|\.\w+)|error)(: .*)?$/;
const FAILED_IMPORT = /^(ImportError|ModuleNotFoundError)\b/;
// As in "Press Enter to exit".
const FAREWELL = /\b(enter|return|key)\b.*\bto (exit|close|quit)\b/i;
const NO_ANSWER = /^EOFError: EOF when reading a line$/m;
// In the script that Python starts, a syntax error has no traceback: only the file, the line and a caret go before it.
const SYNTAX_ERROR = /^ {2}File ".*", line \d+\n(.*\n){0,2}(?<exception>(Syntax|Indentation|Tab)Error: .*)/m;
// What differs between two runs that fail for one reason: paths, counts and times.
const INCIDENTAL = /[/\\\d]/;
// Windows has no signals: a crash shows as an exit code of 32 bits whose first hexadecimal digit is this.
const WINDOWS_CRASH = 0xc;
const BITS_AFTER_FIRST_DIGIT = 28;
// How judge.ts starts each sentence about a stream.
const ABOUT_OUTPUT = /^std(out|err):/;

export function describeEnding(ending: Outcome['ending']): string {
  return typeof ending === 'number' ? `exit code ${ending}` : `death by ${ending}`;
}

function lastLineOf(text: string): string {
  return text.trim().split('\n').at(-1) ?? '';
}

function wasKilled(ending: Outcome['ending']): boolean {
  if (typeof ending === 'number') return ending >>> BITS_AFTER_FIRST_DIGIT === WINDOWS_CRASH;
  return ending !== 'running';
}

function exceptionIn(text: string): string | undefined {
  const start = text.lastIndexOf(TRACEBACK);
  if (start < 0) return SYNTAX_ERROR.exec(text)?.groups?.exception;
  const lines = text.slice(start).split('\n');
  return lines.find((line) => EXCEPTION_LINE.test(line)) ?? 'a traceback';
}

/** The crash that a program has caught, only to wait for Enter before its console closes. */
export function crashBeforeFarewell({ stdout, stderr }: Outcome): string | undefined {
  if (!NO_ANSWER.test(stderr.text)) return undefined;
  const beforeLastTraceback = stderr.text.slice(0, stderr.text.lastIndexOf(TRACEBACK));
  const earlier = exceptionIn(beforeLastTraceback);
  if (!earlier) return undefined;
  const prompt = lastLineOf(stdout.text);
  return FAILED_IMPORT.test(earlier) || FAREWELL.test(prompt) ? earlier : undefined;
}

/** The exception or the signal, if the run shows one. */
export function crashOf(outcome: Outcome): string | undefined {
  const { ending, stdout, stderr } = outcome;
  const exception = crashBeforeFarewell(outcome) ?? exceptionIn(stderr.text) ?? exceptionIn(stdout.text);
  if (exception) return exception;
  return wasKilled(ending) ? describeEnding(ending) : undefined;
}

export function failedImportOf(outcome: Outcome): string | undefined {
  const crash = crashOf(outcome);
  return crash && FAILED_IMPORT.test(crash) ? crash : undefined;
}

/** Whether all that went wrong is that nobody answered a question. */
export function stoppedAtPrompt({ ending, stdout, stderr }: Outcome): boolean {
  const tracebacks = (stdout.text + stderr.text).split(TRACEBACK).length - 1;
  return ending !== 0 && tracebacks === 1 && NO_ANSWER.test(stderr.text);
}

/** Equal for two runs that have ended for the same reason. */
export function gistOf(outcome: Outcome): string {
  if (outcome.ending === 0 || outcome.ending === 'running') return String(outcome.ending);
  const said = outcome.stderr.text.trim() || outcome.stdout.text.trim();
  const reason = crashOf(outcome) ?? lastLineOf(said);
  const words = reason.split(/\s+/).filter((word) => !INCIDENTAL.test(word));
  return [outcome.ending, ...words].join(' ');
}

/** A failed setup names its log, which is gone with the temporary folder. */
export function withoutLogPath(cause: string): string {
  return cause.replace(/ Log: .*/, '');
}

/** A few words on why a run failed: its crash, the program's last complaint with its exit code, or else `problem`. */
export function causeOf(outcome: Outcome, problem: string): string {
  const { ending, stderr } = outcome;
  if (ending === 0) return problem;
  const crash = crashOf(outcome);
  if (crash) return crash;
  const complaint = lastLineOf(stderr.text);
  const isWrongExitCode = typeof ending === 'number' && !ABOUT_OUTPUT.test(problem);
  return complaint && isWrongExitCode ? `${complaint} (${describeEnding(ending)})` : problem;
}
