// Whether an output or a page is what a case expects.
import { runInNewContext } from 'node:vm';
import {
  type Expectation,
  needlesOf,
  servesAs,
  type SmokeCase,
  spelledOut,
} from '../../project/settings/smoke-schema.js';
import { compilePattern } from '../../project/settings/value-types.js';
import { quote } from '../../system/text.js';
import { Capture, withLf } from './capture.js';
import type { Answer } from './server.js';
import type { Service } from './waiting.js';

const PATTERN_MILLISECONDS = 2000;
const QUOTED_CHARACTERS = 200;
const FIRST_SERVER_ERROR = 500;
const UNAVAILABLE = 503;

/** Undefined if the pattern takes too long; only a vm timeout can stop a backtracking match. */
function matches(pattern: string, text: string): boolean | undefined {
  try {
    const context = { pattern: compilePattern(pattern), text };
    return runInNewContext('pattern.test(text)', context, { timeout: PATTERN_MILLISECONDS }) as boolean;
  } catch {
    return undefined;
  }
}

function withoutFinalNewlines(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n') end--;
  return text.slice(0, end);
}

function isWholeOutput(expected: string, output: Capture): boolean {
  return !output.truncated && withoutFinalNewlines(output.text) === withoutFinalNewlines(withLf(expected));
}

function describeOutput({ text }: Capture): string {
  if (text.length <= QUOTED_CHARACTERS) return quote(text);
  return `output that ends in ${quote(text.slice(-QUOTED_CHARACTERS))}`;
}

/** One sentence for each unmet expectation. */
export function checkOutput(stream: string, expectation: Expectation | undefined, output: Capture): string[] {
  const { wanted, forbidden, equals, pattern } = spelledOut(expectation);
  const got = `got ${describeOutput(output)}`;
  const problems: string[] = [];
  for (const text of wanted) {
    if (!output.contains(text)) problems.push(`expected to contain ${quote(text)}, ${got}`);
  }
  for (const text of forbidden) {
    if (output.contains(text)) problems.push(`expected not to contain ${quote(text)}, but it does`);
  }
  if (equals !== undefined && !isWholeOutput(equals, output)) {
    problems.push(`expected to equal ${quote(equals)}, ${got}`);
  }
  if (pattern !== undefined) {
    const found = matches(pattern, output.text);
    const scope = output.truncated ? ' (only the end of this long output was searched)' : '';
    if (found === undefined) problems.push(`the pattern ${quote(pattern)} took too long. Make it backtrack less`);
    else if (!found) problems.push(`expected to match ${quote(pattern)}, ${got}${scope}`);
  }
  return problems.map((problem) => `${stream}: ${problem}`);
}

export function speaksHttp({ status }: Answer): boolean {
  return status !== undefined;
}

export function isServerError({ status = 0 }: Answer): boolean {
  return status >= FIRST_SERVER_ERROR;
}

export function describeAnswer(testCase: SmokeCase, { port, status }: Answer): string {
  if (status === undefined) return `port ${port} gave no answer in HTTP`;
  return `port ${port} answered ${servesAs(testCase).path} with status ${status}`;
}

function checkAnswer(testCase: SmokeCase, answer: Answer): string[] {
  const { status, body } = servesAs(testCase);
  if (!speaksHttp(answer)) return [describeAnswer(testCase, answer)];
  const hasRightStatus = status === undefined ? !isServerError(answer) : answer.status === status;
  if (!hasRightStatus) return [`expected ${status ?? 'a status below 500'}, but ${describeAnswer(testCase, answer)}`];
  const page = new Capture(needlesOf(body));
  page.write(Buffer.from(answer.body ?? ''));
  page.end();
  return checkOutput('body', body, page);
}

/** One port that answers rightly is enough. Otherwise the first that speaks HTTP is described. */
export function checkAnswers(testCase: SmokeCase, answers: Answer[]): string[] {
  if (answers.some((answer) => checkAnswer(testCase, answer).length === 0)) return [];
  const shown = answers.find(speaksHttp) ?? answers[0];
  if (shown) return checkAnswer(testCase, shown);
  const { port } = servesAs(testCase);
  return [`the program did not open ${port ? `port ${port}` : 'a port'} on loopback`];
}

export function serviceOf(testCase: SmokeCase, answers: Answer[]): Service {
  if (checkAnswers(testCase, answers).length === 0) return 'right';
  return answers.some((answer) => speaksHttp(answer) && answer.status !== UNAVAILABLE) ? 'wrong' : 'pending';
}
