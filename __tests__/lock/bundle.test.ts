import { describe, expect, test } from '@jest/globals';
import { folder, remove } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { serveIndex } from '../support/http.js';
import { needingUv, packingWith, sourceDistribution } from '../support/locking.js';
import { inspect, machine, packScript, SHOWS_VERSION, succeeded, tryPack } from '../support/packs.js';
import { output } from '../support/processes.js';
import { project } from '../support/projects.js';
import { wheel } from '../support/wheels.js';

const version = (await output([PYTHON, '-V'])).split(' ')[1];

async function bundled(wheels: string, platform: string, python = '3.13'): Promise<string[]> {
  const settings = { dependencies: ['dep'], bundle: { platforms: [platform], 'python-versions': [python] } };
  const pyz = await packScript('', settings, {}, (await serveIndex(wheels)).env);
  return Object.keys((await inspect(pyz)).digests).flatMap((name) => /^wheels\/(.*)\.whl/.exec(name)?.[1] ?? []);
}

needingUv('a bundle', () => {
  test.each([
    ['linux-x64', ['cp37-abi3-manylinux_2_17_x86_64', 'cp313-cp313-manylinux_2_39_x86_64', 'py3-none-any'], [0]],
    ['linux-x64', ['cp313-cp313-manylinux_2_28_x86_64', 'py3-none-any', 'cp313-cp313-musllinux_1_2_x86_64'], [0, 1]],
    ['macos-arm64', ['cp313-cp313-macosx_26_0_arm64', 'cp313-cp313t-macosx_11_0_arm64'], [0]],
    ['macos-arm64', ['cp313-cp313-macosx_10_13_universal2', 'cp313-cp313-macosx_11_0_arm64'], [1]],
    ['windows-x64', ['cp314-abi3-win_amd64', 'cp39-abi3-win_amd64', 'cp313-cp313-win32'], [1]],
  ])('for %s takes, of %j, those at %j', async (platform, tags, chosen) => {
    const wheels = folder();
    for (const tag of tags) await wheel(wheels, 'dep', '1.0', { tag });
    expect(await bundled(wheels, platform)).toEqual(chosen.map((index) => `dep-1.0-${tags[index]}`));
  });

  test("holds what depends on Python's patch release or the system's release", async () => {
    const wheels = folder();
    const metadata = [
      'early; python_full_version < "3.11.3"',
      'recent; platform_release >= "20.0"',
      'never; python_version < "3.11"',
    ];
    await wheel(wheels, 'dep', '1.0', { metadata: metadata.map((line) => `Requires-Dist: ${line}`) });
    for (const name of ['early', 'recent', 'never']) await wheel(wheels, name, '1.0');
    expect((await bundled(wheels, 'macos-arm64', '3.11')).map((name) => name.split('-')[0])).toEqual([
      'dep',
      'early',
      'recent',
    ]);
  });

  describe.each(['auto', 'pip', 'uv'])('installed by %s', (installer) => {
    const offline = () => machine(undefined, { PYEMPAQ_INSTALLER: installer });

    test('leaves the markers to the real machine, and serves an unlisted one with what fits', async () => {
      const wheels = folder();
      const metadata = [
        `Requires-Dist: here; python_full_version == "${version}"`,
        `Requires-Dist: there; python_full_version != "${version}"`,
      ];
      await wheel(wheels, 'dep', '1.0', { metadata });
      for (const name of ['here', 'there']) await wheel(wheels, name, '1.0');
      const script =
        'import importlib.util as u\nprint([bool(u.find_spec(name)) for name in ("dep", "here", "there")])';
      const bundle = { platforms: ['windows-arm64'], 'python-versions': [version.replace(/\.\w+$/, '')] };
      expect(
        await offline().run(await packScript(script, { dependencies: ['dep'], bundle }, {}, packingWith(wheels))),
      ).toEqual(succeeded('[True, True, False]\n'));
    });

    test('asks the index for what it lacks', async () => {
      const user = offline();
      for (const tag of ['py3-none-win_arm64', 'py3-none-any']) await wheel(user.wheels, 'dep', '1.0', { tag });
      const pyz = await packScript(
        SHOWS_VERSION,
        { dependencies: ['dep'], bundle: { platforms: ['windows-arm64'] } },
        {},
        packingWith(user.wheels),
      );
      expect([(await offline().run(pyz)).code, await user.run(pyz)]).toEqual([68, succeeded('1.0\n')]);
    });

    test('installs a dependency whose Requires-Python ends too early, as packing has warned', async () => {
      const wheels = folder();
      await wheel(wheels, 'dep', '1.0', { metadata: ['Requires-Python: <3.8'] });
      const { index, env } = await serveIndex(wheels);
      const source = project({ dependencies: ['dep'], lock: true }, { 'main.py': SHOWS_VERSION });
      const { pyz, stderr } = await tryPack(source, env);
      expect(stderr).toContain('dep 1.0 says that it needs Python <3.8, but the pack also installs it on 3.10, 3.11');
      expect(await offline().runWith(pyz, { ...env, PIP_INDEX_URL: index })).toEqual(succeeded('1.0\n'));
    });
  });

  test('builds a pure package that has only a source distribution', async () => {
    const wheels = folder();
    await sourceDistribution(wheels);
    const pyz = await packScript(SHOWS_VERSION, { dependencies: ['dep'], bundle: true }, {}, packingWith(wheels));
    remove(wheels);
    expect(await machine().run(pyz)).toEqual(succeeded('local\n'));
  });

  test.each([
    ['is built if it is pure', 'py3-none-any', 'dep-1.2-py3-none-any'],
    ['gives way to an older one with wheels if it is not', 'cp311-cp311-linux_x86_64', 'dep-1.0-py3-none-any'],
  ])('a release that has only its source %s', async (_, tag, expected) => {
    const wheels = folder();
    await sourceDistribution(wheels, { tag });
    await wheel(wheels, 'dep', '1.0');
    expect(await bundled(wheels, 'linux-x64')).toEqual([expected]);
  });

  test('a lock that has only a source distribution is left to pip', async () => {
    const user = machine();
    await sourceDistribution(user.wheels);
    expect(
      await user.run(
        await packScript(SHOWS_VERSION, { dependencies: ['dep'], lock: true }, {}, packingWith(user.wheels)),
      ),
    ).toEqual(succeeded('local\n'));
  });
});
