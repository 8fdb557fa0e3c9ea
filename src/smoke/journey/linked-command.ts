// Starts an installed command as another program would.
import path from 'node:path';
import type { Metadata } from '../../pack/pyz/metadata.js';
import type { SmokeCase } from '../../project/settings/smoke-schema.js';
import { namesIn, statOf } from '../../system/paths.js';
import { hostSystem } from '../../system/targets.js';
import { hasDefaultCommand } from '../cases/default-cases.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { Command, Outcome } from '../watch/run-pack.js';

// A previous release may link only a .cmd file. That needs cmd, and no quoting keeps cmd from reading these.
const READ_BY_CMD = /["%\r\n]/;

function forCmd(word: string): string {
  if (/^[\w=./:-]+$/.test(word)) return word;
  // A backslash would escape the closing quote, unless it is doubled.
  const escaped = word.replace(/\\+$/, (backslashes) => backslashes.repeat(2));
  return `"${escaped}"`;
}

function fileOf(bin: string, name: string): string {
  const file = path.join(bin, name);
  if (hostSystem() !== 'windows') return file;
  return statOf(`${file}.exe`) ? `${file}.exe` : `${file}.cmd`;
}

function needsCmd(file: string): boolean {
  return hostSystem() === 'windows' && file.endsWith('.cmd');
}

function commandOf(file: string, args: string[]): Command {
  return needsCmd(file) ? [file, ...args].map(forCmd).join(' ') : [file, ...args];
}

/** The command that runs what the pack's file does, or any of them if the first argument picks one. */
function mainCommand(metadata: Metadata): string {
  const { name, package: info } = metadata;
  if (info?.commands.includes(info.command)) return info.command;
  if (hasDefaultCommand(metadata)) return name;
  return info?.commands[0] ?? name;
}

export function hasMainCommand({ bin }: Sandbox, metadata: Metadata): boolean {
  const file = fileOf(bin, mainCommand(metadata));
  return namesIn(bin).includes(path.basename(file));
}

/** False for a case such as the list of a pack's commands, which only the pack's file can run. */
export function suitsCommand({ command, args = [] }: SmokeCase, metadata: Metadata): boolean {
  if (command || hasDefaultCommand(metadata)) return true;
  const commands = metadata.package?.commands ?? [];
  return commands.includes(args[0] ?? '');
}

/** A case that does not suit the command runs through the pack's file, since a later one may need what it writes. */
export function runLinkedCase(sandbox: Sandbox, metadata: Metadata, testCase: SmokeCase): Promise<Outcome> {
  if (!suitsCommand(testCase, metadata)) return sandbox.runCase(testCase);
  const words = testCase.args ?? [];
  const named = testCase.command ?? (hasDefaultCommand(metadata) ? mainCommand(metadata) : undefined);
  const [name = '', ...args] = named ? [named, ...words] : words;
  const file = fileOf(sandbox.bin, name);
  if (needsCmd(file) && args.some((word) => READ_BY_CMD.test(word))) return sandbox.runCase(testCase);
  const env = { PATH: `${sandbox.bin}${path.delimiter}${process.env.PATH}`, ...testCase.env };
  return sandbox.runCase({ ...testCase, env }, commandOf(file, args));
}

export function runLinkedAction(
  sandbox: Sandbox,
  metadata: Metadata,
  action: string,
  variables: NodeJS.ProcessEnv = {},
): Promise<Outcome> {
  const file = fileOf(sandbox.bin, mainCommand(metadata));
  return sandbox.runSetup(commandOf(file, [`--pyempaq-action=${action}`]), variables);
}
