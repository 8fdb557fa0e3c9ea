import path from 'node:path';
import { parse } from 'yaml';
import { folder, read, ROOT } from './files.js';
import { NODE_24 } from './host.js';
import { closedPort } from './http.js';
import { type Env, run } from './processes.js';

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
export function outputsIn(text: string): Record<string, string> {
  const written = text.replaceAll('\r\n', '\n').matchAll(/^(.*)<<(.*)\n([^]*?)\n\2$/gm);
  return Object.fromEntries([...written].map(([, name, , value]) => [name, value]));
}

/** Starts the built bundle as a runner does: action.yml's entry point and defaults, inputs as variables. */
export async function runAction(
  inputs: Record<string, string>,
  workspace = folder(),
  env: Env = {},
  prefix: string[] = [],
) {
  const unknown = Object.keys(inputs).find((name) => !(name in ACTION.inputs));
  if (unknown) throw new Error(`action.yml has no input "${unknown}"`);
  const temp = folder({ output: '', summary: '' });
  const variables = Object.entries<{ default?: string }>(ACTION.inputs).map(([name, input]) => [
    `INPUT_${name.toUpperCase()}`,
    inputs[name] ?? input.default?.replace('${{ github.token }}', 'secret-token') ?? '',
  ]);
  const result = await run([...prefix, NODE_24 ?? process.execPath, path.join(ROOT, ACTION.runs.main)], {
    cwd: workspace,
    env: {
      ...Object.fromEntries(variables),
      GITHUB_WORKSPACE: workspace,
      GITHUB_OUTPUT: path.join(temp, 'output'),
      GITHUB_STEP_SUMMARY: path.join(temp, 'summary'),
      GITHUB_SERVER_URL: 'http://github.localhost',
      GITHUB_REPOSITORY: 'octo/app',
      GITHUB_RUN_ID: '7',
      GITHUB_RUN_ATTEMPT: '1',
      RUNNER_TEMP: temp,
      PYEMPAQ_RELEASE_MIRROR: await closedPort(), // The smoke command would ask github.com for the previous release.
      ...env,
    },
  });
  const outputs = outputsIn(read(temp, 'output'));
  const undeclared = Object.keys(outputs).find((name) => !(name in ACTION.outputs));
  if (undeclared) throw new Error(`action.yml has no output "${undeclared}"`);
  const commands = obeyedCommands(result.stdout);
  const errors = commands.filter((command) => command.startsWith('::error'));
  return { ...result, outputs, commands, errors, summary: read(temp, 'summary') };
}
