// What belongs to the user or to another program, beside our commands and in the shell's profiles.
import { chmodSync, lstatSync, statSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { folder, read, remove, writeTree } from '../support/files.js';
import { home, needingCurl } from '../support/home.js';
import { packSource, succeeded } from '../support/packs.js';
import { servePublished } from '../support/releases.js';
import { forPosixUsers, programName, runAsUser, usersMachine, usersPath } from '../support/system.js';
import { wheel } from '../support/wheels.js';

const MINE = 'export TOKEN=mine\n';

forPosixUsers('with shell profiles,', () => {
  needingCurl('an uninstall', () => {
    let installLine: string;
    beforeAll(async () => {
      installLine = (await (await servePublished()).publish('1.0')).line;
    });

    async function installAndUninstall(user: ReturnType<typeof home>): Promise<void> {
      expect((await user.type(installLine)).stdout).toMatch(/Added .* to your PATH in .*\.profile/);
      expect(await user.type('app --pyempaq-action=uninstall')).toMatchObject({ code: 0 });
    }

    test('leaves a linked profile a link, and takes its line out of the file behind it', async () => {
      const user = home({ 'dotfiles/profile': MINE, '.profile': { link: 'dotfiles/profile' } });
      await installAndUninstall(user);
      expect(lstatSync(path.join(user.HOME, '.profile')).isSymbolicLink()).toBe(true);
      expect(read(user.HOME, 'dotfiles/profile')).toBe(MINE);
    });

    test('leaves a private profile private', async () => {
      const user = home({ '.profile': MINE });
      const profile = path.join(user.HOME, '.profile');
      chmodSync(profile, 0o600);
      await installAndUninstall(user);
      expect([read(profile), statSync(profile).mode & 0o777]).toEqual([MINE, 0o600]);
    });

    test("leaves the folder on PATH while another program's command is in it", async () => {
      const user = home({ '.local/bin/other': { executable: '#!/bin/sh\necho other' } });
      await installAndUninstall(user);
      expect(await user.type('other')).toEqual(succeeded('other\n'));
    });
  });
});

test('a command that mends its install leaves a second one alone that someone has replaced', async () => {
  const entryPoints = '[console_scripts]\none = app:main\ntwo = app:main';
  const [pyz, bin] = [await packSource(await wheel(folder(), 'app', '1.0', { entryPoints })), folder()];
  const user = usersMachine({ PYEMPAQ_BIN_DIR: usersPath(bin) });
  await user.act(pyz, 'link');
  writeTree(bin, { [programName('two')]: 'mine' });
  remove(user.installs()[0]);
  expect(await runAsUser([path.join(bin, programName('one'))], { env: user.env })).toEqual(succeeded('app script\n'));
  expect(read(bin, programName('two'))).toBe('mine');
});
