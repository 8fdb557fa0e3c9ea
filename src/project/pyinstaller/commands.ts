// The `pyinstaller` commands in a shell script, a workflow or a Python script. None of them is run.
import { parseArgs } from 'node:util';
import { allBlocks, parseBlocks } from '../../formats/documents/python-blocks.js';
import { withInner } from '../../formats/documents/python-code.js';
import { UNKNOWN } from '../code/path-calls.js';
import { evaluatorFor } from '../code/path-mentions.js';
import type { Recipe } from './recipe.js';

const WITH_VALUE = { type: 'string', multiple: true } as const;
const OPTIONS = {
  name: { ...WITH_VALUE, short: 'n' },
  icon: { ...WITH_VALUE, short: 'i' },
  paths: { ...WITH_VALUE, short: 'p' },
  'add-data': WITH_VALUE,
  'add-binary': WITH_VALUE,
  'osx-bundle-identifier': WITH_VALUE,
  'runtime-hook': WITH_VALUE, // Its value would pass for the script.
  windowed: { type: 'boolean', short: 'w' },
} as const;
// Those whose name in a .spec file is more than another spelling.
const NAMES_IN_SPEC = new Map([
  ['exclude-module', 'excludes'],
  ['hidden-import', 'hiddenimports'],
  ['runtime-hook', 'runtime_hooks'],
  ['version-file', 'version'],
  ['osx-entitlements-file', 'entitlements_file'],
]);

const TELLING_OPTIONS = ['onefile', 'onedir', 'windowed', 'noconsole', 'add-data', 'F'];

const PROGRAM = /(^|[\\/])pyinstaller(\.exe)?$/i;
// In sh, cmd and PowerShell.
const CONTINUED_LINE = /[\\^`][ \t]*\n/g;
const COMMENT_LINE = /^\s*(#|::|rem\b|echo\b)/i;
const VARIABLE = /\$\{\{.*?\}\}|\$\{\w+\}|\$\(.*?\)|\$[\w:]+|%\w+%/g;
const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
const END_OF_COMMAND = /^(&&?|\|\|?|;|\d?>.*|#.*)$/;
const FROM_AND_INTO = /^(.+)[;:]([^;:]*)$/;

function recipeOf(args: string[]): Recipe[] {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, strict: false, allowPositionals: true });
  if (positionals.some((word) => word.endsWith('.spec'))) return [];
  const hasOptions = Object.keys(values).some((option) => TELLING_OPTIONS.includes(option));
  const script = positionals.find((word) => /\.pyw?$/.test(word)) ?? (hasOptions ? UNKNOWN : undefined);
  if (!script) return []; // It may only install PyInstaller.
  const textsOf = (option: string): string[] => [values[option]].flat().filter((value) => typeof value === 'string');
  const data = [...textsOf('add-data'), ...textsOf('add-binary')].map((text) => {
    const [, from = text, into = '.'] = FROM_AND_INTO.exec(text) ?? [];
    return { from, into };
  });
  const recipe: Recipe = {
    script,
    name: textsOf('name').find((name) => !name.includes(UNKNOWN)),
    icons: textsOf('icon'),
    hasConsole: !values.windowed && !values.noconsole,
    data,
    importRoots: textsOf('paths').flatMap((text) => text.split(/[;:]/)),
    bundleId: textsOf('osx-bundle-identifier')[0],
    others: Object.keys(values).map((option) => NAMES_IN_SPEC.get(option) ?? option.replaceAll('-', '_')),
  };
  return [recipe];
}

function recipesOnLine(line: string): Recipe[] {
  const quoted = line.replace(VARIABLE, UNKNOWN).match(WORD) ?? [];
  const words = quoted.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2').replaceAll('\\', '/'));
  const start = words.findLastIndex((word) => PROGRAM.test(word)) + 1;
  if (start === 0 || COMMENT_LINE.test(line)) return [];
  const end = words.findIndex((word, index) => index >= start && END_OF_COMMAND.test(word));
  return recipeOf(words.slice(start, end < 0 ? undefined : end));
}

export function recipesInShell(text: string): Recipe[] {
  return text.replace(CONTINUED_LINE, ' ').split('\n').flatMap(recipesOnLine);
}

/** From a list of arguments, as for `PyInstaller.__main__.run`, or from a command in a string. */
export function recipesInPython(file: string, source: string): Recipe[] {
  const blocks = parseBlocks(source);
  const textOf = evaluatorFor(file, blocks, {});
  const tokens = allBlocks(blocks).flatMap((block) => withInner(block.tokens).flat());
  return tokens.flatMap((token) => {
    if (token.kind === 'string' || token.kind === 'f-string')
      return recipesInShell(token.text.replace(/\{.*?\}/g, UNKNOWN));
    const words = token.text === '[' ? token.items.map(textOf) : [];
    const isCommand = words.some((word) => /^(--(onefile|onedir|windowed|noconsole|name|add-data)|-F$)/.test(word));
    return isCommand ? recipeOf(words) : [];
  });
}
