// A screen of its own for the tests of a group, and a user who answers its windows.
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

  /** `deed` gives xdotool's words for the window that opens next, and must close that. */
  async function answer(deed: (window: string) => Promise<string[]>): Promise<void> {
    await until(windows, () => 'the window to open');
    const window = await windows();
    await output(['xdotool', ...(await deed(window))], { env });
    await until(async () => (await windows()) !== window);
  }

  const press = (...keys: string[]) => answer(async (window) => ['windowfocus', '--sync', window, 'key', ...keys]);

  /** The one in the lower right corner. */
  const clickLastButton = () =>
    answer(async (window) => {
      const geometry = await output(['xdotool', 'getwindowgeometry', window], { env });
      const [, width, height] = (/(\d+)x(\d+)/.exec(geometry) ?? []).map(Number);
      return ['mousemove', '--sync', '--window', window, `${width - 40}`, `${height - 28}`, 'click', '1'];
    });
  return { env, search, windows, press, clickLastButton };
}
