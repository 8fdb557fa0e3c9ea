import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { cutConnection, serveDownload } from '../support/downloads.js';
import { folder, list, read } from '../support/files.js';
import { BASE, home, installerLine, needingCurl } from '../support/home.js';
import { closedPort, type Exchange } from '../support/http.js';
import { succeeded } from '../support/packs.js';
import { run, until } from '../support/processes.js';
import { servePublished } from '../support/releases.js';
import { forPosixUsers, hasMacos, hasWindows, KILLABLE, killWithChildren } from '../support/system.js';
import { downloadablePython } from '../support/users-python.js';

// On Windows, curl shows its progress there.
const NO_COMPLAINT = hasWindows ? expect.not.stringMatching(/app: |Traceback|could not/i) : '';

async function installed(settings: object = {}) {
  const [releases, user] = [await servePublished(settings), home()];
  expect(await user.type((await releases.publish('1.0')).line)).toMatchObject({ code: 0, stderr: NO_COMPLAINT });
  return { ...releases, user };
}

const UPDATE = 'app --pyempaq-action=update';
const failedWith = (message: string) => ({ code: 68, stdout: '', stderr: expect.stringContaining(message) });

needingCurl('a published program', () => {
  test('goes from one line, with no Python, through updates and a rollback, to leaving only its data', async () => {
    const python = await serveDownload(await downloadablePython());
    const { publish } = await servePublished({ python: { download: python.download() } });
    const user = home({ '.profile': '# mine\n' }, {}, false);
    // On macOS it would find one in Homebrew's folders, which no test can empty.
    const env = { PYEMPAQ_USE_PYTHON: hasMacos ? 'download' : undefined };
    const aboutPath = hasWindows ? /Add .*bin to your PATH to use it/ : /Added .*bin to your PATH in .*\.profile/;
    expect(await user.begin((await publish('1.0')).line, { input: '', env, seconds: 150 }).done).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(`Installed app 1.0.*\n${aboutPath.source}`),
    });
    expect(await user.type('app a')).toEqual(succeeded('1.0 a a\n'));
    expect(await user.type(UPDATE)).toEqual(succeeded('app 1.0 is up to date.\n'));

    await publish('2.0');
    expect(await user.type('app')).toEqual(succeeded('1.0 a a\n'));
    expect(await user.type(`${UPDATE} && app b`)).toEqual(succeeded('You now have app 2.0.\n2.0 ab ab\n'));
    await publish('3.0', { dependencies: ['missing'] });
    expect(await user.type(UPDATE)).toMatchObject({ code: 68, stdout: '' });
    expect(await user.type('app')).toEqual(succeeded('2.0 ab ab\n'));
    expect(await user.type('app --pyempaq-action=rollback && app')).toEqual(
      succeeded('You now have app 1.0.\n1.0 a ab\n'),
    );

    expect((await user.type('app --pyempaq-action=uninstall')).stdout).toContain('Your data stays in');
    const left = [
      `${BASE}/.data/app/data.txt`,
      expect.stringMatching(/\.kept\/app\/[^/]+\/orig\/notes.txt$/),
      // They say where the data has come from, and whose it is.
      `${BASE}/.records/app/copies.json`,
      `${BASE}/.records/app/kept-files.json`,
      `${BASE}/.records/app/publishers.json`,
      `${BASE}/.records/app/setup.lock`,
      '.profile',
    ];
    // The command and the Python that were running can only be deleted after their end.
    if (hasWindows)
      await until(
        () => list(path.join(user.HOME, BASE)).join() === '.data,.kept,.records',
        () => `all but the data to go: ${list(path.join(user.HOME, BASE))}`,
      );
    expect([user.files().sort(), read(user.HOME, '.profile')]).toEqual([left, '# mine\n']);
    expect(python.requests).toHaveLength(1);
  });

  test('keeps the version before, and prunes the rest without losing data', async () => {
    const { publish, user } = await installed({ keep: [] });
    await user.type('app a');
    for (const version of ['1.9', '1.10']) {
      await publish(version);
      expect((await user.type(UPDATE)).code).toBe(0);
    }
    expect(
      user
        .installs()
        .map((install) => JSON.parse(read(install, 'installation.json')).version)
        .sort(),
    ).toEqual(['1.10', '1.9']);
    expect(
      user
        .files()
        .filter((name) => /\.kept.*notes/.test(name))
        .map((name) => read(user.HOME, name)),
    ).toEqual(['a']);
    expect(user.files().filter((name) => name.endsWith('.pyz'))).toHaveLength(2);
  });

  test.each(['0.9', '1.0rc1', '1.0.0'])('does not go to %s, by update or by the installer', async (version) => {
    const { publish, user } = await installed();
    const { line } = await publish(version);
    expect((await user.type(UPDATE)).stdout).toContain('up to date');
    if (version !== '1.0.0') await user.type(line);
    expect((await user.type('app')).stdout).toMatch(/^1\.0 /);
  });

  test('is updated by running the installer again', async () => {
    const { publish, user } = await installed();
    await user.type((await publish('2.0')).line);
    expect(await user.type('app')).toEqual(succeeded('2.0  \n'));
  });

  describe('still works at its old version after', () => {
    test.each<[string, (exchange: Exchange) => unknown, string]>([
      ['a cut download', cutConnection, 'the connection was cut'],
      ['a wrong digest', ({ response }) => response.end('other'), 'its SHA-256 is'],
    ])('%s', async (_, fault, message) => {
      const { publish, user, state } = await installed();
      await publish('2.0');
      state.fault = fault;
      expect(await user.type(UPDATE)).toMatchObject(failedWith(message));
      expect(await user.type('app')).toEqual(succeeded('1.0  \n'));
    });

    test('being offline', async () => {
      const { user, server } = await installed();
      await once(server.close(), 'close');
      expect(await user.type(UPDATE)).toMatchObject(failedWith('could not look for an update'));
      expect(await user.type('app')).toEqual(succeeded('1.0  \n'));
    });

    test('a manifest that calls an older pack new', async () => {
      const { publish, user } = await installed();
      const { manifest } = await publish('0.1');
      writeFileSync(manifest, read(manifest).replace('"0.1"', '"9.0"'));
      expect(await user.type(UPDATE)).toMatchObject(failedWith('is not app 9.0'));
      expect(await user.type('app')).toEqual(succeeded('1.0  \n'));
    });

    test('a kill during the new setup, and the next update finishes', async () => {
      const { publish, user } = await installed();
      let isReached = false;
      const tool = await serveDownload(Buffer.from('#!/bin/sh\n'), [() => (isReached = true)]);
      await publish('2.0', { tools: [{ command: 'gizmo', download: tool.download() }] });
      const running = user.begin(UPDATE, KILLABLE);
      await until(() => isReached);
      await killWithChildren(running);
      expect((await user.type('app a')).stdout).toBe('1.0 a a\n');
      await user.type(UPDATE);
      expect((await user.type('app')).stdout).toBe('2.0 a a\n');
    });
  });

  test('is installed and updated from PYEMPAQ_RELEASE_MIRROR, and not from its own server', async () => {
    const [{ publish, url }, elsewhere] = [await servePublished(), { publish: await closedPort() }];
    const user = home({}, { PYEMPAQ_RELEASE_MIRROR: `${url}/` });
    const { out } = await publish('1.0', elsewhere);
    expect(await user.type(installerLine(out))).toMatchObject({ code: 0 });
    await publish('2.0', elsewhere);
    expect(await user.type(UPDATE)).toEqual(succeeded('You now have app 2.0.\n'));
  });

  // Each leads to loopback or nowhere, so nothing is asked of another host if the check should fail.
  test.each(['http://localhost:1@127.0.0.1:1', 'http://127.0.0.1:1:x', 'file:///releases', 'http://2130706433:1'])(
    'refuses the mirror %s',
    async (mirror) => {
      const { user, state } = await installed();
      for (const line of [UPDATE, installerLine(state.out)]) {
        expect(await user.type(line, { PYEMPAQ_RELEASE_MIRROR: mirror })).toMatchObject({
          code: 68,
          stderr: expect.stringContaining('with https, or with http on loopback'),
        });
      }
    },
  );

  test('has nothing to roll back to at first', async () => {
    const { user } = await installed();
    expect(await user.type('app --pyempaq-action=rollback')).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('no earlier version'),
    });
  });

  describe('its installer', () => {
    test('refuses a pack with another digest', async () => {
      const [{ publish, state }, user] = [await servePublished(), home()];
      const [other, { line }] = [await publish('6.6'), await publish('1.0')];
      state.fault = ({ response }) => response.end(readFileSync(other.pyz));
      expect([await user.type(line), user.additions()]).toMatchObject([
        { code: 68, stderr: expect.stringContaining('SHA-256 differs') },
        [],
      ]);
    });

    test('edits nothing with PYEMPAQ_NO_MODIFY_PATH', async () => {
      const user = home({}, { PYEMPAQ_NO_MODIFY_PATH: '1' });
      expect((await user.type((await (await servePublished()).publish('1.0')).line)).stdout).toContain(
        'bin to your PATH to use it',
      );
      const ownFolders = ['.local', BASE.split('/')[0]];
      expect(list(user.HOME)).toEqual([...new Set(ownFolders)]);
    });
  });

  forPosixUsers('its installer, which is piped to sh and edits shell profiles,', () => {
    test('does nothing when it is cut short', async () => {
      const user = home();
      const text = read((await (await servePublished()).publish('1.0')).out, 'app-install.sh');
      for (const cut of [2, 4, 12, 300]) await run(['/bin/sh'], { env: user.env, input: text.slice(0, -cut) });
      expect(list(user.HOME)).toEqual([]);
    });

    test('edits the profiles of the shells in use, for a name and a home full of syntax', async () => {
      const { publish } = await servePublished({ name: "It's $(año)" });
      const HOME = path.join(folder({ "a 'b' $c/.zshrc": 'no newline' }), "a 'b' $c");
      const user = home({}, { HOME, SHELL: '/usr/bin/fish' });
      expect((await user.type((await publish('1.0')).line)).stdout).toMatch(/\.profile, .*\.zshrc, .*pyempaq\.fish/);
      expect(read(HOME, '.zshrc')).toMatch(/^no newline\ncase/);
      expect(await user.type(`"It's \\$(año)"`)).toEqual(succeeded('1.0  \n'));
    });

    test('edits no profile twice when it is run again', async () => {
      const { publish, user } = await installed();
      const [profile, { line }] = [read(user.HOME, '.profile'), await publish('2.0')];
      await run(['/bin/sh', '-c', line], { env: user.env });
      expect([(await user.type('app')).stdout, read(user.HOME, '.profile')]).toEqual(['2.0  \n', profile]);
    });
  });
});

forPosixUsers('in Git Bash', () => {
  test('the installer gives the line that works there, and fetches no Python for Linux', async () => {
    const { publish, url } = await servePublished();
    const installer = path.join((await publish('1.0')).out, 'app-install.sh');
    const PATH = folder({ uname: { executable: '#!/bin/sh\necho MINGW64_NT-10.0-26100' } });
    expect(await run(['/bin/sh', installer], { env: { PATH } })).toMatchObject({
      code: 64,
      stderr: expect.stringContaining(`\ncurl -fLo app-install.cmd '${url}/app-install.cmd' && ./app-install.cmd\n`),
    });
  });
});
