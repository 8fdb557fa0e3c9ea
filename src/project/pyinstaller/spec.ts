// A .spec file, read as text. It is never run.
import { allBlocks, parseBlocks } from '../../formats/documents/python-blocks.js';
import { isName, keywordOf, type Token, withInner } from '../../formats/documents/python-code.js';
import { ROOT, UNKNOWN } from '../code/path-calls.js';
import { evaluatorFor } from '../code/path-mentions.js';
import type { Recipe } from './recipe.js';

const CALLS = ['Analysis', 'EXE', 'COLLECT', 'BUNDLE'];
const CONSTANTS = { True: 'True', False: 'False', None: 'None' };

type Arguments = Token[][];

function callsOf(name: string, lists: Token[][]): Arguments[] {
  return lists.flatMap((list) => list.filter((_, index) => isName(list[index - 1], name)).map(({ items }) => items));
}

/** The items of a list that is written out. Any other expression is a list of one. */
function itemsOf(tokens: Token[] = []): Token[][] {
  const [first] = tokens;
  const items = first?.kind === 'brackets' && tokens.length === 1 ? first.items : [tokens];
  return items.filter((item) => item.length > 0);
}

/** Wherever they stand, since lists of them are put together in many ways. */
function dataIn(lists: Token[][], textOf: (tokens: Token[]) => string): Recipe['data'] {
  const tuples = lists.flatMap((list) =>
    list.filter(({ kind, text }, index) => kind === 'brackets' && text === '(' && list[index - 1]?.kind !== 'name'),
  );
  const data: Recipe['data'] = [];
  for (const tuple of tuples) {
    const [first = '', second, kind] = itemsOf([tuple]).map(textOf);
    if (second === undefined) continue;
    // An entry of PyInstaller's own tables has the new name first.
    const isOfTable = kind === 'DATA' || kind === 'BINARY';
    data.push(isOfTable ? { from: second, into: `${first}/..` } : { from: first, into: second });
  }
  for (const [folder = [], prefix] of callsOf('Tree', lists)) {
    data.push({ from: textOf(folder), into: prefix ? textOf(prefix) : '.' });
  }
  return data;
}

/** `file` is its name from the project's root. Undefined for another kind of .spec file, such as RPM's. */
export function recipeInSpec(file: string, source: string): Recipe | undefined {
  const blocks = parseBlocks(source);
  const lists = allBlocks(blocks).flatMap(({ tokens }) => withInner(tokens));
  const [analysis] = callsOf('Analysis', lists);
  if (!analysis) return undefined;
  const textOf = evaluatorFor(file, blocks, { ...CONSTANTS, SPEC: `${ROOT}/${file}`, SPECPATH: `${ROOT}/${file}/..` });

  const given = new Map<string, Token[][]>();
  for (const argument of CALLS.flatMap((name) => callsOf(name, lists).flat())) {
    const keyword = keywordOf(argument);
    if (keyword) given.set(keyword, [...(given.get(keyword) ?? []), ...itemsOf(argument.slice(2))]);
  }
  const textsOf = (keyword: string): string[] => (given.get(keyword) ?? []).map(textOf);
  const isKnown = (text: string): boolean => !text.includes(UNKNOWN) && text !== 'None';
  const isSet = (keyword: string): boolean => textsOf(keyword).some((text) => text !== 'None' && text !== 'False');
  const [script = []] = given.get('scripts') ?? itemsOf(analysis[0]);
  const hasSplash = callsOf('Splash', lists).length > 0;
  return {
    script: textOf(script),
    name: textsOf('name').find(isKnown),
    icons: textsOf('icon').filter(isKnown),
    hasConsole: textsOf('console')[0] !== 'False',
    data: dataIn(lists, textOf),
    importRoots: textsOf('pathex'),
    bundleId: textsOf('bundle_identifier').find(isKnown),
    others: [...[...given.keys()].filter(isSet), ...(hasSplash ? ['splash'] : [])],
  };
}
