import path from 'node:path';
import * as core from '@actions/core';
import * as glob from '@actions/glob';
import { parseYaml } from '../documents/yaml-document.js';
import { UserError } from '../problems.js';
import { statOf } from '../system/paths.js';
import { quote } from '../text.js';

export function badInput(name: string, expected: string): UserError {
  return new UserError(`input "${name}" must be ${expected}, but is ${quote(core.getInput(name))}.`);
}

export function textInput(name: string): string | undefined {
  return core.getInput(name) || undefined;
}

/** The tag that has started this run, if one has. */
export function pushedTag(): string | undefined {
  return /^refs\/tags\/(.+)/.exec(process.env.GITHUB_REF ?? '')?.[1];
}

export function flagInput(name: string, fallback: boolean): boolean {
  const value = textInput(name)?.toLowerCase() ?? String(fallback);
  if (value !== 'true' && value !== 'false') throw badInput(name, 'true or false');
  return value === 'true';
}

export function integerInput(name: string, minimum = -Infinity): number | undefined {
  const value = textInput(name);
  if (value === undefined) return undefined;
  if (!/^-?\d{1,15}$/.test(value) || Number(value) < minimum) {
    throw badInput(name, minimum === -Infinity ? 'a whole number' : `a whole number from ${minimum}`);
  }
  return Number(value);
}

/** Read as YAML, of which JSON is a part, so that [3.10] stays "3.10". */
function jsonList(name: string, value: string): string[] {
  const { data } = parseYaml(value, `input "${name}"`);
  if (!Array.isArray(data) || !data.every((item) => typeof item === 'string')) throw badInput(name, 'a list of texts');
  return data;
}

/** JSON, or items split by commas or lines. */
export function listInput(name: string): string[] {
  const value = textInput(name) ?? '';
  const items = value.startsWith('[') ? jsonList(name, value) : value.split(/[,\n]/);
  return items.map((item) => item.trim()).filter(Boolean);
}

/** JSON, or one item a line. */
export function linesInput(name: string): string[] {
  const value = textInput(name) ?? '';
  return value.startsWith('[') ? jsonList(name, value) : value.split(/\r?\n/).filter(Boolean);
}

/** JSON, one argument a line, or words with a shell's quotes. No shell ever sees them. */
export function argumentsInput(name: string): string[] | undefined {
  const value = textInput(name);
  if (value === undefined) return undefined;
  if (value.startsWith('[')) return jsonList(name, value);
  if (value.includes('\n')) return value.split(/\r?\n/);
  const word = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
  if (value.replace(word, '').trim()) throw badInput(name, 'words with matching quotes');
  return (value.match(word) ?? []).map((text) => text.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** Paths or globs. A file's name may hold a comma or a bracket, so an existing path is taken as it is. */
export async function filesInput(name: string): Promise<string[]> {
  const value = textInput(name) ?? '';
  const isFile = (file: string): boolean => Boolean(statOf(file)?.isFile());
  const patterns = value
    .split(/\r?\n/)
    .map((line) => line.trim())
    .flatMap((line) => (isFile(line) ? [line] : line.split(',').map((item) => item.trim())));
  const items = (value.startsWith('[') && !isFile(value) ? jsonList(name, value) : patterns).filter(Boolean);
  const exclusions = items.filter((item) => item.startsWith('!'));
  const files: string[] = [];
  for (const item of items.filter((pattern) => !exclusions.includes(pattern))) {
    const pattern = [item, ...exclusions].join('\n');
    const found = isFile(item) ? [item] : await (await glob.create(pattern, { matchDirectories: false })).glob();
    if (found.length === 0) throw new UserError(`input "${name}": no file matches ${quote(item)}.`);
    files.push(...found);
  }
  return [...new Set(files.map((file) => path.resolve(file)))];
}

export function sha256Input(): string | undefined {
  const value = textInput('sha256')
    ?.toLowerCase()
    .replace(/^sha256:/, '');
  // The workflow passes this word for an empty output, which would otherwise turn the check off.
  if (value === 'missing') {
    throw new UserError(
      "the pack's SHA-256 did not arrive. GitHub drops a job's output that holds the text of a secret.",
    );
  }
  if (value !== undefined && !/^[\da-f]{64}$/.test(value)) throw badInput('sha256', '64 hexadecimal digits');
  return value;
}
