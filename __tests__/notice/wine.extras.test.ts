import { existsSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { folder, read } from '../support/files.js';
import { succeeded } from '../support/packs.js';
import { until } from '../support/processes.js';
import { pathOf, runProgram, runPython, windowTexts } from '../support/windows.js';
import { bootWine, needingWine, windowsPath, WINE, WINE_COMMAND } from '../support/wine.js';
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

  test('one key in the window of a menu entry updates, and starts the new version with their data', async () => {
    const settings = { desktop: { name: 'Noticed' } };
    const user = await userOfFirstVersion(WINE, settings, { 'main.py': SAVES_AND_REPORTS('1.0') });
    const env = { ...user.env, PYEMPAQ_GUI: undefined };
    async function open(meanwhile = async () => {}) {
      const [stub, report] = [path.join(user.base, '.shared/app/menu/app.exe'), path.join(folder(), 'report')];
      await runPython(
        'import os, sys; os.startfile(sys.argv[1], arguments=sys.argv[2])',
        [stub, report].map(windowsPath),
        { env },
      );
      await meanwhile();
      await until(() => existsSync(report) && read(report));
      return read(report);
    }
    await user.publish('2.0', {}, { 'main.py': SAVES_AND_REPORTS('2.0') });
    expect(await open()).toBe('1.0 x');
    await user.notice.hasFound('2.0');
    expect(await open(() => until(() => windowTexts('Noticed', 'enter')))).toBe('2.0 xx');
    await user.runWith(user.first.pyz, { PYEMPAQ_ACTION: 'uninstall' });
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
