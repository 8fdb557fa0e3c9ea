// The machines for which a lock has no wheels: what packing says of them, and what a user there is told.
import { randomBytes } from 'node:crypto';
import { describe, expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { folder, read } from '../support/files.js';
import { serveIndex } from '../support/http.js';
import { needingUv, packingWith } from '../support/locking.js';
import { compiledFor, THREE_SYSTEMS } from '../support/own-wheels.js';
import { inspect, member, tryPack } from '../support/packs.js';
import { cli } from '../support/processes.js';
import { project } from '../support/projects.js';
import { wheel } from '../support/wheels.js';

function withUvLock(settings: string): string {
  return folder({
    'main.py': '',
    'pyproject.toml': `[project]\nname = "app"\nrequires-python = ">=3.10"\ndependencies = ["dep"]\n[tool.pyempaq]\n${settings}`,
    'uv.lock': '[[package]]\nname = "dep"\nversion = "1.0"\nsource = { registry = "https://pypi.org/simple" }',
  });
}

needingUv('holes', () => {
  const locked = (more = {}) => project({ dependencies: ['dep'], lock: true, ...more });

  test('in the default matrix are named, with where the pin comes from', async () => {
    const wheels = await compiledFor([10, 11, 12, 13], ['manylinux_2_17_x86_64', 'macosx_11_0_arm64']);
    const { pyz, stderr } = await tryPack(withUvLock(''), packingWith(wheels));
    expect(stderr).toContain(
      'warning: dep 1.0 has no wheel for linux-x64, macos-arm64 and Python 3.14, nor for windows-x64 and Python 3.10, 3.11, 3.12, 3.13, 3.14. ' +
        'It cannot be installed there. Its version and files come from uv.lock: try "uv lock --upgrade-package dep".',
    );
    expect((await cli(['inspect', pyz])).stdout).toContain('linux-x64: 3.10, 3.11, 3.12, 3.13; windows-x64: none;');
  });

  test("are those of the workflow's own matrix", async () => {
    const env = packingWith(await compiledFor([10, 11], ['manylinux_2_17_x86_64']));
    const warningsFor = async (os: string) =>
      (await runAction({ upload: 'false', os, 'python-versions': '3.11, pypy3.9' }, locked(), env)).outputs.warnings;
    expect(await warningsFor('ubuntu-latest')).not.toContain('no wheel');
    expect(await warningsFor('ubuntu-24.04-arm')).toContain('no wheel for linux-arm64 and Python 3.11.');
  });

  test('steer the download for each platform, also where a later release has dropped one', async () => {
    const wheels = folder();
    const everywhere = ['manylinux_2_17_x86_64', 'macosx_11_0_arm64', 'win_amd64'];
    for (const platform of [...everywhere, 'macosx_10_13_x86_64'])
      await wheel(wheels, 'dep', '1.0', { tag: `py3-none-${platform}` });
    for (const platform of everywhere) await wheel(wheels, 'dep', '2.0', { tag: `py3-none-${platform}` });
    const dependencies = ['dep==1.0; python_version < "3.11"', 'dep==2.0; python_version >= "3.11"'];
    const { python } = await inspect((await tryPack(locked({ dependencies, python: true }), packingWith(wheels))).pyz);
    expect(python.download).toMatchObject({
      'linux-x64': { path: expect.stringContaining('cpython-3.14.') },
      'macos-x64': { path: expect.stringContaining('cpython-3.10.') },
      'windows-arm64': { path: expect.stringMatching(/cpython-3.14.*x86_64-pc-windows/) },
    });
    await wheel(wheels, 'dep', '2.0', { tag: 'py3-none-win_arm64' });
    const served = await inspect((await tryPack(locked({ dependencies, python: true }), packingWith(wheels))).pyz);
    expect(served.python.download['windows-arm64'].path).toContain('aarch64-pc-windows');
  });

  test("steer the installer's advice to a user who has no Python", async () => {
    const { out } = await tryPack(locked({ publish: 'a/b', version: '1' }), packingWith(await compiledFor([10, 11])));
    for (const name of ['app-install.sh', 'app-install.cmd'])
      expect(read(out, name)).toContain(' or later, ideally 3.11.');
  });

  test('in a bundle give one line for each package, and a setting that packs when it is pasted', async () => {
    const env = packingWith(await compiledFor([10, 11, 12, 13]));
    const { code, stderr } = await tryPack(withUvLock('bundle = true'), env);
    expect([code, stderr.match(/cannot bundle.*/g)]).toEqual([
      2,
      [expect.stringMatching(/windows-x64, macos-arm64 and Python 3.14\. .* come from uv.lock/)],
    ]);
    const { pyz } = await tryPack(withUvLock(/bundle = .*/.exec(stderr)?.[0] ?? ''), env);
    expect(Object.keys((await inspect(pyz)).bundle.targets)).toHaveLength(12);
  });
});

needingUv('a lock', () => {
  test('is made from an index that has wheels for the three systems only, and still serves the others', async () => {
    const wheels = folder();
    const metadata = [
      'Requires-Dist: inner',
      'Requires-Dist: only-for-browsers; sys_platform == "emscripten"',
      'Requires-Dist: zones; sys_platform == "win32" or sys_platform == "emscripten"',
    ];
    await wheel(wheels, 'dep', '1.0', { metadata });
    await wheel(wheels, 'zones', '1.0');
    for (const platform of THREE_SYSTEMS) await wheel(wheels, 'inner', '1.0', { tag: `py3-none-${platform}` });
    const env = (await serveIndex(wheels)).env;
    const { pyz } = await tryPack(project({ dependencies: ['dep'], lock: true }), env);
    expect((await member(pyz, 'lock.txt')).replace(/ --hash.*/g, '').split('\n')).toEqual([
      'dep==1.0',
      'inner==1.0',
      "zones==1.0 ; sys_platform == 'win32'",
    ]);
  });

  describe('with a large bundle', () => {
    test('names the largest packages, and what would shrink it', async () => {
      const wheels = folder();
      const files = { 'dep/noise': randomBytes(17_000_000).toString('base64') };
      for (const platform of THREE_SYSTEMS) await wheel(wheels, 'dep', '1.0', { tag: `py3-none-${platform}`, files });
      await wheel(wheels, 'small', '1.0');
      const { stderr } = await tryPack(project({ dependencies: ['dep', 'small'], bundle: true }), packingWith(wheels));
      expect(stderr).toMatch(
        /warning: the bundle has 5\d.\d MB of wheels for 15 targets\. .* dep \(5\d.\d MB\), small /,
      );
      expect(stderr).toContain('python-versions: ["3.14"]}');
    });
  });
});
