import { describe, expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { read, writeTree } from '../support/files.js';
import { home, needingCurl } from '../support/home.js';
import { TESTED_HERE } from '../support/host.js';
import { succeeded, tryPack } from '../support/packs.js';
import { project } from '../support/projects.js';
import { addRelease, type Release, serveReleases } from '../support/release-service.js';
import { hasWindows, isUnderWine } from '../support/system.js';

const UPDATE = 'app --pyempaq-action=update';
const INSTALL_LINE = hasWindows ? /^cmd .*/m : /^curl .*/m;
type Inputs = Record<string, string>;

/** A repository whose releases are made by the action, and downloaded from loopback. */
async function repository() {
  const github = await serveReleases();
  const publish = `${github.address}/octo/app/releases/latest/download`;
  let packs = 0;

  async function pack(version: string | undefined, settings: object = {}): Promise<string> {
    const all = { version, publish, python: false, ...TESTED_HERE, ...settings };
    return (await tryPack(project(all, { 'main.py': `print("${version}") # ${packs++}` }))).out;
  }
  async function attach(tag: string, files: string, inputs: Inputs = {}) {
    const env = { GITHUB_API_URL: github.address, GITHUB_REF: `refs/tags/${tag}`, GITHUB_SHA: 'c0ffee' };
    const { code, errors, commands } = await runAction({ command: 'release', files: '*', ...inputs }, files, env);
    // That the tag is not the pack's version has a test of its own.
    return { code, errors, warnings: commands.filter((line) => /^::warning::(?!The tag is)/.test(line)) };
  }
  const release = async (tag: string, version: string | undefined, inputs: Inputs = {}, settings: object = {}) =>
    attach(tag, await pack(version, settings), inputs);
  const of = (tag: string) => github.releases.find(({ tag_name }) => tag_name === tag) as Release;
  const lineOf = (tag: string) => INSTALL_LINE.exec(of(tag).body ?? '')?.[0] as string;
  return { ...github, pack, attach, release, of, lineOf };
}

const QUIETLY = { code: 0, errors: [], warnings: [] };
const warned = (text: string) => ({ code: 0, errors: [], warnings: [expect.stringContaining(text)] });

describe('a release that no user would get', () => {
  test.each([
    ['v1.1', '1.0', 'they are up to date. Raise the version'],
    ['v1.1', '0.9', 'they are up to date. Raise the version'],
    ['v1.1', '1.0+g123', 'they are up to date. Raise the version'],
    ['friday', '1.0', 'they are up to date. Raise the version'],
    ['v1.1', '1.1rc1', 'If that comes from another tag on this commit'],
  ])('%s at version %s is refused before any change, unless it is allowed', async (tag, version, message) => {
    const { release, writes } = await repository();
    await release('v1.0', '1.0');
    writes.length = 0;
    expect([await release(tag, version), writes]).toEqual([
      { code: 1, errors: [expect.stringMatching(`${message}.*allow-same-version`)], warnings: [] },
      [],
    ]);
    expect(await release(tag, version, { 'allow-same-version': 'true' })).toEqual(QUIETLY);
  });

  test('is refused though a person has published it already, behind a hundred others', async () => {
    const { release, hub } = await repository();
    await release('v1.0', '1.0');
    for (let count = 0; count < 100; count++) addRelease(hub, { tag_name: `docs-${count}` });
    addRelease(hub, { tag_name: 'v1.1' });
    expect((await release('v1.1', '1.0')).code).toBe(1);
  });
});

describe('what goes on working', () => {
  test('a re-run, also of an earlier tag, changes nothing', async () => {
    const { pack, attach, writes } = await repository();
    const packs = { 'v1.0': await pack('1.0'), 'v1.1': await pack('1.1') };
    for (const [tag, files] of Object.entries(packs)) await attach(tag, files);
    writes.length = 0;
    for (const [tag, files] of Object.entries(packs)) expect(await attach(tag, files)).toEqual(QUIETLY);
    expect(writes).toEqual([]);
  });

  test.each<[string, string | undefined, Inputs]>([
    ['v2.1rc1', '2.0', {}],
    ['nightly', '2.0', {}],
    ['v2.1', '2.0', { prerelease: 'true' }],
    ['v1.9.1', '1.9.1', {}],
  ])('%s at version %s with %j, which leaves the latest as it is', async (tag, version, inputs) => {
    const { release, hub, of } = await repository();
    await release('app-v2.0', '2.0');
    expect([await release(tag, version, inputs), hub.latestId]).toEqual([QUIETLY, of('app-v2.0').id]);
  });

  test('a version that has risen takes the mark, though an earlier tag reads higher', async () => {
    const { release, hub, of } = await repository();
    await release('2024.1', '0.9');
    expect([await release('v1.0', '1.0'), hub.latestId]).toEqual([QUIETLY, of('v1.0').id]);
  });

  test('a pack with no version', async () => {
    const { release } = await repository();
    await release('monday', undefined);
    expect(await release('friday', undefined)).toEqual(QUIETLY);
  });

  test.each<[string, Inputs]>([
    ['stable', { overwrite: 'true' }],
    ['nightly-2', { prerelease: 'false' }],
  ])('%s with %j at the same version, with a warning', async (tag, inputs) => {
    const { release } = await repository();
    await release('stable', '1.0');
    expect(await release(tag, '1.0', inputs)).toEqual(warned('up to date'));
  });

  test('a program that comes along unchanged with another', async () => {
    const { pack, attach, release } = await repository();
    const unchanged = await pack('1.0', { name: 'viewer' });
    for (const version of ['1.0', '1.1']) {
      expect(await attach(`v${version}`, unchanged, { draft: 'true' })).toMatchObject({ code: 0 });
      expect(await release(`v${version}`, version)).toEqual(QUIETLY);
    }
  });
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

  test('after a change of name, but not for a second program with tags of its own', async () => {
    const { release } = await repository();
    await release('v1.0', '1.0');
    expect(await release('v1.1', '1.1', {}, { name: 'better' })).toEqual(warned('Set "name" to "app" to keep them'));
    expect(await release('viewer-v1.0', '1.0', {}, { name: 'viewer' })).toEqual(QUIETLY);
  });

  test("if the other program's pack looks only at the latest release", async () => {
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

needingCurl('a user', () => {
  test('gets the very release whose notes they copy the line from', async () => {
    const { release, lineOf } = await repository();
    // A plus is %2B in a URL. Wine's cmd expands a variable's value a second time, and so takes the %2 for an argument.
    const first = isUnderWine ? '1.0' : '1.0+a';
    const tags = { [`app/${first}`]: first, 'v1.1': '1.1', 'v2.0b1': '2.0b1' };
    for (const [tag, version] of Object.entries(tags)) await release(tag, version);
    for (const [tag, version] of Object.entries(tags)) {
      const user = home();
      await user.type(lineOf(tag));
      expect(await user.type('app')).toEqual(succeeded(`${version}\n`));
    }
  });

  test('updates to the highest release that has the files, and the API is asked only if the latest lacks them', async () => {
    const [{ release, lineOf, hub, anonymous, faults, of }, user] = [await repository(), home()];
    await release('v1.0', '1.0');
    await user.type(lineOf('v1.0'));
    expect([await user.type(UPDATE), anonymous]).toEqual([succeeded('app 1.0 is up to date.\n'), []]);

    for (const version of ['1.10', '1.9.1', '3.0b1', '4.0']) await release(`v${version}`, version);
    of('v4.0').assets = of('v4.0').assets.filter(({ name }) => name !== 'app.pyz');
    for (let count = 0; count < 100; count++) addRelease(hub, { tag_name: `viewer-v1.${count}` });
    faults.anonymous = [403];
    expect(await user.type(UPDATE)).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('Try again in an hour'),
    });
    expect(await user.type(UPDATE)).toEqual(succeeded('You now have app 1.10.\n'));

    hub.isPrivate = true;
    expect(await user.type(UPDATE)).toMatchObject({
      code: 68,
      stderr: expect.stringMatching(/latest.*app.json.*404/),
    });
  });
});
