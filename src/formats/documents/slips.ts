// Slips of the hand that a parser reports in its own jargon, or not at all: pasted text, and a line in the other syntax.
import { parse as parseToml } from 'smol-toml';
import { parse as parseYaml } from 'yaml';
import type { Problem } from '../../system/problems.js';
import { isMapping } from './document.js';
import { positionAt } from './read-text.js';

const FENCE = /^[ \t]*(```|~~~)/m;
// Around a key, or at the end of a line. Elsewhere it may be a part of a value or of a comment.
const NO_BREAK_SPACE = /\u00a0(?:(?<=^[\w ."-]{0,100}(?:[:=] ?)?.)|(?<=^[^#\n]{0,200})$)/m;
const TOML_HEADING = /^\[\[?(tool\.)?pyempaq\b/;
const TOML_PAIR = /^\s*(?<key>[\w.-]+)\s*=\s*(?<value>[^\s=].*)$/;
const ANY_PAIR = /^\s*(?<key>[\w.-]+)\s*[:=](?<value>.*)$/;

function asLine(value: unknown, sign: string): string {
  if (Array.isArray(value)) return `[${value.map((item) => asLine(item, sign)).join(', ')}]`;
  if (isMapping(value)) {
    const pairs = Object.entries(value).map(
      ([key, item]) => `${/^[\w-]+$/.test(key) ? key : JSON.stringify(key)}${sign}${asLine(item, sign)}`,
    );
    return `{ ${pairs.join(', ')} }`;
  }
  const text = String(value);
  if (/^(true|false)$/i.test(text)) return text.toLowerCase();
  return sign === ': ' && /^[a-z][\w./-]*$/i.test(text) ? text : JSON.stringify(text);
}

/** Settings of any shape, each as one line of YAML or of TOML. */
export function linesOfData(data: Record<string, unknown>, syntax: 'yaml' | 'toml'): string[] {
  const sign = syntax === 'yaml' ? ': ' : ' = ';
  return Object.entries(data).map(([key, value]) => key + sign + asLine(value, sign));
}

/** Undefined unless the text is one pair. */
function dataOf(read: () => unknown): Record<string, unknown> | undefined {
  try {
    const data = read();
    return isMapping(data) && Object.keys(data).length === 1 ? data : undefined;
  } catch {
    return undefined;
  }
}

function readAsYaml(key: string, value: string): Record<string, unknown> | undefined {
  return dataOf(() => parseYaml(`${key}: ${value}`, { schema: 'failsafe', logLevel: 'error' }));
}

/** The cause of an error in text that was pasted from a web page or a chat. Empty if there is none. */
export function pasteProblems(text: string, file: string): Problem[] {
  const causes = [
    { match: FENCE.exec(text), message: 'this is a Markdown code fence. Remove it, and the one at the end.' },
    {
      match: NO_BREAK_SPACE.exec(text),
      message: 'this is a no-break space, which looks like a space but is none. Type it again.',
    },
  ];
  return causes.flatMap(({ match, message }) => (match ? { ...positionAt(file, text, match.index), message } : []));
}

/** For a line of a YAML file that is written as TOML. */
export function explainTomlInYaml(line: string): string | undefined {
  if (TOML_HEADING.test(line)) {
    return 'this heading is for pyproject.toml. Remove it, and write each setting as "key: value".';
  }
  const { key, value } = TOML_PAIR.exec(line)?.groups ?? {};
  if (!key || !value) return undefined;
  const data = dataOf(() => parseToml(`${key} = ${value}`)) ?? readAsYaml(key, value);
  return data && `this line is TOML, and the file is YAML. Write: ${linesOfData(data, 'yaml').join('')}`;
}

/** For the first of these lines of a TOML file, if that is written as YAML. Those that are indented below it belong to it. */
export function explainYamlInToml([first = '', ...rest]: string[]): string | undefined {
  const { key, value = '' } = ANY_PAIR.exec(first)?.groups ?? {};
  if (!key || dataOf(() => parseToml(first))) return undefined;
  const end = rest.findIndex((line) => !/^(\s+\S|- )/.test(line));
  const below = value.trim() === '' ? rest.slice(0, end < 0 ? undefined : end) : [];
  const data = readAsYaml(key, [value, ...below].join('\n'));
  const isWhole = data && data[key] !== '' && data[key] !== null;
  return isWhole ? `this is not how TOML spells it. Write: ${linesOfData(data, 'toml').join('')}` : undefined;
}
