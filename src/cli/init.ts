import path from 'node:path';
import { initialise } from '../init/init.js';
import { statOf } from '../system/paths.js';
import { describeSystemError, type Reporter, systemErrorCode, UserError } from '../system/problems.js';
import type { Options } from './command-line.js';
import { print } from './terminal.js';

export async function initCommand(target: string, options: Options, reporter: Reporter): Promise<number> {
  if (!statOf(target)?.isDirectory()) throw new UserError(`${target} is not a folder.`);
  const say = options.quiet ? () => undefined : print;
  try {
    await initialise(path.resolve(target), Boolean(options.workflow), say, reporter);
    return 0;
  } catch (error) {
    if (!systemErrorCode(error)) throw error;
    throw new UserError(`cannot set the project up: ${describeSystemError(error)}`);
  }
}
