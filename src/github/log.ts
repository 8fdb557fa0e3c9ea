import { randomUUID } from 'node:crypto';
import * as core from '@actions/core';
import { formatProblem, type Problem, type Reporter } from '../system/problems.js';
import { printable } from '../system/text.js';

/** The runner obeys commands anywhere in a line, so no prefix would keep users' text harmless. */
export function logText(text: string): void {
  const mayHoldCommand = /^\s*::|##\[/m.test(text);
  if (!mayHoldCommand) return core.info(printable(text));
  const token = randomUUID();
  core.info(`::stop-commands::${token}\n${printable(text)}\n::${token}::`);
}

export function annotate(level: 'error' | 'warning' | 'notice', problem: Problem): void {
  const { file, line, column } = problem;
  const position = file ? { file, startLine: line, startColumn: column } : {};
  core[level](printable(formatProblem(problem)), position);
}

export function warn(message: string): void {
  annotate('warning', { message });
}

export const actionReporter: Reporter = {
  debug(message) {
    if (core.isDebug()) core.debug(message);
  },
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
  process.stdout.write = (chunk: string | Uint8Array): boolean => {
    const isPlainText = typeof chunk === 'string' && !chunk.startsWith('::');
    return write(isPlainText ? chunk.replaceAll('##[', '## [') : chunk);
  };
  try {
    return await work();
  } finally {
    process.stdout.write = write;
  }
}
