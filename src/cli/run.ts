import { parseArgs } from 'node:util';
import { messageOf, UserError } from '../problems.js';
import { toolVersion } from '../system/installation.js';
import { HELP } from './help.js';
import { initCommand } from './init.js';
import { inspectCommand } from './inspect.js';
import { packCommand } from './pack.js';
import { smokeCommand } from './smoke.js';
import { print, printError, terminalReporter } from './terminal.js';

const INTERNAL_ERROR = 3;

const OPTIONS = {
  'output-dir': { type: 'string', short: 'o' },
  verbose: { type: 'boolean', short: 'v' },
  quiet: { type: 'boolean', short: 'q' },
  version: { type: 'boolean', short: 'V' },
  help: { type: 'boolean', short: 'h' },
  python: { type: 'string', multiple: true },
  cases: { type: 'string' },
  json: { type: 'boolean' },
} as const;

const OWN_OPTIONS = new Map([
  ['pack', ['output-dir']],
  ['smoke', ['python', 'cases', 'json']],
  ['inspect', ['json']],
  ['init', []],
]);

function usageError(message: string): UserError {
  return new UserError(`${message} See "pyempaq --help".`);
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw usageError(`${messageOf(error).split(/\.\s/)[0]}.`);
  }
}

async function dispatch(args: string[]): Promise<number> {
  const { values, positionals } = parse(args);
  if (values.help || values.version) {
    print(values.help ? HELP.trimEnd() : toolVersion());
    return 0;
  }
  const [first = ''] = positionals;
  const command = first !== 'pack' && OWN_OPTIONS.has(first) ? first : 'pack';
  const [target = command === 'init' ? '.' : undefined, extra] = positionals.slice(command === 'pack' ? 0 : 1);
  if (target === undefined) throw usageError(command === 'pack' ? 'Name a SOURCE to pack.' : 'Name a .pyz file.');
  if (extra !== undefined) throw usageError(`Unexpected argument "${extra}".`);
  const allowed = ['verbose', 'quiet', ...(OWN_OPTIONS.get(command) ?? [])];
  const foreign = Object.keys(values).find((option) => !allowed.includes(option));
  if (foreign) throw usageError(`--${foreign} does not go with ${command === 'pack' ? 'packing' : command}.`);

  const reporter = terminalReporter(values);
  if (command === 'smoke') return smokeCommand(target, values, reporter);
  if (command === 'inspect') return inspectCommand(target, values.json);
  if (command === 'init') return initCommand(target, reporter);
  return packCommand(target, values['output-dir'] ?? '.', reporter, values.quiet);
}

export async function run(args: string[]): Promise<number> {
  try {
    return await dispatch(args);
  } catch (error) {
    if (error instanceof UserError) {
      printError(error.message);
      return error.exitCode;
    }
    const verbose = args.includes('-v') || args.includes('--verbose');
    printError(`internal error: ${verbose ? (error as Error).stack : `${messageOf(error)} (-v shows where)`}`);
    return INTERNAL_ERROR;
  }
}
