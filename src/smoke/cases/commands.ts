// A package's commands that no case has started. Each is loaded once, and is not run.
import type { Metadata } from '../../pack/pyz/metadata.js';
import type { SmokeCase } from '../../project/settings/smoke-schema.js';
import { quote } from '../../system/text.js';
import { asProgramIn } from '../sandbox/installs.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { causeOf } from './causes.js';
import { hasDefaultCommand } from './default-cases.js';
import { checkEnding, type Trial } from './judge.js';

// The command sees its own name and no argument. The exit waits for no thread that the import has started.
const LOAD = `
import functools, importlib, os, sys
del sys.argv[0], sys.path[0]
module, _, attribute = sys.argv.pop().partition(":")
functools.reduce(getattr, filter(None, attribute.split(".")), importlib.import_module(module))
os._exit(0)
`;

function commandStartedBy({ command, args = [] }: SmokeCase, metadata: Metadata): string | undefined {
  if (command) return command;
  return hasDefaultCommand(metadata) ? metadata.package?.command : args[0];
}

export async function warnOfUnloadable(sandbox: Sandbox, metadata: Metadata, trials: Trial[]): Promise<string[]> {
  const scripts = metadata.package?.scripts ?? {};
  const started = trials.map(({ testCase }) => commandStartedBy(testCase, metadata));
  const tried = new Set(started.map((name = '') => scripts[name]));
  const warnings: string[] = [];
  for (const [name, target] of Object.entries(scripts)) {
    if (tried.has(target)) continue;
    tried.add(target);
    const { python, env } = asProgramIn(sandbox.base, metadata);
    const outcome = await sandbox.runCase({ name: `loading ${name}`, env }, [python, '-c', LOAD, name, target]);
    const [problem] = checkEnding(outcome, 0);
    if (problem === undefined) continue;
    warnings.push(
      `the command ${quote(name)} cannot be loaded: ${causeOf(outcome, problem)}. ` +
        'If it needs an extra, name that under "extras". A case with "command" makes this a failure.',
    );
  }
  return warnings;
}
