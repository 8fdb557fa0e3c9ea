import { readFileSync } from 'node:fs';
import path from 'node:path';
import { startsWithShebang, statOf } from '../../system/paths.js';

/** Where a source's settings are written: in YAML, in pyproject.toml, or in a script's comment block. */
export type Syntax = 'yaml' | 'toml' | 'script';

const PLAIN_IN_YAML = /^\w[\w./=-]*(:\w+)?$/;

/** PyEmpaq reads YAML under any name, so a .cfg file need not be setuptools'. */
function isYamlNamedCfg(file: string): boolean {
  if (!/\.cfg$/i.test(file) || !statOf(file)?.isFile()) return false;
  return /^exec *:/m.test(readFileSync(file, 'latin1'));
}

export function syntaxOf(file: string): Syntax {
  if (isYamlNamedCfg(file)) return 'yaml';
  if (/\.(toml|cfg)$/i.test(file) || ['setup.py', 'Pipfile'].includes(path.basename(file))) return 'toml';
  const isBareScript = path.extname(file) === '' && statOf(file)?.isFile() && startsWithShebang(file);
  return /\.pyw?$/i.test(file) || isBareScript ? 'script' : 'yaml';
}

function valueText(value: string | string[], isYaml: boolean): string {
  if (Array.isArray(value)) return `[${value.map((item) => valueText(item, isYaml)).join(', ')}]`;
  return isYaml && PLAIN_IN_YAML.test(value) ? value : JSON.stringify(value);
}

/** As in "exec: {script: main.py}". */
export function nestedYaml(keys: string[], value: string): string {
  const [first, ...inner] = keys;
  return inner.length === 0 ? `${first}: ${value}` : `${first}: {${nestedYaml(inner, value)}}`;
}

/** A setting as the maintainer would type it, in quotes for a message. */
export function example(file: string, keys: PropertyKey[], value: string | string[]): string {
  const isYaml = syntaxOf(file) === 'yaml';
  const names = keys.map(String);
  const shown = valueText(value, isYaml);
  const line = isYaml ? nestedYaml(names, shown) : `${names.join('.')} = ${shown}`;
  return line.includes('"') ? `'${line}'` : `"${line}"`;
}

/** A top-level setting that is a long list, with one item on each line. */
export function listLines(file: string, key: string, items: string[]): string {
  const syntax = syntaxOf(file);
  const quoted = items.map((item) => JSON.stringify(item));
  if (syntax === 'yaml') return [`${key}:`, ...quoted.map((item) => `  - ${item}`)].join('\n');
  const lines = [`${key} = [`, ...quoted.map((item) => `  ${item},`), ']'];
  return lines.map((line) => (syntax === 'script' ? `# ${line}` : line)).join('\n');
}
