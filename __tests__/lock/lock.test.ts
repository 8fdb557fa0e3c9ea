import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { sha256OfFile } from '../../src/system/sha256.js';
import { runAction } from '../support/action.js';
import { folder } from '../support/files.js';
import { onPosix, PYTHON } from '../support/host.js';
import { serve, serveIndex } from '../support/http.js';
import { needingUv, packingWith } from '../support/locking.js';
import {
  inspect,
  machine,
  member,
  packScript,
  packSource,
  SHOWS_VERSION,
  succeeded,
  tryPack,
  WITH_PIP,
} from '../support/packs.js';
import { CLEAN_ENV, cli, output } from '../support/processes.js';
import { project } from '../support/projects.js';
import { wheel } from '../support/wheels.js';

const ALL_TEXT = `import io, sys, zipfile
pack = zipfile.ZipFile(sys.argv[1])
for archive in pack, zipfile.ZipFile(io.BytesIO(pack.read("orig.zip"))):
    print([archive.read(name) for name in archive.namelist()])`;

needingUv('lock', () => {
  test.each(['pip', 'uv', 'auto'])(
    '%s installs exactly what was resolved, and refuses a changed download',
    async (installer) => {
      const user = machine(undefined, { PYEMPAQ_INSTALLER: installer, UV_NO_CACHE: '1' });
      await wheel(user.wheels, 'top', '1.0', { metadata: ['Requires-Dist: dep'] });
      await wheel(user.wheels, 'dep', '1.0');
      const pyz = await packScript(SHOWS_VERSION, { dependencies: ['top'], lock: true }, {}, packingWith(user.wheels));
      await wheel(user.wheels, 'dep', '2.0');
      expect(await user.run(pyz)).toEqual(succeeded('1.0\n'));
      await user.act(pyz, 'uninstall');
      await wheel(user.wheels, 'dep', '1.0', { files: { 'dep/extra.py': 'changed = True' } });
      expect(await user.run(pyz)).toMatchObject({
        code: 68,
        stderr: expect.stringMatching(/"dep": .*not the file that was locked/),
      });
    },
  );

  test("the lock holds every system's requirements under markers, and a hash for every wheel", async () => {
    const wheels = folder();
    for (const tag of ['py3-none-win_amd64', 'py3-none-any']) await wheel(wheels, 'dep', '1.0', { tag });
    for (const name of ['winonly', 'maconly']) await wheel(wheels, name, '1.0');
    const platforms = { windows: { dependencies: ['winonly'] }, macos: { requirements: ['mac.txt'] } };
    const tree = { 'mac.txt': 'maconly ; python_version >= "3.9"' };
    const pyz = await packScript('', { dependencies: ['dep'], platforms, lock: true }, tree, packingWith(wheels));
    expect((await member(pyz, 'lock.txt')).replace(/:[0-9a-f]{64}/g, '').split('\n')).toEqual([
      'dep==1.0 --hash=sha256 --hash=sha256',
      "maconly==1.0 ; python_full_version >= '3.9' and sys_platform == 'darwin' --hash=sha256",
      "winonly==1.0 ; sys_platform == 'win32' --hash=sha256",
    ]);
  });

  test('neither a credential nor a path of this machine is written into the pack', async () => {
    const [wheels, local] = [folder(), folder()];
    await wheel(wheels, 'dep', '1.0');
    const { index, env } = await serveIndex(wheels, 'me:hunter2');
    const tree = {
      'r.txt': `--index-url ${index}\n--find-links ${local}\ndep\n./v/own-1.0-py3-none-any.whl`,
      'v/own-1.0-py3-none-any.whl': readFileSync(await wheel(folder(), 'own', '1.0')),
    };
    const source = project(
      { requirements: ['r.txt'], lock: true },
      { ...tree, 'main.py': `import own\n${SHOWS_VERSION}` },
    );
    const pyz = await packSource(source, env);
    const text = await output([PYTHON, '-c', ALL_TEXT, pyz]);
    for (const secret of ['hunter2', local, source]) expect(text).not.toContain(secret);
    const netrc = path.join(folder({ netrc: 'machine 127.0.0.1 login me password hunter2' }), 'netrc');
    expect(await machine().runWith(pyz, { ...WITH_PIP, PIP_NO_INDEX: '', NETRC: netrc })).toEqual(succeeded('1.0\n'));
  });

  test('an extra index that mirrors one wheel does not cost the lock the other hashes', async () => {
    const [main, mirror] = [folder(), folder()];
    for (const tag of ['py3-none-win_amd64', 'py3-none-any']) await wheel(main, 'dep', '1.0', { tag });
    await wheel(mirror, 'dep', '1.0');
    const env = {
      ...(await serveIndex(main)).env,
      PIP_EXTRA_INDEX_URL: (await serveIndex(mirror)).index,
    };
    const pyz = await packScript('', { dependencies: ['dep'], lock: true }, {}, env);
    expect((await member(pyz, 'lock.txt')).match(/--hash/g)).toHaveLength(2);
  });

  test("the author's own hashes are never widened", async () => {
    const wheels = folder();
    await wheel(wheels, 'dep', '1.0', { tag: 'py3-none-win_amd64' });
    const line = `dep==1.0 --hash=sha256:${await sha256OfFile(await wheel(wheels, 'dep', '1.0'))}`;
    const pyz = await packScript('', { dependencies: [line], lock: true }, {}, packingWith(wheels));
    expect(await member(pyz, 'lock.txt')).toBe(line);
  });

  test('PIP_UPLOADED_PRIOR_TO is followed', async () => {
    const wheels = folder();
    const dated = async (version: string, year: number) => {
      const file = await wheel(wheels, 'dep', version);
      const filename = path.basename(file);
      const url = index.replace('simple/', `files/${filename}`);
      return { filename, url, hashes: { sha256: await sha256OfFile(file) }, 'upload-time': `${year}-01-01T00:00:00Z` };
    };
    const { index, env } = await serveIndex(wheels);
    const page = JSON.stringify({
      meta: { 'api-version': '1.1' },
      name: 'dep',
      files: [await dated('1.0', 2020), await dated('2.0', 2024)],
    });
    const { url } = await serve(({ response }) =>
      response.writeHead(200, { 'content-type': 'application/vnd.pypi.simple.v1+json' }).end(page),
    );
    const variables = { ...env, PIP_INDEX_URL: url, PIP_UPLOADED_PRIOR_TO: '2022-01-01' };
    expect(
      await member(await packScript('', { dependencies: ['dep'], lock: true }, {}, variables), 'lock.txt'),
    ).toMatch(/^dep==1.0 /);
  });

  onPosix('PIP_KEYRING_PROVIDER', () => {
    test('is followed', async () => {
      const wheels = folder();
      await wheel(wheels, 'dep', '1.0');
      const { index, env } = await serveIndex(wheels, 'me:hunter2');
      const PATH = `${folder({ keyring: { executable: '#!/bin/sh\necho hunter2' } })}:${CLEAN_ENV.PATH}`;
      const variables = {
        ...env,
        PATH,
        PIP_INDEX_URL: index.replace(':hunter2', ''),
        PIP_KEYRING_PROVIDER: 'subprocess',
      };
      expect(
        await member(await packScript('', { dependencies: ['dep'], lock: true }, {}, variables), 'lock.txt'),
      ).toMatch(/^dep==1.0 /);
    });
  });

  test('without a stated minimum, the oldest Python that the dependencies allow becomes one', async () => {
    const wheels = folder();
    await wheel(wheels, 'dep', '1.0', { metadata: ['Requires-Python: >=3.9'] });
    const { env } = await serveIndex(wheels);
    const pyz = await packScript('', { dependencies: ['dep'], lock: true }, {}, env);
    expect((await inspect(pyz))['minimum-python']).toEqual([3, 9]);
  });

  test.each([
    ['nothing-here', /cannot lock the dependencies[^]*nothing-here/],
    ['.', /a folder has no hash/],
    ['a @ hg+https://me:hunter2@example.com/a', /^(?!.*hunter2).*only git repositories/],
  ])('%s cannot be locked', async (dependency, message) => {
    expect(await tryPack(project({ dependencies: [dependency], lock: true }), packingWith(folder()))).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

needingUv('bundle', () => {
  async function wheelsForThreeSystems(): Promise<string> {
    const wheels = folder();
    const metadata = ['License: MIT', 'Requires-Dist: winonly; sys_platform == "win32"', 'Requires-Dist: pure'];
    for (const platform of ['manylinux_2_17_x86_64', 'win_amd64', 'macosx_11_0_arm64', 'macosx_14_0_arm64']) {
      await wheel(wheels, 'dep', '1.0', { tag: `cp37-abi3-${platform}`, metadata });
    }
    await wheel(wheels, 'pure', '1.0', { metadata: ['Classifier: License :: OSI Approved :: BSD License'] });
    await wheel(wheels, 'winonly', '1.0');
    return wheels;
  }

  test('holds each wheel once, the right ones for each target, and lists their licences', async () => {
    const [source, env] = [
      project({ dependencies: ['dep'], bundle: true }),
      packingWith(await wheelsForThreeSystems()),
    ];
    const { outputs, summary } = await runAction({ upload: 'false' }, source, env);
    const { bundle, digests } = await inspect(outputs.path);
    expect(Object.keys(bundle.targets)).toHaveLength(15);
    expect(bundle.targets).toMatchObject({
      'macos-arm64 3.14': ['dep-1.0-cp37-abi3-macosx_11_0_arm64.whl', 'pure-1.0-py3-none-any.whl'],
      'windows-x64 3.10': [
        'dep-1.0-cp37-abi3-win_amd64.whl',
        'pure-1.0-py3-none-any.whl',
        'winonly-1.0-py3-none-any.whl',
      ],
    });
    expect(Object.keys(digests).filter((name) => name.startsWith('wheels/'))).toHaveLength(5);
    expect((await cli(['inspect', outputs.path])).stdout).toContain(
      'dep 1.0 (MIT)\n  pure 1.0 (BSD License)\n  winonly 1.0 (unknown)',
    );
    expect(summary).toContain('| pure | 1.0 | BSD License |');
  });

  test('a missing wheel is an error that names package, platform and Python', async () => {
    const bundle = { platforms: ['linux-x64', 'windows-arm64'], 'python-versions': ['3.12'] };
    expect(
      await tryPack(project({ dependencies: ['dep'], bundle }), packingWith(await wheelsForThreeSystems())),
    ).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('dep==1.0: it has no wheel for windows-arm64 and Python 3.12'),
    });
  });
});
