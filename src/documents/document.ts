import type { Position, Problem } from '../problems.js';
import { positionAt } from './read-text.js';

export type KeyPath = readonly PropertyKey[];

/** A parsed file of any syntax. Every scalar is the text as written, so `3.10` stays "3.10". */
export interface ConfigDocument {
  data: unknown;
  /** Each later use of a key, which replaces the earlier one. */
  repeatedKeys: (Position & { key: string })[];
  /** Falls back to the nearest enclosing key that the file has. */
  locate: (path: KeyPath, part?: 'key' | 'value') => Position;
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function valueAt(data: unknown, path: KeyPath): unknown {
  return path.reduce<unknown>(
    (value, key) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined,
    data,
  );
}

export function textAt(data: unknown, ...path: KeyPath): string | undefined {
  return [valueAt(data, path)].find((value) => typeof value === 'string');
}

export function textsAt(data: unknown, ...path: KeyPath): string[] {
  return [valueAt(data, path)].flat().filter((value) => typeof value === 'string');
}

/** A list of tables, or one table. */
export function tablesAt(data: unknown, ...path: KeyPath): Record<string, unknown>[] {
  return [valueAt(data, path)].flat().filter(isMapping);
}

export function entriesAt(data: unknown, ...path: KeyPath): [string, unknown][] {
  return Object.entries([valueAt(data, path)].find(isMapping) ?? {});
}

export function subDocument(document: ConfigDocument, prefix: KeyPath): ConfigDocument {
  return {
    data: valueAt(document.data, prefix),
    repeatedKeys: document.repeatedKeys,
    locate: (path, part) => document.locate([...prefix, ...path], part),
  };
}

export function showPath(path: KeyPath): string {
  return path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .replace(/^\./, '');
}

/** The usual cause of a syntax error in text that was pasted from a web page or a chat, if it applies. */
export function explainPaste(text: string, file: string): Problem | undefined {
  const match = /^```|\u00a0/m.exec(text);
  if (!match) return undefined;
  const message =
    match[0] === '```'
      ? 'this is a Markdown code fence. Remove it, and the one at the end.'
      : 'this is a no-break space, which looks like a space but is none. Type it again.';
  return { ...positionAt(file, text, match.index), message };
}
