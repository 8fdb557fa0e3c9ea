// A screen of its own for the tests of a group, and a user who presses keys on it.
import { once } from 'node:events';
import { afterAll, beforeAll } from '@jest/globals';
import { HAS_TK } from './extras.js';
import { needing, program } from './host.js';
import { output, run, start, type Started, until } from './processes.js';

export const needingDisplay = needing('Xvfb, xdotool and tkinter', program('Xvfb') && program('xdotool') && HAS_TK);

/** `env` has its DISPLAY once the group's tests begin. The windows are those of one title. */
export function displayFor(title: string) {
  const env = { DISPLAY: '', PYEMPAQ_GUI: undefined };
  let server: Started;
  beforeAll(async () => {
    server = start(['Xvfb', '-displayfd', '1', '-nolisten', 'tcp', '-noreset'], { seconds: 3600 });
    env.DISPLAY = `:${(await once(server.child.stdout, 'data'))[0].trim()}`;
  });
  afterAll(() => void server.child.kill());

  const search = ['xdotool', 'search', '--onlyvisible', '--name', `^${title}$`];
  const windows = async () => (await run(search, { env })).stdout.trim();

  /** In the window that opens next, which they must close. */
  async function press(...keys: string[]): Promise<void> {
    await until(windows, () => 'the window to open');
    const window = await windows();
    await output(['xdotool', 'windowfocus', '--sync', window, 'key', ...keys], { env });
    await until(async () => (await windows()) !== window);
  }
  return { env, search, windows, press };
}
