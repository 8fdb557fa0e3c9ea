import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder } from '../support/files.js';
import { appWheel, THIS_LINUX } from '../support/own-wheels.js';
import { machine, packSource } from '../support/packs.js';
import { run } from '../support/processes.js';
import { bootWine, needingWine, windowsPath, WINE, WINE_COMMAND, WINE_ENV } from '../support/wine.js';

needingWine('on Windows', () => {
  test('a native program in a wheel runs and links under its name without ".exe"', async () => {
    await bootWine();
    const [wheels, bin] = [folder(), folder()];
    const cmd = readFileSync(path.join(WINE_ENV.WINEPREFIX, 'drive_c/windows/system32/cmd.exe'));
    await appWheel(wheels, 'py3-none-win_amd64', { entryPoints: '', files: { 'app-1.0.data/scripts/app.exe': cmd } });
    await appWheel(wheels, `py3-none-${THIS_LINUX}`, {
      entryPoints: '',
      files: { 'app-1.0.data/scripts/app': '\x7fELF' },
    });
    const pyz = await packSource(wheels);
    const user = machine(WINE, { PYEMPAQ_BIN_DIR: windowsPath(bin), PYEMPAQ_NO_MODIFY_PATH: '1' });
    expect(await user.run(pyz, ['/c', 'echo', 'native'])).toMatchObject({ code: 0, stdout: 'native\n' });
    expect(await user.act(pyz, 'link')).toMatchObject({ code: 0 });
    const linked = [...WINE_COMMAND, path.join(bin, 'app.exe'), '/c', 'exit', '3'];
    expect(await run(linked, { env: user.env })).toMatchObject({ code: 3, stderr: '' });
  });
});
