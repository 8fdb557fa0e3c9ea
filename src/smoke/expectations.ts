import { runInNewContext } from 'node:vm';
import type { Expectation } from '../config/smoke-schema.js';
import { compilePattern } from '../config/value-types.js';
import { quote } from '../text.js';
import { type Capture, withLf } from './capture.js';

const PATTERN_MILLISECONDS = 2000;
const SHOWN_CHARACTERS = 200;

function spelledOut(expectation: Expectation = {}) {
  const checks = typeof expectation === 'string' ? { contains: expectation } : expectation;
  return { ...checks, wanted: [checks.contains ?? []].flat(), forbidden: [checks['not-contains'] ?? []].flat() };
}

export function needlesOf(expectation: Expectation | undefined): string[] {
  const { wanted, forbidden } = spelledOut(expectation);
  return [...wanted, ...forbidden];
}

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

/** One sentence for each unmet expectation. */
export function checkOutput(stream: string, expectation: Expectation | undefined, output: Capture): string[] {
  const { wanted, forbidden, equals, matches: pattern } = spelledOut(expectation);
  const isLong = output.text.length > SHOWN_CHARACTERS;
  const got = `got ${isLong ? 'output that ends in ' : ''}${quote(output.text.slice(-SHOWN_CHARACTERS))}`;
  const problems = [
    ...wanted.filter((text) => !output.contains(text)).map((text) => `expected to contain ${quote(text)}, ${got}`),
    ...forbidden
      .filter((text) => output.contains(text))
      .map((text) => `expected not to contain ${quote(text)}, but it does`),
  ];
  if (
    equals !== undefined &&
    (output.truncated || withoutFinalNewlines(output.text) !== withoutFinalNewlines(withLf(equals)))
  ) {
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
