// Whose commands and data they are: the publisher's and the user's.
import { cpSync, renameSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, listAll, read, ROOT, writeTree } from '../support/files.js';
import { home, needingCurl, packLine, typedPath } from '../support/home.js';
import { succeeded } from '../support/packs.js';
import { run } from '../support/processes.js';
import { servePublished } from '../support/releases.js';
import { forPosixUsers, hasWindows, programName, testsPath, usersPath } from '../support/system.js';

const REFUSED = { code: 68, stderr: expect.stringContaining('Nothing has changed') };

needingCurl('a namesake from another publisher', () => {
  async function both() {
    const [ours, theirs, user] = [await servePublished(), await servePublished(), home()];
    await user.type((await ours.publish('1.0')).line);
    await user.type('app a');
    return { ours, theirs, user, other: await theirs.publish('7.0') };
  }

  test('can neither install, run, prune nor uninstall', async () => {
    const { user, other } = await both();
    const actions = ['prune', 'uninstall', 'purge'].map((action) => `--pyempaq-action=${action}`);
    for (const line of [other.line, ...['', ...actions].map((word) => `${packLine(other.pyz)} ${word}`)])
      expect(await user.type(line)).toMatchObject(REFUSED);
    expect(await user.type('app')).toEqual(succeeded('1.0 a a\n'));
  });

  test('does not get the data that an uninstall has left', async () => {
    const { user, other } = await both();
    await user.type('app --pyempaq-action=uninstall');
    expect(await user.type(other.line)).toMatchObject(REFUSED);
  });

  test('does not get the command from another base folder, and installs beside it as advised', async () => {
    const { user, other } = await both();
    const bin = folder();
    const [PYEMPAQ_UNPACK_BASE_PATH, PYEMPAQ_BIN_DIR] = [usersPath(folder()), usersPath(bin)];
    expect((await user.type(other.line, { PYEMPAQ_UNPACK_BASE_PATH })).stderr).toContain("another program's");
    await user.type(other.line, { PYEMPAQ_UNPACK_BASE_PATH, PYEMPAQ_BIN_DIR });
    expect(await user.type(typedPath(user.HOME, '.local/bin/app'))).toEqual(succeeded('1.0 a a\n'));
    expect(await user.type(typedPath(bin, 'app'))).toEqual(succeeded('7.0  \n'));
  });

  test("is refused beside a released pack's install", async () => {
    const user = home();
    const released = path.join(ROOT, '__tests__/released/published/app.pyz');
    await user.type(`${packLine(released)} --pyempaq-action=link`);
    expect(await user.type((await (await servePublished()).publish('7.0')).line)).toMatchObject(REFUSED);
  });

  test('takes over the data as advised, if the program has moved and its old place is gone', async () => {
    const { user, other } = await both();
    const [, record] =
      /If that no longer works, rename (.*), and this/.exec((await user.type(other.line)).stderr) ?? [];
    renameSync(testsPath(record), `${testsPath(record)}.old`);
    expect(await user.type(other.line)).toMatchObject({ code: 0 });
    expect(await user.type('app')).toEqual(succeeded('7.0 a a\n'));
    expect(await user.type((await (await servePublished()).publish('8.0')).line)).toMatchObject(REFUSED);
  });

  test('is the same program if it arrives through update', async () => {
    const { ours, theirs, user } = await both();
    await ours.publish('2.0', { publish: theirs.url });
    for (const [action, version] of [
      ['update', '2.0'],
      ['update', '7.0'],
      ['rollback', '2.0'],
    ]) {
      expect(await user.type(`app --pyempaq-action=${action}`)).toMatchObject({ code: 0, stderr: '' });
      expect(await user.type('app')).toEqual(succeeded(`${version} a a\n`));
    }
  });
});

needingCurl('the install line', () => {
  const line = async () => (await (await servePublished()).publish('1.0')).line;

  test.each([
    ['moved', renameSync],
    ['been copied', (from: string, to: string) => cpSync(from, to, { recursive: true })],
  ])('mends the command in a home folder that has %s', async (_, move) => {
    const [install, before, HOME] = [await line(), home(), path.join(folder(), 'new')];
    await before.type(install);
    await before.type('app a');
    move(before.HOME, HOME);
    const [files, after] = [listAll(before.HOME), home({}, { HOME })];
    expect((await after.type(install)).stdout).toContain(usersPath(path.join(HOME, '.local/bin', programName('app'))));
    expect([await after.type('app b'), listAll(before.HOME)]).toEqual([succeeded('1.0 ab ab\n'), files]);
    if (!hasWindows) expect(read(HOME, '.profile')).not.toContain(before.HOME);
  });

  test.each([
    ['9f2c1ab', '3e77d01'],
    ['1.4', '1.4-hotfix'],
  ])('leads from %s to %s, which cannot be compared', async (first, second) => {
    const [{ publish }, user] = [await servePublished(), home()];
    await user.type((await publish(first)).line);
    await publish(second);
    expect(await user.type('app --pyempaq-action=update')).toEqual(succeeded(`You now have app ${second}.\n`));
  });

  forPosixUsers('with shell profiles:', () => {
    test('a line that the user has commented out is left there by uninstall', async () => {
      const user = home();
      await user.type(await line());
      const profile = `# ${read(user.HOME, '.profile')}export MINE=1\n`;
      writeTree(user.HOME, { '.profile': profile });
      expect((await user.type('~/.local/bin/app --pyempaq-action=uninstall')).code).toBe(0);
      expect(read(user.HOME, '.profile')).toBe(profile);
    });

    test('it gives the line to add to a profile that cannot be written', async () => {
      // Root may write to any file, but not through a link into a folder that is missing.
      const user = home({ '.zshrc': { link: 'store/zshrc' } }, { SHELL: '/bin/zsh' });
      const { stdout } = await user.type(await line());
      const [, added] = /\.zshrc cannot be changed\. Add this line to it.*\n(.*)\n$/.exec(stdout) ?? [];
      expect(await run(['/bin/sh', '-c', `${added}\napp`], { env: user.env })).toEqual(succeeded('1.0  \n'));
    });
  });
});
