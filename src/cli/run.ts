import { toolVersion } from '../system/installation.js';
import { messageOf, UserError } from '../system/problems.js';
import { readCommandLine } from './command-line.js';
import { HELP, OVERVIEW } from './help.js';
import { initCommand } from './init.js';
import { inspectCommand } from './inspect.js';
import { packCommand } from './pack.js';
import { smokeCommand } from './smoke.js';
import { print, printError, terminalReporter } from './terminal.js';

const INTERNAL_ERROR = 3;
const COMMANDS = { pack: packCommand, smoke: smokeCommand, inspect: inspectCommand, init: initCommand };

async function dispatch(args: string[]): Promise<number> {
  const line = readCommandLine(args);
  if (line.command === 'version') {
    print(toolVersion());
    return 0;
  }
  if (line.command === 'help') {
    print(line.topic ? HELP[line.topic] : OVERVIEW);
    return 0;
  }
  return COMMANDS[line.command](line.target, line.options, terminalReporter(line.options));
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
    const detail = verbose ? (error as Error).stack : `${messageOf(error)} (-v shows where)`;
    printError(`internal error: ${detail}`);
    return INTERNAL_ERROR;
  }
}
