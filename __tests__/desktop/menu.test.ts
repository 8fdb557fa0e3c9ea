import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, list, listAll, read } from '../support/files.js';
import { onLinux } from '../support/host.js';
import { closedPort } from '../support/http.js';
import { machine, packScript, succeeded, WAITS } from '../support/packs.js';
import { cli, run, until } from '../support/processes.js';
import { servePublished } from '../support/releases.js';
import { commandOf } from './desktop-entry.js';

onLinux('a menu entry', () => {
  /** A user whose dialog program writes down what it was to show. */
  function desktopUser() {
    const [data, PATH] = [folder(), folder({ zenity: { executable: '#!/bin/sh\nprintf %s "$4" >"$0.text"' } })];
    const env = { XDG_DATA_HOME: data, PATH };
    const open = (group?: string) => run(commandOf(read(data, 'applications/pyempaq-app.desktop'), group), { env });
    const message = () => (existsSync(path.join(PATH, 'zenity.text')) ? read(PATH, 'zenity.text') : '');
    return { user: machine(undefined, env), open, data, message };
  }

  test('starts the version that was opened last', async () => {
    const { user, open } = desktopUser();
    const [first, second] = await Promise.all(
      [1, 2].map((release) => packScript(`print(${release})`, { desktop: true })),
    );
    for (const pyz of [second, first, second]) await user.run(pyz);
    expect(await open()).toEqual(succeeded('2\n'));
  });

  test.each(['was opened first', 'has come by an update'])(
    'stays on a newer version that %s, and the older download says so once',
    async (how) => {
      const [{ user, open }, { publish }] = [desktopUser(), await servePublished({ desktop: true, keep: [] })];
      const old = (await publish('1.0')).pyz;
      if (how === 'was opened first') {
        await user.run((await publish('2.0')).pyz);
      } else {
        await user.runWith(old, { PYEMPAQ_ACTION: 'link', PYEMPAQ_BIN_DIR: folder() });
        await publish('2.0');
        await open('[Desktop Action update]');
      }
      expect([await user.run(old), await user.run(old)]).toMatchObject([
        { stdout: '1.0  \n', stderr: expect.stringMatching(/older version 1.0. Your menu stays on app 2.0/) },
        { stdout: '1.0  \n', stderr: '' },
      ]);
      expect(await open()).toEqual(succeeded('2.0  \n'));
      await user.runWith(old, { PYEMPAQ_ACTION: 'update', PYEMPAQ_RELEASE_MIRROR: await closedPort() });
      expect(await open()).toEqual(succeeded('2.0  \n'));
    },
  );

  test('starts what the linked command starts, from the same copy, whatever else was opened', async () => {
    const { user, open } = desktopUser();
    const script = 'import os\nprint(os.environ["PYEMPAQ_PYZ_PATH"])';
    const [linked, other] = await Promise.all(
      [1, 2].map((release) => packScript(`${script} # ${release}`, { desktop: true })),
    );
    const bin = folder();
    await user.runWith(linked, { PYEMPAQ_ACTION: 'link', PYEMPAQ_BIN_DIR: bin });
    await user.run(other);
    const copies = listAll(user.base).filter((name) => name.endsWith('.pyz'));
    expect([copies.length, await open(), await run([path.join(bin, 'app')])]).toEqual([
      1,
      ...Array(2).fill(succeeded(`${path.join(user.base, copies[0])}\n`)),
    ]);
  });

  test('goes with an update that has none, and comes back with a rollback', async () => {
    const [{ user, data }, { publish }, PYEMPAQ_BIN_DIR] = [desktopUser(), await servePublished(), folder()];
    await user.runWith((await publish('1.0', { desktop: true })).pyz, { PYEMPAQ_ACTION: 'link', PYEMPAQ_BIN_DIR });
    await publish('2.0');
    const entriesAfter = async (action: string) => {
      await run([path.join(PYEMPAQ_BIN_DIR, 'app'), `--pyempaq-action=${action}`], { env: user.env });
      return list(path.join(data, 'applications'));
    };
    expect([await entriesAfter('update'), await entriesAfter('rollback')]).toEqual([[], ['pyempaq-app.desktop']]);
  });

  test('tells in a message that another version is still open', async () => {
    const { user, open, message } = desktopUser();
    const settings = { desktop: true, keep: ['notes.txt'] };
    const running = user.start(await packScript(WAITS, settings));
    await running.shows('ready');
    await user.act(await packScript('', settings), 'install');
    await open();
    running.child.stdin.end();
    await running.done;
    expect(message()).toContain('is still open, so your newest files may not be here yet');
  });

  test('shows a crash, and keeps its log', async () => {
    const { user, open, message } = desktopUser();
    await user.act(await packScript('import no_tkinter_here', { desktop: true }), 'install');
    expect(await open()).toMatchObject({ code: 1, stderr: expect.stringContaining('Traceback') });
    await until(message);
    const [, log] =
      /app has stopped with an error[^]*No module named 'no_tkinter_here'[^]*Details: (.*)/.exec(message()) ?? [];
    expect(read(log)).toContain('Traceback');
  });

  test('has Update and Uninstall, which say what they did and lose no file', async () => {
    const [{ user, open, message, data }, { publish }] = [desktopUser(), await servePublished({ desktop: true })];
    await user.run((await publish('1.0')).pyz, ['a']);
    await publish('2.0');
    await open('[Desktop Action update]');
    expect([message(), (await open()).stdout]).toEqual(['--text=You now have app 2.0.', '2.0 a a\n']);
    await open('[Desktop Action uninstall]');
    expect([message(), list(path.join(data, 'applications')), user.installs()]).toEqual([
      expect.stringMatching(/Set aside in .*notes.txt/),
      [],
      [],
    ]);
  });

  test('is left by neither an ephemeral run nor a smoke test', async () => {
    const [pyz, env] = [await packScript('', { desktop: {} }), { XDG_DATA_HOME: folder() }];
    expect(await machine(undefined, env).runWith(pyz, { PYEMPAQ_EPHEMERAL: '1' })).toEqual(succeeded(''));
    expect((await cli(['smoke', pyz], { env })).code).toBe(0);
    expect(list(env.XDG_DATA_HOME)).toEqual([]);
  });

  test('that cannot be written is only a warning', async () => {
    const user = machine(undefined, { XDG_DATA_HOME: folder({ applications: 'a file' }) });
    expect(await user.run(await packScript('print("ran")', { desktop: {} }))).toMatchObject({
      code: 0,
      stdout: 'ran\n',
      stderr: expect.stringContaining('could not add the menu entry'),
    });
  });
});
