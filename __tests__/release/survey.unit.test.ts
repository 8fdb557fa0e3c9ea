// What the release step finds out of a repository, and does with it. verdicts.unit.test.ts has the rules' cases.
import { describe, expect, test } from '@jest/globals';
import { runActionHere } from '../support/action-in-process.js';
import { read, writeTree } from '../support/files.js';
import { tryPackHere } from '../support/in-process.js';
import { project } from '../support/projects.js';
import { addRelease, serveReleases } from '../support/release-service.js';
import { type Inputs, QUIETLY, repositoryOf, warned } from './repository.js';

const repository = () => repositoryOf(runActionHere, tryPackHere);

test('a release that no user would get is refused though a person has published it, behind a hundred others', async () => {
  const { release, hub } = await repository();
  await release('v1.0', '1.0');
  for (let count = 0; count < 100; count++) addRelease(hub, { tag_name: `docs-${count}` });
  addRelease(hub, { tag_name: 'v1.1' });
  expect((await release('v1.1', '1.0')).code).toBe(1);
});

test('a re-run, also of an earlier tag, changes nothing', async () => {
  const { pack, attach, writes } = await repository();
  const packs = { 'v1.0': await pack('1.0'), 'v1.1': await pack('1.1') };
  for (const [tag, files] of Object.entries(packs)) await attach(tag, files);
  writes.length = 0;
  for (const [tag, files] of Object.entries(packs)) expect(await attach(tag, files)).toEqual(QUIETLY);
  expect(writes).toEqual([]);
});

test.each<[string, string, Inputs]>([
  ['v2.1rc1', '2.0', {}],
  ['nightly', '2.0', {}],
  ['v2.1', '2.0', { prerelease: 'true' }],
  ['v1.9.1', '1.9.1', {}],
])('%s at version %s with %j leaves the latest as it is', async (tag, version, inputs) => {
  const { release, hub, of } = await repository();
  await release('app-v2.0', '2.0');
  expect([await release(tag, version, inputs), hub.latestId]).toEqual([QUIETLY, of('app-v2.0').id]);
});

test('a version that has risen takes the mark, though an earlier tag reads higher', async () => {
  const { release, hub, of } = await repository();
  await release('2024.1', '0.9');
  expect([await release('v1.0', '1.0'), hub.latestId]).toEqual([QUIETLY, of('v1.0').id]);
});

test('a program may come along unchanged with another, by way of a draft', async () => {
  const { pack, attach, release } = await repository();
  const unchanged = await pack('1.0', { name: 'viewer' });
  for (const version of ['1.0', '1.1']) {
    expect(await attach(`v${version}`, unchanged, { draft: 'true' })).toMatchObject({ code: 0 });
    expect(await release(`v${version}`, version)).toEqual(QUIETLY);
  }
});

describe('a warning says what users will meet', () => {
  test.each([
    ['octo/other', warned('look there, and will not find this release')],
    ['Octo/App', QUIETLY],
    ['octo/former-name', QUIETLY],
  ])('with publish: %s', async (publish, result) => {
    expect(await (await repository()).release('v1.0', '1.0', {}, { publish })).toEqual(result);
  });

  test('in a private repository', async () => {
    const { release, hub } = await repository();
    hub.isPrivate = true;
    expect(await release('v1.0', '1.0')).toEqual(warned('will give users a 404'));
    expect(await release('v1.1', '1.1', {}, { publish: 'https://downloads.example.com/app' })).toEqual(QUIETLY);
  });

  test('when a rolling tag keeps its version', async () => {
    const { release } = await repository();
    await release('stable', '1.0');
    expect(await release('stable', '1.0', { overwrite: 'true' })).toEqual(warned('up to date'));
  });

  test("if another program's pack looks only at the latest release", async () => {
    const { pack, attach, release } = await repository();
    const files = await pack('1.0');
    writeTree(files, { 'app.json': read(import.meta.dirname, '../released/published/app.json') });
    await attach('v1.0', files);
    expect(await release('viewer-v1.0', '1.0', {}, { name: 'viewer' })).toEqual(warned('Release it once more'));
  });

  test('if a person has marked a backport as the latest', async () => {
    const { release, hub } = await repository();
    await release('v2.0', '2.0');
    addRelease(hub, { tag_name: 'v1.9.1' });
    expect(await release('v1.9.1', '1.9.1')).toEqual(warned('Set "v2.0" as the latest again'));
  });
});

describe("another's release", () => {
  test.each([true, false])('gets the install line once, and keeps its text (draft: %j)', async (draft) => {
    const { pack, attach, hub, of } = await repository();
    addRelease(hub, { tag_name: 'v1.0', draft, body: 'Their text\r\n' });
    const files = await pack('1.0');
    for (let round = 0; round < 2; round++) expect(await attach('v1.0', files)).toEqual(QUIETLY);
    expect([of('v1.0').draft, of('v1.0').body?.match(/^curl .*|Their text\r\n$/gm)]).toEqual([
      false,
      [expect.stringContaining('/download/v1.0/app-install.sh'), 'Their text\r\n'],
    ]);
  });

  test('keeps its tag when a draft gets a new title', async () => {
    const { release, hub, releases } = await repository();
    addRelease(hub, { tag_name: 'v1.0', draft: true });
    await release('v1.0', '1.0', { draft: 'true', title: 'One' });
    expect(releases).toMatchObject([{ tag_name: 'v1.0', name: 'One', draft: true }]);
  });

  test('gets its tag at the tested commit, if it is a draft that names a branch', async () => {
    const { release, hub, releases } = await repository();
    addRelease(hub, { tag_name: 'v1.0', draft: true });
    await release('unrelated', '1.0', { tag: 'v1.0' });
    expect(releases).toMatchObject([{ target_commitish: 'c0ffee', draft: false }]);
  });

  test('gets the manifest after the pack', async () => {
    const { release, hub, of } = await repository();
    addRelease(hub, { tag_name: 'v1.0' });
    await release('v1.0', '1.0', { files: 'app.json, app.pyz' });
    expect(of('v1.0').assets.map(({ name }) => name)).toEqual(['app.pyz', 'app.json', 'SHA256SUMS']);
  });
});

test.each([
  ['v1.0.0', []],
  ['v1.1', [expect.stringContaining("The tag is v1.1, but the pack's version is 1.0.")]],
])('the tag %s is compared with the version that updates go by', async (tag, warnings) => {
  const [{ out }, { address }] = [
    await tryPackHere(project({ publish: 'octo/app', version: '1.0' })),
    await serveReleases(),
  ];
  const env = { GITHUB_API_URL: address, GITHUB_REF: `refs/tags/${tag}` };
  const { code, commands } = await runActionHere({ command: 'release', files: '*' }, out, env);
  expect([code, commands.filter((line) => line.startsWith('::warning'))]).toEqual([0, warnings]);
});
