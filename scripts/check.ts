// `npm run check`: types, lint and the tests that start no process. With --no-tests, types and lint alone.
import { exec, execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { findPython } from '../src/python-tools/find-python.js';

const TOOLS = path.resolve('.cache/tools');
const TOOL_COMMANDS = path.join(TOOLS, process.platform === 'win32' ? 'Scripts' : 'bin');

// In each list the slowest comes first, so that no core is left with it at the end.
const TESTS = ['npm run --silent test:unit -- --runInBand', 'python -B -m unittest discover -s __tests__/python'];
const LINTERS = [
  'eslint .',
  'prettier --check --log-level warn src scripts __tests__ "*.js" ".*.js"',
  'tsc --noEmit',
  'mypy --platform linux && mypy --platform darwin && mypy --platform win32 && mypy scripts',
  'depcruise src',
  'lint-imports --no-cache',
  'ruff check --no-cache .',
  'ruff format --no-cache --check .',
];

async function installLinters(): Promise<void> {
  if (!existsSync(TOOL_COMMANDS)) execFileSync((await findPython()).executable, ['-m', 'venv', TOOLS]);
  const install = ['-m', 'pip', '-qq', 'install', '-r', '.ci/linters.txt'];
  execFileSync(path.join(TOOL_COMMANDS, 'python'), install, { stdio: 'inherit' });
}

/** Shows what the command has printed only if it fails. */
function runCheck(command: string): Promise<void> {
  const PATH = [TOOL_COMMANDS, process.env.PATH].join(path.delimiter);
  const env = { ...process.env, PATH, PYTHONPATH: 'python-runtime' };
  return new Promise((resolve) => {
    exec(command, { env, maxBuffer: Infinity }, (error, stdout, stderr) => {
      console.log(error ? `FAILED  ${command}\n${stdout}${stderr}` : `passed  ${command}`);
      if (error) process.exitCode = 1;
      resolve();
    });
  });
}

const { values } = parseArgs({ options: { 'no-tests': { type: 'boolean' } } });
const waiting = values['no-tests'] ? [...LINTERS] : [...TESTS, ...LINTERS];

async function runWaitingChecks(): Promise<void> {
  for (let command = waiting.shift(); command; command = waiting.shift()) await runCheck(command);
}

await installLinters();
await Promise.all(Array.from({ length: os.availableParallelism() }, runWaitingChecks));
