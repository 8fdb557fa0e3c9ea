import { existsSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { folder } from '../support/files.js';
import { commandTree } from '../support/packages.js';
import { machine, packScript, packSource, succeeded } from '../support/packs.js';
import { wheel } from '../support/wheels.js';
import { bootWine, needingWine, windowsPath, windowsScript, WINE } from '../support/wine.js';
import { EVALUATES } from './user.js';

needingWine('under Wine', () => {
  beforeAll(bootWine);

  test('kept files wait for the program that is open, follow as a set, and go back to an old download', async () => {
    const [first, second] = await Promise.all(
      ['1', '2'].map((version) => packScript(EVALUATES, { version, keep: ['saves'] })),
    );
    const [user, shows] = [machine(WINE), 'print(sorted(os.listdir("saves")))'];
    const running = user.start(first, ['save("saves/deep/a", "")', 'wait()', 'save("saves/b", "")']);
    await running.shows('ready');
    expect((await user.run(second)).stderr).toContain('is still open');
    running.child.stdin.end();
    await running.done;
    expect(await user.run(second, [shows, 'os.remove("saves/b")'])).toEqual(succeeded("['b', 'deep']\n"));
    expect(await user.run(first, [shows])).toEqual(succeeded("['deep']\n"));
    expect((await user.act(second, 'prune')).stdout).toMatch(/^Removed[^\n]*\n$/);
  });

  test("a package's own command and its plugin outlive the version that they came with", async () => {
    const [bin, elsewhere] = [folder(), folder()];
    const user = machine(WINE, { PYEMPAQ_BIN_DIR: windowsPath(bin) });
    const release = (number: number) =>
      packSource(folder(commandTree(`import os, shutil, sys\nVERSION = ${number}\nexec(os.environ["CODE"])`)));
    const call = (command: string, CODE: string) =>
      windowsScript('import subprocess, sys; sys.exit(subprocess.call(sys.argv[1:]))', [command], {
        ...user.env,
        CODE,
      });
    const command = windowsPath(path.join(bin, 'only.exe'));

    await user.act(await release(1), 'link');
    const [first] = user.installs();
    const plugin = JSON.stringify(windowsPath(await wheel(elsewhere, 'plugin', '1.0')));
    await call(command, `__import__("subprocess").check_call([sys.executable, "-m", "pip", "install", ${plugin}])`);
    const hooks = (await call(command, 'print(sys.argv[0], shutil.which("only"), sep="\\n")')).split('\n');

    const second = await release(2);
    for (const action of ['link', 'prune'])
      expect(await user.act(second, action)).toMatchObject({ code: 0, stderr: '' });
    expect([hooks.length, existsSync(first)]).toEqual([2, false]);
    for (const hook of hooks) expect(await call(hook, 'import plugin; print(VERSION, plugin.VERSION)')).toBe('2 1.0');
  });
});
