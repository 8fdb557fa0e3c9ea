// For a value that cannot be right, the line that was probably meant.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import type { KeyPath } from '../documents/document.js';
import { statOf } from '../system/paths.js';
import { quote } from '../text.js';
import { FUNCTION_REFERENCE } from './schema.js';
import { example } from './syntax.js';

/** The configuration, and the root of its project. */
export interface Place {
  file: string;
  basedir: string;
}

const LONGEST_NAME = 200;
const MAX_SLIPS = 3;

/** The key of `exec` that fits what a maintainer would type in a shell, with its value. */
export function targetOf(command: string): [key: string, value: string | string[]] {
  const [first = 'main.py', ...rest] = command.split(/\s+/).filter((word) => !/^(python[\d.]*)?$/.test(word));
  if (first === '-m' && rest.length === 1) return ['module', rest.join()];
  if (rest.length > 0) return ['entrypoint', [first, ...rest]];
  if (FUNCTION_REFERENCE.test(first)) return ['function', first];
  return [/\/|\.pyw?$/.test(first) ? 'script' : 'module', first];
}

function similarFile(basedir: string, configured: string): string | undefined {
  const { dir, base } = path.posix.parse(configured.replaceAll('\\', '/'));
  const folder = path.resolve(basedir, dir);
  const names = base.length <= LONGEST_NAME && statOf(folder)?.isDirectory() ? readdirSync(folder) : [];
  const nearest = names.length > 0 ? closest(base, names) : undefined;
  const isNear = nearest && distance(base, nearest) <= Math.min(MAX_SLIPS, nearest.length / 2);
  return isNear ? path.posix.join(dir, nearest) : undefined;
}

/** A sentence, with a space before it, about the setting at `key`, which names a file that does not exist. */
export function insteadOfMissing({ file, basedir }: Place, key: KeyPath, value: string): string {
  const similar = similarFile(basedir, value);
  const [target, meant] = targetOf(value);
  if (key.at(-1) === 'script' && ['function', 'entrypoint'].includes(target)) {
    return ` Did you mean ${example(file, ['exec', target], meant)}?`;
  }
  if (similar) return ` Did you mean ${quote(similar)}?`;
  if (key.at(-1) === 'script' && meant !== value) return ` Did you mean ${example(file, ['exec', target], meant)}?`;
  if (key.at(-1) === 'script' && target === 'module')
    return ` For a module, write ${example(file, ['exec', target], meant)}.`;
  const isPackage = key.at(-2) === 'requirements' && !/\/|\.(txt|in|lock)$/.test(value);
  return isPackage ? ` To install a package of that name, write ${example(file, ['dependencies'], [value])}.` : '';
}

/** Such a name is valid on an index too, where a stranger may have taken it. */
export function isRequirementsFile(basedir: string, dependency: string): boolean {
  const isFileName = /^[\w./\\-]+\.(txt|in)$/.test(dependency) && !dependency.startsWith('-');
  return isFileName && (/requirements/i.test(dependency) || statOf(path.resolve(basedir, dependency)) !== undefined);
}
