import { randomUUID } from 'node:crypto';
import * as core from '@actions/core';
import { formatProblem, type Problem, type Reporter } from '../problems.js';
import { printable } from '../text.js';

/** The runner obeys commands anywhere in a line, so no prefix would keep users' text harmless. */
export function logText(text: string): void {
  const mayHoldCommand = /^\s*::|##\[/m.test(text);
  const token = randomUUID();
  core.info(mayHoldCommand ? `::stop-commands::${token}\n${printable(text)}\n::${token}::` : printable(text));
}

export function annotate(level: 'error' | 'warning', problem: Problem): void {
  const { file, line, column } = problem;
  core[level](printable(formatProblem(problem)), file ? { file, startLine: line, startColumn: column } : {});
}

export const actionReporter: Reporter = {
  debug: (message) => core.isDebug() && core.debug(message),
  info: logText,
  warn: (problem) => annotate('warning', problem),
  progress: () => undefined,
};

/**
 * The toolkit logs file names as they are. Stopping commands around it would also stop its
 * masking of secrets, so only the old `##[command]` form, which it never uses, is broken up.
 */
export async function withoutLegacyCommands<T>(work: () => Promise<T>): Promise<T> {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = (chunk: string | Uint8Array): boolean =>
    write(typeof chunk === 'string' && !chunk.startsWith('::') ? chunk.replaceAll('##[', '## [') : chunk);
  try {
    return await work();
  } finally {
    process.stdout.write = write;
  }
}
