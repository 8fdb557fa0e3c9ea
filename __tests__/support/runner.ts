// What GitHub's runner does around a step of the action.
import path from 'node:path';
import { parse } from 'yaml';
import { read, ROOT, writeTree } from './files.js';
import { closedPort } from './http.js';
import type { Env, Result } from './processes.js';

export const ACTION = parse(read(ROOT, 'action.yml'));

/** The commands that a runner would obey in a log. */
function obeyedCommands(log: string): string[] {
  const commands: string[] = [];
  let resumeAt: string | undefined;
  for (const line of log.split(/\r\n|\r|\n/)) {
    if (resumeAt) resumeAt = line === resumeAt ? undefined : resumeAt;
    else if (line.startsWith('::stop-commands::')) resumeAt = `::${line.slice('::stop-commands::'.length)}::`;
    else if (/^\s*::|##\[/.test(line)) commands.push(line.trim());
  }
  return commands;
}

/** `text` is what a step has written to GITHUB_OUTPUT. */
function outputsIn(text: string): Record<string, string> {
  const written = text.replaceAll('\r\n', '\n').matchAll(/^(.*)<<(.*)\n([^]*?)\n\2$/gm);
  return Object.fromEntries([...written].map(([, name, , value]) => [name, value]));
}

/** action.yml's defaults and the inputs, as variables. `temp` is the runner's temporary folder. */
export async function variablesOfStep(inputs: Record<string, string>, workspace: string, temp: string): Promise<Env> {
  const unknown = Object.keys(inputs).find((name) => !(name in ACTION.inputs));
  if (unknown) throw new Error(`action.yml has no input "${unknown}"`);
  writeTree(temp, { output: '', summary: '' });
  const variables = Object.entries<{ default?: string }>(ACTION.inputs).map(([name, input]) => [
    `INPUT_${name.toUpperCase()}`,
    inputs[name] ?? input.default?.replace('${{ github.token }}', 'secret-token') ?? '',
  ]);
  return {
    ...Object.fromEntries(variables),
    GITHUB_WORKSPACE: workspace,
    GITHUB_OUTPUT: path.join(temp, 'output'),
    GITHUB_STEP_SUMMARY: path.join(temp, 'summary'),
    GITHUB_SERVER_URL: 'http://github.localhost',
    GITHUB_REPOSITORY: 'octo/app',
    GITHUB_RUN_ID: '7',
    GITHUB_RUN_ATTEMPT: '1',
    RUNNER_TEMP: temp,
    // Without these two, the release and the smoke test would ask GitHub itself.
    GITHUB_API_URL: await closedPort(),
    PYEMPAQ_RELEASE_MIRROR: await closedPort(),
  };
}

export function outcomeOfStep(result: Result, temp: string) {
  const outputs = outputsIn(read(temp, 'output'));
  const undeclared = Object.keys(outputs).find((name) => !(name in ACTION.outputs));
  if (undeclared) throw new Error(`action.yml has no output "${undeclared}"`);
  const commands = obeyedCommands(result.stdout);
  const errors = commands.filter((command) => command.startsWith('::error'));
  return { ...result, outputs, commands, errors, summary: read(temp, 'summary') };
}
