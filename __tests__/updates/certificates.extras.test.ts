import path from 'node:path';
import { expect, test } from '@jest/globals';
import { supportedPythons } from '../support/extras.js';
import { folder, read } from '../support/files.js';
import { needing, program } from '../support/host.js';
import { serveFolder } from '../support/http.js';
import { machine, native, succeeded } from '../support/packs.js';
import { output } from '../support/processes.js';
import { servePublished } from '../support/releases.js';

const STRICT_PYTHON = supportedPythons().find(({ minor }) => minor >= 13);
const EXTENSIONS = `[req]
distinguished_name = name
[name]
[root]
basicConstraints = CA:TRUE
[server]
subjectAltName = IP:127.0.0.1
`;
const NEW_KEY = '-config extensions -newkey rsa:2048 -nodes';
const MAKE_CERTIFICATES = [
  `req -x509 ${NEW_KEY} -extensions root -keyout root.key -out root.pem -subj /CN=company`,
  `req ${NEW_KEY} -keyout server.key -out request -subj /CN=server`,
  'x509 -req -sha256 -in request -CA root.pem -CAkey root.key -set_serial 1 -extfile extensions -extensions server -out server.pem',
];

needing('openssl and Python 3.13 or later', program('openssl') && STRICT_PYTHON)('an update', () => {
  test("trusts a company's root whose basicConstraints is not critical, as curl and pip do, and no other", async () => {
    const [cwd, { publish }] = [folder({ extensions: EXTENSIONS }), await servePublished()];
    for (const command of MAKE_CERTIFICATES) await output(['openssl', ...command.split(' ')], { cwd });
    const [first, second] = [await publish('1.0'), await publish('2.0')];
    const { url } = await serveFolder(() => second.out, {
      key: read(cwd, 'server.key'),
      cert: read(cwd, 'server.pem'),
    });
    const python = native(STRICT_PYTHON?.executable as string);
    const user = machine(python, { PYEMPAQ_BIN_DIR: folder(), PYEMPAQ_RELEASE_MIRROR: url });
    await user.act(first.pyz, 'link');
    expect(await user.act(first.pyz, 'update')).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('CERTIFICATE_VERIFY_FAILED'),
    });
    const trusting = { PYEMPAQ_ACTION: 'update', SSL_CERT_FILE: path.join(cwd, 'root.pem') };
    expect(await user.runWith(first.pyz, trusting)).toEqual(succeeded('You now have app 2.0.\n'));
  });
});
