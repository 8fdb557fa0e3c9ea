import path from 'node:path';
import * as core from '@actions/core';
import * as glob from '@actions/glob';
import { parseYaml } from '../formats/documents/yaml-document.js';
import { statOf } from '../system/paths.js';
import { UserError } from '../system/problems.js';
import { quote } from '../system/text.js';

// With more digits, one of these numbers might not be exact.
const WHOLE_NUMBER = /^-?\d{1,15}$/;
const ARTIFACT_ID = /^\d{1,15}$/;
// Quoted parts and bare characters with no space between them, as in --name="a b".
const SHELL_WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
const QUOTED_PART = /"[^"]*"|'[^']*'/g;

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
  if (!WHOLE_NUMBER.test(value) || Number(value) < minimum) {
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

export function artifactIdsInput(name: string, expected: string): number[] {
  const ids = listInput(name);
  if (ids.some((id) => !ARTIFACT_ID.test(id))) throw badInput(name, expected);
  return [...new Set(ids.map(Number))];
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
  const strayQuotes = value.replace(SHELL_WORD, '').trim();
  if (strayQuotes) throw badInput(name, 'words with matching quotes');
  const words = value.match(SHELL_WORD) ?? [];
  return words.map((word) => word.replace(QUOTED_PART, (part) => part.slice(1, -1)));
}

function isFile(file: string): boolean {
  return Boolean(statOf(file)?.isFile());
}

/** Like listInput(). But a file's name may hold a comma or a bracket, so an existing path is taken as it is. */
function patternsInput(name: string): string[] {
  const value = textInput(name) ?? '';
  if (value.startsWith('[') && !isFile(value)) return jsonList(name, value).filter(Boolean);
  const lines = value.split(/\r?\n/).map((line) => line.trim());
  const items = lines.flatMap((line) => (isFile(line) ? [line] : line.split(',')));
  return items.map((item) => item.trim()).filter(Boolean);
}

async function filesMatching(pattern: string, exclusions: string[]): Promise<string[]> {
  if (isFile(pattern)) return [pattern];
  const globber = await glob.create([pattern, ...exclusions].join('\n'), { matchDirectories: false });
  return globber.glob();
}

/** Paths or globs, of which those that start with "!" exclude. */
export async function filesInput(name: string): Promise<string[]> {
  const patterns = patternsInput(name);
  const exclusions = patterns.filter((pattern) => pattern.startsWith('!'));
  const inclusions = patterns.filter((pattern) => !pattern.startsWith('!'));
  const files: string[] = [];
  for (const pattern of inclusions) {
    const found = await filesMatching(pattern, exclusions);
    if (found.length === 0) throw new UserError(`input "${name}": no file matches ${quote(pattern)}.`);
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
