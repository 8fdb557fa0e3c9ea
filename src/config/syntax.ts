import path from 'node:path';
import { startsWithShebang, statOf } from '../system/paths.js';

/** Where a source's settings are written: in YAML, in pyproject.toml, or in a script's comment block. */
export type Syntax = 'yaml' | 'toml' | 'script';

export function syntaxOf(file: string): Syntax {
  if (/\.(toml|cfg)$/i.test(file) || ['setup.py', 'Pipfile'].includes(path.basename(file))) return 'toml';
  const isBareScript = path.extname(file) === '' && statOf(file)?.isFile() && startsWithShebang(file);
  return /\.pyw?$/i.test(file) || isBareScript ? 'script' : 'yaml';
}
