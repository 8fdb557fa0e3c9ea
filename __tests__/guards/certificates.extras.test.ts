import path from 'node:path';
import { expect, test } from '@jest/globals';
import { installersOf, locked } from '../runtime/locked-pack.js';
import { OLDEST } from '../support/extras.js';
import { buildOfPython } from '../support/stripped-python.js';
import { forAllPlatforms } from '../support/downloads.js';
import { folder, read } from '../support/files.js';
import { needing, onPosix, program, PYTHON, UV } from '../support/host.js';
import { serve, serveFolder, serveIndex } from '../support/http.js';
import { machine, native, packScript, succeeded } from '../support/packs.js';
import { type Env, output } from '../support/processes.js';
import { first, second, serveRelease } from './unversioned.js';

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
    const byPip = machine(undefined, {
      ...env,
      PIP_CERT: file,
      PYEMPAQ_INSTALLER: 'pip',
      REQUESTS_CA_BUNDLE: file,
      SSLKEYLOGFILE: '/no/log',
    });
    expect(await byPip.run(pyz)).toEqual(succeeded('1.0\n'));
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

onPosix('an update over https', () => {
  interface Surroundings {
    python: string;
    env: Env;
  }
  const curlTrusting = (file: string) => ({ CURL_HOME: folder({ '.curlrc': `cacert = "${file}"` }) });
  const WITHOUT_CURL = { PATH: folder() };

  needing('curl and openssl', program('curl') && program('openssl'))('goes the same way', () => {
    test.each<[string, (certificate: string) => Promise<Surroundings>]>([
      [
        'under the oldest Python',
        async (SSL_CERT_FILE) => ({ python: OLDEST.executable, env: { SSL_CERT_FILE, ...WITHOUT_CURL } }),
      ],
      [
        'with an SSLKEYLOGFILE that cannot be opened',
        async (SSL_CERT_FILE) => ({
          python: PYTHON,
          env: { SSL_CERT_FILE, SSLKEYLOGFILE: '/no/log', ...WITHOUT_CURL },
        }),
      ],
      ['with a root that only curl trusts', async (file) => ({ python: PYTHON, env: curlTrusting(file) })],
      [
        'under a Python with no ssl',
        async (file) => ({ python: await buildOfPython(/^ssl\.py$/), env: curlTrusting(file) }),
      ],
    ])('%s: it follows a 308 to https, and no redirect to http', async (_, surroundingsFor) => {
      const { file, tls } = await selfSignedCertificate();
      const { python, env } = await surroundingsFor(file);
      const user = machine(native(python), { PYEMPAQ_BIN_DIR: folder(), CURL_CA_BUNDLE: undefined, ...env });
      await user.act(first, 'link');
      const updateFrom = (url: string) =>
        user.runWith(first, { PYEMPAQ_ACTION: 'update', PYEMPAQ_RELEASE_MIRROR: url });
      async function redirectTo(to: string): Promise<string> {
        return (await serve(({ url, response }) => response.writeHead(308, { location: to + url.pathname }).end(), tls))
          .url;
      }
      const refusal = (text: string) => ({ code: 68, stderr: expect.stringContaining(text) });

      const missing = await serve(({ json }) => json(404, {}), tls);
      expect(await updateFrom(missing.url)).toMatchObject(refusal('the server answered 404'));
      expect(await updateFrom(await redirectTo((await serveRelease(second)).url))).toMatchObject(refusal('not secure'));
      const secure = await serveFolder(() => path.dirname(second), tls);
      expect(await updateFrom(await redirectTo(secure.url))).toEqual(succeeded('You now have app.\n'));
    });
  });
});
