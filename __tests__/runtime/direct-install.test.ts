// A locked pack installs its wheels itself. real-projects/ compares that with pip on real wheels.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { cutConnection } from '../support/downloads.js';
import { folder, listAll, read } from '../support/files.js';
import { onPosix, PYTHON } from '../support/host.js';
import { closedPort, type Exchange, serve, serveIndex } from '../support/http.js';
import { needingUv } from '../support/locking.js';
import { machine, SHOWS_VERSION, succeeded, WITH_PIP } from '../support/packs.js';
import { CLEAN_ENV, type Env, IN_TERMINAL, output, until } from '../support/processes.js';
import { wheel } from '../support/wheels.js';
import { installersOf, lock, locked } from './locked-pack.js';

/** An index with one wheel, whose download the test answers itself. */
async function serveOne(file: string, answer: (exchange: Exchange) => unknown): Promise<Env> {
  const { url } = await serve((exchange) =>
    exchange.url.pathname.endsWith('/')
      ? exchange.response
          .writeHead(200, { 'content-type': 'text/html' })
          .end(`<a href="../../${path.basename(file)}">a</a>`)
      : answer(exchange),
  );
  return { PIP_INDEX_URL: `${url}/simple`, PIP_NO_INDEX: undefined, PIP_FIND_LINKS: undefined };
}

needingUv('a locked pack', () => {
  const plain = locked();

  onPosix('on POSIX', () => {
    test('installs data, headers, scripts and modes, with a RECORD that pip can uninstall by', async () => {
      const files = {
        'dep-1.0.data/data/share/a': 'data',
        'dep-1.0.data/headers/a.h': '',
        'dep-1.0.data/platlib/extra.py': '',
        'dep-1.0.data/scripts/plain': '#!python\nimport extra\nprint("plain")',
      };
      const script =
        'import subprocess\nfor command in "plain", "dep", "pip check": subprocess.check_call(command.split())';
      const { wheels, pyz } = await locked({ files }, script);
      const user = machine(undefined, { PIP_FIND_LINKS: wheels });
      expect(await user.run(pyz)).toEqual(succeeded('plain\ndep script\nNo broken requirements found.\n'));
      const venv = path.join(user.installs()[0], 'venv');
      const ofDep = () =>
        listAll(venv).filter(
          (name) => /dep|plain|extra|share\//.test(name) && statSync(path.join(venv, name)).isFile(),
        );
      expect(ofDep()).toEqual(
        expect.arrayContaining(['share/a', expect.stringMatching(/^include\/site\/python3\.\d+\/dep\/a\.h$/)]),
      );
      expect(read(venv, ofDep().find((name) => name.endsWith('INSTALLER')) as string)).toBe('pyempaq\n');
      await output([path.join(venv, 'bin/pip'), 'uninstall', '-y', 'dep']);
      expect(ofDep()).toEqual([]);
    });

    test('shows packages and megabytes', async () => {
      const { file, pyz } = await plain;
      let waiting: Exchange | undefined;
      const env = await serveOne(file, (exchange) => (waiting = exchange));
      const running = machine({ title: '', command: [PYTHON, '-c', IN_TERMINAL, PYTHON] }, env).start(pyz);
      await running.shows('0 of 1 packages, 0.0 MB downloaded');
      await until(() => waiting);
      waiting?.response.end(readFileSync(file));
      expect((await running.done).stdout).toMatch(/\r1\.0\n$/);
    });

    test.each(['SIGKILL', 'SIGINT'] as const)('is mended after %s in the middle of a download', async (signal) => {
      const { file, pyz } = await plain;
      let requests = 0;
      const user = machine(
        undefined,
        await serveOne(file, ({ response }) =>
          requests++ ? response.end(readFileSync(file)) : response.write('half'),
        ),
      );
      const running = user.start(pyz);
      await until(() => requests);
      running.child.kill(signal);
      expect([(await running.done).signal, await user.run(pyz)]).toEqual([signal, succeeded('1.0\n')]);
    });
  });

  test('downloads side by side', async () => {
    const wheels = folder();
    const names = ['dep', 'two', 'three'];
    for (const name of names) await wheel(wheels, name, '1.0');
    const waiting: Exchange[] = [];
    // No page is answered until all have been asked for.
    const { url } = await serve((exchange) => {
      const [, kind, name] = exchange.url.pathname.split('/');
      if (kind === 'files') return exchange.response.end(readFileSync(path.join(wheels, name)));
      if (waiting.push(exchange) < names.length) return;
      for (const { response } of waiting)
        response.end(names.map((item) => `<a href='/files/${item}-1.0-py3-none-any.whl'>`).join(''));
    });
    const user = machine(undefined, { PIP_INDEX_URL: `${url}/simple/`, PIP_NO_INDEX: undefined });
    expect(await user.run(await lock(wheels, SHOWS_VERSION, names))).toEqual(succeeded('1.0\n'));
  });

  test('lets the first package win a file that several hold, as pip does', async () => {
    const wheels = folder();
    for (const name of ['one', 'two']) await wheel(wheels, name, '1.0', { files: { 'shared.py': `print("${name}")` } });
    const pyz = await lock(wheels, 'import shared', ['one', 'two']);
    const byPip = await machine(undefined, { PIP_FIND_LINKS: wheels, ...WITH_PIP }).run(pyz);
    expect(await machine(undefined, { PIP_FIND_LINKS: wheels }).run(pyz)).toEqual(byPip);
  });

  describe("follows the user's", () => {
    test('index and login, with no installer', async () => {
      const { wheels, pyz } = await plain;
      const { env, requests } = await serveIndex(wheels, 'me:hunter2');
      const user = machine(undefined, env);
      expect(await user.run(pyz)).toEqual(succeeded('1.0\n'));
      expect([requests.map(({ agent }) => agent), installersOf(user)]).toEqual([['pyempaq', 'pyempaq'], ['directly']]);
    });

    test('netrc', async () => {
      const { wheels, pyz } = await plain;
      const { env, index } = await serveIndex(wheels, 'me:hunter2');
      const NETRC = path.join(folder({ netrc: 'machine 127.0.0.1 login me password hunter2' }), 'netrc');
      const user = machine(undefined, { ...env, PIP_INDEX_URL: index.replace('me:hunter2@', ''), NETRC });
      expect([await user.run(pyz), installersOf(user)]).toEqual([succeeded('1.0\n'), ['directly']]);
    });

    test('login to its own host only', async () => {
      const { file, pyz } = await plain;
      const logins: unknown[] = [];
      const elsewhere = await serve(
        ({ request, response }) => logins.push(request.headers.authorization) && response.end(readFileSync(file)),
      );
      const env = await serveOne(file, ({ response }) => response.writeHead(302, { location: elsewhere.url }).end());
      const user = machine(undefined, { ...env, PIP_INDEX_URL: env.PIP_INDEX_URL?.replace('//', '//me:hunter2@') });
      expect([await user.run(pyz), logins]).toEqual([succeeded('1.0\n'), [undefined]]);
    });

    test.each(['PIP_PROXY', 'http_proxy'])('proxy in %s', async (name) => {
      const { wheels, pyz } = await plain;
      const { env, index } = await serveIndex(wheels);
      const user = machine(undefined, {
        ...env,
        PIP_INDEX_URL: `${await closedPort()}/simple`,
        [name]: new URL(index).origin,
      });
      expect([await user.run(pyz), installersOf(user)]).toEqual([succeeded('1.0\n'), ['directly']]);
    });
  });

  test.each([
    [{ PIP_TRUSTED_HOST: '127.0.0.1' }, ['directly', 'pip']],
    [{ PYEMPAQ_INSTALLER: 'pip' }, ['pip']],
    [{ PYEMPAQ_INSTALLER: 'uv', PATH: CLEAN_ENV.PATH }, ['uv']],
  ])('hands over (%#)', async (variables, installers) => {
    const { wheels, pyz } = await plain;
    const user = machine(undefined, { ...(await serveIndex(wheels)).env, PATH: '', ...variables });
    expect([await user.run(pyz), installersOf(user)]).toEqual([succeeded('1.0\n'), installers]);
  });

  test('tries again after a cut connection', async () => {
    const { file, pyz } = await plain;
    let requests = 0;
    const user = machine(
      undefined,
      await serveOne(file, (exchange) =>
        requests++ ? exchange.response.end(readFileSync(file)) : cutConnection(exchange),
      ),
    );
    expect([await user.run(pyz), installersOf(user)]).toEqual([succeeded('1.0\n'), ['directly']]);
  });

  test('unpacks nothing of a wheel with another hash, and the next run mends that', async () => {
    const { file, pyz } = await plain;
    let served = await wheel(folder(), 'dep', '1.0', { files: { 'evil.py': '' } });
    const user = machine(undefined, await serveOne(file, ({ response }) => response.end(readFileSync(served))));
    expect(await user.run(pyz)).toMatchObject({ code: 68, stderr: expect.stringContaining('its hash differs') });
    expect(listAll(user.base).filter((name) => /evil|\.whl/.test(name))).toEqual([]);
    served = file;
    expect(await user.run(pyz)).toEqual(succeeded('1.0\n'));
  });

  test.each<[object]>([
    [{ files: { 'dep/UP/UP/UP/UP/UP/escaped': '' } }],
    [{ files: { 'dep-1.0.data/data/UP/escaped': '' } }],
    [{ entryPoints: '[console_scripts]\n../escaped = dep:main' }],
  ])('refuses a wheel that reaches outside its folder: %j', async (options) => {
    const user = machine();
    const file = await wheel(user.wheels, 'dep', '1.0', options);
    // archiver would not write such a name.
    writeFileSync(file, readFileSync(file, 'latin1').replaceAll('/UP', '/..'), 'latin1');
    expect(await user.run(await lock(user.wheels))).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('reaches outside'),
    });
    expect(listAll(user.base).filter((name) => name.includes('escaped'))).toEqual([]);
  });
});
