import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { cutConnection, pythonArchive, serveDownload } from '../support/downloads.js';
import { needing, onLinux, program, PYTHON } from '../support/extras.js';
import { folder, list, read } from '../support/files.js';
import { home } from '../support/home.js';
import { closedPort, type Exchange } from '../support/http.js';
import { succeeded } from '../support/packs.js';
import { run, start, until } from '../support/processes.js';
import { servePublished } from '../support/releases.js';

async function installed(settings: object = {}) {
  const [releases, user] = [await servePublished(settings), home()];
  expect(await user.type((await releases.publish('1.0')).lines.posix)).toMatchObject({ code: 0, stderr: '' });
  return { ...releases, user };
}

const UPDATE = 'app --pyempaq-action=update';

onLinux('on Linux', () => {
  needing('curl and unzip', program('curl') && program('unzip'))('a published program', () => {
    test('goes from one line, with no Python, through updates and a rollback, to leaving only its data', async () => {
      const python = await serveDownload(await pythonArchive('standalone', PYTHON));
      const { publish } = await servePublished({ python: { download: python.download() } });
      const user = home({ '.profile': '# mine\n' }, {}, false);
      expect(await user.type((await publish('1.0')).lines.posix)).toMatchObject({
        code: 0,
        stdout: expect.stringMatching(/Installed app 1.0.*\nAdded .*bin to your PATH in .*\.profile/),
      });
      expect(await user.type('app a')).toEqual(succeeded('1.0 a a\n'));
      expect(await user.type(UPDATE)).toEqual(succeeded('app 1.0 is up to date.\n'));

      await publish('2.0');
      expect(await user.type('app')).toEqual(succeeded('1.0 a a\n'));
      expect(await user.type(`${UPDATE} && app b`)).toEqual(succeeded('You now have app 2.0.\n2.0 ab ab\n'));
      await publish('3.0', { dependencies: ['missing'] });
      expect(await user.type(`${UPDATE}; echo $?; app`)).toMatchObject({ stdout: '68\n2.0 ab ab\n' });
      expect(await user.type('app --pyempaq-action=rollback && app')).toEqual(
        succeeded('You now have app 1.0.\n1.0 a ab\n'),
      );

      expect((await user.type('app --pyempaq-action=uninstall')).stdout).toContain('Your data stays in');
      expect([user.files(), read(user.HOME, '.profile')]).toEqual([
        [
          '.local/share/pyempaq/.data/app/data.txt',
          // They say whose the data is.
          '.local/share/pyempaq/.records/app/publishers.json',
          '.local/share/pyempaq/.records/app/setup.lock',
          '.profile',
        ],
        '# mine\n',
      ]);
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
      const { lines } = await publish(version);
      expect((await user.type(UPDATE)).stdout).toContain('up to date');
      if (version !== '1.0.0') await user.type(lines.posix);
      expect((await user.type('app')).stdout).toMatch(/^1\.0 /);
    });

    test('is updated by running the installer again, which edits no profile twice', async () => {
      const { publish, user } = await installed();
      const [profile, { lines }] = [read(user.HOME, '.profile'), await publish('2.0')];
      await run(['/bin/sh', '-c', lines.posix], { env: user.env });
      expect([(await user.type('app')).stdout, read(user.HOME, '.profile')]).toEqual(['2.0  \n', profile]);
    });

    describe('still works at its old version after', () => {
      test.each<[string, (exchange: Exchange) => unknown, string]>([
        ['a cut download', cutConnection, 'the connection was cut'],
        ['a wrong digest', ({ response }) => response.end('other'), 'its SHA-256 is'],
      ])('%s', async (_, fault, message) => {
        const { publish, user, state } = await installed();
        await publish('2.0');
        state.fault = fault;
        expect(await user.type(`${UPDATE}; echo $?; app`)).toMatchObject({
          stdout: '68\n1.0  \n',
          stderr: expect.stringContaining(message),
        });
      });

      test('being offline', async () => {
        const { user, server } = await installed();
        await once(server.close(), 'close');
        expect(await user.type(`${UPDATE}; app`)).toMatchObject({
          stdout: '1.0  \n',
          stderr: expect.stringContaining('could not look for an update'),
        });
      });

      test('a manifest that calls an older pack new', async () => {
        const { publish, user } = await installed();
        const { manifest } = await publish('0.1');
        writeFileSync(manifest, read(manifest).replace('"0.1"', '"9.0"'));
        expect(await user.type(`${UPDATE}; app`)).toMatchObject({
          stdout: '1.0  \n',
          stderr: expect.stringContaining('is not app 9.0'),
        });
      });

      test('a kill during the new setup, and the next update finishes', async () => {
        const { publish, user } = await installed();
        let isReached = false;
        const tool = await serveDownload(Buffer.from('#!/bin/sh\n'), [() => (isReached = true)]);
        await publish('2.0', { tools: [{ command: 'gizmo', download: tool.download() }] });
        const running = start(user.login(UPDATE), { env: user.env, detached: true });
        await until(() => isReached);
        process.kill(-(running.child.pid as number), 'SIGKILL');
        await running.done;
        expect((await user.type(`app a; ${UPDATE} >/dev/null; app`)).stdout).toBe('1.0 a a\n2.0 a a\n');
      });
    });

    test('is installed and updated from PYEMPAQ_RELEASE_MIRROR, and not from its own server', async () => {
      const [{ publish, url }, elsewhere] = [await servePublished(), { publish: await closedPort() }];
      const user = home({}, { PYEMPAQ_RELEASE_MIRROR: `${url}/` });
      const { out } = await publish('1.0', elsewhere);
      expect(await user.type(`sh '${out}/app-install.sh'`)).toMatchObject({ code: 0 });
      await publish('2.0', elsewhere);
      expect(await user.type(UPDATE)).toEqual(succeeded('You now have app 2.0.\n'));
    });

    // Each leads to loopback or nowhere, so nothing is asked of another host if the check should fail.
    test.each(['http://localhost:1@127.0.0.1:1', 'http://127.0.0.1:1:x', 'file:///releases', 'http://2130706433:1'])(
      'refuses the mirror %s',
      async (mirror) => {
        const { user, state } = await installed();
        for (const line of [UPDATE, `sh '${state.out}/app-install.sh'`]) {
          expect(await user.type(`PYEMPAQ_RELEASE_MIRROR=${mirror} ${line}`)).toMatchObject({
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
        const [other, { lines }] = [await publish('6.6'), await publish('1.0')];
        state.fault = ({ response }) => response.end(readFileSync(other.pyz));
        expect([await user.type(lines.posix), list(user.HOME)]).toMatchObject([
          { code: 68, stderr: expect.stringContaining('SHA-256 differs') },
          [],
        ]);
      });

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
        expect((await user.type((await publish('1.0')).lines.posix)).stdout).toMatch(
          /\.profile, .*\.zshrc, .*pyempaq\.fish/,
        );
        expect(read(HOME, '.zshrc')).toMatch(/^no newline\ncase/);
        expect(await user.type(`"It's \\$(año)"`)).toEqual(succeeded('1.0  \n'));
      });

      test('edits nothing with PYEMPAQ_NO_MODIFY_PATH', async () => {
        const user = home({}, { PYEMPAQ_NO_MODIFY_PATH: '1' });
        expect((await user.type((await (await servePublished()).publish('1.0')).lines.posix)).stdout).toContain(
          'bin to your PATH to use it',
        );
        expect(list(user.HOME)).toEqual(['.local']);
      });
    });
  });
});
