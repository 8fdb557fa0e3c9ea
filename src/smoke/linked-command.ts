// Starts an installed command as another program would.
import path from 'node:path';
import { hasTarget } from '../config/project.js';
import type { SmokeCase } from '../config/smoke-schema.js';
import type { Metadata } from '../pyz/metadata.js';
import { namesIn } from '../system/paths.js';
import { hostSystem } from '../targets.js';
import type { Command, Outcome } from './run-pack.js';
import type { Sandbox } from './sandbox.js';

// A .cmd file can be started only through cmd, and no quoting keeps cmd from reading these.
const READ_BY_CMD = /["%\r\n]/;

function forCmd(word: string): string {
  return /^[\w=./:-]+$/.test(word) ? word : `"${word.replace(/\\+$/, '$&$&')}"`;
}

function commandOf(bin: string, name: string, args: string[]): Command {
  const file = path.join(bin, name);
  return hostSystem() === 'windows' ? [`${file}.cmd`, ...args].map(forCmd).join(' ') : [file, ...args];
}

/** The command that runs what the pack's file does, or any of them if the first argument picks one. */
function mainCommand({ name, package: info, systems }: Metadata): string {
  if (info?.commands.includes(info.command)) return info.command;
  return hasTarget(systems[hostSystem()].exec) ? name : (info?.commands[0] ?? name);
}

export function hasMainCommand({ bin }: Sandbox, metadata: Metadata): boolean {
  const file = mainCommand(metadata) + (hostSystem() === 'windows' ? '.cmd' : '');
  return namesIn(bin).includes(file);
}

/** False for a case such as the list of a pack's commands, which only the pack's file can run. */
export function suitsCommand({ args = [] }: SmokeCase, metadata: Metadata): boolean {
  if (hostSystem() === 'windows' && args.some((word) => READ_BY_CMD.test(word))) return false;
  return hasTarget(metadata.systems[hostSystem()].exec) || Boolean(metadata.package?.commands.includes(args[0] ?? ''));
}

/** A case that does not suit the command runs through the pack's file, since a later one may need what it writes. */
export function runLinkedCase(sandbox: Sandbox, metadata: Metadata, testCase: SmokeCase): Promise<Outcome> {
  if (!suitsCommand(testCase, metadata)) return sandbox.runCase(testCase);
  const words = testCase.args ?? [];
  const hasDefault = hasTarget(metadata.systems[hostSystem()].exec);
  const [name = '', ...args] = hasDefault ? [mainCommand(metadata), ...words] : words;
  const env = { PATH: `${sandbox.bin}${path.delimiter}${process.env.PATH}`, ...testCase.env };
  return sandbox.runCase({ ...testCase, env }, commandOf(sandbox.bin, name, args));
}

export function runLinkedAction(
  sandbox: Sandbox,
  metadata: Metadata,
  action: string,
  variables: NodeJS.ProcessEnv = {},
): Promise<Outcome> {
  return sandbox.runSetup(commandOf(sandbox.bin, mainCommand(metadata), [`--pyempaq-action=${action}`]), variables);
}
