import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type YAMLError } from 'yaml';
import { ConfigError, type Position, type Problem } from '../../system/problems.js';
import type { ConfigDocument, KeyPath } from './document.js';
import { explainTomlInYaml, pasteProblems } from './slips.js';
import { dataOfNodes, quoteAdvice } from './yaml-data.js';
import { withFlowsJoined } from './yaml-flows.js';

const MAX_SYNTAX_ERRORS = 20;

function lineAround(text: string, offset: number): string {
  const start = text.lastIndexOf('\n', offset - 1) + 1;
  const end = text.indexOf('\n', start);
  return end < 0 ? text.slice(start) : text.slice(start, end);
}

function explainSyntaxError(error: YAMLError, text: string): string {
  const [offset] = error.pos;
  if (error.code === 'TAB_AS_INDENT' || /^ *\t/.test(lineAround(text, offset))) {
    return 'this line is indented with a tab, which YAML does not allow. Use spaces.';
  }
  if (error.code === 'MULTIPLE_DOCS') return 'a second YAML document starts here. Remove the "---".';
  if (error.code === 'BAD_DQ_ESCAPE') return 'a backslash in double quotes is an escape. Use "/" or single quotes.';
  if (error.code === 'RESOURCE_EXHAUSTION') return 'this is nested too deeply.';
  if (error.code === 'BAD_ALIAS' && text[offset] === '*') return quoteAdvice('*');
  return `invalid YAML: ${error.message}`;
}

/** PyEmpaq takes a comment right behind a quote, so that is no error here. */
function isCommentWithoutSpace({ code, pos: [offset] }: YAMLError, text: string): boolean {
  return code === 'MISSING_CHAR' && text[offset] === '#';
}

function lineCounterFor(text: string): LineCounter {
  const counter = new LineCounter();
  counter.addNewLine(0);
  for (const { index } of text.matchAll(/\n/g)) counter.addNewLine(index + 1);
  return counter;
}

/** One mistake tends to cause several errors on its line. */
function firstOfEachLine(problems: Problem[]): Problem[] {
  return problems.filter((problem, index) => problem.line !== problems[index - 1]?.line);
}

/** The key and the value that a step of a path leads to. An item of a list is its own key. */
function childAt(parent: unknown, step: PropertyKey): { key: unknown; value: unknown } | undefined {
  if (isMap(parent)) return parent.items.findLast(({ key }) => isScalar(key) && key.source === step);
  const item = isSeq(parent) ? parent.items[Number(step)] : undefined;
  return item ? { key: item, value: item } : undefined;
}

/** What stands in quotes, in brackets or in a block of text, such as a file for a smoke case, may be anything. */
function slipsIn(text: string, document: Document, at: (offset: number) => Position): Problem[] {
  const texts: [start: number, end: number][] = [];
  visit(document, {
    Scalar(_, { type, range }) {
      if (range && type !== 'PLAIN') texts.push([range[0], range[1]]);
    },
    Seq(_, { flow, range }) {
      if (range && flow) texts.push([range[0], range[1]]);
    },
  });
  const { file } = at(0);
  const slips = pasteProblems(text, file);
  for (const line of text.matchAll(/^.*[=[].*$/gm)) {
    const message = slips.length < MAX_SYNTAX_ERRORS ? explainTomlInYaml(line[0]) : undefined;
    if (message) slips.push({ ...at(line.index), message });
  }
  const lineOf = (offset: number): number => at(offset).line ?? 0;
  const isInText = ({ line = 0 }: Problem): boolean =>
    texts.some(([start, end]) => lineOf(start) < line && line <= lineOf(end - 1));
  return slips.filter((slip) => !isInText(slip));
}

export function parseYaml(text: string, file: string): ConfigDocument {
  const lineCounter = lineCounterFor(text);
  const at = (offset = 0): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line: Math.max(line, 1), column: col };
  };
  const startOf = (node: unknown): Position => at(isNode(node) ? node.range?.[0] : 0);
  // PyEmpaq lets a later duplicate key win, so that is no error here.
  const document = parseDocument(withFlowsJoined(text), { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });

  const findSlips = (): Problem[] => slipsIn(text, document, at);
  const errors = document.errors.filter((error) => !isCommentWithoutSpace(error, text)).slice(0, MAX_SYNTAX_ERRORS);
  if (errors.length > 0) {
    const problems = errors.map((error) => ({ ...at(error.pos[0]), message: explainSyntaxError(error, text) }));
    const slips = findSlips(); // The parser tends to blame the lines around one.
    throw new ConfigError(slips.length > 0 ? slips : firstOfEachLine(problems));
  }
  const { data, repeatedKeys, aliasTargets } = dataOfNodes(document.contents, startOf);

  function locate(path: KeyPath, part: 'key' | 'value' = 'value'): Position {
    let key: unknown = document.contents;
    let value: unknown = document.contents;
    for (const step of path) {
      const child = childAt(aliasTargets.get(value) ?? value, step);
      if (!child) return startOf(key);
      key = child.key;
      value = child.value;
    }
    // A list, a mapping or an empty value is shown by its key.
    const hasText = isScalar(value) && Boolean(value.source);
    return startOf(part === 'value' && hasText ? value : key);
  }

  return { data, repeatedKeys, findSlips, locate };
}
