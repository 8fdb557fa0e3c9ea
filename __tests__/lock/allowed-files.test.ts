// Only the files that a project lists can be installed. real-projects/ compares this with the tools that write locks.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, list, type Tree } from '../support/files.js';
import { serve, serveFolder, serveIndex } from '../support/http.js';
import { needingUv, packingWith } from '../support/locking.js';
import { inspect, machine, member, SHOWS_VERSION, succeeded, tryPack } from '../support/packs.js';
import type { Env } from '../support/processes.js';
import { project } from '../support/projects.js';
import { wheel, zipOf } from '../support/wheels.js';

const hashOf = (file: string, algorithm = 'sha256') =>
  `${algorithm}:${createHash(algorithm).update(readFileSync(file)).digest('hex')}`;
const EVIL = { files: { 'dep/__init__.py': 'VERSION = "evil"' } };
const PYPROJECT = '[project]\nname = "app"\nrequires-python = ">=3.8"\ndependencies = ["dep"]';

const inline = (files: string[], entry: (name: string, hash: string) => string) =>
  `[${files.map((file) => `{ ${entry(path.basename(file), hashOf(file))} }`).join(', ')}]`;
const named = (files: string[]) => inline(files, (name, hash) => `file = "${name}", hash = "${hash}"`);
const RELEASE = 'name = "dep"\nversion = "1.0"';

function uvLock(files: string[]): Tree {
  const wheels = inline(files, (name, hash) => `url = "https://example.com/${name}", hash = "${hash}"`);
  const source = 'source = { registry = "https://pypi.org/simple" }';
  return { 'pyproject.toml': PYPROJECT, 'uv.lock': `[[package]]\n${RELEASE}\n${source}\nwheels = ${wheels}` };
}

/** Each gives a project that allows these files of dep 1.0. */
const LISTINGS: Record<string, (files: string[]) => Tree> = {
  'uv.lock': uvLock,
  'poetry.lock': (files) => ({
    'pyproject.toml': PYPROJECT,
    'poetry.lock': `[[package]]\n${RELEASE}\nfiles = ${named(files)}`,
  }),
  'an old poetry.lock': (files) => ({
    'pyproject.toml': PYPROJECT,
    'poetry.lock': `[[package]]\n${RELEASE}\n[metadata.files]\ndep = ${named(files)}`,
  }),
  'pdm.lock': (files) => ({
    'pyproject.toml': PYPROJECT,
    'pdm.lock': `[[package]]\n${RELEASE}\nfiles = ${named(files)}`,
  }),
  'an old pdm.lock': (files) => ({
    'pyproject.toml': PYPROJECT,
    'pdm.lock': `[[package]]\n${RELEASE}\n[metadata.files]\n"dep 1.0" = ${named(files)}`,
  }),
  'pylock.toml': (files) => {
    const wheels = inline(files, (name, hash) => `name = "${name}", hashes.sha256 = "${hash.split(':')[1]}"`);
    return { 'pyproject.toml': PYPROJECT, 'pylock.toml': `[[packages]]\n${RELEASE}\nwheels = ${wheels}` };
  },
  'Pipfile.lock': (files) => ({
    Pipfile: '[packages]\ndep = "*"',
    'Pipfile.lock': JSON.stringify({
      default: { dep: { version: '==1.0', hashes: files.map((file) => hashOf(file)) } },
    }),
  }),
  'hashed requirements': (files) => ({
    'pyproject.toml': '[tool.pyempaq]\nname = "app"\nlock = true\nrequirements = ["r.txt"]',
    'r.txt': `dep==1.0.0 ${files.map((file) => `--hash=${hashOf(file)}`).join(' ')}`,
  }),
};

async function packed(tree: Tree, env: Env) {
  const result = await tryPack(folder({ 'main.py': SHOWS_VERSION, ...tree }), env);
  return { ...result, run: () => machine().runWith(result.pyz, env) };
}

/** An index whose links end as `fragmentOf` says, and whose pages fail while `isDown` says so. */
async function unusualIndex(wheels: string, fragmentOf: (file: string) => string, isDown = () => false): Promise<Env> {
  const { url } = await serve(({ response, url: { pathname } }) => {
    const [, kind, name] = pathname.split('/');
    if (kind === 'files') return response.end(readFileSync(path.join(wheels, name)));
    if (isDown()) return response.writeHead(503).end();
    const files = list(wheels).filter((file) => file.startsWith(`${name}-`));
    const links = files.map((file) => `<a href="/files/${file}${fragmentOf(path.join(wheels, file))}">${file}</a>`);
    response.writeHead(200, { 'content-type': 'text/html' }).end(links.join(''));
  });
  return { PIP_INDEX_URL: `${url}/simple`, PIP_NO_INDEX: undefined, PIP_FIND_LINKS: undefined };
}
const sha256Fragment = (file: string) => `#${hashOf(file).replace(':', '=')}`;
const md5Fragment = (file: string) => `#${hashOf(file, 'md5').replace(':', '=')}`;

/** Writes a source distribution of dep whose build leaves a file behind, and returns that file's path. */
async function tellingSource(into: string, version = '1.0'): Promise<string> {
  const trace = path.join(folder(), 'built');
  const files = {
    [`dep-${version}/pyproject.toml`]: '[build-system]\nrequires = []\nbuild-backend = "b"\nbackend-path = ["."]',
    [`dep-${version}/b.py`]: `open(${JSON.stringify(trace)}, "w")`,
  };
  writeFileSync(path.join(into, `dep-${version}.zip`), await zipOf(files));
  return trace;
}

needingUv('what a project allows', () => {
  describe.each(Object.entries(LISTINGS))('in %s', (_, listing) => {
    test('keeps out a wheel that was added, and what that wheel asks for', async () => {
      const wheels = folder();
      const listed = await wheel(wheels, 'dep', '1.0', { tag: 'py2.py3-none-any' });
      await wheel(wheels, 'dep', '1.0', { ...EVIL, tag: 'py37-none-any', metadata: ['Requires-Dist: extra'] });
      await wheel(wheels, 'dep', '1.0', { ...EVIL, tag: '1-py3-none-any', metadata: ['Requires-Dist: extra'] });
      await wheel(wheels, 'extra', '1.0');
      const { pyz, stderr, run } = await packed(listing([listed]), (await serveIndex(wheels)).env);
      expect(stderr).not.toContain('warning');
      expect(await member(pyz, 'lock.txt')).toBe(`dep==1.0 --hash=${hashOf(listed)}`);
      expect(await run()).toEqual(succeeded('1.0\n'));
    });

    test('is refused once the index has other files, and none of them is built', async () => {
      const wheels = folder();
      const tree = listing([await wheel(folder(), 'dep', '1.0')]);
      const traces = [await tellingSource(wheels), await tellingSource(wheels, '2.0')];
      const { code, stderr } = await packed(tree, (await serveIndex(wheels)).env);
      expect([code, stderr, traces.filter(existsSync)]).toEqual([
        2,
        expect.stringContaining('a different package'),
        [],
      ]);
    });
  });

  test.each(['an index', 'a folder'])(
    'one of two wheels that is replaced in %s is left out, with a warning',
    async (kind) => {
      const wheels = folder();
      const kept = await wheel(wheels, 'dep', '1.0', { tag: 'py2.py3-none-any' });
      const tree = uvLock([kept, await wheel(wheels, 'dep', '1.0', { tag: 'py37-none-any' })]);
      await wheel(wheels, 'dep', '1.0', { ...EVIL, tag: 'py37-none-any' });
      const env = kind === 'a folder' ? packingWith(wheels) : (await serveIndex(wheels)).env;
      const { stderr, run } = await packed(tree, env);
      expect(stderr).toContain('dep-1.0-py37-none-any.whl on the index is not the file that uv.lock lists');
      expect(await run()).toEqual(succeeded('1.0\n'));
    },
  );

  describe('a locked release that has left the index', () => {
    async function withOnlyNewer(pyproject: string) {
      const wheels = folder();
      await wheel(wheels, 'dep', '2.0');
      const tree = { ...uvLock([await wheel(folder(), 'dep', '1.0')]), 'pyproject.toml': pyproject };
      return packed(tree, (await serveIndex(wheels)).env);
    }

    test('is refused', async () => {
      expect(await withOnlyNewer(PYPROJECT)).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(/uv.lock: .*dep 1.0 is on none of the indexes/),
      });
    });

    test('is no matter if the project has moved on', async () => {
      expect(await withOnlyNewer(PYPROJECT.replace('"dep"', '"dep>=2"'))).toMatchObject({
        code: 0,
        stderr: expect.stringContaining('dep is 2.0, not 1.0'),
      });
    });
  });

  test('a namesake that has appeared on an earlier index does not displace the locked package', async () => {
    const [own, usual] = [folder(), folder()];
    await wheel(own, 'dep', '9.0');
    const index = `\n[[tool.uv.index]]\nurl = "${(await serveIndex(own)).index}"`;
    const tree = { ...uvLock([await wheel(usual, 'dep', '1.0')]), 'pyproject.toml': PYPROJECT + index };
    const { stderr, run } = await packed(tree, (await serveIndex(usual)).env);
    expect([stderr.includes('warning'), await run()]).toEqual([false, succeeded('1.0\n')]);
  });

  test.each(['other', 'other>=2'])('%s, outside the lock, still gets its best version on any index', async (line) => {
    const [usual, extra] = [folder(), folder()];
    await wheel(usual, 'other', '1.0');
    await wheel(extra, 'other', '2.0');
    const pyproject = PYPROJECT.replace('"dep"', `"dep", "${line}"`);
    const tree = { ...uvLock([await wheel(usual, 'dep', '1.0')]), 'pyproject.toml': pyproject };
    const env = { ...(await serveIndex(usual)).env, PIP_EXTRA_INDEX_URL: (await serveIndex(extra)).index };
    expect((await inspect((await packed(tree, env)).pyz)).pinned).toContainEqual({ name: 'other', version: '2.0' });
  });

  test('files behind a login are locked, and the login is never shown', async () => {
    const wheels = folder();
    const { stderr, run } = await packed(
      uvLock([await wheel(wheels, 'dep', '1.0')]),
      (await serveIndex(wheels, 'me:hunter2')).env,
    );
    expect([/hunter2|warning/.test(stderr), await run()]).toEqual([false, succeeded('1.0\n')]);
  });

  describe('a file behind a URL', () => {
    const withHash = (url: string, hash: string): Tree => ({
      'pyproject.toml': `[tool.pyempaq]\nname = "app"\nlock = true\ndependencies = ["dep @ ${url} --hash=${hash}"]`,
    });
    const inLock = (url: string, hash: string): Tree => ({
      'pyproject.toml': PYPROJECT.replace('"dep"', `"dep @ ${url}"`),
      'uv.lock': `[[package]]\n${RELEASE}\nsource = { url = "${url}" }\nwheels = [{ url = "${url}", hash = "${hash}" }]`,
    });

    test.each([
      ['--hash', withHash, 'sha256'],
      ['--hash', withHash, 'sha512'],
      ['uv.lock', inLock, 'sha256'],
    ])('runs only while it has the hash in %s (%#)', async (_, treeFor, algorithm) => {
      const wheels = folder();
      const file = await wheel(wheels, 'dep', '1.0');
      const tree = treeFor(`${(await serveFolder(() => wheels)).url}/${path.basename(file)}`, hashOf(file, algorithm));
      expect(await (await packed(tree, {})).run()).toEqual(succeeded('1.0\n'));
      await wheel(wheels, 'dep', '1.0', EVIL);
      expect(await packed(tree, {})).toMatchObject({ code: 2, stderr: expect.stringContaining('is not the file') });
    });

    test('is not built if it has another', async () => {
      const files = folder();
      const trace = await tellingSource(files);
      const url = `${(await serveFolder(() => files)).url}/dep-1.0.zip`;
      const { code } = await packed(withHash(url, `sha256:${'0'.repeat(64)}`), {});
      expect([code, existsSync(trace)]).toEqual([2, false]);
    });
  });

  test("a wheel in the project is held to its line's hash", async () => {
    const name = 'dep-1.0-py3-none-any.whl';
    const line = `./${name} --hash=${hashOf(await wheel(folder(), 'dep', '1.0'))}`;
    const tree = { [name]: readFileSync(await wheel(folder(), 'dep', '1.0', EVIL)) };
    expect(await tryPack(project({ dependencies: [line], lock: true }, tree))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('is not the file'),
    });
  });

  test('a package that hashed requirements leave out is named', async () => {
    const wheels = folder();
    const file = await wheel(wheels, 'dep', '1.0', { metadata: ['Requires-Dist: other'] });
    await wheel(wheels, 'other', '1.0');
    const { stderr } = await packed(LISTINGS['hashed requirements']([file]), packingWith(wheels));
    expect(stderr).toMatch(/r.txt:1:1: warning: .* none for other 1.0/);
  });

  describe.each<[string, (file: string) => string]>([
    ['md5 hashes', md5Fragment],
    ['no hashes', () => ''],
    ['md5 for some files', (file) => (file.includes('win') ? md5Fragment(file) : sha256Fragment(file))],
  ])('an index with %s', (_, fragmentOf) => {
    test('has every file hashed, with and without a lock file', async () => {
      const wheels = folder();
      const files = [
        await wheel(wheels, 'dep', '1.0'),
        await wheel(wheels, 'dep', '1.0', { tag: 'py3-none-win_amd64' }),
      ];
      const env = await unusualIndex(wheels, fragmentOf);
      const expected = `dep==1.0 ${files
        .map((file) => `--hash=${hashOf(file)}`)
        .sort()
        .join(' ')}`;
      for (const tree of [uvLock(files), { 'pyproject.toml': `${PYPROJECT}\n[tool.pyempaq]\nlock = true` }]) {
        expect(await member((await packed(tree, env)).pyz, 'lock.txt')).toBe(expected);
      }
    });
  });

  test("a lock's md5 hash is checked too", async () => {
    const wheels = folder();
    const file = await wheel(wheels, 'dep', '1.0');
    const tree = uvLock([file]);
    tree['uv.lock'] = String(tree['uv.lock']).replace(hashOf(file), hashOf(file, 'md5'));
    const { env } = await serveIndex(wheels);
    expect(await (await packed(tree, env)).run()).toEqual(succeeded('1.0\n'));
    await wheel(wheels, 'dep', '1.0', EVIL);
    expect((await packed(tree, env)).code).toBe(2);
  });

  test('a lock with no hash allows only the server that it names', async () => {
    const wheels = folder();
    const file = await wheel(wheels, 'dep', '1.0');
    const { env, index } = await serveIndex(wheels);
    const tree = uvLock([file]);
    const elsewhere = String(tree['uv.lock']).replace(/, hash = ".*?"/, '');
    expect((await packed({ ...tree, 'uv.lock': elsewhere }, env)).code).toBe(2);
    const here = elsewhere.replace('https://example.com', new URL(index).origin);
    expect((await packed({ ...tree, 'uv.lock': here }, env)).code).toBe(0);
  });

  test('a hashed pin takes a local version whose file has that hash, and no other', async () => {
    const wheels = folder();
    const tree = LISTINGS['hashed requirements']([await wheel(wheels, 'dep', '1.0+cpu')]);
    const { env } = await serveIndex(wheels);
    expect(await (await packed(tree, env)).run()).toEqual(succeeded('1.0+cpu\n'));
    await wheel(wheels, 'dep', '1.0+cpu', EVIL);
    expect((await packed(tree, env)).code).toBe(2);
  });

  test('a file that was locked in a folder, with no hash, is not taken from an index', async () => {
    const wheels = folder();
    const name = path.basename(await wheel(wheels, 'dep', '1.0', EVIL));
    const lock = `[[package]]\n${RELEASE}\nsource = { registry = "wheels" }\nwheels = [{ path = "${name}" }]`;
    expect((await packed({ 'pyproject.toml': PYPROJECT, 'uv.lock': lock }, (await serveIndex(wheels)).env)).code).toBe(
      2,
    );
  });

  test("an index that hides behind 404 is asked with the login in uv's variables", async () => {
    const wheels = folder();
    const file = await wheel(wheels, 'dep', '1.0');
    const { url } = await serve(({ request, response, url: { pathname } }) => {
      if (request.headers.authorization !== `Basic ${btoa('me:p@ss')}`) return response.writeHead(404).end();
      if (pathname.endsWith('.whl')) return response.end(readFileSync(file));
      response.writeHead(200, { 'content-type': 'text/html' }).end(`<a href="${path.basename(file)}">a</a>`);
    });
    const tie = `\n[tool.uv]\nsources.dep.index = "my-own"\nindex = [{ name = "my-own", url = "${url}", explicit = true }]`;
    const login = { UV_INDEX_MY_OWN_USERNAME: 'me', UV_INDEX_MY_OWN_PASSWORD: 'p@ss' };
    const env = { ...(await serveIndex(folder())).env, ...login };
    const { pyz } = await packed({ ...uvLock([file]), 'pyproject.toml': PYPROJECT + tie }, env);
    expect(await member(pyz, 'lock.txt')).toContain(hashOf(file));
  });

  test('an index that refuses us makes packing fail', async () => {
    const { url } = await serve(({ response }) => response.writeHead(403).end());
    const env = { PIP_INDEX_URL: url, PIP_NO_INDEX: undefined };
    expect(await packed(uvLock([await wheel(folder(), 'dep', '1.0')]), env)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('403'),
    });
  });

  describe('an index that answers 503', () => {
    test('makes packing fail', async () => {
      const wheels = folder();
      const tree = uvLock([await wheel(wheels, 'dep', '1.0')]);
      const { code, stderr, out } = await packed(tree, await unusualIndex(wheels, sha256Fragment, () => true));
      expect([code, stderr, list(out)]).toEqual([2, expect.stringMatching(/503[^]*Try again/), []]);
    });

    test.each(['1.0', '2.0'])('for a while, and then offers %s, makes it fail too', async (version) => {
      const wheels = folder();
      const tree = uvLock([await wheel(folder(), 'dep', '1.0')]);
      await wheel(wheels, 'dep', version);
      let requests = 0;
      const env = await unusualIndex(wheels, sha256Fragment, () => ++requests <= 3);
      expect(await packed(tree, env)).toMatchObject({ code: 2, stderr: expect.stringContaining('503') });
    });
  });
});
