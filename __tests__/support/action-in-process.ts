// The action's source, run in the test's own process and without its waits.
import { context } from '@actions/github';
import { jest } from '@jest/globals';
import { folder } from './files.js';
import { asIfProcess } from './in-process.js';
import type { Env } from './processes.js';
import { outcomeOfStep, variablesOfStep } from './runner.js';

jest.unstable_mockModule('node:timers/promises', () => ({ setTimeout: async () => undefined }));

// The toolkit remembers the summary's file, so all steps have the same.
const TEMP = folder();
/** The artifact client waits this long before a retry of its own. Time limits stay as they are. */
const WAITS_OF_CLIENT = [5000, 8000];

function skipWaitsOfClient(): void {
  const { setTimeout } = globalThis;
  const hurried = (work: () => void, milliseconds = 0, ...args: []) =>
    setTimeout(work, WAITS_OF_CLIENT.includes(milliseconds) ? 0 : milliseconds, ...args);
  jest.spyOn(globalThis, 'setTimeout').mockImplementation(hurried as typeof setTimeout);
}

export async function runActionHere(inputs: Record<string, string>, workspace = folder(), env: Env = {}) {
  // Only now, so that a test may have put a stand-in for a module in place.
  const { run } = await import('../../src/action/run.js');
  async function step(): Promise<number> {
    skipWaitsOfClient();
    // The toolkit reads the event once, as it is loaded.
    Object.assign(context, Reflect.construct(context.constructor, []));
    await run();
    const code = Number(process.exitCode ?? 0);
    process.exitCode = undefined;
    return code;
  }
  const variables = { ...(await variablesOfStep(inputs, workspace, TEMP)), ...env };
  return outcomeOfStep(await asIfProcess(step, workspace, variables), TEMP);
}
