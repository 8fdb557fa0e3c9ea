import { styleText } from 'node:util';
import { formatProblem, type Reporter } from '../system/problems.js';
import { formatSize, printable } from '../system/text.js';

const QUIET_AT_FIRST_MS = 400;
const REDRAW_MS = 100;
const COLOURS = new Map<string, 'green' | 'yellow' | 'red'>([
  ['ok', 'green'],
  ['Passed', 'green'],
  ['skip', 'yellow'],
  ['warning', 'yellow'],
  ['FAIL', 'red'],
  ['Not passed', 'red'],
]);

let progressWidth = 0;

// A reader such as `head` may stop early.
process.stdout.on('error', () => undefined);

function clearProgress(): void {
  if (progressWidth > 0) process.stderr.write(`\r${' '.repeat(progressWidth)}\r`);
  progressWidth = 0;
}

export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${printable(text)}\n`);
}

/** A part of a smoke test's text, with the word that it starts with in colour. */
export function printVerdict(text: string): void {
  const { stdout } = process;
  const [indentedWord = '', word = ''] = /^ *(Not passed|\w+)/.exec(text) ?? [];
  const colour = COLOURS.get(word);
  // hasColors() knows NO_COLOR and TERM.
  if (!colour || !stdout.isTTY || !stdout.hasColors()) return print(text);
  stdout.write(styleText(colour, indentedWord));
  print(text.slice(indentedWord.length));
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function printError(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

export function terminalReporter({ verbose = false, quiet = false }): Reporter {
  let nextDraw = Date.now() + QUIET_AT_FIRST_MS;
  return {
    debug(message) {
      if (verbose) printError(message);
    },
    info(message) {
      if (!quiet) printError(message);
    },
    warn: (problem) => printError(formatProblem({ ...problem, message: `warning: ${problem.message}` })),
    progress(done, total) {
      if (quiet || verbose || Date.now() < nextDraw || !process.stderr.isTTY) return;
      nextDraw = Date.now() + REDRAW_MS;
      const percent = Math.floor((100 * done) / Math.max(total, 1));
      const line = `Packing: ${percent}% of ${formatSize(total)}`;
      process.stderr.write(`\r${line}`);
      progressWidth = line.length;
    },
  };
}
