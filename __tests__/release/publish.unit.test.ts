import { describe, expect, test } from '@jest/globals';
import { sha256 } from '../../src/system/sha256.js';
import { runActionHere } from '../support/action-in-process.js';
import { folder, type Tree } from '../support/files.js';
import type { Env } from '../support/processes.js';
import { serveReleases } from '../support/release-service.js';

async function releaser(options = {}) {
  const service = await serveReleases(options);
  const env = { GITHUB_API_URL: service.address, GITHUB_REF: 'refs/tags/v1.0', GITHUB_SHA: 'c0ffee' };
  const release = (files: Tree, inputs = {}, more: Env = {}) =>
    runActionHere({ command: 'release', files: '*.pyz', ...inputs }, folder(files), { ...env, ...more });
  return { ...service, release };
}

const ONE = { 'app.pyz': 'one' };
const RELEASED_ONE = { 'app.pyz': 'one', SHA256SUMS: `${sha256('one')}  app.pyz\n` };

test('drafts, uploads, then publishes, so an immutable release works, and a re-run changes nothing', async () => {
  const { release, releases, writes, attached, address } = await releaser({ immutable: true });
  for (let round = 0; round < 2; round++) {
    expect(await release(ONE, { sha256: sha256('one') })).toMatchObject({
      code: 0,
      outputs: { 'release-url': `${address}/v1.0` },
    });
    expect(writes).toEqual(['POST ', 'POST /N/assets', 'POST /N/assets', 'PATCH /N']);
  }
  expect(releases).toMatchObject([{ tag_name: 'v1.0', name: 'v1.0', draft: false, generate_release_notes: true }]);
  expect((await release({ 'app.pyz': 'two' }, { overwrite: 'true' })).errors).toEqual([
    expect.stringContaining('immutable'),
  ]);
  expect(attached()).toEqual(RELEASED_ONE);
});

describe.each([true, false])('with digests: %s', (digests) => {
  test('other bytes replace an asset only with overwrite', async () => {
    const { release, attached } = await releaser({ digests });
    await release(ONE);
    expect((await release(ONE)).code).toBe(0);
    expect((await release({ 'a.pyz': 'new', 'app.pyz': 'two' })).errors).toEqual([
      expect.stringContaining('overwrite: true'),
    ]);
    expect(attached()).toEqual(RELEASED_ONE);
    expect((await release({ 'app.pyz': 'two' }, { overwrite: 'true' })).code).toBe(0);
    expect(attached()).toEqual({ 'app.pyz': 'two', SHA256SUMS: `${sha256('two')}  app.pyz\n` });
  });
});

test('a draft is found again, and SHA256SUMS grows under the names that GitHub gives', async () => {
  const { release, releases, attached } = await releaser();
  expect(await release(ONE, { draft: 'true' })).toMatchObject({
    commands: expect.arrayContaining([expect.stringMatching(/^::notice::"v1.0" is left as a draft/)]),
    summary: expect.stringContaining('### Drafted'),
  });
  expect(releases).toMatchObject([{ draft: true }]);
  await release({ 'Mi Año (1).pyz': 'two' });
  expect(releases).toMatchObject([{ draft: false }]);
  expect(attached()).toEqual({
    ...ONE,
    'Mi.Ano.1.pyz': 'two',
    SHA256SUMS: `${sha256('two')}  Mi.Ano.1.pyz\n${RELEASED_ONE.SHA256SUMS}`,
  });
});

test.each(['create', 'upload', 'publish'])(
  'a 502 at %s is overcome, with nothing doubled or left over',
  async (operation) => {
    const { release, releases, faults, attached } = await releaser({ immutable: true });
    faults[operation] = [502];
    expect((await release(ONE)).code).toBe(0);
    expect(releases).toMatchObject([{ draft: false, assets: [{}, {}] }]);
    expect(attached()).toEqual(RELEASED_ONE);
  },
);

test('an upload that arrives changed is removed, and the release stays a draft', async () => {
  const { release, releases, faults } = await releaser();
  faults.garble = [201];
  expect((await release(ONE)).errors).toEqual([expect.stringContaining('arrived with another SHA-256')]);
  expect(releases).toMatchObject([{ draft: true, assets: [] }]);
});

test('a replacement that keeps failing loses nothing, and a re-run finishes it', async () => {
  const { release, releases, faults, attached } = await releaser();
  await release(ONE);
  faults.upload = [502, 502, 502, 502];
  expect((await release({ 'app.pyz': 'two' }, { overwrite: 'true' })).errors).toEqual([expect.stringContaining('502')]);
  expect(attached()).toEqual(RELEASED_ONE);
  faults.rename = [502];
  expect((await release({ 'app.pyz': 'two' }, { overwrite: 'true' })).code).toBe(0);
  expect([attached()['app.pyz'], releases[0].assets.length]).toEqual(['two', 2]);
});

test.each<[Record<string, string>, Env, string]>([
  [{ sha256: sha256('other') }, {}, 'Nothing was released'],
  [{ notes: 'gone.md' }, {}, 'input "notes" must be'],
  [{ prerelease: 'perhaps' }, {}, 'auto, true or false'],
  [{ token: 'read-only' }, {}, 'contents: write'],
  [{}, { GITHUB_REF: 'refs/heads/main' }, 'not started by a tag'],
  [{ files: '*.pyz, *.zip' }, {}, 'no file matches "*.zip"'],
  [{ files: '**/app.pyz' }, {}, 'both be attached as "app.pyz"'],
])('%j %j is refused before any change', async (inputs, env, message) => {
  const { release, writes } = await releaser();
  expect(await release({ ...ONE, 'b/app.pyz': '' }, inputs, env)).toMatchObject({
    code: 1,
    errors: [expect.stringContaining(message)],
  });
  expect(writes).toEqual([]);
});

test.each<[string, Record<string, string>, boolean]>([
  ['v2.1.0rc1', {}, true],
  ['app/2.1-beta.3', {}, true],
  ['nightly', {}, true],
  ['v1.9.1', {}, false],
  ['v1.0.post1', {}, false],
  ['beta-app-v1.0', {}, false],
  ['v1.0rc1', { prerelease: 'false' }, false],
  ['v1.0', { prerelease: 'true' }, true],
])('%s with %j: prerelease is %s, and only a full release asks to be the latest', async (tag, inputs, prerelease) => {
  const { release, releases } = await releaser();
  await release(ONE, inputs, { GITHUB_REF: `refs/tags/${tag}` });
  expect(releases).toMatchObject([{ prerelease, make_latest: prerelease ? 'false' : 'true' }]);
});

test.each([
  ['v1.0', 'main'],
  ['old', 'main'],
  ['new', 'c0ffee'],
])('the default target is replaced only for a tag that is yet to be made (%s)', async (tag, commit) => {
  const { release, releases } = await releaser({ tags: { old: 'c0ffee' } });
  expect((await release(ONE, { tag })).code).toBe(0);
  expect(releases[0].target_commitish).toBe(commit);
});

test('new files for a tag that stays at an old commit come with a warning', async () => {
  const { release } = await releaser({ tags: { nightly: '01dc0de' } });
  expect((await release(ONE, { tag: 'nightly', overwrite: 'true' })).commands).toContainEqual(
    expect.stringMatching(/^::warning::the tag "nightly" stays at 01dc0de, while this run is at c0ffee/),
  );
});

test('a rate limit is waited out', async () => {
  const { release, faults, attached } = await releaser();
  faults.limit = [403];
  expect([(await release(ONE)).errors, attached()]).toEqual([[], RELEASED_ONE]);
});

test('title and notes are sent, from a file as Windows saves it', async () => {
  const { release, releases } = await releaser();
  await release({ ...ONE, 'n.md': Buffer.from('\ufeffAño\r\n', 'utf16le') }, { title: 'One', notes: 'n.md' });
  expect(releases).toMatchObject([{ name: 'One', body: 'Año\n', generate_release_notes: false }]);
});

test('generated notes that are too long do not stop the release', async () => {
  const { release, releases, faults } = await releaser();
  faults.notes = [422];
  expect((await release(ONE)).commands).toContainEqual(expect.stringMatching(/^::warning::.*too long/));
  expect(releases).toMatchObject([{ draft: false }]);
});

test("someone else's SHA256SUMS is not replaced unasked", async () => {
  const { release, releases, attached } = await releaser();
  await release(ONE);
  releases[0].assets[1].content = Buffer.from('SHA256 (x) = 1');
  expect((await release({ 'b.pyz': '' })).errors).toEqual([expect.stringContaining('in another format')]);
  expect(attached()).toEqual({ ...ONE, SHA256SUMS: 'SHA256 (x) = 1' });
});
