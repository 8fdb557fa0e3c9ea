// Why a run went wrong, and above all whether it had an exception that nothing handled.
import { opensWindow } from '../../project/code/toolkits.js';
import { complainsOfOpenGl, lacksDesktop } from '../watch/devices.js';
import { isServerError, speaksHttp } from '../watch/expectations.js';
import type { Outcome } from '../watch/run-pack.js';
import type { NotedException } from '../watch/witness.js';

const TRACEBACK = 'Traceback (most recent call last)';
// What follows a traceback's frames, as Python and rich both print it. A name has a capital or a module, or is "error".
const EXCEPTION_LINE = /^([\w.<>]*([A-Z]\w*|\.\w+)|error)(: .*)?$/;
const FAILED_IMPORT = /^(ImportError|ModuleNotFoundError)\b/;
const NO_ANSWER = 'EOFError: EOF when reading a line';
// These call the program's code, and print what comes out of it, since there is nobody left to raise it to.
const LAST_RESORTS = ['asyncio', 'concurrent', 'multiprocessing', 'socketserver', 'wsgiref'];
// What a server gets when its client goes away, as the test does.
const HUNG_UP = /^(BrokenPipe|Connection(Reset|Aborted))Error\b/;
const IN_HTTP_HANDLER = /http[\\/]server\.py/;
// In the script that Python starts, a syntax error has no traceback: only the file, the line and a caret go before it.
const SYNTAX_ERROR = /^ {2}File ".*", line \d+\n(.*\n){0,2}(?<exception>(Syntax|Indentation|Tab)Error: .*)/m;
// What differs between two runs that fail for one reason: paths, counts and times.
const INCIDENTAL = /[/\\\d]/;
// Windows has no signals: a crash shows as an exit code of 32 bits whose first hexadecimal digit is this.
const WINDOWS_CRASH = 0xc;
const BITS_AFTER_FIRST_DIGIT = 28;
// How expectations.ts starts each sentence about a stream.
const ABOUT_OUTPUT = /^(stdout|stderr|body):/;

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

/** The last exception that the output shows, handled or not. One that an unanswered question only followed comes first. */
export function shownException({ stdout, stderr }: Outcome): string | undefined {
  const text = exceptionIn(stderr.text) ? stderr.text : stdout.text;
  const last = exceptionIn(text);
  if (last !== NO_ANSWER) return last;
  return exceptionIn(text.slice(0, text.lastIndexOf(TRACEBACK))) ?? last;
}

function isUnhandled({ how, exception, reporter = '', leftProject }: NotedException): boolean {
  if (how === 'uncaught' || how === 'paused') return true;
  if (how === 'asked') return FAILED_IMPORT.test(exception);
  // A toolkit also logs what it has tried and can do without.
  const isLastResort = LAST_RESORTS.includes(reporter) || (opensWindow(reporter) && leftProject === true);
  return isLastResort && !HUNG_UP.test(exception);
}

/** Less those that the test has caused, by speaking HTTP to a port that does not. */
function programsOwn(outcome: Outcome): NotedException[] | undefined {
  const { exceptions, exceptionsBeforeRequest, answers = [], stderr } = outcome;
  const wasUnderstood = answers.every(speaksHttp) || IN_HTTP_HANDLER.test(stderr.text);
  return wasUnderstood ? exceptions : (exceptionsBeforeRequest ?? exceptions);
}

/** A traceback with which a program gives up is a crash, even if the program has printed it itself. */
function givesUpWith({ ending, stderr }: Outcome): boolean {
  const endsInUsage = /^usage:/im.test(stderr.text.slice(stderr.text.lastIndexOf(TRACEBACK) + 1));
  return ending !== 0 && ending !== 'running' && !endsInUsage;
}

/** The exceptions that nothing handled, the first one first. Without a witness, any traceback has to count. */
function unhandledIn(outcome: Outcome): string[] {
  const output = outcome.stdout.text + outcome.stderr.text;
  const noted = programsOwn(outcome);
  // A program that takes a child's output, as to try an import, deals with the child's failure.
  const unhandled = (noted ?? []).filter(
    (item) => isUnhandled(item) && (!item.inChild || output.includes(item.exception)),
  );
  if (unhandled.length > 0) return unhandled.map(({ exception }) => exception);
  const shown = shownException(outcome);
  return shown && (!noted || givesUpWith(outcome)) ? [shown] : [];
}

/** The exception that nothing handled or the signal, if the run had one. */
export function crashOf(outcome: Outcome): string | undefined {
  const unhandled = unhandledIn(outcome);
  const exception = unhandled.find((item) => item !== NO_ANSWER) ?? unhandled[0];
  if (exception) return exception;
  return wasKilled(outcome.ending) ? describeEnding(outcome.ending) : undefined;
}

/** One that the program has told its user of. A traceback for want of an answer also shows those that it has not. */
export function loggedExceptionOf(outcome: Outcome): string | undefined {
  if (!stoppedAtPrompt(outcome)) return shownException(outcome);
  const isTold = ({ how, exception }: NotedException): boolean =>
    how === 'printed' || (how === 'asked' && outcome.stdout.text.includes(exception.replace(/^\S+: /, '')));
  return outcome.exceptions?.find((item) => item.exception !== NO_ANSWER && isTold(item))?.exception;
}

export function failedImportOf(outcome: Outcome): string | undefined {
  const crash = crashOf(outcome) ?? (outcome.ending === 'running' ? shownException(outcome) : undefined);
  return crash && FAILED_IMPORT.test(crash) ? crash : undefined;
}

/** A missing library is left out, since installing it mends that. */
export function needsOpenGl(outcome: Outcome): boolean {
  return complainsOfOpenGl(outcome) && !lacksDesktop(outcome) && !failedImportOf(outcome);
}

/** Whether all that went wrong is that nobody answered a question. */
export function stoppedAtPrompt(outcome: Outcome): boolean {
  return crashOf(outcome) === NO_ANSWER;
}

/** Equal for two runs that have ended for the same reason. */
export function gistOf(outcome: Outcome): string {
  const { ending, stdout, stderr, answers = [] } = outcome;
  const hasComplained = ending !== 0 && ending !== 'running';
  const complaint = hasComplained ? lastLineOf(stderr.text.trim() || stdout.text) : '';
  const words = (crashOf(outcome) ?? complaint).split(/\s+/).filter((word) => !INCIDENTAL.test(word));
  return [ending, ...answers.map(({ status }) => status), ...words].join(' ');
}

/** A failed setup names its log, which is gone with the temporary folder. */
export function withoutLogPath(cause: string): string {
  return cause.replace(/ Log: .*/, '');
}

/** A few words on why a run failed: its crash, the program's last complaint with its exit code, or else `problem`. */
export function causeOf(outcome: Outcome, problem: string): string {
  const { ending, stderr, answers = [] } = outcome;
  // A web framework handles the exception behind its error page.
  const crash = crashOf(outcome) ?? (answers.some(isServerError) ? shownException(outcome) : undefined);
  if (ending === 0) return crash && problem.includes(crash) ? crash : problem;
  if (crash) return crash;
  const complaint = lastLineOf(stderr.text);
  const isWrongExitCode = typeof ending === 'number' && !ABOUT_OUTPUT.test(problem);
  return complaint && isWrongExitCode ? `${complaint} (${describeEnding(ending)})` : problem;
}
