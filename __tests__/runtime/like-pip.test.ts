// Where the runtime's own way of installing has to decide as pip does.
import { beforeAll, describe, expect, test } from '@jest/globals';
import { read } from '../support/files.js';
import { onPosix, PYTHON } from '../support/host.js';
import { closedPort, serveIndex } from '../support/http.js';
import { needingUv } from '../support/locking.js';
import { machine, native, succeeded, WITH_PIP } from '../support/packs.js';
import type { Env } from '../support/processes.js';
import { packRivals, rivalsPack, rivalWheels, testWinner } from './shared-files.js';

needingUv('the installer', () => {
  beforeAll(packRivals);

  test("pip lets the first name win, and its overwrites are not the program's work", async () => {
    const user = machine(undefined, { PIP_FIND_LINKS: rivalWheels, ...WITH_PIP });
    expect(await user.run(rivalsPack)).toEqual(succeeded('dep\ndep script\n'));
    expect((await user.act(rivalsPack, 'info')).stdout).toContain('written by the program: nothing');
  });

  testWinner(native(PYTHON));

  onPosix('on POSIX', () => {
    test('makes a command with a colon in its name', async () => {
      const user = machine(undefined, { PIP_FIND_LINKS: rivalWheels });
      expect(await user.run(rivalsPack, ['aa:build'])).toEqual(succeeded('dep\ndep script\n'));
    });
  });

  describe('follows', () => {
    async function logWith(env: Env): Promise<string> {
      const user = machine(undefined, { PIP_NO_INDEX: undefined, PATH: '', ...env });
      await user.run(rivalsPack);
      return read(user.installs()[0], 'setup.log');
    }

    test('ALL_PROXY', async () => {
      const ALL_PROXY = new URL((await serveIndex(rivalWheels)).index).origin;
      expect(await logWith({ ALL_PROXY, PIP_INDEX_URL: `${await closedPort()}/simple` })).not.toContain(
        'left to pip or uv',
      );
    });

    test.each([
      ['10.0.0.0/8, 127.0.0.0/8', false],
      ['10.0.0.0/8', true],
    ])('the ranges in NO_PROXY=%s', async (NO_PROXY, isProxied) => {
      const [index, proxy] = [await serveIndex(rivalWheels), await serveIndex(rivalWheels)];
      await logWith({ ...index.env, NO_PROXY, http_proxy: new URL(proxy.index).origin });
      expect([index.requests.length > 0, proxy.requests.length > 0]).toEqual([!isProxied, isProxied]);
    });

    test('a SOCKS proxy by leaving it to pip', async () => {
      const [{ env, requests }, ALL_PROXY] = [
        await serveIndex(rivalWheels),
        (await closedPort()).replace('http', 'socks5'),
      ];
      expect([await logWith({ ...env, ALL_PROXY }), requests]).toEqual([expect.stringContaining('a SOCKS proxy'), []]);
    });
  });
});
