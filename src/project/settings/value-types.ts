import * as z from 'zod/mini';

// Documents give every scalar as text; these types give it its meaning.

export function described<T extends z.ZodMiniType>(schema: T, description: string): T {
  return schema.check(z.describe(description));
}

export function option<T extends z.ZodMiniType>(schema: T, description: string): z.ZodMiniOptional<T> {
  return z.optional(described(schema, description));
}

/** Reports what `complain` returns, worded to follow the key's name. */
export function rule<T>(complain: (value: T) => string | false | undefined): z.core.$ZodCheck<T> {
  return z.check<T>((context) => {
    const message = complain(context.value);
    if (message) context.issues.push({ code: 'custom', message, input: context.value, continue: true });
  });
}

function fromText<T extends z.ZodMiniType>(parse: (text: string) => unknown, schema: T) {
  return z.pipe(
    z.transform((value): unknown => (typeof value === 'string' ? parse(value) : value)),
    schema as z.ZodMiniType<z.output<T>, unknown>,
  );
}

export const anyText = z.string();
export const text = anyText.check(
  rule((value) => /[\0\p{Cs}]/u.test(value) && 'holds a NUL or half of a surrogate pair.'),
);
export const nonEmptyText = text.check(rule((value) => value.trim() === '' && 'is empty.'));

/** Other text stays as it is, for the schema to judge. */
export function parseFlag(value: string): boolean | string {
  if (/^(true|yes|on)$/i.test(value)) return true;
  if (/^(false|no|off)$/i.test(value)) return false;
  return value;
}

export const flag = fromText(parseFlag, z.boolean());

export function flagOr<T extends z.ZodMiniType>(schema: T) {
  return fromText(parseFlag, z.union([z.boolean(), schema]));
}

function parseNumber(value: string): unknown {
  return /^[-+]?(\d+\.?\d*|\.\d+|0x[\da-f]+)$/i.test(value) ? Number(value) : value;
}

const MAX_SECONDS = 86_400;
export const integer = fromText(parseNumber, z.int());
export const seconds = fromText(
  parseNumber,
  z
    .number()
    .check(rule((value) => (value <= 0 || value > MAX_SECONDS) && `must be over 0 and at most ${MAX_SECONDS}.`)),
);

export const version = anyText.check(z.regex(/^\d{1,9}(\.\d{1,9}){0,3}$/, 'must be a version such as "3.10".'));

export const variables = z.record(anyText.check(z.regex(/^[^=\0]+$/, 'is not a valid variable name.')), text);

// Python's named group, start of the text and end of the text, as JavaScript writes them.
const PYTHON_TOKENS: Record<string, string> = { '(?P<': '(?<', '\\A': '(?<![^])', '\\Z': '(?![^])' };
const ESCAPE_OR_NAMED_GROUP = /\\.|\(\?P</gs;
const LEADING_FLAGS = /^\(\?([ims]+)\)/;
// Flags, atomic groups, comments, conditions and (?P=name), and then quantifiers that give nothing back.
const ONLY_IN_PYTHON = /\(\?([-a-zL>#(]|P=)|[*+?}]\+/;

/** JavaScript's syntax, plus Python's named groups and leading flags such as (?i). */
export function compilePattern(pattern: string): RegExp {
  const leadingFlags = LEADING_FLAGS.exec(pattern)?.[1] ?? '';
  const flags = new Set(['m', ...leadingFlags]);
  const body = pattern.replace(LEADING_FLAGS, '');
  const translated = body.replace(ESCAPE_OR_NAMED_GROUP, (token) => PYTHON_TOKENS[token] ?? token);
  return new RegExp(translated, [...flags].join(''));
}

function whyInvalid(pattern: string): string | undefined {
  try {
    compilePattern(pattern);
    return undefined;
  } catch (error) {
    return `is not a valid regular expression:${(error as Error).message.split(':').at(-1)}.`;
  }
}

export const pattern = anyText.check(rule(whyInvalid));

/** For a pattern that Python will run. One with a group or a quantifier that only Python has cannot be checked here. */
export const pythonPattern = anyText.check(
  rule((value) => (ONLY_IN_PYTHON.test(value) ? undefined : whyInvalid(value))),
);
