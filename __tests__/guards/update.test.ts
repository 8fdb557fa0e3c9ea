// What `update` takes, and what it refuses.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { needing, program, TESTED_HERE } from '../support/host.js';
import { folder, list, read } from '../support/files.js';
import { closedPort, serve, serveFolder } from '../support/http.js';
import { packScript, succeeded } from '../support/packs.js';
import type { Env } from '../support/processes.js';
import { filesOfCommand, programName, runAsUser, usersMachine, usersPath } from '../support/system.js';
import { selfSignedCertificate } from './helpers.js';

// None of them has a version.
let first: string, second: string, otherProgram: string;

beforeAll(async () => {
  const settings = { publish: await closedPort(), python: false, ...TESTED_HERE };
  [first, second, otherProgram] = await Promise.all([
    packScript('print("first")', settings),
    packScript('print("second")', settings),
    packScript('print("other")', { ...settings, name: 'other' }),
  ]);
});

async function userOfFirst() {
  const bin = folder();
  const user = usersMachine({ PYEMPAQ_BIN_DIR: usersPath(bin) });
  expect(await user.act(first, 'link')).toMatchObject({ code: 0 });
  const app = (args: string[] = [], env: Env = {}) =>
    runAsUser([path.join(bin, programName('app')), ...args], { env: { ...user.env, ...env } });
  const updateFrom = (mirror: string, env: Env = {}) =>
    app(['--pyempaq-action=update'], { PYEMPAQ_RELEASE_MIRROR: mirror, ...env });
  return { bin, app, updateFrom };
}

function serveRelease(pyz: string) {
  return serveFolder(() => path.dirname(pyz));
}

describe('an update', () => {
  test('of a pack with no version takes any other pack, and takes it once', async () => {
    const [user, { url }] = [await userOfFirst(), await serveRelease(second)];
    expect(await user.updateFrom(url)).toEqual(succeeded('You now have app.\n'));
    expect(await user.app()).toEqual(succeeded('second\n'));
    expect(await user.updateFrom(url)).toEqual(succeeded('app is up to date.\n'));
  });

  test("refuses another program's pack, though the manifest has its digest and its version", async () => {
    const release = folder({
      'app.json': read(path.dirname(otherProgram), 'other.json'),
      'other.pyz': readFileSync(otherProgram),
    });
    const [user, { url }] = [await userOfFirst(), await serveFolder(() => release)];
    expect(await user.updateFrom(url)).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('the download is not app'),
    });
    expect([list(user.bin), await user.app()]).toEqual([filesOfCommand('app'), succeeded('first\n')]);
  });

  test("refuses a manifest whose file lies outside the release's folder", async () => {
    const manifest = { ...JSON.parse(read(path.dirname(second), 'app.json')), file: '../elsewhere/app.pyz' };
    const release = folder({ 'app.json': JSON.stringify(manifest), 'app.pyz': readFileSync(second) });
    const [user, { url }] = [await userOfFirst(), await serveFolder(() => release)];
    expect(await user.updateFrom(url)).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('does not describe a release'),
    });
    expect(await user.app()).toEqual(succeeded('first\n'));
  });
});

needing('openssl', program('openssl'))('an update over https', () => {
  test('follows a redirect to https, and none to http', async () => {
    const [user, { file, tls }] = [await userOfFirst(), await selfSignedCertificate()];
    const trusting = { SSL_CERT_FILE: usersPath(file) };
    async function updateThroughRedirect(to: string) {
      const site = await serve(
        ({ url, response }) => response.writeHead(302, { location: to + url.pathname }).end(),
        tls,
      );
      return user.updateFrom(site.url, trusting);
    }

    expect(await updateThroughRedirect((await serveRelease(second)).url)).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('not secure'),
    });
    expect(await user.app()).toEqual(succeeded('first\n'));
    const secure = await serveFolder(() => path.dirname(second), tls);
    expect(await updateThroughRedirect(secure.url)).toEqual(succeeded('You now have app.\n'));
  });
});
