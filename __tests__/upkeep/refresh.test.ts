import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { refresh } from '../../scripts/refresh/refresh.js';
import { sha256 } from '../../src/system/sha256.js';
import { folder, listAll, read, ROOT } from '../support/files.js';
import { closedPort, type Exchange, serve } from '../support/http.js';
import { run } from '../support/processes.js';
import { zipOf } from '../support/wheels.js';

const TABLE = 'src/pack/contents/standalone-pythons.json';
const TARGETS = 'src/system/targets.ts';
const PIP = 'python-runtime/_pyempaq/dependencies/index/pinned_pip.py';
const RUNNERS = 'src/formats/versions/runner-pythons.json';
const UV = 'src/python-tools/pinned-uv.json';

// Every version here is worked out from the repository's own pins, so a refresh leaves these tests true.
const table = JSON.parse(read(ROOT, TABLE));
const uv = JSON.parse(read(ROOT, UV));
const runners: Record<string, Record<string, string>> = JSON.parse(read(ROOT, RUNNERS));
const pips = pipRows(ROOT);
const NEWEST = Number(table.builds[0].version.split('.')[1]);
const NEXT = NEWEST + 1;
const LINUX = 'x86_64-unknown-linux-gnu';
const UV_TAGS = [
  'macosx_10_12_x86_64',
  'macosx_11_0_arm64',
  'manylinux_2_17_aarch64',
  'manylinux_2_17_x86_64',
  'win_amd64',
  'win_arm64',
];

function pipRows(root: string) {
  const rows = [...read(root, PIP).matchAll(/\(\(3, (\d+)\), "(.+)", "(.+)"\)/g)];
  return rows.map(([, minor, version, digest]) => ({ minor: Number(minor), version, digest }));
}

function digestOf(name: string): string {
  return sha256(Buffer.from(name));
}

function file(filename: string, more: object = {}) {
  return { filename, url: `../../files/${filename}`, hashes: { sha256: digestOf(filename) }, ...more };
}

function pipFile(version: string, oldestMinor: number, more: object = {}) {
  return file(`pip-${version}-py3-none-any.whl`, { 'requires-python': `>=3.${oldestMinor}`, ...more });
}

function uvFiles(version: string, more: object = {}) {
  return UV_TAGS.map((tag) => file(`uv-${version}-py3-none-${tag}.whl`, more));
}

function python(version: string, { date = '29990101', kind = 'install_only_stripped', triple = LINUX } = {}) {
  const archive = `${date}/cpython-${version}%2B${date}-${triple}-${kind}.tar.gz`;
  return { url: `${table.url}/${archive}`, path: archive, sha256: digestOf(archive) };
}

/** A file of setup-python's manifest, for a runner as the table names it. */
function buildFor(runner: string) {
  const [system, second, arm] = runner.split('-');
  if (system === 'ubuntu') return { platform: 'linux', platform_version: second, arch: arm ? 'arm64' : 'x64' };
  return { platform: system === 'macos' ? 'darwin' : 'win32', arch: second };
}

/** The manifest that gives the table. It starts with a release that every runner has. */
function pinnedManifest() {
  const releases = Object.entries(runners).flatMap(([runner, row]) =>
    Object.entries(row).flatMap(([minor, patches]) =>
      patches.split('-').map((patch) => ({ version: `${minor}.${patch}`, stable: true, files: [buildFor(runner)] })),
    ),
  );
  const [minor, patches] = Object.entries(runners['windows-x64']).at(-1) as string[];
  const newest = {
    version: `${minor}.${patches.split('-')[1]}`,
    stable: true,
    files: Object.keys(runners).map(buildFor),
  };
  return [newest, ...releases];
}

/** An index that offers what is pinned. A test adds to it, or puts a fault in place of a page. */
async function serveIndex() {
  const pinnedPythons = table.builds.flatMap(({ files }: { files: object }) => Object.values(files));
  const index = {
    url: '',
    pythons: pinnedPythons.map((item: { path: string }) => ({ ...item, url: `${table.url}/${item.path}` })),
    pip: pips.map(({ version, minor, digest }) => pipFile(version, minor, { hashes: { sha256: digest } })),
    uv: Object.entries(uv.wheels).map(([name, digest]) => file(name, { hashes: { sha256: digest } })),
    manifest: pinnedManifest(),
    faults: {} as Record<string, (exchange: Exchange) => unknown>,
  };
  const listing = 'pbs_installer-1.0-py3-none-any.whl';
  let listingWheel: Buffer;
  const { url } = await serve(async (exchange) => {
    const name = path.posix.basename(exchange.url.pathname);
    if (index.faults[name]) return index.faults[name](exchange);
    if (name === 'manifest') return exchange.json(200, index.manifest);
    if (name === listing) return exchange.response.end(listingWheel);
    if (name === 'pip' || name === 'uv') return exchange.json(200, { files: index[name] });
    listingWheel = await zipOf({ 'pbs_installer/versions.json': JSON.stringify([{ files: index.pythons }]) });
    const ignored = [
      file('pbs_installer-2.0-py3-none-any.whl', { yanked: true }),
      file('pbs_installer-3.0b1-py3-none-any.whl'),
    ];
    return exchange.json(200, { files: [file(listing, { hashes: { sha256: sha256(listingWheel) } }), ...ignored] });
  });
  return Object.assign(index, { url: `${url}/simple/` });
}
type Index = Awaited<ReturnType<typeof serveIndex>>;

function refreshFrom({ url }: Index, root: string): Promise<string[]> {
  return refresh(root, url, `${url}manifest`);
}

function copyOfFiles(): string {
  return folder({
    ...Object.fromEntries([TABLE, TARGETS, PIP, UV, RUNNERS].map((name) => [name, read(ROOT, name)])),
    'README.md': `From 3.9 to 3.${NEWEST}.`,
    'docs/page.md': `From 3.9 to\n3.${NEWEST}, up to 3.${NEWEST}.2, as in 3.${NEWEST}.`,
    'docs/testing.md': `It ran on 3.9 to 3.${NEWEST}.`,
  });
}

function contentsOf(root: string): Record<string, string> {
  const names = listAll(root).filter((name) => name.includes('.'));
  return Object.fromEntries(names.map((name) => [name, read(root, name)]));
}

async function indexWithNews(): Promise<Index> {
  const index = await serveIndex();
  index.pythons.push(python(`3.${NEXT}.0`));
  index.pip.push(pipFile('999.0', pips[0].minor));
  index.uv.push(...uvFiles('999.0.0'));
  return index;
}

describe('with nothing new', () => {
  test('nothing changes', async () => {
    const root = copyOfFiles();
    expect(await refreshFrom(await serveIndex(), root)).toEqual([]);
    expect(contentsOf(root)).toEqual(contentsOf(copyOfFiles()));
  });

  test("pre-releases, yanked files, other kinds of build and other servers' files are ignored", async () => {
    const index = await serveIndex();
    index.pythons.push(
      python(`3.${NEXT}.0rc1`),
      python(`3.${NEXT}.0`, { triple: `${LINUX}-freethreaded` }),
      python('3.8.99'),
      { ...python(`3.${NEXT}.0`), sha256: null },
      { url: python(`3.${NEXT}.0`).url.replace('github.com', 'github.invalid'), sha256: digestOf('') },
    );
    index.pip.push(pipFile('999.0b1', 7), pipFile('999.0.dev1', 7), pipFile('998.0', 7, { yanked: 'broken' }));
    index.uv.push(...uvFiles('999.0.0rc1'), ...uvFiles('998.0.0', { yanked: true }), file('uv-997.0.0.tar.gz'));
    expect(await refreshFrom(index, copyOfFiles())).toEqual([]);
  });

  test('a Python that has left the list stays in the table', async () => {
    const index = await serveIndex();
    index.pythons.splice(1);
    expect(await refreshFrom(index, copyOfFiles())).toEqual([]);
  });
});

describe('with new releases', () => {
  test('a new Python enters the table, and the newest Python and the docs follow', async () => {
    const root = copyOfFiles();
    const index = await indexWithNews();
    await refreshFrom(index, root);
    const { path: archive, sha256: digest } = python(`3.${NEXT}.0`);
    const build = { version: `3.${NEXT}.0`, files: { 'linux-x64': { path: archive, sha256: digest } } };
    expect(JSON.parse(read(root, TABLE))).toEqual({ url: table.url, builds: [build, ...table.builds] });
    expect(contentsOf(root)).toMatchObject({
      [TARGETS]: read(ROOT, TARGETS).replace(`Version = [3, ${NEWEST}]`, `Version = [3, ${NEXT}]`),
      'README.md': `From 3.9 to 3.${NEXT}.`,
      'docs/page.md': `From 3.9 to\n3.${NEXT}, up to 3.${NEWEST}.2, as in 3.${NEWEST}.`,
      'docs/testing.md': `It ran on 3.9 to 3.${NEWEST}.`,
    });
    expect(await refreshFrom(index, root)).toEqual([]);
  });

  test('the last patch release takes the place of an earlier one, in its latest stripped archive', async () => {
    const root = copyOfFiles();
    const index = await serveIndex();
    const version = `3.${NEWEST}.100`;
    const best = python(version, { date: '29990202' });
    const whole = python(version, { date: '29990303', kind: 'install_only' });
    index.pythons.push(whole, best, python(version), python(`3.${NEWEST}.99`));
    expect(await refreshFrom(index, root)).toEqual([expect.stringContaining(`${version} (not for linux-arm64, `)]);
    const build = { version, files: { 'linux-x64': { path: best.path, sha256: best.sha256 } } };
    expect(JSON.parse(read(root, TABLE)).builds).toEqual([build, ...table.builds.slice(1)]);
    expect(read(root, TARGETS)).toBe(read(ROOT, TARGETS));
  });

  test('a pip that leaves a Python behind gets a row of its own, and 3.7 keeps its pip', async () => {
    const root = copyOfFiles();
    const index = await serveIndex();
    const { minor } = pips[0];
    index.pip.push(pipFile('999.0', minor), pipFile('1000.0', minor + 1));
    await refreshFrom(index, root);
    expect(pipRows(root)).toEqual([
      { minor: minor + 1, version: '1000.0', digest: digestOf('pip-1000.0-py3-none-any.whl') },
      { minor, version: '999.0', digest: digestOf('pip-999.0-py3-none-any.whl') },
      ...pips.slice(1),
    ]);
    expect(pipRows(root).at(-1)?.minor).toBe(7);
  });

  test('a new Ubuntu enters the table of runners, and one for which nothing is built any more leaves it', async () => {
    const root = copyOfFiles();
    const index = await serveIndex();
    const retired = Object.keys(runners).find((runner) => runner.startsWith('ubuntu')) as string;
    const staying = Object.keys(runners).filter((runner) => runner !== retired);
    const fresh = [buildFor('ubuntu-98.04')];
    const others = [
      { platform: 'rhel', platform_version: '9', arch: 'x64' },
      { platform: 'win32', arch: 'x86' },
    ];
    index.manifest[0].files = [...staying.map(buildFor), ...fresh, ...others];
    index.manifest.unshift({ version: '3.99.0-alpha.1', stable: false, files: fresh });
    index.manifest.push(...['3.7.9', '3.7.4', '3.6.15'].map((version) => ({ version, stable: true, files: fresh })), {
      version: '3.7.0-rc.1',
      stable: false,
      files: fresh,
    });
    expect(await refreshFrom(index, root)).toEqual([expect.stringContaining('ubuntu-98.04')]);
    const { 'ubuntu-98.04': row, ...rest } = JSON.parse(read(root, RUNNERS));
    expect(rest).toEqual(Object.fromEntries(staying.map((runner) => [runner, runners[runner]])));
    expect([Object.keys(row).length, row['3.7'], row['3.99']]).toEqual([3, '4-9', '0-0']);
  });

  test('uv gets the digest of each wheel, and goes back once that release is yanked', async () => {
    const root = copyOfFiles();
    const index = await serveIndex();
    const fresh = uvFiles('999.0.0');
    index.uv.push(...fresh, file('uv-999.0.0-py3-none-win32.whl', { yanked: true }));
    await refreshFrom(index, root);
    const wheels = Object.fromEntries(fresh.map(({ filename }) => [filename, digestOf(filename)]));
    expect(JSON.parse(read(root, UV))).toEqual({ version: '999.0.0', wheels });
    for (const item of fresh) Object.assign(item, { yanked: true });
    await refreshFrom(index, root);
    expect(read(root, UV)).toBe(read(ROOT, UV));
  });
});

function answering(name: string, status: number, body: string): (index: Index) => void {
  return (index) => {
    index.faults[name] = ({ response }) => response.writeHead(status).end(body);
  };
}

// uv is asked last, when the other changes are known.
test.each<[string, (index: Index) => unknown, string]>([
  ['a server error', answering('uv', 503, ''), 'the server answered 503'],
  ['a cut connection', (index) => (index.faults.uv = ({ response }) => response.destroy()), 'cannot read'],
  ['a page that is no JSON', answering('uv', 200, '<html>'), 'not the JSON'],
  ['JSON of another shape', answering('uv', 200, '{"files": 1}'), 'not the JSON'],
  ['an empty page', answering('pip', 200, '{"files": []}'), 'does not list pip-'],
  ['no digest', (index) => index.pip.push(pipFile('1000.0', 7, { hashes: { sha256: '")' } })), 'not the JSON'],
  ['a release of uv that lacks a wheel', (index) => index.uv.pop(), 'no wheel for windows-arm64'],
  ['another digest for the pinned uv', (index) => (index.uv[0].hashes.sha256 = digestOf('')), 'another SHA-256'],
  ['another digest for a pinned pip', (index) => (index.pip[0].hashes.sha256 = digestOf('')), 'another SHA-256'],
  ['another digest for a pinned Python', (index) => (index.pythons[0].sha256 = digestOf('')), 'another SHA-256'],
  ['a damaged list of Pythons', answering('pbs_installer-1.0-py3-none-any.whl', 200, 'PK'), 'not have the SHA-256'],
  ['a manifest of another shape', answering('manifest', 200, '[1]'), 'not the JSON'],
  ['a manifest that is being filled', (index) => index.manifest[0].files.splice(1), 'has no build for'],
  ['an empty list of Pythons', (index) => index.pythons.splice(0), 'lists no Python'],
])('%s fails and leaves every file as it was', async (_, spoil, message) => {
  const root = copyOfFiles();
  const index = await indexWithNews();
  spoil(index);
  await expect(refreshFrom(index, root)).rejects.toThrow(message);
  expect(contentsOf(root)).toEqual(contentsOf(copyOfFiles()));
});

test('the command prints a line for each change, nothing if there is none, and fails with its reason', async () => {
  const root = copyOfFiles();
  const command = (index: string) => {
    const options = ['--root', root, '--index-url', index, '--runners-url', `${index}/manifest`];
    return run([process.execPath, '--import=tsx', 'scripts/refresh/main.ts', ...options], { cwd: ROOT });
  };
  const { url } = await indexWithNews();
  expect(await command(url)).toMatchObject({ code: 0, stdout: expect.stringMatching(/^(- .+\n){4}$/) });
  expect(await command(url)).toMatchObject({ code: 0, stdout: '' });
  const failed = { code: 1, stdout: '', stderr: expect.stringContaining('cannot read') };
  expect(await command(await closedPort())).toMatchObject(failed);
});
