import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { displayFor, needingDisplay } from '../support/display.js';
import { folder, read } from '../support/files.js';
import { succeeded } from '../support/packs.js';
import { pathOf, runProgram } from '../support/windows.js';
import {
  bootWine,
  bootWineWith,
  needingWine,
  prefixOfItsOwn,
  windowsPath,
  WINE,
  WINE_COMMAND,
} from '../support/wine.js';
import { BUTTON } from './button.js';
import { hearsOnceAndUpdates, inTerminal, userOfFirstVersion } from './user.js';

const SAVES_AND_REPORTS = (version: string) => `import sys
with open("notes.txt", "a+") as notes:
    notes.write("x")
    notes.seek(0)
    text = notes.read()
open(sys.argv[1], "w").write("${version} " + text)`;

needingWine('under Wine', () => {
  beforeAll(bootWine);

  test('a user is told once in a console, updates, and finds their data', async () => {
    const user = await userOfFirstVersion(WINE);
    const env = { ...user.env, ...pathOf(user.bin) };
    await hearsOnceAndUpdates(
      user,
      async (line) => (await inTerminal([...WINE_COMMAND, 'cmd', '/c', line], env)).shown,
    );
  });

  needingDisplay('from the menu', () => {
    const display = displayFor('Notes');

    test('one click in the window updates, and starts the new version with their data', async () => {
      // The shared prefix has no display, and so takes no click.
      const env = { ...WINE.env, WINEPREFIX: prefixOfItsOwn('x11'), DISPLAY: display.env.DISPLAY };
      const stopWine = await bootWineWith(env);
      const tree = (version: string) => ({ 'main.py': SAVES_AND_REPORTS(version) });
      const user = await userOfFirstVersion({ ...WINE, env }, { desktop: { name: 'Notes' } }, tree('1.0'));
      async function open(meanwhile?: () => Promise<void>) {
        const [stub, report] = [path.join(user.base, '.shared/app/menu/app.exe'), path.join(folder(), 'report')];
        const running = runProgram(stub, [windowsPath(report)], { env: { ...user.env, ...display.env } });
        await meanwhile?.();
        return [(await running).code, read(report)];
      }
      try {
        await user.publish('2.0', {}, tree('2.0'));
        expect(await open()).toEqual([0, '1.0 x']);
        await user.notice.hasFound('2.0');
        expect(await open(display.clickLastButton)).toEqual([0, '2.0 xx']);
      } finally {
        await user.act(user.first.pyz, 'uninstall');
        stopWine();
      }
    });
  });

  test("the manual's lines update a running program", async () => {
    const user = await userOfFirstVersion(WINE, {}, { 'main.py': BUTTON });
    await user.publish('2.0', {}, { 'main.py': BUTTON });
    const app = () => runProgram(path.join(user.bin, 'app.exe'), [], { env: user.env });
    expect([await app(), await app()]).toEqual([
      succeeded('1.0 The new version starts next time.\n'),
      succeeded('2.0 False\n'),
    ]);
  });
});
