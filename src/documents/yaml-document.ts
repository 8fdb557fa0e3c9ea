import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type YAMLError } from 'yaml';
import { ConfigError, type Position, type Problem } from '../problems.js';
import { quote } from '../text.js';
import { type ConfigDocument, explainPaste, isMapping, type KeyPath } from './document.js';
import { withFlowsJoined } from './yaml-flows.js';

const MAX_VALUES = 200_000;
const MAX_CHARACTERS = 8 << 20;
const MAX_DEPTH = 32;
const MAX_SYNTAX_ERRORS = 20;

function quoteAdvice(word: string): string {
  return `YAML gives ${quote(word.charAt(0))} a meaning at the start of a value. Put it in quotes: ${quote(word)}`;
}

function explainSyntaxError(error: YAMLError, text: string): string {
  const [offset] = error.pos;
  const line = text.slice(text.lastIndexOf('\n', offset - 1) + 1).split('\n', 1)[0] ?? '';
  if (error.code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) {
    return 'this line is indented with a tab, which YAML does not allow. Use spaces.';
  }
  if (error.code === 'MULTIPLE_DOCS') return 'a second YAML document starts here. Remove the "---".';
  if (error.code === 'BAD_DQ_ESCAPE') return 'a backslash in double quotes is an escape. Use "/" or single quotes.';
  if (error.code === 'RESOURCE_EXHAUSTION') return 'this is nested too deeply.';
  if (error.code === 'BAD_ALIAS' && text[offset] === '*') return quoteAdvice('*');
  return `invalid YAML: ${error.message}`;
}

export function parseYaml(text: string, file: string): ConfigDocument {
  const lineCounter = new LineCounter();
  for (const { index } of `\n${text}`.matchAll(/\n/g)) lineCounter.addNewLine(index);
  const at = (offset = 0): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line: Math.max(line, 1), column: col };
  };
  const startOf = (node: unknown): Position => at(isNode(node) ? node.range?.[0] : 0);
  // PyEmpaq lets a later duplicate key win, and takes a comment right behind a quote, so neither is an error here.
  const document = parseDocument(withFlowsJoined(text), { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });

  const problems: Problem[] = document.errors
    .filter((error) => !(error.code === 'MISSING_CHAR' && text[error.pos[0]] === '#'))
    .slice(0, MAX_SYNTAX_ERRORS)
    .map((error) => ({ ...at(error.pos[0]), message: explainSyntaxError(error, text) }))
    .filter((problem, index, all) => problem.line !== all[index - 1]?.line);
  if (problems.length > 0) throw new ConfigError([explainPaste(text, file) ?? [], problems].flat());

  const repeated = new Map<unknown, Position & { key: string }>();
  const anchors = new Map<string, unknown>();
  const aliasTargets = new Map<unknown, unknown>();
  let values = 0;
  let characters = 0;

  function convert(node: unknown, depth: number, viaAlias: boolean): unknown {
    if (++values > MAX_VALUES || characters > MAX_CHARACTERS || depth > MAX_DEPTH) {
      const message = 'this is nested too deeply, or its aliases expand to too much data.';
      throw new ConfigError({ ...startOf(node), message });
    }
    if (isAlias(node)) {
      if (!viaAlias) aliasTargets.set(node, anchors.get(node.source));
      const target = aliasTargets.get(node);
      if (target) return convert(target, depth + 1, true);
      if (!viaAlias) problems.push({ ...startOf(node), message: quoteAdvice(`*${node.source}`) });
      return '';
    }
    if (!isNode(node)) return null;
    if (node.anchor && !viaAlias) anchors.set(node.anchor, node);
    if (node.tag?.startsWith('!') && !viaAlias) problems.push({ ...startOf(node), message: quoteAdvice(node.tag) });
    if (isSeq(node)) return node.items.map((item) => convert(item, depth + 1, viaAlias));
    if (isScalar(node)) {
      const source = node.source ?? '';
      characters += source.length;
      return node.type === 'PLAIN' && /^(null|Null|NULL)?$/.test(source) ? null : source;
    }
    const merged: [string, unknown][] = [];
    const own = new Map<string, unknown>();
    for (const pair of isMap(node) ? node.items : []) {
      const key = String(convert(pair.key, depth + 1, viaAlias));
      const value = convert(pair.value, depth + 1, viaAlias);
      if (key === '<<') {
        for (const source of [value].flat().filter(isMapping).reverse()) {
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

  const data = convert(document.contents, 0, false);
  if (problems.length > 0) throw new ConfigError(problems);

  function locate(path: KeyPath, part: 'key' | 'value' = 'value'): Position {
    let node: unknown = document.contents;
    let key: unknown = node;
    for (const step of path) {
      const parent = aliasTargets.get(node) ?? node;
      const pair = isMap(parent)
        ? parent.items.findLast((item) => isScalar(item.key) && item.key.source === step)
        : null;
      const item = isSeq(parent) ? parent.items[Number(step)] : undefined;
      if (!pair && !item) return startOf(key);
      [key, node] = pair ? [pair.key, pair.value] : [item, item];
    }
    return startOf(part === 'value' && isScalar(node) && node.source ? node : key);
  }

  return { data, repeatedKeys: [...repeated.values()], locate };
}
