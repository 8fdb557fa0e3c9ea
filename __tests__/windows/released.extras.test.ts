// Packs of format 2 from before the stubs link only a .cmd file, and take an .exe beside it for another program's.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, list, listAll, read } from '../support/files.js';
import { serveFolder } from '../support/http.js';
import { succeeded } from '../support/packs.js';
import { until } from '../support/processes.js';
import { servePublished } from '../support/releases.js';
import { onWindows, ownPath, pathOf, runLine, runProgram, windowsUser } from '../support/windows.js';

const RELEASED = path.join(import.meta.dirname, '../released/published/app.pyz');
const TODAYS_FILES = ['app.cmd', 'app.exe', 'app.pyempaq'];

/** A user who has linked the released pack, written "a" with it, and updated to today's through its command. */
async function updatedUser() {
  const { out, pyz } = await (await servePublished()).publish('2.0');
  // The released pack's address is a closed port on loopback, so a proxy stands in for its server.
  const proxy = await serveFolder(() => out);
  const bin = folder();
  const user = windowsUser({ http_proxy: proxy.url, PYEMPAQ_BIN_DIR: ownPath(bin), ...pathOf(bin) });
  const type = (line: string) => runLine(line, { env: user.env });
  await user.act(RELEASED, 'link');
  expect([await type('app a'), list(bin)]).toEqual([succeeded('1.0 a a\n'), ['app.cmd']]);
  expect(await type('app --pyempaq-action=update')).toEqual(succeeded('You now have app 2.0.\n'));
  return { ...user, bin, type, pyz };
}

onWindows('a command that a released pack has linked', () => {
  test.each(['app.exe', 'app.cmd'])('becomes an .exe, and goes back, forth and away through %s', async (name) => {
    const { bin, type, base } = await updatedUser();
    expect([list(bin), await type(`${name} b`)]).toEqual([TODAYS_FILES, succeeded('2.0 ab ab\n')]);
    expect(await type(`${name} --pyempaq-action=rollback`)).toEqual(succeeded('You now have app 1.0.\n'));
    expect([list(bin), await type('app')]).toEqual([['app.cmd'], succeeded('1.0 a ab\n')]);
    expect([(await type('app --pyempaq-action=update')).code, list(bin)]).toEqual([0, TODAYS_FILES]);
    expect(await type(`${name} --pyempaq-action=uninstall`)).toMatchObject({
      stdout: expect.stringContaining('Removed its commands'),
    });
    await until(() => list(bin).length === 0);
    expect(read(base, '.data/app/data.txt')).toBe('ab');
  });

  test('stays an .exe if the rollback fails', async () => {
    const { bin, type, base, installs } = await updatedUser();
    const stored = listAll(base).filter((name) => name.endsWith('.pyz'));
    const old = stored.find((name) => readFileSync(path.join(base, name)).equals(readFileSync(RELEASED))) as string;
    const bytes = readFileSync(RELEASED);
    bytes[bytes.indexOf('orig.zip') + 60] ^= 1;
    writeFileSync(path.join(base, old), bytes);
    for (const install of installs()) writeFileSync(path.join(install, 'launch'), '');
    expect(await type('app --pyempaq-action=rollback')).toMatchObject({ code: 69 });
    expect([list(bin), await type('app.exe')]).toEqual([TODAYS_FILES, succeeded('2.0 a a\n')]);
  });

  test('works in a shell after a kill in the middle of a rollback, and the next one finishes', async () => {
    const { bin, type } = await updatedUser();
    writeFileSync(path.join(bin, 'app.aside.pyempaq'), read(bin, 'app.pyempaq'));
    renameSync(path.join(bin, 'app.exe'), path.join(bin, 'app.aside.exe'));
    expect(await type('app')).toEqual(succeeded('2.0 a a\n'));
    expect(await type('app --pyempaq-action=rollback')).toEqual(succeeded('You now have app 1.0.\n'));
    expect(list(bin)).toEqual(['app.cmd']);
  });

  test("can be linked again after that pack's own uninstall has left the .exe", async () => {
    const { bin, act, pyz } = await updatedUser();
    await act(RELEASED, 'uninstall');
    const exe = path.join(bin, 'app.exe');
    expect(await runProgram(exe)).toMatchObject({ code: 68, stderr: expect.stringContaining('Install the program') });
    await act(pyz, 'link');
    expect((await runProgram(exe)).stdout).toMatch(/^2\.0 /);
  });
});
