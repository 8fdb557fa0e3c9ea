import { readFileSync } from 'node:fs';
import path from 'node:path';
import { startsWithShebang, statOf } from '../system/paths.js';

/** Where a source's settings are written: in YAML, in pyproject.toml, or in a script's comment block. */
export type Syntax = 'yaml' | 'toml' | 'script';

export function syntaxOf(file: string): Syntax {
  // PyEmpaq reads YAML under any name.
  if (/\.cfg$/i.test(file) && statOf(file)?.isFile() && /^exec *:/m.test(readFileSync(file, 'latin1'))) return 'yaml';
  if (/\.(toml|cfg)$/i.test(file) || ['setup.py', 'Pipfile'].includes(path.basename(file))) return 'toml';
  const isBareScript = path.extname(file) === '' && statOf(file)?.isFile() && startsWithShebang(file);
  return /\.pyw?$/i.test(file) || isBareScript ? 'script' : 'yaml';
}

/** A setting as the maintainer would type it, in quotes for a message. */
export function example(file: string, keys: PropertyKey[], value: string | string[]): string {
  const isYaml = syntaxOf(file) === 'yaml';
  const word = (text: string): string => (isYaml && /^\w[\w./=-]*(:\w+)?$/.test(text) ? text : JSON.stringify(text));
  const shown = Array.isArray(value) ? `[${value.map(word).join(', ')}]` : word(value);
  const names = keys.map(String);
  const line = isYaml
    ? `${names.join(': {')}: ${shown}${'}'.repeat(keys.length - 1)}`
    : `${names.join('.')} = ${shown}`;
  return line.includes('"') ? `'${line}'` : `"${line}"`;
}
