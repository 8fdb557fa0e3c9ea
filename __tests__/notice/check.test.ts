import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, list, read } from '../support/files.js';
import { onPosix } from '../support/host.js';
import { closedPort } from '../support/http.js';
import { machine, packScript, succeeded } from '../support/packs.js';
import { run } from '../support/processes.js';
import { servePublished } from '../support/releases.js';
import { wheel } from '../support/wheels.js';
import { BUTTON } from './button.js';

describe('the action `check`', () => {
  test('prints what is out, needs no link, and changes nothing', async () => {
    const [{ publish, url }, user] = [await servePublished(), machine()];
    const { pyz } = await publish('1.0+build.9');
    const answer = async () => JSON.parse((await user.act(pyz, 'check')).stdout);
    const own = { current: '1.0+build.9', url: `${url}/app.pyz` };
    expect(await answer()).toEqual({ ...own, latest: '1.0+build.9', newer: false });
    await publish('1.0+build.10');
    expect(await answer()).toEqual({ ...own, latest: '1.0+build.10', newer: true });

    const offline = { PYEMPAQ_ACTION: 'check', PYEMPAQ_RELEASE_MIRROR: await closedPort() };
    expect(await user.runWith(pyz, offline)).toMatchObject({ code: 68, stdout: '' });
    expect(list(user.base)).toEqual([]);
  });

  test('needs "publish"', async () => {
    expect(await machine().act(await packScript(''), 'check')).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('where new versions are published'),
    });
  });
});

onPosix("the manual's lines", () => {
  test('update a running program for good, and offer the download where nothing is linked', async () => {
    const [{ publish, url }, bin] = [await servePublished({ dependencies: ['dep'] }), folder()];
    const browser = path.join(folder({ browser: { executable: '#!/bin/sh\necho "$1" >"$0.url"' } }), 'browser');
    const user = machine(undefined, { PYEMPAQ_BIN_DIR: bin, BROWSER: browser });
    await wheel(user.wheels, 'dep', '1.0');
    const { pyz } = await publish('1.0', {}, { 'main.py': BUTTON });
    await publish('2.0', {}, { 'main.py': BUTTON });

    expect(await user.run(pyz)).toEqual(succeeded('1.0 Download the new version in your browser.\n'));
    expect(read(`${browser}.url`)).toBe(`${url}/app.pyz\n`);
    await user.act(pyz, 'link');
    // The command knows its base folder, and the program does not.
    const env = { ...user.env, PYEMPAQ_UNPACK_BASE_PATH: undefined };
    const app = (...args: string[]) => run([path.join(bin, 'app'), ...args], { env });
    expect(await app()).toEqual(succeeded('1.0 The new version starts next time.\n'));
    const first = user.installs().find((install) => read(install, 'installation.json').includes('"1.0"')) as string;
    expect(read(bin, 'app')).not.toContain(first);
    await app('--pyempaq-action=prune');
    expect(await app()).toEqual(succeeded('2.0 False\n'));
  });
});
