import { statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, list, read } from '../support/files.js';
import { needing, onLinux, onPosix, PYTHON, UV } from '../support/host.js';
import { closedPort, serve, serveIndex } from '../support/http.js';
import {
  installsIn,
  machine,
  machineWithDep,
  packScript,
  SHOWS_VERSION,
  succeeded,
  WITH_PIP,
} from '../support/packs.js';
import { type Env, output } from '../support/processes.js';
import { wheel } from '../support/wheels.js';

const needy = packScript(SHOWS_VERSION, { dependencies: ['dep'] }, { 'pip.py': 'exit()', 'uv.toml': 'not toml' });

function pipConfig(text: string | Buffer): Env {
  return { PIP_CONFIG_FILE: path.join(folder({ 'pip.conf': text }), 'pip.conf') };
}

function testInstaller(installer: string, env: Env): void {
  test('what would send the install elsewhere, or fake it, is neutralised', async () => {
    const elsewhere = folder();
    const fake = folder({
      'dep-9.dist-info/METADATA': 'Name: dep\nVersion: 9',
      'pip/__init__.py': '',
      'pip/__main__.py': '',
    });
    const user = await machineWithDep({
      ...env,
      ...pipConfig(`[global]\nprefix = ${elsewhere}\n[install]\ndry-run = true\nroot = ${elsewhere}`),
      ...{
        PIP_USER: '1',
        PIP_TARGET: elsewhere,
        PIP_PYTHON: 'nothing',
        PIP_REQUIREMENT: 'nothing',
        PIP_REQUIRE_HASHES: '1',
      },
      ...{ UV_SYSTEM_PYTHON: '1', UV_EXCLUDE: 'nothing', VIRTUAL_ENV: elsewhere, PYTHONPATH: fake },
    });
    expect(await user.run(await needy, [], { cwd: fake })).toEqual(succeeded('1.0\n'));
    expect(read(user.installs()[0], 'setup.log').match(/^installing with.*/gm)).toEqual([
      `installing with ${installer}`,
    ]);
    expect(list(elsewhere)).toEqual([]);
  });

  test("the index in the user's pip.conf is the one that is asked", async () => {
    const user = await machineWithDep(env);
    const { index, requests } = await serveIndex(user.wheels, 'me:hunter2');
    // Were the file missed, this proxy would keep the installer from the public index.
    const guard = { HTTPS_PROXY: await closedPort() };
    const config = pipConfig(Buffer.from(`\ufeff[global]\r\nindex-url = ${index}\r\n`, 'utf16le'));
    expect(await user.runWith(await needy, { ...guard, ...config, PIP_NO_INDEX: '', PIP_FIND_LINKS: '' })).toEqual(
      succeeded('1.0\n'),
    );
    expect([...new Set(requests.map(({ agent }) => agent))]).toEqual([installer]);
    expect(read(user.installs()[0], 'setup.log')).not.toContain('hunter2');
  });

  test('a relative PIP_FIND_LINKS works from a folder with a space', async () => {
    const cwd = path.join(folder({ 'a b/wheels/': '' }), 'a b');
    await wheel(path.join(cwd, 'wheels'), 'dep', '1.0');
    expect(await machine(undefined, { ...env, PIP_FIND_LINKS: 'wheels' }).run(await needy, [], { cwd })).toEqual(
      succeeded('1.0\n'),
    );
  });

  test("an index's password comes from the user's keyring", async () => {
    const user = await machineWithDep(env);
    const served = await serveIndex(user.wheels, 'me:hunter2');
    const keyring =
      'import types\ndef get_credential(url, user): return types.SimpleNamespace(username="me", password="hunter2")';
    const variables = {
      ...served.env,
      PIP_INDEX_URL: served.index.replace('me:hunter2@', ''),
      PYTHONPATH: folder({ 'keyring.py': keyring }),
    };
    expect(await user.runWith(await needy, variables)).toEqual(succeeded('1.0\n'));
  });

  test("pip's proxy setting is honoured", async () => {
    const asked: string[] = [];
    const proxy = await serve(
      ({ request, response }) => asked.push(request.url ?? '') && response.writeHead(404).end(),
    );
    const index = await closedPort();
    const user = machine(undefined, { ...env, PIP_NO_INDEX: '', PIP_INDEX_URL: index, PIP_PROXY: proxy.url });
    expect((await user.run(await needy)).stderr).toContain('no such package');
    expect(asked).toContain(`${index}/dep/`);
  });
}

describe('pip', () => testInstaller('pip', WITH_PIP));

needing('uv', UV)('uv', () => {
  testInstaller('uv', {});

  test('gives way to pip for a setting that it cannot follow', async () => {
    const user = await machineWithDep({ PIP_ONLY_BINARY: ':all:' });
    expect(await user.run(await needy)).toEqual(succeeded('1.0\n'));
    expect(read(user.installs()[0], 'setup.log')).not.toContain('with uv');
  });

  test('gives way to pip when it fails', async () => {
    const user = await machineWithDep({ UV_CACHE_DIR: await needy });
    expect(await user.run(await needy)).toEqual(succeeded('1.0\n'));
    expect(read(user.installs()[0], 'setup.log')).toMatch(/with uv[^]*with pip/);
    expect((await user.runWith(await needy, { PYEMPAQ_ACTION: 'install', PYEMPAQ_DEBUG: '1' })).stderr).toMatch(
      /reusing .*venv/,
    );
  });
});

describe('a dependency that cannot be installed gives 68, its name, the cause and a log', () => {
  const offering = (options: object) => (wheels: string) => wheel(wheels, 'dep', '1.0', options).then(() => ({}));
  const unreachable = async () => ({
    PIP_NO_INDEX: '',
    PIP_INDEX_URL: (await closedPort()).replace('//', '//me:hunter2@'),
  });
  test.each<[string, string, string, (wheels: string) => Promise<Env>]>([
    ['dep', 'dep', 'cannot be reached', unreachable],
    ['dep', 'dep', 'no such package', async (wheels) => (await serveIndex(wheels, 'me:hunter2')).env],
    ['dep', 'dep', 'no wheel for Python', offering({ tag: 'cp27-cp27m-win32' })],
    ['dep', 'dep', 'needs another version', offering({ metadata: ['Requires-Python: >=9'] })],
    ['dep', 'inner', 'no such package', offering({ metadata: ['Requires-Dist: inner'] })],
    ['dep>=2', 'dep', 'no such version', offering({})],
  ])('%s: %s: %s', async (dependency, name, cause, arrange) => {
    const [pyz, user] = [await packScript(SHOWS_VERSION, { dependencies: [dependency] }), machine(undefined, WITH_PIP)];
    const { code, stderr } = await user.runWith(pyz, await arrange(user.wheels));
    expect({ code, stderr }).toEqual({
      code: 68,
      stderr: expect.stringMatching(`^app: could not install "${name}": .*${cause}.* Log: .*\n$`),
    });
    expect(read(stderr.split('Log: ')[1].trim()) + stderr).toMatch(/^(?![^]*hunter2)[^]*ERROR/);
    await wheel(user.wheels, 'dep', '2.0');
    expect(await user.run(pyz)).toEqual(succeeded('2.0\n'));
  });
});

onPosix('what an installer prints', () => {
  test.each(['//me:hunter2@$1', '//$1?token=hunter2'])(
    'a credential in %s is masked in the message and the log',
    async (form) => {
      const url = `${await closedPort()}/dep-1.0-py3-none-any.whl`.replace(/\/\/(.*)/, form);
      const user = machine();
      // A stand-in for uv, since the real installers hide some credentials by themselves.
      const PATH = folder({ uv: { executable: `#!/bin/sh\necho 'error: no luck with ${url}'\nexit 1` } });
      const { stderr } = await user.runWith(await needy, { PATH, PYEMPAQ_INSTALLER: 'uv', PYEMPAQ_DEBUG: '1' });
      for (const text of [stderr, read(user.installs()[0], 'setup.log')])
        expect(text).toMatch(/^(?![^]*hunter2)[^]*no luck with .*\*{4}/);
    },
  );
});

test('a relative base path with spaces and accents works', async () => {
  const cwd = folder({ 'mis años/': '' });
  const user = await machineWithDep({ PYEMPAQ_UNPACK_BASE_PATH: 'mis años' });
  for (let round = 0; round < 2; round++) expect(await user.run(await needy, [], { cwd })).toEqual(succeeded('1.0\n'));
  expect(installsIn(path.join(cwd, 'mis años'))).toHaveLength(1);
});

onPosix('install folders', () => {
  test('are private, whatever the umask', async () => {
    const user = await machineWithDep();
    const pyz = await packScript('', { dependencies: ['dep==1.0'] });
    await output(['sh', '-c', 'umask 0; "$0" "$1"', PYTHON, pyz], { env: user.env });
    const folders = [user.installs()[0], path.join(user.base, '.shared/app')];
    expect(folders.map((name) => statSync(name).mode & 0o777)).toEqual([0o700, 0o700]);
  });
});

onLinux('an ASCII locale', () => {
  test('copes with accents everywhere', async () => {
    const script = 'import dep, os\nprint(ascii(sorted(os.listdir(b"."))[0]), ascii(os.environb[b"WORD"]))';
    const settings = {
      name: 'Año',
      exec: { script: 'ñ.py', env: { WORD: 'é' } },
      dependencies: ['dep'],
      include: ['ñ.py'],
    };
    const pyz = await packScript('', settings, { 'ñ.py': script });
    const user = await machineWithDep({
      LC_ALL: 'C',
      PYTHONUTF8: '0',
      PYTHONCOERCECLOCALE: '0',
      PYTHONIOENCODING: undefined,
    });
    for (const env of [{}, {}, { LC_ALL: 'C.UTF-8' }, {}]) {
      expect(await user.runWith(pyz, env)).toEqual(succeeded("b'\\xc3\\xb1.py' b'\\xc3\\xa9'\n"));
    }
    expect((await user.act(pyz, 'uninstall')).code).toBe(0);
  });
});
