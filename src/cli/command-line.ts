// From the words that were typed to a command, its target and its options.
import { parseArgs } from 'node:util';
import { closest, distance } from 'fastest-levenshtein';
import { messageOf, UserError } from '../problems.js';
import { isProject } from '../source/load.js';
import { statOf } from '../system/paths.js';
import { quote } from '../text.js';

const OPTIONS = {
  'output-dir': { type: 'string', short: 'o' },
  verbose: { type: 'boolean', short: 'v' },
  quiet: { type: 'boolean', short: 'q' },
  version: { type: 'boolean', short: 'V' },
  help: { type: 'boolean', short: 'h' },
  python: { type: 'string', multiple: true },
  cases: { type: 'string' },
  previous: { type: 'string' },
  'download-python': { type: 'boolean' },
  json: { type: 'boolean' },
  workflow: { type: 'boolean' },
} as const;

const OWN_OPTIONS = {
  pack: ['output-dir'],
  smoke: ['python', 'cases', 'previous', 'download-python', 'json'],
  inspect: ['json'],
  init: ['workflow'],
};

export type Command = keyof typeof OWN_OPTIONS;
export type Options = ReturnType<typeof parse>['values'];
export type CommandLine =
  | { command: 'version' }
  | { command: 'help'; topic: Command | undefined }
  | { command: Command; target: string; options: Options };

function isCommand(word: string | undefined): word is Command {
  return word !== undefined && Object.hasOwn(OWN_OPTIONS, word);
}

function usageError(message: string, command?: Command): UserError {
  return new UserError(`${message} See "pyempaq ${command ? `${command} ` : ''}--help".`);
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw usageError(`${messageOf(error).split(/\.\s/)[0]}.`, args.find(isCommand));
  }
}

function refuseMisspeltCommand(word: string): void {
  const nearest = closest(word, [...Object.keys(OWN_OPTIONS), 'help']);
  if (statOf(word) || distance(word, nearest) > 2) return;
  throw new UserError(`${word}: no such file, folder or command. Did you mean "pyempaq ${nearest}"?`);
}

function defaultTarget(command: Command): string {
  if (command === 'inspect') throw usageError('Name a .pyz file.', command);
  if (command === 'init' || isProject('.')) return '.';
  throw usageError(
    `Name a ${command === 'pack' ? 'SOURCE to pack' : '.pyz file'}, or run "pyempaq init" in a project.`,
  );
}

export function readCommandLine(args: string[]): CommandLine {
  const { values: options, positionals } = parse(args);
  // Alone, these two words still pack a folder or a file of that name.
  const isSourceNamedSo = /^(pack|help)$/.test(positionals.join(' ')) && statOf(positionals.join()) && !options.help;
  const words = isSourceNamedSo ? ['pack', ...positionals] : positionals;
  const [first] = words;
  if (options.help) return { command: 'help', topic: words.find(isCommand) };
  if (options.version) return { command: 'version' };
  if (first === 'help') {
    if (words[1] === undefined || isCommand(words[1])) return { command: 'help', topic: words[1] };
    throw usageError(`There is no command ${quote(words[1])}.`);
  }

  if (first !== undefined && !isCommand(first)) refuseMisspeltCommand(first);
  const command = isCommand(first) ? first : 'pack';
  const [target, extra] = words.slice(isCommand(first) ? 1 : 0);
  if (extra !== undefined) throw usageError(`Unexpected argument ${quote(extra)}.`, command);
  const allowed = ['verbose', 'quiet', ...OWN_OPTIONS[command]];
  const foreign = Object.keys(options).find((option) => !allowed.includes(option));
  if (foreign) throw usageError(`--${foreign} does not go with ${command === 'pack' ? 'packing' : command}.`, command);
  return { command, target: target ?? defaultTarget(command), options };
}
