// From the words that were typed to a command, its target and its options.
import { parseArgs } from 'node:util';
import { closest, distance } from 'fastest-levenshtein';
import { isProject } from '../project/load.js';
import { statOf } from '../system/paths.js';
import { messageOf, UserError } from '../system/problems.js';
import { quote } from '../system/text.js';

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

// A word that is more edits than this away from every command is taken for a path.
const MAX_TYPOS = 2;
// What other tools call our commands.
const OTHER_WORDS = new Map(
  Object.entries({ build: 'pack', package: 'pack', test: 'smoke', run: 'smoke', show: 'inspect', new: 'init' }),
);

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
  const help = command ? `pyempaq ${command} --help` : 'pyempaq --help';
  return new UserError(`${message} See "${help}".`);
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    const [firstSentence] = messageOf(error).split(/\.\s/);
    throw usageError(`${firstSentence}.`, args.find(isCommand));
  }
}

function refuseMisspeltCommand(word: string): void {
  const meant = OTHER_WORDS.get(word);
  // PyInstaller and setuptools leave a folder named "build".
  const isSource = statOf(word) && (!statOf(word)?.isDirectory() || isProject(word));
  if (meant && !isSource) throw new UserError(`There is no command ${quote(word)}. Did you mean "pyempaq ${meant}"?`);
  const nearest = closest(word, [...Object.keys(OWN_OPTIONS), 'help']);
  if (statOf(word) || distance(word, nearest) > MAX_TYPOS) return;
  throw new UserError(`${word}: no such file, folder or command. Did you mean "pyempaq ${nearest}"?`);
}

function defaultTarget(command: Command): string {
  if (command === 'inspect') throw usageError('Name a .pyz file.', command);
  if (command === 'init' || isProject('.')) return '.';
  const wanted = command === 'pack' ? 'SOURCE to pack' : '.pyz file';
  throw usageError(`Name a ${wanted}, or run "pyempaq init" in a project.`);
}

/** Puts "pack" in front of words that name no command. */
function withCommand(positionals: string[]): [command: Command | 'help', ...operands: string[]] {
  const [first, ...rest] = positionals;
  if (first === undefined) return ['pack'];
  // Alone, these two words pack a folder or a file of that name, if there is one.
  const isSourceNamedSo = (first === 'pack' || first === 'help') && rest.length === 0 && statOf(first) !== undefined;
  if (isSourceNamedSo) return ['pack', first];
  if (first === 'help' || isCommand(first)) return [first, ...rest];
  refuseMisspeltCommand(first);
  return ['pack', ...positionals];
}

function refuseForeignOptions(command: Command, options: Options): void {
  const allowed = ['verbose', 'quiet', ...OWN_OPTIONS[command]];
  const foreign = Object.keys(options).find((option) => !allowed.includes(option));
  if (foreign) throw usageError(`--${foreign} does not go with ${command === 'pack' ? 'packing' : command}.`, command);
}

function helpOn(topic: string | undefined): CommandLine {
  if (topic === undefined || isCommand(topic)) return { command: 'help', topic };
  throw usageError(`There is no command ${quote(topic)}.`);
}

export function readCommandLine(args: string[]): CommandLine {
  const { values: options, positionals } = parse(args);
  if (options.help) return helpOn(positionals.find(isCommand));
  if (options.version) return { command: 'version' };
  const [command, operand, extra] = withCommand(positionals);
  if (command === 'help') return helpOn(operand);
  if (extra !== undefined) throw usageError(`Unexpected argument ${quote(extra)}.`, command);
  refuseForeignOptions(command, options);
  return { command, target: operand ?? defaultTarget(command), options };
}
