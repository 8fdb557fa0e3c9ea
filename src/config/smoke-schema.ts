import * as z from 'zod/mini';
import { SYSTEMS } from '../targets.js';
import { anyText, integer, option, pattern, rule, seconds, text, variables } from './value-types.js';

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

const smokeCase = z
  .strictObject({
    name: option(text, 'Shown in the results.'),
    args: option(z.array(text), 'Arguments for the program.'),
    stdin: option(anyText, 'Its standard input.'),
    env: option(variables, 'Variables for this case.'),
    'exit-code': option(integer, 'The expected exit code. Default: 0.'),
    stdout: option(expectation, 'Text that standard output must contain, or a set of checks.'),
    stderr: option(expectation, 'Text that standard error must contain, or a set of checks.'),
    timeout: option(seconds, 'Seconds allowed, setup not counted. Default: 60.'),
    os: option(
      z.array(z.enum(SYSTEMS)).check(rule((list) => list.length === 0 && 'is empty, so the case would never run.')),
      'Systems that the case applies to. Default: all.',
    ),
    'keeps-running': option(seconds, 'Passes if the program is alive after this many seconds.'),
  })
  .check(
    rule(
      (value) =>
        value['keeps-running'] !== undefined &&
        value['exit-code'] !== undefined &&
        'has both "keeps-running" and "exit-code". A program that keeps running has no exit code.',
    ),
  );

export const smokeCases = z.array(smokeCase);
export type SmokeCase = z.output<typeof smokeCase>;
export type Expectation = z.output<typeof expectation>;
