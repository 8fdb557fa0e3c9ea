// Where the runtime's own way of installing has to decide as pip does.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { folder, listAll, read } from '../support/files.js';
import { onPosix, PYTHON } from '../support/host.js';
import { closedPort, serveIndex } from '../support/http.js';
import { needingUv, packingWith } from '../support/locking.js';
import { type Interpreter, machine, native, packScript, succeeded, WITH_PIP } from '../support/packs.js';
import type { Env } from '../support/processes.js';
import { wheel } from '../support/wheels.js';
import { onWindows, WINDOWS } from '../support/windows.js';

const NAMES = ['dep', 'dep2', 'other', 'zed'];
const wheels = folder();
let pyz: string;

/** The rows of all RECORDs that do not describe their file. */
function wrongRows(install: string): string[] {
  return listAll(install)
    .filter((name) => name.endsWith('/RECORD'))
    .flatMap((record) =>
      read(install, record)
        .split('\r\n')
        .filter((row) => {
          const [name, hash] = row.split(',');
          if (!hash) return false;
          const content = readFileSync(path.join(install, record, '../..', name));
          return hash !== `sha256=${createHash('sha256').update(content).digest('base64url')}`;
        }),
    );
}

function testWinner(interpreter: Interpreter): void {
  test("pip's winner gets a file and a command that several wheels have, and every RECORD is true", async () => {
    const user = machine(interpreter, (await serveIndex(wheels)).env);
    expect(await user.run(pyz)).toEqual(succeeded('dep\ndep script\n'));
    expect(wrongRows(user.installs()[0])).toEqual([]);
    expect((await user.act(pyz, 'info')).stdout).toContain('written by the program: nothing');
  });
}

needingUv('the installer', () => {
  beforeAll(async () => {
    for (const name of NAMES) {
      // A loser takes longest to unpack, so it would win a race.
      const filler = Array.from({ length: name === 'zed' ? 300 : 0 }, (_, index) => [`${name}/${index}`, '']);
      const files = { ...Object.fromEntries(filler), 'both.py': `print("${name}", flush=True)` };
      const entryPoints = `[console_scripts]\nsame = ${name}:main\naa:build = ${name}:main\n`;
      await wheel(wheels, name, '1.0', { files, entryPoints, hashed: true });
    }
    const script = 'import both, subprocess, sys\nsubprocess.call(sys.argv[1:] or "same", shell=True)';
    pyz = await packScript(script, { dependencies: [...NAMES].reverse(), lock: true }, {}, packingWith(wheels));
  });

  test("pip lets the first name win, and its overwrites are not the program's work", async () => {
    const user = machine(undefined, { PIP_FIND_LINKS: wheels, ...WITH_PIP });
    expect(await user.run(pyz)).toEqual(succeeded('dep\ndep script\n'));
    expect((await user.act(pyz, 'info')).stdout).toContain('written by the program: nothing');
  });

  testWinner(native(PYTHON));
  onWindows('on Windows', () => testWinner(WINDOWS));

  onPosix('on POSIX', () => {
    test('makes a command with a colon in its name', async () => {
      const user = machine(undefined, { PIP_FIND_LINKS: wheels });
      expect(await user.run(pyz, ['aa:build'])).toEqual(succeeded('dep\ndep script\n'));
    });
  });

  describe('follows', () => {
    async function logWith(env: Env): Promise<string> {
      const user = machine(undefined, { PIP_NO_INDEX: undefined, PATH: '', ...env });
      await user.run(pyz);
      return read(user.installs()[0], 'setup.log');
    }

    test('ALL_PROXY', async () => {
      const ALL_PROXY = new URL((await serveIndex(wheels)).index).origin;
      expect(await logWith({ ALL_PROXY, PIP_INDEX_URL: `${await closedPort()}/simple` })).not.toContain(
        'left to pip or uv',
      );
    });

    test.each([
      ['10.0.0.0/8, 127.0.0.0/8', false],
      ['10.0.0.0/8', true],
    ])('the ranges in NO_PROXY=%s', async (NO_PROXY, isProxied) => {
      const [index, proxy] = [await serveIndex(wheels), await serveIndex(wheels)];
      await logWith({ ...index.env, NO_PROXY, http_proxy: new URL(proxy.index).origin });
      expect([index.requests.length > 0, proxy.requests.length > 0]).toEqual([!isProxied, isProxied]);
    });

    test('a SOCKS proxy by leaving it to pip', async () => {
      const [{ env, requests }, ALL_PROXY] = [await serveIndex(wheels), (await closedPort()).replace('http', 'socks5')];
      expect([await logWith({ ...env, ALL_PROXY }), requests]).toEqual([expect.stringContaining('a SOCKS proxy'), []]);
    });
  });
});
