// From YAML's nodes to plain data, with aliases followed and merge keys applied.
import { type Alias, isAlias, isMap, isNode, isScalar, isSeq, type Scalar, type YAMLMap } from 'yaml';
import { ConfigError, type Position, type Problem } from '../../system/problems.js';
import { quote } from '../../system/text.js';
import { asList, type ConfigDocument, isMapping } from './document.js';

const MAX_VALUES = 200_000;
const MAX_CHARACTERS = 8 * 1024 * 1024;
const MAX_DEPTH = 32;
const MERGE_KEY = '<<';
const NULL_SPELLINGS = ['', 'null', 'Null', 'NULL'];

interface YamlData extends Pick<ConfigDocument, 'data' | 'repeatedKeys'> {
  /** The node that each alias stands for. */
  aliasTargets: Map<unknown, unknown>;
}

export function quoteAdvice(word: string): string {
  return `YAML gives ${quote(word.charAt(0))} a meaning at the start of a value. Put it in quotes: ${quote(word)}`;
}

export function dataOfNodes(root: unknown, startOf: (node: unknown) => Position): YamlData {
  const problems: Problem[] = [];
  const repeated = new Map<unknown, Position & { key: string }>();
  const anchors = new Map<string, unknown>();
  const aliasTargets = new Map<unknown, unknown>();
  let values = 0;
  let characters = 0;

  /** `viaAlias` says that the node has been met before, so its anchors and problems are noted already. */
  function convert(node: unknown, depth: number, viaAlias: boolean): unknown {
    values++;
    if (values > MAX_VALUES || characters > MAX_CHARACTERS || depth > MAX_DEPTH) {
      const message = 'this is nested too deeply, or its aliases expand to too much data.';
      throw new ConfigError({ ...startOf(node), message });
    }
    if (isAlias(node)) return convertAlias(node, depth, viaAlias);
    if (!isNode(node)) return null;
    if (node.anchor && !viaAlias) anchors.set(node.anchor, node);
    if (node.tag?.startsWith('!') && !viaAlias) problems.push({ ...startOf(node), message: quoteAdvice(node.tag) });
    if (isSeq(node)) return node.items.map((item) => convert(item, depth + 1, viaAlias));
    if (isScalar(node)) return convertScalar(node);
    return isMap(node) ? convertMapping(node, depth, viaAlias) : {};
  }

  function convertAlias(alias: Alias, depth: number, viaAlias: boolean): unknown {
    if (!viaAlias) aliasTargets.set(alias, anchors.get(alias.source));
    const target = aliasTargets.get(alias);
    if (target) return convert(target, depth + 1, true);
    if (!viaAlias) problems.push({ ...startOf(alias), message: quoteAdvice(`*${alias.source}`) });
    return '';
  }

  function convertScalar(scalar: Scalar): string | null {
    const text = scalar.source ?? '';
    characters += text.length;
    return scalar.type === 'PLAIN' && NULL_SPELLINGS.includes(text) ? null : text;
  }

  function convertMapping(mapping: YAMLMap, depth: number, viaAlias: boolean): unknown {
    const merged: [string, unknown][] = [];
    const own = new Map<string, unknown>();
    for (const pair of mapping.items) {
      const key = String(convert(pair.key, depth + 1, viaAlias));
      const value = convert(pair.value, depth + 1, viaAlias);
      if (key === MERGE_KEY) {
        // Of several merged mappings the first one wins, so it comes last here.
        for (const source of asList(value).filter(isMapping).reverse()) {
          for (const entry of Object.entries(source)) merged.push(entry);
        }
        continue;
      }
      if (own.has(key)) repeated.set(pair, { ...startOf(pair.key), key });
      own.set(key, value);
    }
    // A key with no value, such as a list whose items are all commented out, counts as absent.
    return Object.fromEntries([...merged, ...own].map(([key, value]) => [key, value ?? undefined]));
  }

  const data = convert(root, 0, false);
  if (problems.length > 0) throw new ConfigError(problems);
  return { data, repeatedKeys: [...repeated.values()], aliasTargets };
}
