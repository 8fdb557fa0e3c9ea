// For a value that cannot be right, the line that was probably meant.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import type { KeyPath } from '../../formats/documents/document.js';
import { statOf } from '../../system/paths.js';
import { quote } from '../../system/text.js';
import { FUNCTION_REFERENCE } from './schema.js';
import { example } from './syntax.js';

/** The configuration, and the root of its project. */
export interface Place {
  file: string;
  basedir: string;
}

const LONGEST_NAME = 200;
const MAX_SLIPS = 3;
const PYTHON_COMMAND = /^python[\d.]*$/;

/** The key of `exec` that fits what a maintainer would type in a shell, with its value. */
export function targetOf(command: string): [key: string, value: string | string[]] {
  const words = command.split(/\s+/).filter((word) => word !== '' && !PYTHON_COMMAND.test(word));
  const [first = 'main.py', ...rest] = words;
  if (first === '-m' && rest.length === 1) return ['module', rest[0] ?? ''];
  if (rest.length > 0) return ['entrypoint', [first, ...rest]];
  if (FUNCTION_REFERENCE.test(first)) return ['function', first];
  const isPath = first.includes('/') || /\.pyw?$/.test(first);
  return [isPath ? 'script' : 'module', first];
}

function similarFile(basedir: string, configured: string): string | undefined {
  const { dir, base } = path.posix.parse(configured.replaceAll('\\', '/'));
  const folder = path.resolve(basedir, dir);
  if (base.length > LONGEST_NAME || !statOf(folder)?.isDirectory()) return undefined;
  const names = readdirSync(folder);
  if (names.length === 0) return undefined;
  const nearest = closest(base, names);
  const isNear = distance(base, nearest) <= Math.min(MAX_SLIPS, nearest.length / 2);
  return isNear ? path.posix.join(dir, nearest) : undefined;
}

/** A sentence, with a space before it, about the setting at `key`, which names a file that does not exist. */
export function insteadOfMissing({ file, basedir }: Place, key: KeyPath, value: string): string {
  const isScript = key.at(-1) === 'script';
  const [target, meant] = targetOf(value);
  const execLine = example(file, ['exec', target], meant);
  if (isScript && (target === 'function' || target === 'entrypoint')) return ` Did you mean ${execLine}?`;
  const similar = similarFile(basedir, value);
  if (similar) return ` Did you mean ${quote(similar)}?`;
  if (isScript && meant !== value) return ` Did you mean ${execLine}?`;
  if (isScript && target === 'module') return ` For a module, write ${execLine}.`;
  const isPackage = key.at(-2) === 'requirements' && !/\/|\.(txt|in|lock)$/.test(value);
  return isPackage ? ` To install a package of that name, write ${example(file, ['dependencies'], [value])}.` : '';
}

/** Such a name is valid on an index too, where a stranger may have taken it. */
export function isRequirementsFile(basedir: string, dependency: string): boolean {
  const isFileName = /^[\w./\\-]+\.(txt|in)$/.test(dependency) && !dependency.startsWith('-');
  return isFileName && (/requirements/i.test(dependency) || statOf(path.resolve(basedir, dependency)) !== undefined);
}
