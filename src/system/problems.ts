import { masked } from './credentials.js';

export interface Position {
  file: string;
  line?: number;
  column?: number;
}

export interface Problem extends Partial<Position> {
  message: string;
}

export const MAX_PROBLEMS = 100;
const MORE_PROBLEMS = { message: 'There are more problems; mend these first.' };

function asProblem(problem: string | Problem): Problem {
  return typeof problem === 'string' ? { message: problem } : problem;
}

/** A fault that the user can mend. It is printed plainly, with no stack trace. */
export class UserError extends Error {
  readonly problems: Problem[];
  readonly exitCode: number = 1;

  constructor(problems: string | Problem | Problem[]) {
    const all = Array.isArray(problems) ? [...problems] : [asProblem(problems)];
    const list = all.length > MAX_PROBLEMS ? [...all.slice(0, MAX_PROBLEMS), MORE_PROBLEMS] : all;
    super(list.map(formatProblem).join('\n'));
    this.problems = list;
  }
}

export class ConfigError extends UserError {}

export class PackError extends UserError {
  override readonly exitCode = 2;
}

export function formatProblem({ file, line, column, message }: Problem): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  return masked(place ? `${place}: ${message}` : message);
}

/** How the core talks to whichever front door called it. */
export interface Reporter {
  debug(message: string): void;
  info(message: string): void;
  warn(problem: Problem): void;
  progress(done: number, total: number): void;
}

export function messageOf(error: unknown): string {
  return (error as Partial<Error> | undefined)?.message ?? String(error);
}

export function systemErrorCode(error: unknown): string | undefined {
  const { syscall, code } = (error ?? {}) as NodeJS.ErrnoException;
  return syscall === undefined ? undefined : code;
}

// Node's wording is "CODE: reason, call 'path' -> 'second path'". Either path may be absent.
const SYSTEM_ERROR = /^E[A-Z]+: ([^,]+), \w+(?: '(.*?)'(?: -> .*)?)?$/s;

/** "ENOENT: no such file or directory, open '/a'" becomes "no such file or directory: /a". */
export function describeSystemError(error: unknown): string {
  const message = messageOf(error);
  const [, reason, path] = SYSTEM_ERROR.exec(message) ?? [];
  if (reason === undefined) return message;
  return path ? `${reason}: ${path}` : reason;
}

const MAX_WARNINGS_OF_A_KIND = 20;

/** Warns of the first few, so that one mistake made many times does not flood the log. */
export function warnOfFirst(problems: (string | Problem)[], reporter: Reporter): void {
  for (const problem of problems.slice(0, MAX_WARNINGS_OF_A_KIND)) {
    reporter.warn(asProblem(problem));
  }
  const more = problems.length - MAX_WARNINGS_OF_A_KIND;
  if (more > 0) reporter.warn({ message: `…and ${more} more of that kind.` });
}
