import { closest, distance } from 'fastest-levenshtein';
import * as z from 'zod/mini';
import {
  type ConfigDocument,
  isMapping,
  type KeyPath,
  showPath,
  textAt,
  valueAt,
} from '../../formats/documents/document.js';
import { ConfigError, MAX_PROBLEMS, type Problem } from '../../system/problems.js';
import { quote } from '../../system/text.js';
import { example, syntaxOf } from './syntax.js';

const KINDS: Record<string, string> = {
  string: 'text',
  array: 'a list',
  object: 'a set of keys',
  record: 'a set of keys',
  boolean: 'true or false',
  number: 'a number',
  int: 'a whole number',
};
// Comparing words takes longer the longer they are.
const LONGEST_WORD = 100;

export interface Finding {
  path: KeyPath;
  message: string;
  part?: 'key';
  /** It says better what the schema has to say about the same place. */
  isInsteadOfSchema?: boolean;
}

export function suggest(word: string, choices: readonly string[]): string {
  const lower = word.toLowerCase().slice(0, LONGEST_WORD);
  const completion = lower.length > 2 ? choices.find((choice) => choice.startsWith(lower)) : undefined;
  const nearest = completion ?? closest(lower, choices);
  const isNear = nearest.startsWith(lower) || distance(lower, nearest) <= Math.max(2, nearest.length / 2);
  return isNear ? `Did you mean "${nearest}"?` : `Use one of: ${choices.join(', ')}.`;
}

/** The keys that the schema allows at `path`. */
function keysAt(schema: z.core.$ZodType, path: KeyPath): string[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const [step, ...rest] = path;
  if (def.type === 'optional') return keysAt(def.innerType, path);
  if (def.type === 'pipe') return keysAt(def.out, path);
  if (def.type === 'union') return def.options.flatMap((choice) => keysAt(choice, path));
  if (def.type === 'array') return keysAt(def.element, rest);
  if (def.type !== 'object') return [];
  const inner = def.shape[String(step)];
  return inner ? keysAt(inner, rest) : Object.keys(def.shape);
}

/** A key that is known one level further in, or further out, is only in the wrong place. */
function explainUnknownKey(path: KeyPath, key: string, schema: z.core.$ZodType, document: ConfigDocument): Finding {
  const keysHere = keysAt(schema, path);
  const finding = { path: [...path, key], part: 'key' } as const;

  const inner = keysHere.find((name) => keysAt(schema, [...path, name]).includes(key));
  if (inner !== undefined) {
    const value = textAt(document.data, ...path, key);
    const line = value === undefined ? '' : `, as in ${example(document.locate([]).file, [inner, key], value)}`;
    return { ...finding, message: `${quote(key)} belongs under ${quote(showPath([...path, inner]))}${line}.` };
  }
  const isToml = syntaxOf(document.locate([]).file) !== 'yaml';
  if (isToml && path.length > 0 && keysAt(schema, []).includes(key)) {
    const message = `${quote(key)} belongs directly under [tool.pyempaq]. In TOML, a line belongs to the last heading above it, so move it up.`;
    return { ...finding, message };
  }
  const outer = path.findLastIndex((_, length) => keysAt(schema, path.slice(0, length)).includes(key));
  if (outer >= 0) {
    return {
      ...finding,
      message: `${quote(key)} belongs beside ${quote(showPath(path.slice(0, outer + 1)))}, not under it.`,
    };
  }
  return { ...finding, message: `unknown key ${quote(key)}. ${suggest(key, keysHere)}` };
}

function describeValue(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (isMapping(value)) return 'a set of keys';
  return typeof value === 'string' ? quote(value) : 'empty';
}

function wrongKind(name: string, kinds: string[], value: unknown): string {
  let advice = '';
  if (kinds[0] === 'array' && typeof value === 'string') advice = ` Write [${quote(value)}].`;
  if (kinds[0] === 'string' && isMapping(value)) advice = ' If it holds ": " or braces, put it in quotes.';
  const expected = kinds.map((kind) => KINDS[kind] ?? kind).join(' or ');
  return `${name} must be ${expected}, but is ${describeValue(value)}.${advice}`;
}

/** For one choice of a union that refused a value for its kind alone, the kind that it takes. */
function kindWanted([first]: z.core.$ZodIssue[]): string | undefined {
  return first?.code === 'invalid_type' && first.path.length === 0 ? first.expected : undefined;
}

function explain(
  issue: z.core.$ZodIssue,
  prefix: KeyPath,
  schema: z.core.$ZodType,
  document: ConfigDocument,
): Finding[] {
  const path = [...prefix, ...issue.path];
  const name = path.length > 0 ? quote(showPath(path)) : 'this';
  const value = valueAt(document.data, path);
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys.slice(0, MAX_PROBLEMS).map((key) => explainUnknownKey(path, key, schema, document));
    case 'invalid_union': {
      // The choice that takes a value of this kind is the one that was meant.
      const meant = issue.errors.find((issues) => kindWanted(issues) === undefined);
      if (meant) return meant.flatMap((inner) => explain(inner, path, schema, document));
      const kinds = issue.errors.flatMap((issues) => kindWanted(issues) ?? []);
      return [{ path, message: wrongKind(name, kinds, value) }];
    }
    case 'invalid_type':
      if (value === undefined) return [{ path, message: `${name} is missing.` }];
      return [{ path, message: wrongKind(name, [issue.expected], value) }];
    case 'invalid_value': {
      const advice = suggest(String(value), issue.values.map(String));
      return [{ path, message: `${name} cannot be ${describeValue(value)}. ${advice}` }];
    }
    case 'invalid_key':
      return [{ path, part: 'key', message: `${name} ${issue.issues[0]?.message}` }];
    default:
      return [{ path, message: `${name} ${issue.message}` }];
  }
}

export function located(document: ConfigDocument, findings: Finding[]): Problem[] {
  return findings
    .slice(0, MAX_PROBLEMS + 1)
    .map(({ path, part, message }): Problem => ({ ...document.locate(path, part), message }))
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}

/** Throws the schema's problems and the other `findings` together. */
export function validate<T extends z.ZodMiniType>(
  schema: T,
  document: ConfigDocument,
  findings: Finding[] = [],
): z.output<T> {
  let result;
  try {
    result = schema.safeParse(document.data);
  } catch (error) {
    // zod's stack overflows when it gathers some hundred thousand problems.
    if (!(error instanceof RangeError)) throw error;
    throw new ConfigError({ ...document.locate([]), message: 'this has too many problems to list.' });
  }
  if (result.success && findings.length === 0) return result.data;
  const slips = document.findSlips?.() ?? [];
  if (slips.length > 0) throw new ConfigError(slips);
  const issues = result.error?.issues.slice(0, MAX_PROBLEMS + 1) ?? [];
  const covered = findings.filter((finding) => finding.isInsteadOfSchema).map(({ path }) => showPath(path));
  const explained = issues
    .filter((issue) => !covered.includes(showPath(issue.path)))
    .flatMap((issue) => explain(issue, [], schema, document));
  throw new ConfigError(located(document, [...explained, ...findings]));
}
