// Settings that are suggested to the maintainer, as lines that are valid in the place where they are to be pasted.
import path from 'node:path';
import { readPythonSource } from '../formats/documents/python-code.js';
import { displayPath } from '../system/paths.js';
import { indent } from '../system/text.js';
import { nestedYaml, type Syntax, syntaxOf } from './settings/syntax.js';

export interface Setting {
  key: string[];
  value: string | boolean | string[];
  /** Becomes a comment above it. */
  why?: string;
}

const WIDTH = 110;
// As many whole words as fit, or else one word that is too long.
const WRAPPED_LINE = new RegExp(`\\S.{0,${WIDTH}}(?=\\s|$)|\\S+`, 'g');

function quoted(text: string): string {
  const fitsSingleQuotes = !/['\p{Cc}]/u.test(text);
  return text.includes('"') && fitsSingleQuotes ? `'${text}'` : JSON.stringify(text);
}

function yamlText(text: string): string {
  return /^[a-z][\w./-]*$/i.test(text) && !/^null$/i.test(text) ? text : quoted(text);
}

function valueText(value: Setting['value'], word: (text: string) => string): string {
  if (Array.isArray(value)) return `[${value.map(word).join(', ')}]`;
  return typeof value === 'string' ? word(value) : String(value);
}

export function commentLines(text = ''): string[] {
  const lines = text.replace(/\p{Cc}/gu, ' ').match(WRAPPED_LINE) ?? [];
  return lines.map((line) => `# ${line}`);
}

/** One line, so that it can be commented out and in as a whole. */
export function yamlLine({ key, value }: Setting): string {
  return nestedYaml(key, valueText(value, yamlText));
}

export function tomlLine({ key, value }: Setting): string {
  return `${key.join('.')} = ${valueText(value, quoted)}`;
}

/** The keys of `exec` go into one block, since YAML has no dotted keys. */
export function yamlLines(settings: Setting[]): string[] {
  const linesOf = (setting: Setting): string[] => [...commentLines(setting.why), yamlLine(setting)];
  const ofExec = settings.filter(({ key }) => key[0] === 'exec');
  return settings.flatMap((setting) => {
    if (!ofExec.includes(setting)) return linesOf(setting);
    const lines = linesOf({ ...setting, key: setting.key.slice(1) }).map((line) => indent(line));
    return setting === ofExec[0] ? ['exec:', ...lines] : lines;
  });
}

/** The file that takes the settings of a source. A setup.py or a Pipfile cannot. */
export function settingsFileOf(file: string): string {
  return syntaxOf(file) === 'toml' && !/\.toml$/i.test(file) ? path.join(path.dirname(file), 'pyproject.toml') : file;
}

/** Where in a file a setting goes. `header` opens a table that the file lacks, and `depth` is how many keys the place stands for. */
interface Spot {
  words: string;
  depth: number;
  header?: string;
}

function inBraces(key: string, shown: string): Spot {
  return { words: `between the braces of "${key}" in ${shown}, with commas`, depth: 1 };
}

/** A settings file's text, and its name for a message. */
interface SettingsFile {
  text: string;
  shown: string;
  syntax: Syntax;
}

function yamlSpot({ text, shown }: SettingsFile, [first = '', second]: string[]): Spot {
  const isNested = second !== undefined;
  const hasLine = (start: string): boolean => new RegExp(`^${start}`, 'm').test(text);
  if (isNested && hasLine(`${first} *: *\\{`)) return inBraces(first, shown);
  if (isNested && hasLine(`${first} *:`)) return { words: `under "${first}" in ${shown}`, depth: 1 };
  return { words: `to ${shown}`, depth: 0 };
}

/** TOML lets no table be opened twice, so the lines for one that the file has must go inside it. */
function tomlSpot({ text, shown, syntax }: SettingsFile, [first = '', second]: string[], isOpened: boolean): Spot {
  const isNested = second !== undefined;
  const margin = syntax === 'script' ? '# ' : '';
  const hasLine = (start: string): boolean => new RegExp(`^${margin}[ \\t]*${start}`, 'm').test(text);
  const hasTable = (name: string): boolean => hasLine(`\\[ *${name} *\\]`);

  const innerTable = `tool.pyempaq.${first}`;
  if (isNested && hasTable(innerTable)) return { words: `under [${innerTable}] in ${shown}`, depth: 1 };
  if (isNested && hasTable('tool.pyempaq') && hasLine(`${first} *= *\\{`)) return inBraces(first, shown);
  if (isOpened || hasTable('tool.pyempaq')) return { words: `under [tool.pyempaq] in ${shown}`, depth: 0 };
  const words = syntax === 'script' ? `to the end of the metadata block in ${shown}` : `to ${shown}`;
  return { words, depth: 0, header: '[tool.pyempaq]' };
}

function tomlLines(settings: Setting[]): string[] {
  return settings.flatMap((setting) => [...commentLines(setting.why), tomlLine(setting)]);
}

/** Continues a sentence with "add this to FILE:" and the lines. `isOpened` says that earlier advice gave [tool.pyempaq]. */
export function addThis(sourceFile: string, settings: Setting[], isOpened = false): string {
  const name = settingsFileOf(sourceFile);
  const file: SettingsFile = { text: readPythonSource(name), shown: displayPath(name), syntax: syntaxOf(name) };
  const isYaml = file.syntax === 'yaml';
  const groups = new Map<string, { spot: Spot; members: Setting[] }>();
  for (const setting of settings) {
    const spot = isYaml ? yamlSpot(file, setting.key) : tomlSpot(file, setting.key, isOpened);
    const group = groups.get(spot.words) ?? { spot, members: [] };
    group.members.push({ ...setting, key: setting.key.slice(spot.depth) });
    groups.set(spot.words, group);
  }
  const paragraphs = [...groups.values()].map(({ spot, members }) => {
    const lines = isYaml ? yamlLines(members) : tomlLines(members);
    if (spot.header) lines.unshift(spot.header);
    const margin = file.syntax === 'script' ? '  # ' : '  ';
    return `add this ${spot.words}:\n${indent(lines.join('\n'), margin)}`;
  });
  return paragraphs.join('\nAlso ');
}

export function asSentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
