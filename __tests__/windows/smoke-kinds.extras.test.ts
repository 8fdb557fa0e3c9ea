// The smoke test's own code for Windows: its look at the screen and at ports, and its console.
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import type { SmokeResult } from '../../src/smoke/results.js';
import { packScript } from '../support/packs.js';
import { httpServer, TK_WINDOW } from '../support/smoke.js';
import { bootWine, needingWine, WINDOWS_PYTHON, windowsCli, windowsPath } from '../support/wine.js';

// This Python looks for Tcl on the current drive, and the cases run on another one.
const TCL_LIBRARY = windowsPath(path.join(WINDOWS_PYTHON || '', '../Library/lib/tcl8.6'));

async function smoke(script: string, settings: object = {}): Promise<SmokeResult> {
  const pyz = windowsPath(await packScript(script, settings));
  const { log } = await windowsCli(
    ['smoke', pyz, '-q', '--json', '--python', windowsPath(WINDOWS_PYTHON as string)],
    { TCL_LIBRARY },
    280,
  );
  return JSON.parse(log).results[0];
}

needingWine('under Wine', () => {
  beforeAll(bootWine);

  test.concurrent.each([
    ['a window', `${TK_WINDOW}\nroot.mainloop()`, {}, 'passed', 'with a window'],
    // The window of the test above is up meanwhile, and is not this program's.
    ['no window', 'import time\ntime.sleep(999)', { desktop: {} }, 'passed', 'no window was seen.'],
    ['a port', httpServer(200), {}, 'passed', 'answered / with status 200'],
    [
      'an error for a title',
      `${TK_WINDOW}\nroot.title("Fatal error")\nroot.mainloop()`,
      {},
      'started-only',
      'Fatal error',
    ],
    ['a prompt', 'input("Folder: ")', {}, 'started-only', 'at a prompt'],
    ['a console', 'import msvcrt, os\nos.get_terminal_size()\nmsvcrt.getwch()', {}, 'started-only', 'on a terminal'],
  ])('a program with %s', async (_, script, settings, status, note) => {
    const result = await smoke(script, settings);
    expect([result.status, result.checks[1]?.note]).toEqual([status, expect.stringContaining(note)]);
  });

  test.concurrent('a program that only ever fails is not taken for one that waits', async () => {
    expect(await smoke('exit(3)')).toMatchObject({ status: 'failed' });
  });

  test.concurrent('a thread that dies is red, though it prints nothing', async () => {
    const script = 'import threading\nthreading.excepthook = id\nthreading.Thread(target=lambda: 1 / 0).start()';
    expect((await smoke(script)).checks[1]).toMatchObject({ cause: 'ZeroDivisionError: division by zero' });
  });

  test.concurrent('a case types into a console', async () => {
    const script = 'import sys\nprint("Hello,", input("Name: "), sys.stdin.isatty())\nsys.exit(3)';
    const cases = [{ terminal: true, stdin: 'José\n', 'exit-code': 3, stdout: 'Hello, José True' }];
    expect((await smoke(script, { smoke: cases })).checks.flatMap(({ problems }) => problems)).toEqual([]);
  });
});
