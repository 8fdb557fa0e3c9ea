import { lstatSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { starterFor } from '../config/starter.js';
import { describeSystemError, type Reporter, systemErrorCode, UserError } from '../problems.js';
import { displayPath, statOf } from '../system/paths.js';

export function initCommand(target: string, reporter: Reporter): number {
  const folder = path.resolve(target);
  if (!statOf(folder)?.isDirectory()) throw new UserError(`${target} is not a folder.`);
  const file = path.join(folder, 'pyempaq.yaml');
  try {
    const existing = [file, path.join(folder, 'pyempaq.yml')].find((name) =>
      lstatSync(name, { throwIfNoEntry: false }),
    );
    if (existing) throw new UserError(`${displayPath(existing)} exists already, and is left as it is.`);
    const { text, foundProgram } = starterFor(folder);
    writeFileSync(file, text, { flag: 'wx' });
    reporter.info(`Wrote ${displayPath(file)}`);
    if (!foundProgram)
      reporter.warn({ file: displayPath(file), message: 'found nothing to run: set "exec" yourself.' });
    return 0;
  } catch (error) {
    throw systemErrorCode(error) ? new UserError(`cannot write a starter file: ${describeSystemError(error)}`) : error;
  }
}
