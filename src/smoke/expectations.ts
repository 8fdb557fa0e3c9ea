import { runInNewContext } from 'node:vm';
import type { Expectation } from '../project/settings/smoke-schema.js';
import { compilePattern } from '../project/settings/value-types.js';
import { quote } from '../system/text.js';
import { type Capture, withLf } from './capture.js';

const PATTERN_MILLISECONDS = 2000;
const SHOWN_CHARACTERS = 200;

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

function spelledOut(expectation: Expectation = {}): SpelledOut {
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
  if (text.length <= SHOWN_CHARACTERS) return quote(text);
  return `output that ends in ${quote(text.slice(-SHOWN_CHARACTERS))}`;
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
