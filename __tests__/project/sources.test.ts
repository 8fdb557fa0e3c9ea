import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from '@jest/globals';
import { sha256 } from '../../src/system/sha256.js';
import { folder, remove, type Tree, writeTree } from '../support/files.js';
import { committed, git } from '../support/git.js';
import { serveIndex } from '../support/http.js';
import { needingUv, packingWith } from '../support/locking.js';
import { commandTree, libraryTree } from '../support/packages.js';
import { inspect, machine, packSource, SHOWS_VERSION, succeeded, tryPack } from '../support/packs.js';
import { wheel } from '../support/wheels.js';

const application = (more: string, dependency = 'dep'): Tree => ({
  'main.py': SHOWS_VERSION,
  'pyproject.toml': `[project]\nname = "app"\ndependencies = ["${dependency}"]\n${more}`,
});

/** A user whose index has a namesake, with a higher version. */
async function userWithNamesake() {
  const user = machine();
  await wheel(user.wheels, 'dep', '9.0');
  return user;
}

needingUv('sources', () => {
  describe.each([false, true])('with lock = %s, a local dependency is carried', (lock) => {
    const locking = `\n[tool.pyempaq]\nname = "app"\nlock = ${lock}`;
    const lib = libraryTree('dep', 'libs/dep/');
    const member = (tree: Tree) =>
      Object.fromEntries(Object.entries(tree).map(([name, text]) => [`apps/a/${name}`, text]));

    test.each<[string, Tree, string?]>([
      [
        "by uv's path",
        { ...lib, ...application(`[tool.uv.sources]\ndep = { path = "libs/dep", editable = true }${locking}`) },
      ],
      ["by PDM's path", { ...lib, ...application(locking, 'dep @ file:///${PROJECT_ROOT}/libs/dep') }],
      [
        "by Poetry's path",
        {
          ...lib,
          'main.py': SHOWS_VERSION,
          'pyproject.toml': `[tool.poetry]\npackage-mode = false\ndependencies.dep = { path = "libs/dep" }${locking}`,
        },
      ],
      [
        'by the path that a backend writes into the wheel',
        { ...lib, ...commandTree(SHOWS_VERSION, { metadata: ['Requires-Dist: dep @ HERE/libs/dep'] }, locking) },
      ],
      [
        'as a workspace member that another member needs',
        {
          'pyproject.toml':
            '[tool.uv]\nworkspace.members = ["libs/*", "apps/*"]\nsources = { dep.workspace = true, mid.workspace = true }',
          ...lib,
          ...libraryTree('mid', 'libs/mid/', { metadata: ['Requires-Dist: dep'] }),
          ...member(application(locking, 'mid')),
        },
        'apps/a',
      ],
    ])('%s', async (_, tree, source = '') => {
      const user = await userWithNamesake();
      const pyz = await packSource(path.join(folder(tree), source), packingWith(user.wheels));
      expect(await user.run(pyz)).toEqual(succeeded('local\n'));
    });
  });

  test('a carried wheel holds no path or date of the machine that built it', async () => {
    const tree = {
      ...libraryTree('mid', 'mid/', { metadata: ['Requires-Dist: dep @ HERE/dep'] }),
      ...libraryTree('dep', 'mid/dep/'),
      ...commandTree(SHOWS_VERSION, { metadata: ['Requires-Dist: mid @ HERE/mid'] }),
    };
    const [first, second] = [await packSource(folder(tree)), await packSource(folder(tree), { TZ: 'Asia/Tokyo' })];
    expect(readFileSync(first).equals(readFileSync(second))).toBe(true);
    expect(await machine().run(first)).toEqual(succeeded('local\n'));
  });

  test('a git dependency is carried at its locked commit, so that users need no git', async () => {
    const repository = await committed(folder(libraryTree('dep', '')));
    const [url, commit] = [pathToFileURL(repository).href, await git(repository, 'rev-parse', 'HEAD')];
    await committed(
      writeTree(repository, libraryTree('dep', '', { files: { 'dep/__init__.py': 'VERSION = "later"' } })),
    );
    const lock = `[[package]]\nname = "dep"\nversion = "1.2"\nsource = { git = "${url}#${commit}" }`;
    const user = await userWithNamesake();
    const source = folder({ ...application(`[tool.uv.sources]\ndep = { git = "${url}" }`), 'uv.lock': lock });
    const { pyz, stderr } = await tryPack(source, packingWith(user.wheels));
    expect(stderr).not.toContain('warning');
    remove(repository);
    expect(await user.runWith(pyz, { PATH: '' })).toEqual(succeeded('local\n'));
  });

  describe('a package that is tied to an index', () => {
    async function indexes() {
      const [own, usual] = [folder(), folder()];
      await wheel(own, 'dep', '1.0', { files: { 'dep/__init__.py': 'VERSION = "ours"' } });
      for (const version of ['1.0', '9.0']) await wheel(usual, 'dep', version);
      return {
        usual,
        url: (await serveIndex(own)).index,
        env: { ...packingWith(''), ...(await serveIndex(usual)).env },
      };
    }
    const ofUv = (url: string) =>
      `[tool.uv]\nsources.dep.index = "own"\nindex = [{ name = "own", url = "${url}", explicit = true }]`;

    test.each<[string, string, (url: string) => Tree]>([
      ['uv', 'auto', (url) => application(ofUv(url))],
      ['uv', 'pip', (url) => application(ofUv(url))],
      ["uv's order", 'auto', (url) => application(`[[tool.uv.index]]\nurl = "${url}"`)],
      [
        'Poetry',
        'uv',
        (url) => ({
          'main.py': SHOWS_VERSION,
          'pyproject.toml': `[tool.poetry]\npackage-mode = false\ndependencies.dep = { version = "*", source = "own" }\nsource = [{ name = "own", url = "${url}", priority = "explicit" }]`,
        }),
      ],
      [
        'Pipenv',
        'auto',
        (url) => ({
          'main.py': SHOWS_VERSION,
          Pipfile: `source = [{ name = "pypi", url = "https://pypi.org/simple" }, { name = "own", url = "${url}" }]\npackages.dep = { version = "*", index = "own" }`,
        }),
      ],
    ])('by %s comes from there alone (installer: %s)', async (_, installer, treeFor) => {
      const { url, env } = await indexes();
      const pyz = await packSource(folder(treeFor(url)), env);
      expect(await machine().runWith(pyz, { ...env, PYEMPAQ_INSTALLER: installer })).toEqual(succeeded('ours\n'));
    });

    test('by two markers comes from there on every system', async () => {
      const { url, env } = await indexes();
      const tie = (sign: string) => `{ index = "own", marker = "sys_platform ${sign} 'linux'" }`;
      const settings = ofUv(url).replace('sources.dep.index = "own"', `sources.dep = [${tie('==')}, ${tie('!=')}]`);
      const pyz = await packSource(folder(application(settings)), env);
      expect((await inspect(pyz)).pinned).toEqual([{ name: 'dep', version: '1.0' }]);
      expect(await machine().runWith(pyz, env)).toEqual(succeeded('ours\n'));
    });

    test.each([
      ['a pattern', (url: string) => `[{ name = "own", url = "${url}", include_packages = ["d*"] }]`],
      [
        "the other index's exclusion",
        (url: string) =>
          `[{ name = "own", url = "${url}" }, { name = "pypi", url = "https://pypi.org/simple", exclude_packages = ["dep"] }]`,
      ],
    ])('by %s in PDM comes from there, though only a dependency needs it', async (_, sources) => {
      const { url, env, usual } = await indexes();
      await wheel(usual, 'top', '1.0', { metadata: ['Requires-Dist: dep'] });
      const pyz = await packSource(folder(application(`[tool.pdm]\nsource = ${sources(url)}`, 'top')), env);
      expect(await machine().runWith(pyz, env)).toEqual(succeeded('ours\n'));
    });

    test('that is the usual one does not come from an earlier index', async () => {
      const { url, env } = await indexes();
      const both = `[{ name = "own", url = "${url}" }, { name = "public", url = "https://pypi.org/simple", explicit = true }]`;
      const pyz = await packSource(
        folder(application(`[tool.uv]\nsources.dep.index = "public"\nindex = ${both}`)),
        env,
      );
      expect(await machine().runWith(pyz, env)).toEqual(succeeded('9.0\n'));
    });

    test('in pyproject.toml stays tied if the settings are in another file', async () => {
      const { url, env } = await indexes();
      const tree = { ...application(ofUv(url)), 'pack.toml': '[tool.pyempaq]\nname = "app"\ndependencies = ["dep"]' };
      const pyz = await packSource(path.join(folder(tree), 'pack.toml'), env);
      expect(await machine().runWith(pyz, env)).toEqual(succeeded('ours\n'));
    });

    test.each([
      ['dep', '1.0'],
      ['dep>1', '9.0'],
    ])("by nothing: Poetry's supplemental source serves %s only if the usual index cannot", async (line, version) => {
      const [own, usual] = [folder(), folder()];
      await wheel(own, 'dep', '9.0');
      await wheel(usual, 'dep', '1.0');
      const source = `source = [{ name = "own", url = "${(await serveIndex(own)).index}", priority = "supplemental" }]`;
      const env = { ...packingWith(''), ...(await serveIndex(usual)).env };
      const pyz = await packSource(folder(application(`[tool.poetry]\npackage-mode = false\n${source}`, line)), env);
      expect((await inspect(pyz)).pinned).toEqual([{ name: 'dep', version }]);
    });

    test('by an old poetry.lock: what that takes from PyPI comes from there, though a primary source lacks it', async () => {
      const usual = folder();
      const hash = sha256(readFileSync(await wheel(usual, 'dep', '1.0')));
      const source = `source = [{ name = "own", url = "${(await serveIndex(folder())).index}" }]`;
      const files = `files = [{ file = "dep-1.0-py3-none-any.whl", hash = "sha256:${hash}" }]`;
      const lock = `[[package]]\nname = "dep"\nversion = "1.0"\n${files}\n[metadata]\nlock-version = "2.0"`;
      const tree = { ...application(`[tool.poetry]\npackage-mode = false\n${source}`), 'poetry.lock': lock };
      const env = { ...packingWith(''), ...(await serveIndex(usual)).env };
      expect(await machine().runWith(await packSource(folder(tree), env), env)).toEqual(succeeded('1.0\n'));
    });

    test('cannot go with lock = false', async () => {
      expect(
        await tryPack(folder(application(`${ofUv((await indexes()).url)}\n[tool.pyempaq]\nlock = false`))),
      ).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('ties dep to an index'),
      });
    });
  });
});

test('an index that no package is tied to is only named with lock = false', async () => {
  const settings = '[[tool.uv.index]]\nurl = "https://example.com/simple"\n[tool.pyempaq]\nlock = false';
  expect(await tryPack(folder(application(settings)))).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('warning: only a locked pack asks https://example.com/simple'),
  });
});

test.each<[string, Tree, string]>([
  ['{ path = "gone" }', {}, 'does not exist'],
  ['{ workspace = true }', {}, 'no member of that name'],
  ['{ index = "own" }', {}, 'no index named "own"'],
  ['{ path = "lib" }', libraryTree('another', 'lib/'), 'holds the package "another"'],
  ['{ path = "lib" }', libraryTree('dep', 'lib/', { tag: 'cp311-cp311-linux_x86_64' }), 'not pure Python'],
])('the source %s that cannot be honoured is refused (%#)', async (source, tree, message) => {
  expect(await tryPack(folder({ ...tree, ...application(`[tool.uv.sources]\ndep = ${source}`) }))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});
