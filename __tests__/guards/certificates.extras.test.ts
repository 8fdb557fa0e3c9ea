import path from 'node:path';
import { expect, test } from '@jest/globals';
import { installersOf, locked } from '../runtime/locked-pack.js';
import { forAllPlatforms } from '../support/downloads.js';
import { folder, read } from '../support/files.js';
import { needing, onPosix, program, UV } from '../support/host.js';
import { serve, serveFolder, serveIndex } from '../support/http.js';
import { machine, packScript, succeeded } from '../support/packs.js';
import { output } from '../support/processes.js';
import { usersPath } from '../support/system.js';
import { second, serveRelease, userOfFirst } from './unversioned.js';

const CERTIFICATE_SETTINGS = `[req]
distinguished_name = name
x509_extensions = server
[name]
[server]
basicConstraints = CA:TRUE
subjectAltName = IP:127.0.0.1
`;

/** For a server on loopback. Whoever is to trust it is given `file`. */
async function selfSignedCertificate() {
  const cwd = folder({ settings: CERTIFICATE_SETTINGS });
  const request = 'req -x509 -config settings -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=here';
  await output(['openssl', ...request.split(' ')], { cwd });
  return { file: path.join(cwd, 'cert'), tls: { key: read(cwd, 'key'), cert: read(cwd, 'cert') } };
}

needing('openssl and uv', program('openssl') && UV)('a locked pack', () => {
  test("follows the user's certificates, and trusts no other", async () => {
    const [{ wheels, pyz }, { file, tls }] = [await locked(), await selfSignedCertificate()];
    const { env } = await serveIndex(wheels, undefined, tls);
    expect(await machine(undefined, env).run(pyz)).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('certificate is not trusted'),
    });
    const user = machine(undefined, { ...env, PIP_CERT: file });
    expect([await user.run(pyz), installersOf(user)]).toEqual([succeeded('1.0\n'), ['directly']]);
  });
});

onPosix('a tool whose server only curl trusts', () => {
  needing('curl and openssl', program('curl') && program('openssl'))('and which curl therefore downloads', () => {
    test('runs only if it has the pinned digest', async () => {
      const { file, tls } = await selfSignedCertificate();
      const pinned = Buffer.from('#!/bin/sh\necho pinned');
      let served = Buffer.from('#!/bin/sh\necho other');
      const { url } = await serve(({ response }) => response.end(served), tls);
      const tools = [{ command: 'gizmo', download: forAllPlatforms(url, pinned) }];
      const pyz = await packScript('import os\nos.system("gizmo")', { tools });
      const HOME = folder({ '.curlrc': `cacert = "${file}"` });
      const user = machine(undefined, { HOME, CURL_HOME: HOME, CURL_CA_BUNDLE: undefined });

      expect(await user.run(pyz)).toMatchObject({ code: 68, stdout: '' });
      served = pinned;
      expect(await user.run(pyz)).toEqual(succeeded('pinned\n'));
    });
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
