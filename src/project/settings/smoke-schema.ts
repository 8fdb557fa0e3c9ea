import * as z from 'zod/mini';
import { whyNotPortable } from '../../system/file-names.js';
import { SYSTEMS } from '../../system/targets.js';
import { quote } from '../../system/text.js';
import {
  anyText,
  flag,
  flagOr,
  integer,
  nonEmptyText,
  option,
  pattern,
  rule,
  seconds,
  text,
  variables,
} from './value-types.js';

const needles = z.union([anyText, z.array(anyText)]);

const expectation = z.union([
  anyText,
  z.strictObject({
    contains: option(needles, 'Text that must appear.'),
    'not-contains': option(needles, 'Text that must not appear.'),
    equals: option(anyText, 'The whole output, final newlines aside.'),
    matches: option(pattern, 'A regular expression to find in the output.'),
  }),
]);

function whyNotCaseFile(name: string): string | undefined {
  const parts = name.split('/');
  if (parts.some((part) => ['', '.', '..'].includes(part))) {
    return 'must be a path below the case\'s folder, such as "in/a.txt".';
  }
  const reason = parts.map(whyNotPortable).find(Boolean);
  return reason && `must be a name that every system allows: ${reason}.`;
}

/** "a/b/c" lies in "a" and in "a/b". */
function foldersAbove(name: string): string[] {
  const slashes = [...name.matchAll(/\//g)];
  return slashes.map(({ index }) => name.slice(0, index));
}

function whyFilesClash(files: Record<string, string>): string | undefined {
  const folders = Object.keys(files).flatMap(foldersAbove);
  const both = folders.find((folder) => Object.hasOwn(files, folder));
  return both && `names ${quote(both)} both as a file and as a folder.`;
}

const caseFiles = z.record(text.check(rule(whyNotCaseFile)), anyText).check(rule(whyFilesClash));

function integerFrom(lowest: number, highest: number) {
  return integer.check(rule((value) => (value < lowest || value > highest) && `must be from ${lowest} to ${highest}.`));
}

const serves = z.strictObject({
  path: option(text.check(rule((value) => !value.startsWith('/') && 'must start with "/".')), 'Default: /.'),
  port: option(integerFrom(1, 65535), 'Default: one that the program has opened.'),
  status: option(integerFrom(200, 599), 'The expected HTTP status. Default: any below 500.'),
  body: option(expectation, 'Text that the page must contain, or a set of checks.'),
});

const smokeCase = z
  .strictObject({
    name: option(text, 'Shown in the results.'),
    command: option(nonEmptyText, "Which of the package's commands to start."),
    args: option(z.array(text), 'Arguments for the program.'),
    stdin: option(anyText, 'Its standard input.'),
    env: option(variables, 'Variables for this case.'),
    files: option(caseFiles, "Names and texts of files that are written to the case's folder first."),
    'exit-code': option(integer, 'The expected exit code. Default: 0.'),
    stdout: option(expectation, 'Text that standard output must contain, or a set of checks.'),
    stderr: option(expectation, 'Text that standard error must contain, or a set of checks.'),
    timeout: option(seconds, 'Seconds allowed, setup not counted. Default: 60.'),
    os: option(
      z.array(z.enum(SYSTEMS)).check(rule((list) => list.length === 0 && 'is empty, so the case would never run.')),
      'Systems that the case applies to. Default: all.',
    ),
    'keeps-running': option(seconds, 'Passes if the program is alive after this many seconds.'),
    serves: option(flagOr(serves), 'Passes once the program answers over HTTP on loopback.'),
    terminal: option(flag, 'Runs the program on a terminal, where "stdin" is typed and all output is "stdout".'),
  })
  .check(
    rule(
      (value) =>
        value.terminal === true &&
        value.stderr !== undefined &&
        'has both "terminal" and "stderr". A terminal shows both streams as one, so check "stdout".',
    ),
    rule(
      (value) =>
        value['keeps-running'] !== undefined &&
        value['exit-code'] !== undefined &&
        'has both "keeps-running" and "exit-code". A program that keeps running has no exit code.',
    ),
    rule((value) => {
      const other = (['exit-code', 'keeps-running'] as const).find((key) => value[key] !== undefined);
      return Boolean(value.serves) && other && `has both "serves" and "${other}". A server is stopped once it answers.`;
    }),
  );

export const smokeCases = z.array(smokeCase);
export type SmokeCase = z.output<typeof smokeCase>;
export type Expectation = z.output<typeof expectation>;

/** What a case asks of a server. One without `serves` asks as `serves: true` does. */
export function servesAs({ serves: given }: SmokeCase): z.output<typeof serves> & { path: string } {
  return { path: '/', ...(typeof given === 'object' ? given : {}) };
}

/** An expectation, in whichever form it was written. */
interface SpelledOut {
  wanted: string[];
  forbidden: string[];
  equals?: string;
  pattern?: string;
}

function asList(texts: string | string[] = []): string[] {
  return typeof texts === 'string' ? [texts] : texts;
}

export function spelledOut(expectation: Expectation = {}): SpelledOut {
  if (typeof expectation === 'string') return { wanted: [expectation], forbidden: [] };
  return {
    wanted: asList(expectation.contains),
    forbidden: asList(expectation['not-contains']),
    equals: expectation.equals,
    pattern: expectation.matches,
  };
}

export function needlesOf(expectation: Expectation | undefined): string[] {
  const { wanted, forbidden } = spelledOut(expectation);
  return [...wanted, ...forbidden];
}
