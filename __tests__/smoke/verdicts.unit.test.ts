// The smoke test's verdicts, as docs/smoke.md has the rules.
import { describe, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import type { Metadata } from '../../src/pack/pyz/metadata.js';
import type { SmokeCase } from '../../src/project/settings/smoke-schema.js';
import { checkRepeat } from '../../src/smoke/cases/lifecycle.js';
import { whyNoUpdate } from '../../src/smoke/journey/update.js';
import { failedStep, type Status } from '../../src/smoke/results.js';
import { isPassing, withAllChecks } from '../../src/smoke/verdict.js';
import { Capture, MAX_KEPT_CHARACTERS } from '../../src/smoke/watch/capture.js';
import type { NotedException } from '../../src/smoke/watch/witness.js';
import { hostSystem, SYSTEMS } from '../../src/system/targets.js';
import { crashes, type Ending, HANGS, judged, outcomeOf, packWith, type Pretended, traceback } from './pretended.js';

const PLAIN = await packWith();
const DIVISION = 'ZeroDivisionError: division by zero';
const NO_ANSWER = 'EOFError: EOF when reading a line';
const USAGE: Ending = { ending: 2, stderr: 'usage: app FILE\n' };
const HELP: Ending = { ending: 0, stdout: 'usage: app FILE\n' };
const TAKES_KEYS: Ending = { ending: 'running', ready: 'keyboard', seconds: 6 };

describe('with no cases', () => {
  test.each<[string, Pretended, string, unknown[]]>([
    ['exits with 0', () => ({ ending: 0 }), 'passed', []],
    ['needs an argument', ({ args }) => (args ? HELP : USAGE), 'started-only', []],
    ['knows only --version', ({ args }) => ({ ending: args?.[0] === '--version' ? 0 : 1 }), 'started-only', []],
    ['serves with no window, and knows --help', ({ args }) => (args ? HELP : HANGS), 'started-only', []],
    ['never exits with 0', () => ({ ending: 1, stderr: 'no licence\n' }), 'failed', ['no licence (exit code 1)']],
    [
      'crashes, though --help works',
      ({ args }) => (args ? HELP : crashes('AssertionError: too old')),
      'failed',
      ['AssertionError: too old'],
    ],
    ['crashes at --help', ({ args }) => (args ? crashes(DIVISION) : USAGE), 'failed', [DIVISION]],
    [
      'dies of a signal, though --help works',
      ({ args }) => (args ? HELP : { ending: 'SIGKILL' }),
      'failed',
      ['death by SIGKILL'],
    ],
    ['crashes as on Windows', () => ({ ending: 0xc0000005 }), 'failed', ['exit code 3221225477']],
    ['stays up with a window', () => ({ ending: 'running', ready: 'window', hadWindow: true }), 'passed', []],
    [
      'crashes behind its window',
      () => crashes(DIVISION, { ending: 'running', ready: 'window', hadWindow: true }),
      'failed',
      [DIVISION],
    ],
  ])('a program that %s', async (_, program, status, causes) => {
    expect(await judged(program, PLAIN)).toMatchObject({ status, causes });
  });

  test('a desktop program passes by staying up for 15 s, with or without a window', async () => {
    const staysUp: Pretended = (attempt) => (attempt['keeps-running'] === 15 ? HANGS : USAGE);
    expect(await judged(staysUp, await packWith({ desktop: {} }))).toMatchObject({ status: 'passed' });
  });

  test('a hang is red, says all that was tried, and is offered a case that lets it run', async () => {
    const { status, starts, problems, suggestion } = await judged(({ args }) => (args ? USAGE : HANGS), PLAIN);
    expect({ status, starts, problems, suggestion }).toEqual({
      status: 'failed',
      starts: ['no arguments', 'no arguments, on a terminal', '--help', '--version'],
      problems: [
        'timed out: still running after 60 s',
        'it showed no window; it opened no port; on a terminal it took no key; --help gave exit code 2, and --version gave exit code 2.',
      ],
      suggestion: 'smoke:\n  - keeps-running: 15',
    });
  });

  test('a hang that takes keys on a terminal is spared the flags', async () => {
    expect(await judged(({ terminal }) => (terminal ? TAKES_KEYS : HANGS), PLAIN)).toMatchObject({
      status: 'started-only',
      starts: ['no arguments', 'no arguments, on a terminal'],
    });
  });

  test.each<[string, Ending, string]>([
    ['input()', crashes(NO_ANSWER, { stdout: 'Folder: ' }), 'at a prompt'],
    ['a number', crashes("ValueError: invalid literal for int() with base 10: ''"), 'on a terminal'],
    ['a prompt that gives up', { ending: 1, stdout: 'Name: ', stderr: 'Aborted!\n' }, 'on a terminal'],
    ['curses', crashes('_curses.error: cbreak() returned ERR'), 'on a terminal'],
  ])('%s has started only, and its case passes once pasted', async (_, withNoTerminal, how) => {
    const program: Pretended = ({ terminal }) => (terminal ? { ...TAKES_KEYS, stdout: 'Folder: ' } : withNoTerminal);
    const { status, checks, suggestion = '' } = await judged(program, PLAIN);
    expect([status, checks[0].note, suggestion]).toEqual([
      'started-only',
      expect.stringContaining(how),
      expect.stringContaining('terminal: true'),
    ]);
    expect(await judged(program, await packWith(parse(suggestion)))).toMatchObject({ status: 'passed', problems: [] });
  });

  describe('a crash stays red, though a terminal would hide it,', () => {
    const caught = (exception: string, prompt: string): Ending => ({
      ending: 1,
      stdout: prompt,
      stderr: traceback(exception) + traceback(NO_ANSWER),
    });
    const MISSING = "ModuleNotFoundError: No module named 'dep'";

    test.each<[string, Ending, string]>([
      ['of an import', crashes(MISSING), MISSING],
      ['of an import before a question', caught(MISSING, 'Go on? '), MISSING],
      ['behind a window', crashes(DIVISION, { hadWindow: true }), DIVISION],
    ])('%s', async (_, crash, cause) => {
      const program: Pretended = ({ terminal }) => (terminal ? TAKES_KEYS : crash);
      expect(await judged(program, PLAIN)).toMatchObject({ status: 'failed', causes: [cause] });
    });

    test('if only the first start has it', async () => {
      const endings = [crashes(DIVISION)];
      expect(await judged(() => endings.shift() ?? { ending: 0 }, PLAIN)).toMatchObject({
        status: 'failed',
        causes: [DIVISION],
      });
    });
  });

  test('a crash that only a terminal brings out is the one that is named', async () => {
    const program: Pretended = ({ terminal }) =>
      terminal ? { ending: 1, stdout: traceback("KeyError: 'k'") } : crashes('_curses.error: no terminal');
    expect((await judged(program, PLAIN)).causes).toEqual(["KeyError: 'k'"]);
  });

  test("an exception's name may be in lower case", async () => {
    expect((await judged(() => crashes('struct.error: pack'), PLAIN)).causes).toEqual(['struct.error: pack']);
  });
});

describe('with no cases, and a witness,', () => {
  const SHOWN = traceback(DIVISION);
  const printedBy = (reporter: string, more = {}): NotedException[] => [
    { how: 'printed', exception: DIVISION, reporter, ...more },
  ];
  const inChild: NotedException[] = [{ how: 'uncaught', exception: DIVISION, inChild: true }];
  const window = { ending: 'running', ready: 'window', hadWindow: true, stderr: SHOWN } as const;
  const HUNG_UP = 'ConnectionResetError: [WinError 10054]';

  test.each<[string, Ending, Status]>([
    ["a toolkit's callback", { ...window, exceptions: printedBy('tkinter', { leftProject: true }) }, 'failed'],
    ["a toolkit's own failed try", { ...window, exceptions: printedBy('kivy', { leftProject: false }) }, 'passed'],
    ['an exception that the program logs', { ...window, exceptions: printedBy('__main__') }, 'passed'],
    ['one that a library logs', { ending: 0, stderr: SHOWN, exceptions: printedBy('tenacity') }, 'passed'],
    ['one that is logged before the program gives up', { ending: 1, stderr: SHOWN, exceptions: [] }, 'failed'],
    [
      'one that is logged before its usage',
      { ending: 2, stderr: `${SHOWN}usage: app`, exceptions: [] },
      'started-only',
    ],
    ['a client that hangs up', { ending: 0, exceptions: printedBy('asyncio', { exception: HUNG_UP }) }, 'passed'],
    ["a child's that the user sees", { ending: 0, stderr: SHOWN, exceptions: inChild }, 'failed'],
    ["a child's that the program takes", { ending: 0, exceptions: inChild }, 'passed'],
    ['a window named as an error', { ...window, stderr: '', titles: ['Notes', 'Fatal error'] }, 'started-only'],
    ['a window whose name only holds the word', { ...window, stderr: '', titles: ['Terror Tower'] }, 'passed'],
  ])('%s', async (_, ending, status) => {
    expect((await judged(({ args }) => (args ? HELP : ending), PLAIN)).status).toBe(status);
  });
});

describe('a server', () => {
  const serving = (...statuses: (number | undefined)[]): Ending => ({
    ending: 'running',
    ready: 'port',
    answers: statuses.map((status, index) => ({ port: 8000 + index, status, body: 'hello' })),
  });

  test.each<[(number | undefined)[], Status, string[]]>([
    [[302], 'passed', []],
    [[499, undefined], 'passed', []],
    [[200, 500], 'failed', ['port 8001 answered / with status 500']],
    [[undefined], 'started-only', []],
    [[], 'started-only', []],
  ])('with no cases, whose ports answer %j, has %s', async (statuses, status, causes) => {
    expect(await judged(() => serving(...statuses), PLAIN)).toMatchObject({ status, causes, starts: ['no arguments'] });
  });

  test('is blamed for the exception behind its error page', async () => {
    const program: Pretended = () => ({ ...serving(500), stderr: traceback(DIVISION), exceptions: [] });
    expect((await judged(program, PLAIN)).causes).toEqual([DIVISION]);
  });

  test('that is a desktop program passes, whatever its port speaks', async () => {
    expect((await judged(() => serving(undefined), await packWith({ desktop: {} }))).status).toBe('passed');
  });

  test.each<[SmokeCase['serves'], Ending, string[]]>([
    [true, serving(404), []],
    [true, serving(undefined, 200), []],
    [{ status: 503 }, serving(503), []],
    [true, serving(500), ['expected a status below 500, but port 8000 answered / with status 500']],
    [{ status: 200, path: '/a' }, serving(404), ['expected 200, but port 8000 answered /a with status 404']],
    [{ body: { matches: '^bye' } }, serving(200), ['body: expected to match "^bye", got "hello"']],
    [true, serving(undefined), ['port 8000 gave no answer in HTTP']],
    [true, serving(), ['the program did not open a port on loopback']],
    [true, { ending: 0 }, ['expected to answer over HTTP, got exit code 0']],
  ])('with "serves" as %j: %#', async (serves, ending, problems) => {
    expect((await judged(() => ending, { ...PLAIN, smoke: [{ serves }] })).problems).toEqual(problems);
  });

  test('must serve at its second start too', () => {
    expect(checkRepeat(outcomeOf(serving(200)), outcomeOf(serving(500)))).toEqual([
      'the same start now served no page',
    ]);
  });
});

describe('where there is no OpenGL', () => {
  const WGL = 'WARNING: GLFW: Error: 65542 Description: WGL: The driver does not appear to support OpenGL';

  test.each<[string, Ending, Status]>([
    ['a game that dies', { ending: 0xc0000005, stdout: WGL }, 'not-tested'],
    ['one that exits with 0', { ending: 0, stderr: "b'NSGL: Failed to find a suitable pixel format'" }, 'not-tested'],
    ['one that raises', crashes('pygame.error: Could not create GL context'), 'not-tested'],
    ['one that draws without it', { ending: 'running', ready: 'window', stdout: WGL }, 'passed'],
    ['one that also lacks a module', crashes("ModuleNotFoundError: No module named 'a'", { stdout: WGL }), 'failed'],
  ])('%s', async (_, ending, status) => {
    expect(await judged(() => ending, PLAIN)).toMatchObject({ status, starts: ['no arguments'] });
  });

  test('a case that needs it is skipped, and the others decide', async () => {
    const program: Pretended = ({ args }) => (args ? HELP : { ending: 1, stdout: WGL });
    const { status, checks } = await judged(program, { ...PLAIN, smoke: [{}, { args: ['--help'] }] });
    expect([status, checks[0].note]).toEqual(['passed', 'it needs OpenGL, which this machine lacks.']);
  });
});

describe('a stated case', () => {
  const withCase = (testCase: SmokeCase): Metadata => ({ ...PLAIN, smoke: [testCase] });

  test.each<[SmokeCase['stderr'], string]>([
    ['absent', 'stderr: expected to contain "absent", got "careful"'],
    [{ 'not-contains': 'care' }, 'stderr: expected not to contain "care", but it does'],
    [{ equals: 'care' }, 'stderr: expected to equal "care", got "careful"'],
    [{ matches: '^ful' }, 'stderr: expected to match "^ful", got "careful"'],
  ])('checks stderr: %j', async (stderr, problem) => {
    const program: Pretended = () => ({ ending: 0, stderr: 'careful' });
    expect(await judged(program, withCase({ stderr }))).toMatchObject({ status: 'failed', problems: [problem] });
  });

  test.each<[SmokeCase, Ending, string[]]>([
    [{ 'exit-code': -1 }, { ending: 0xffffffff }, []],
    [{ 'exit-code': 3 }, { ending: 0 }, ['expected exit code 3, got exit code 0']],
    [{}, HANGS, ['timed out: still running after 60 s']],
    [{ 'keeps-running': 500 }, HANGS, []],
    [{ 'keeps-running': 500 }, { ending: 0 }, ['expected to keep running for 500 s, got exit code 0']],
  ])('%j, ending as %j, finds %j', async (testCase, ending, problems) => {
    expect((await judged(() => ending, withCase(testCase))).problems).toEqual(problems);
  });

  test('takes no output for the whole of which only the end was kept', async () => {
    const end = 'x'.repeat(MAX_KEPT_CHARACTERS / 2);
    const program: Pretended = () => ({ ending: 0, stdout: end.repeat(3) });
    expect((await judged(program, withCase({ stdout: { equals: end } }))).status).toBe('failed');
  });

  test('turns the fallbacks off', async () => {
    expect(await judged(({ args }) => (args ? HELP : USAGE), withCase({}))).toMatchObject({
      status: 'failed',
      starts: ['no arguments'],
    });
  });

  test('for other systems alone has not passed', async () => {
    const os = SYSTEMS.filter((system) => system !== hostSystem());
    expect(await judged(() => ({ ending: 0 }), withCase({ os }))).toMatchObject({ status: 'no-cases', starts: [] });
  });
});

test.each<[Ending, Ending, string[]]>([
  [{ ending: 0 }, { ending: 0 }, []],
  [{ ending: 0 }, { ending: 1, stderr: 'it exists already' }, []],
  [{ ending: 0 }, TAKES_KEYS, []],
  [HANGS, HANGS, []],
  [{ ending: 0 }, HANGS, ['timed out: still running after 60 s']],
  [{ ending: 0 }, crashes('FileExistsError: once'), ['the same start now gave exit code 1']],
  [{ ending: 0 }, { ending: 68 }, ['the same start now gave exit code 68']],
])('after %j, a second start with %j finds %j', (first, second, problems) => {
  expect(checkRepeat(outcomeOf(first), outcomeOf(second))).toEqual(problems);
});

test.each<[Partial<Metadata>, string | undefined]>([
  [{ version: '1.0' }, undefined],
  [{ version: '2.0' }, undefined],
  [{ version: null }, undefined],
  [{ version: '3.0' }, 'it is 3.0, and no update goes back to 2.0.'],
  [{ name: 'other' }, 'it is a pack of "other", not of "app".'],
  [{ install: PLAIN.install }, 'it is this very pack.'],
])('an update to 2.0 from a release with %j is left out with the note %j', (before, note) => {
  expect(whyNoUpdate({ ...PLAIN, install: 'earlier', ...before }, { ...PLAIN, version: '2.0' })).toBe(note);
});

describe('the whole verdict', () => {
  const advice = { text: 'Add this case:', lines: '' };

  test('fails with any later step, whose own advice then counts', () => {
    const checks = [failedStep('uninstall', 'left behind')];
    expect(withAllChecks({ status: 'started-only', advice }, checks)).toEqual({ status: 'failed' });
    expect(withAllChecks({ status: 'failed', advice }, checks)).toEqual({ status: 'failed', advice });
  });

  test('is green only if the program ran, or was refused as it should be', () => {
    const all: Status[] = ['passed', 'started-only', 'refused', 'not-tested', 'failed', 'no-cases'];
    expect(all.filter((status) => isPassing({ status }))).toEqual(['passed', 'started-only', 'refused']);
  });
});

test('chunk borders split neither a character, a CRLF nor a needle', () => {
  const capture = new Capture(['é\nb']);
  for (const byte of Buffer.from('aé\r\nb')) capture.write(Buffer.of(byte));
  expect([capture.text, capture.contains('é\nb')]).toEqual(['aé\nb', true]);
  capture.write(Buffer.alloc(3 * MAX_KEPT_CHARACTERS, 'x'));
  expect(capture.text.length).toBeLessThanOrEqual(MAX_KEPT_CHARACTERS);
});
