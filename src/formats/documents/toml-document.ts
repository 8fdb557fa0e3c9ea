import { parse } from 'smol-toml';
import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import { displayPath, statOf } from '../../system/paths.js';
import { ConfigError, messageOf, type Position } from '../../system/problems.js';
import type { ConfigDocument, KeyPath } from './document.js';
import { readConfigText } from './read-text.js';
import { explainYamlInToml, pasteProblems } from './slips.js';

const MAX_DEPTH = 64;

type Container = Record<string | number, unknown>;

/** It has no prototype, so a key such as "__proto__" is like any other. */
function newTable(): Container {
  return Object.create(null) as Container;
}

function containerFor(key: string | number): unknown {
  return typeof key === 'number' ? [] : newTable();
}

/** `margin`: the columns that a script's comment marks take up before each line. */
export function parseToml(text: string, file: string, margin = 0): ConfigDocument {
  const at = ({ line, column }: { line: number; column: number }): Position => ({
    file,
    line,
    column: column + 1 + margin,
  });
  const data = newTable();
  const places = new Map<string, { key: Position; value: Position }>();

  /** Also makes the tables and lists that lead to `path`, and notes where each was first named. */
  function put(path: (string | number)[], value: unknown, key: AST.TOMLNode, node: AST.TOMLNode): void {
    if (path.length > MAX_DEPTH) throw new RangeError();
    let parent = data;
    for (const [index, step] of path.entries()) {
      const next = path[index + 1];
      const id = JSON.stringify(path.slice(0, index + 1));
      if (!places.has(id)) places.set(id, { key: at(key.loc.start), value: at(node.loc.start) });
      parent[step] ??= next === undefined ? value : containerFor(next);
      parent = parent[step] as Container;
    }
  }

  function addValue(path: (string | number)[], node: AST.TOMLContentNode, key: AST.TOMLNode): void {
    if (node.type === 'TOMLValue') {
      const asText = node.kind === 'string' ? node.value : text.slice(...node.range);
      put(path, asText, key, node);
    } else if (node.type === 'TOMLArray') {
      put(path, [], key, node);
      node.elements.forEach((element, index) => addValue([...path, index], element, element));
    } else {
      put(path, newTable(), key, node);
      for (const pair of node.body) addPair(path, pair);
    }
  }

  function addPair(prefix: (string | number)[], { key, value }: AST.TOMLKeyValue): void {
    const names = key.keys.map((part) => (part.type === 'TOMLBare' ? part.name : part.value));
    addValue([...prefix, ...names], value, key);
  }

  try {
    const [topLevel] = parseTOML(text, { tomlVersion: '1.1' }).body;
    for (const node of topLevel.body) {
      if (node.type === 'TOMLKeyValue') {
        addPair([], node);
      } else {
        put(node.resolvedKey, newTable(), node.key, node.key);
        for (const pair of node.body) addPair(node.resolvedKey, pair);
      }
    }
  } catch (error) {
    const place = error instanceof ParseError ? at({ line: error.lineNumber, column: error.column }) : { file };
    const reason =
      error instanceof RangeError
        ? `this is nested too deeply: at most ${MAX_DEPTH} levels are read`
        : messageOf(error);
    const slip =
      error instanceof ParseError ? explainYamlInToml(text.split('\n').slice(error.lineNumber - 1)) : undefined;
    throw new ConfigError([...pasteProblems(text, file), { ...place, message: slip ?? `invalid TOML: ${reason}.` }]);
  }

  function locate(path: KeyPath, part: 'key' | 'value' = 'value'): Position {
    if (path.length === 0) return at({ line: 1, column: 0 });
    return places.get(JSON.stringify(path))?.[part] ?? locate(path.slice(0, -1), 'key');
  }

  return { data, repeatedKeys: [], locate };
}

/** Lock files run to megabytes, and need no positions, so they get the faster of our two parsers. */
export function parseLargeToml(text: string): unknown {
  return parse(text);
}

/** Empty if there is no such file. */
export function readToml(file: string): ConfigDocument {
  const text = statOf(file)?.isFile() ? readConfigText(file) : '';
  return parseToml(text, displayPath(file));
}
