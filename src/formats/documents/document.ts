import type { Position, Problem } from '../../system/problems.js';

export type KeyPath = readonly PropertyKey[];

/** A parsed file of any syntax. Every scalar is the text as written, so `3.10` stays "3.10". */
export interface ConfigDocument {
  data: unknown;
  /** Each later use of a key, which replaces the earlier one. */
  repeatedKeys: (Position & { key: string })[];
  /** Slips that its parser has taken for something else. They count only if the settings turn out wrong. */
  findSlips?: () => Problem[];
  /** Falls back to the nearest enclosing key that the file has. */
  locate: (path: KeyPath, part?: 'key' | 'value') => Position;
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function valueAt(data: unknown, path: KeyPath): unknown {
  let value = data;
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    value = Reflect.get(value, key);
  }
  return value;
}

/** A list as it is, and any other value as a list of one. */
export function asList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [value];
}

export function textAt(data: unknown, ...path: KeyPath): string | undefined {
  const value = valueAt(data, path);
  return typeof value === 'string' ? value : undefined;
}

/** A list of texts, or one text. */
export function textsAt(data: unknown, ...path: KeyPath): string[] {
  return asList(valueAt(data, path)).filter((value) => typeof value === 'string');
}

/** A list of tables, or one table. */
export function tablesAt(data: unknown, ...path: KeyPath): Record<string, unknown>[] {
  return asList(valueAt(data, path)).filter(isMapping);
}

export function entriesAt(data: unknown, ...path: KeyPath): [string, unknown][] {
  const value = valueAt(data, path);
  return isMapping(value) ? Object.entries(value) : [];
}

export function subDocument(document: ConfigDocument, prefix: KeyPath): ConfigDocument {
  return {
    data: valueAt(document.data, prefix),
    repeatedKeys: document.repeatedKeys,
    locate: (path, part) => document.locate([...prefix, ...path], part),
  };
}

/** As in "tools[0].command". */
export function showPath(path: KeyPath): string {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return steps.join('').replace(/^\./, '');
}
