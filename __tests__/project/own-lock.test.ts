// Lock files as their tools write them are in real-projects/. These are cut down to what is read.
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, type Tree } from '../support/files.js';
import { needingUv, packingWith } from '../support/locking.js';
import { inspect, machine, member, SHOWS_VERSION, succeeded, tryPack } from '../support/packs.js';
import { project } from '../support/projects.js';
import { wheel } from '../support/wheels.js';

const pyproject = (dependencies = '"dep>=1"', more = '') =>
  `[project]\nname = "app"\nrequires-python = ">=3.8"\ndependencies = [${dependencies}]\n${more}`;
const entry = (name: string, version: string, more = '') =>
  `[[package]]\nname = "${name}"\nversion = "${version}"\nsource = { registry = "https://pypi.org/simple" }\n${more}\n`;
const UV_LOCK = entry('dep', '1.0') + entry('devtool', '1.0');

async function packed(tree: Tree, source = '') {
  const user = machine();
  for (const [name, version] of [
    ['dep', '1.0'],
    ['dep', '2.0'],
    ['dep', '3.0'],
    ['other', '1.0'],
    ['other', '2.0'],
  ]) {
    await wheel(user.wheels, name, version);
  }
  const result = await tryPack(
    path.join(folder({ 'main.py': SHOWS_VERSION, ...tree }), source),
    packingWith(user.wheels),
  );
  const warnings = result.stderr.split('\n').filter((line) => line.includes('warning'));
  return { ...result, warnings, run: () => user.run(result.pyz) };
}

needingUv("the project's own lock", () => {
  test.each<[string, Tree, string?]>([
    ['uv.lock', { 'pyproject.toml': pyproject(), 'uv.lock': UV_LOCK }],
    ['uv.lock in UTF-16', { 'pyproject.toml': pyproject(), 'uv.lock': Buffer.from(`\ufeff${UV_LOCK}`, 'utf16le') }],
    [
      'poetry.lock',
      {
        'pyproject.toml': '[tool.poetry]\npackage-mode = false\ndependencies.dep = "*"',
        'poetry.lock': '[[package]]\nname = "Dep"\nversion = "1.0"',
      },
    ],
    ['pdm.lock', { 'pyproject.toml': pyproject(), 'pdm.lock': '[[package]]\nname = "dep"\nversion = "1.0"' }],
    ['pylock.toml', { 'pyproject.toml': pyproject(), 'pylock.toml': '[[packages]]\nname = "dep"\nversion = "1.0"' }],
    [
      'Pipfile.lock',
      {
        Pipfile: '[packages]\ndep = "*"\n[dev-packages]\ndevtool = "*"',
        'Pipfile.lock': '{"default": {"dep": {"version": "==1.0"}}}',
      },
    ],
    [
      "a script's lock",
      { 'a.py': `# /// script\n# dependencies = ["dep"]\n# ///\n${SHOWS_VERSION}`, 'a.py.lock': UV_LOCK },
      'a.py',
    ],
  ])('%s decides the versions, and its other groups stay out', async (_, tree, source = '') => {
    const { pyz, warnings, run } = await packed(tree, source);
    expect([warnings, await run()]).toEqual([[], succeeded('1.0\n')]);
    expect((await inspect(pyz)).pinned).toEqual([{ name: 'dep', version: '1.0' }]);
  });

  test('a version for each range of Pythons stays with its range', async () => {
    const fork = (version: string, sign: string) =>
      entry('dep', version, `resolution-markers = ["python_full_version ${sign} '3.9'"]`);
    const { pyz } = await packed({ 'pyproject.toml': pyproject(), 'uv.lock': fork('1.0', '<') + fork('2.0', '>=') });
    expect((await member(pyz, 'lock.txt')).match(/^.*(?= --hash)/gm)).toEqual([
      "dep==1.0 ; python_full_version < '3.9'",
      "dep==2.0 ; python_full_version >= '3.9'",
    ]);
  });

  test('a stale one keeps what still fits, and the warning says what differs', async () => {
    const tree = { 'pyproject.toml': pyproject('"dep", "other>=2"'), 'uv.lock': UV_LOCK + entry('other', '1.0') };
    const { warnings, run } = await packed(tree);
    expect([warnings, await run()]).toEqual([
      [expect.stringMatching(/uv.lock: .*: other is 2.0, not 1.0\. /)],
      succeeded('1.0\n'),
    ]);
  });

  test('a dependency that it lacks is named', async () => {
    const { warnings } = await packed({ 'pyproject.toml': pyproject('"dep", "other"'), 'uv.lock': UV_LOCK });
    expect(warnings).toEqual([expect.stringContaining('other 2.0 is not in it')]);
  });

  test('one that cannot be read is a warning', async () => {
    const { warnings, run } = await packed({ 'pyproject.toml': pyproject(), 'uv.lock': '<<<<<<< HEAD' });
    expect([warnings, await run()]).toEqual([[expect.stringContaining('cannot be read')], succeeded('3.0\n')]);
  });

  test('with no Python to lock with, the project still packs', async () => {
    const source = folder({ 'main.py': '', 'pyproject.toml': pyproject(), 'uv.lock': UV_LOCK });
    expect(await tryPack(source, { PATH: '' })).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/uv.lock cannot be used[^]*needs Python/),
    });
  });

  test("a namesake of a private index's package is refused", async () => {
    const lock = entry('dep', '1.0', `wheels = [{ hash = "sha256:${'0'.repeat(64)}" }]`).replace(
      'pypi.org',
      'example.com',
    );
    const { code, stderr } = await packed({ 'pyproject.toml': pyproject(), 'uv.lock': lock });
    expect({ code, stderr }).toEqual({
      code: 2,
      stderr: expect.stringContaining('is a different package'),
    });
  });

  test('lock: false leaves it alone', async () => {
    const { warnings, run } = await packed({
      'pyproject.toml': pyproject(undefined, '[tool.pyempaq]\nlock = false'),
      'uv.lock': UV_LOCK,
    });
    expect([warnings, await run()]).toEqual([[], succeeded('3.0\n')]);
  });

  describe('beside a pyempaq.yaml', () => {
    const config = 'name: app\nexec: {script: main.py}\ndependencies: [dep]\n';

    test('is used with lock: true', async () => {
      expect(await (await packed({ 'pyempaq.yaml': `${config}lock: true`, 'uv.lock': UV_LOCK })).run()).toEqual(
        succeeded('1.0\n'),
      );
    });

    test('is otherwise named, and packing needs no Python', async () => {
      expect(await tryPack(project({ dependencies: ['dep'] }, { 'uv.lock': UV_LOCK }), { PATH: '' })).toMatchObject({
        code: 0,
        stderr: expect.stringContaining('uv.lock: warning: this is not used'),
      });
    });
  });

  test.each([
    ['constraint-dependencies = ["dep<3"]', '2.0\n'],
    ['override-dependencies = ["dep==1.0"]', '1.0\n'],
  ])("uv's %s is followed when locking", async (rule, version) => {
    const { run } = await packed({
      'pyproject.toml': pyproject(undefined, `[tool.pyempaq]\nlock = true\n[tool.uv]\n${rule}`),
    });
    expect(await run()).toEqual(succeeded(version));
  });

  test.each(['constraint-dependencies = ["dep<3"]', 'exclude-newer = "2020-01-01"'])(
    "uv's %s is otherwise named",
    async (rule) => {
      const { warnings } = await packed({ 'pyproject.toml': pyproject(undefined, `[tool.uv]\n${rule}`) });
      expect(warnings).toEqual([expect.stringMatching(/dep<3|exclude-newer/)]);
    },
  );
});
