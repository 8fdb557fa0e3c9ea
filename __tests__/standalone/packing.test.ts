import { randomBytes } from 'node:crypto';
import { cpSync, existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { sha256 } from '../../src/system/sha256.js';
import type { Platform } from '../../src/system/targets.js';
import { archive } from '../support/downloads.js';
import { folder, list, read, ROOT, type Tree } from '../support/files.js';
import { serve } from '../support/http.js';
import { needingUv, sourceDistribution } from '../support/locking.js';
import { withWheels } from '../support/own-wheels.js';
import { inspect, machine, packScript, SHOWS_VERSION, succeeded, tryPack } from '../support/packs.js';
import { cli, type Env, output } from '../support/processes.js';
import { project } from '../support/projects.js';
import {
  compiledWheels,
  outlineOfPython,
  packingEnv,
  packStandalone,
  POSIX,
  serveFolderAsPython,
  servePython,
  standaloneUser,
  THIS_SYSTEM,
} from '../support/standalone.js';
import { wheel, zipOf } from '../support/wheels.js';

const THREE: Platform[] = ['linux-x64', 'macos-arm64', 'windows-x64'];
const THREE_FILES = ['app-linux-x64', 'app-macos-arm64', 'app-windows-x64.exe'];
const TABLE = JSON.parse(read(ROOT, 'src/pack/contents/standalone-pythons.json'));
const NEWEST_TESTED = TABLE.builds.find(({ version }: { version: string }) => version.startsWith('3.14.'));

async function threePythons() {
  const served = await Promise.all(THREE.map(async (platform) => servePython(await outlineOfPython(platform))));
  const download = Object.fromEntries(THREE.map((platform, index) => [platform, served[index].item]));
  return { served, settings: { standalone: true, python: { download } } };
}

async function packWithPython(content: Buffer, settings: object = {}, env: Env = {}) {
  const download = { 'linux-x64': (await servePython(content)).item };
  return tryPack(project({ standalone: ['linux-x64'], python: { download }, ...settings }), {
    ...packingEnv(),
    ...env,
  });
}

function refused(message: string) {
  return { code: 2, stderr: expect.stringContaining(message) };
}

needingUv('packing standalone files', () => {
  test("true gives three, each with its Python, only that one's wheels and the very pack, and the same bytes again", async () => {
    const wheels = folder();
    const tags = ['manylinux_2_17_x86_64', 'macosx_11_0_arm64', 'win_amd64'];
    const files = { 'dep/filler': randomBytes(1_500_000) };
    for (const tag of tags) {
      await wheel(wheels, 'dep', '1.0', { tag: `cp312-cp312-${tag}`, files });
      await wheel(wheels, 'dep', '1.0', { tag: `cp313-cp313-${tag}` });
    }
    await wheel(wheels, 'colours', '1.0');
    const { served, settings } = await threePythons();
    const source = project({ ...settings, dependencies: ['dep', 'colours; os_name == "nt"'] });
    const env = { ...packingEnv(wheels), XDG_CACHE_HOME: folder() };
    const { out, pyz, stdout } = await tryPack(source, env);
    expect(list(out)).toEqual([...THREE_FILES, 'app.pyz']);
    expect(stdout).toMatch(/Wrote .*app-windows-x64.exe/);
    expect(statSync(pyz).size).toBeLessThan(300_000);
    expect(await inspect(pyz)).toMatchObject({
      locked: true,
      bundle: null,
      standalone: THREE.map((platform, index) => ({ platform, file: THREE_FILES[index], python: '3.12' })),
    });

    for (const [index, name] of THREE_FILES.entries()) {
      const bytes = readFileSync(path.join(out, name));
      const held = list(wheels).filter((item) => bytes.includes(readFileSync(path.join(wheels, item))));
      const own = `dep-1.0-cp312-cp312-${tags[index]}.whl`;
      expect(held).toEqual(name.endsWith('.exe') ? ['colours-1.0-py3-none-any.whl', own] : [own]);
      expect(served.map(({ content }) => bytes.includes(content))).toEqual(THREE.map((_, other) => other === index));
      expect(bytes.subarray(-statSync(pyz).size).equals(readFileSync(pyz))).toBe(true);
      const archives = [pyz, ...held.map((item) => path.join(wheels, item))].map((file) => statSync(file).size);
      expect(bytes.length).toBeLessThan(1.02 * archives.reduce((sum, size) => sum + size));
    }
    expect((await cli(['inspect', path.join(out, THREE_FILES[0])])).stdout).toMatch(
      /Standalone: +app-linux-x64 \(Python 3.12\)/,
    );

    // Into the project, twice: the second run must not pack the first one's files.
    for (let round = 0; round < 2; round++) await cli([source, '-o', source], { env: { ...env, TZ: 'Asia/Tokyo' } });
    const digestsIn = (parent: string) => THREE_FILES.map((name) => sha256(readFileSync(path.join(parent, name))));
    expect(digestsIn(source)).toEqual(digestsIn(out));
    expect(served.map(({ requests }) => requests.length)).toEqual([1, 1, 1]);
  });

  test('a free-threaded Python gets the wheels that are for it', async () => {
    const wheels = folder();
    const tags = ['cp314-cp314t', 'cp314-cp314', 'cp310-abi3'];
    for (const tag of tags) await wheel(wheels, 'dep', '1.0', { tag: `${tag}-manylinux_2_17_x86_64` });
    const names = ['python3', 'python3.14', 'python3.14t'];
    const python = await archive(
      'gz',
      names.map((name) => [`python/bin/${name}`, '']),
    );
    const { out, stderr } = await packWithPython(python, { dependencies: ['dep'] }, packingEnv(wheels));
    expect(stderr).toContain('app-linux-x64 has');
    const bytes = readFileSync(path.join(out, 'app-linux-x64'));
    expect(tags.filter((tag) => bytes.includes(`wheels/dep-1.0-${tag}-`))).toEqual(['cp314-cp314t']);
  });

  test('inspect takes the inner zip of a pack that is cut short for no pack', async () => {
    const bytes = readFileSync(await packScript(''));
    const cut = path.join(folder({ 'app.pyz': bytes.subarray(0, bytes.indexOf('{"format"')) }), 'app.pyz');
    expect(await cli(['inspect', cut])).toMatchObject({ code: 1, stderr: expect.stringContaining('it is damaged') });
  });

  test('a damaged Python in the cache is fetched again', async () => {
    const { item, requests, content } = await servePython(await outlineOfPython('linux-x64'));
    const XDG_CACHE_HOME = folder({ [`pyempaq-packer/pythons/${item.sha256}`]: 'damaged' });
    const source = project({ standalone: ['linux-x64'], python: { download: { 'linux-x64': item } } });
    const { out } = await tryPack(source, { XDG_CACHE_HOME });
    expect([requests.length, readFileSync(path.join(out, 'app-linux-x64')).includes(content)]).toEqual([1, true]);
  });

  test('a Python from the table follows the mirror, and with another digest nothing is written or cached', async () => {
    const asked = new Set<string>();
    const { url } = await serve(({ url: { pathname }, response }) => {
      asked.add(pathname);
      response.writeHead(200, { 'content-length': 5 }).end('other');
    });
    const XDG_CACHE_HOME = folder();
    const result = await tryPack(project({ standalone: ['windows-arm64'] }), {
      XDG_CACHE_HOME,
      PYEMPAQ_PYTHON_MIRROR: `${url}/mirror/`,
    });
    const wanted = NEWEST_TESTED.files['windows-arm64'];
    expect(result).toMatchObject(refused(`its SHA-256 is ${sha256('other')}, not ${wanted.sha256}`));
    expect([...asked]).toEqual([`/mirror/${wanted.path}`]);
    expect([list(result.out), list(path.join(XDG_CACHE_HOME, 'pyempaq-packer/pythons'))]).toEqual([[], []]);
  });

  test.each<[string, () => Promise<Buffer>, object, string]>([
    ['a PyBI', () => zipOf({ 'bin/python': 'x' }), {}, 'needs a .tar.gz or a .tar that holds python/bin/python3'],
    ["another system's", () => outlineOfPython('windows-x64'), {}, 'that holds python/bin/python3'],
    ['of no version', () => archive('gz', [['python/bin/python3', '']]), {}, 'do not tell its version'],
    [
      'too old',
      () => outlineOfPython('linux-x64', '3.9'),
      { 'unpack-restrictions': { 'minimum-python-version': '3.10' } },
      'this is Python 3.9, and the project needs 3.10 or later',
    ],
  ])('a Python that is %s is refused at its line', async (_, content, settings, message) => {
    const result = await packWithPython(await content(), settings);
    expect(result).toMatchObject(refused(message));
    expect([/pyempaq.yaml:1:\d+/.test(result.stderr), list(result.out)]).toEqual([true, []]);
  });

  test('a platform that lacks a wheel is refused, with the line that leaves it out', async () => {
    const wheels = folder();
    for (const tag of ['manylinux_2_17_x86_64', 'macosx_11_0_arm64', 'win_arm64']) {
      await wheel(wheels, 'dep', '1.0', { tag: `py3-none-${tag}` });
    }
    const result = await tryPack(project({ standalone: true, dependencies: ['dep'] }), packingEnv(wheels));
    expect(result).toMatchObject(
      refused('cannot put dep==1.0 into a standalone file: it has no wheel for windows-x64 and Python 3.14'),
    );
    expect([result.stderr.includes('"standalone: [linux-x64, macos-arm64]"'), list(result.out)]).toEqual([true, []]);
  });

  test('a platform for which the project has no wheel of its own is left out, with a warning', async () => {
    const source = await withWheels(['cp312-cp312-manylinux_2_17_x86_64'], (await threePythons()).settings);
    const { out, stderr } = await tryPack(source, packingEnv());
    expect(list(out)).toEqual(['app-linux-x64', 'app.pyz']);
    expect(stderr).toContain('there is no standalone file for macos-arm64, windows-x64');
  });

  test('what a standalone file does not hold, or holds twice, is warned of', async () => {
    const content = await outlineOfPython('linux-x64');
    const settings = {
      standalone: ['linux-x64'],
      dependencies: ['dep'],
      bundle: { platforms: ['linux-x64'], 'python-versions': ['3.12'] },
      python: { download: { 'linux-x64': { url: 'python.tar.gz', sha256: sha256(content) } } },
      tools: [{ command: 'ffmpeg', download: { 'linux-x64': { url: 'https://example.com/f', sha256: sha256('') } } }],
    };
    const wheels = await compiledWheels(folder());
    const { out, stderr } = await tryPack(project(settings, { 'python.tar.gz': content }), packingEnv(wheels));
    expect(stderr).toMatch(/do not hold "ffmpeg"[^]*the whole bundle[^]*a second time in a standalone file/);
    const [bytes, own] = [
      path.join(out, 'app-linux-x64'),
      path.join(wheels, 'dep-1.0-py3-none-manylinux_2_17_x86_64.whl'),
    ].map((file) => readFileSync(file));
    expect([bytes.includes(own), bytes.indexOf(own) === bytes.lastIndexOf(own)]).toEqual([true, true]);
  });

  test('a pure package that has only its source is built once, and the small pack has it too', async () => {
    const wheels = folder();
    await sourceDistribution(wheels);
    const { file, pyz } = await packStandalone(THIS_SYSTEM, SHOWS_VERSION, { dependencies: ['dep'] }, {}, wheels);
    expect(await standaloneUser(THIS_SYSTEM).run(file)).toEqual(succeeded('local\n'));
    expect(await machine().run(pyz)).toEqual(succeeded('local\n'));
  });
});

POSIX.describe("a copy of the tool whose table has the digest of this machine's Python", () => {
  test('packs with no more than "standalone", and the Python stays in use even with "python: false"', async () => {
    const { content, item } = await serveFolderAsPython(await POSIX.python());
    const bundle = read(ROOT, 'dist/cli/index.js').replace(NEWEST_TESTED.files[POSIX.platform].sha256, item.sha256);
    const tree: Tree = { 'dist/cli/index.js': bundle, 'package.json': read(ROOT, 'package.json') };
    const tool = folder(tree);
    for (const name of ['python-runtime', 'python-packtime', 'launcher-templates', 'windows-stub']) {
      cpSync(path.join(ROOT, name), path.join(tool, name), { recursive: true });
    }
    const mirror = await serve(({ response }) =>
      response.writeHead(200, { 'content-length': content.length }).end(content),
    );
    async function pack(settings: object) {
      const [source, out] = [project({ standalone: [POSIX.platform], ...settings }), folder()];
      await output([process.execPath, path.join(tool, 'dist/cli/index.js'), source, '-o', out], {
        env: { PYEMPAQ_PYTHON_MIRROR: mirror.url, XDG_CACHE_HOME: folder() },
      });
      return path.join(out, `app${POSIX.ending}`);
    }

    expect(await inspect(await pack({}))).toMatchObject({
      standalone: [{ python: NEWEST_TESTED.version }],
      python: { find: true, download: { [POSIX.platform]: { sha256: item.sha256 } } },
    });
    const [file, user] = [await pack({ python: false }), standaloneUser(POSIX)];
    expect(await user.run(file)).toEqual(succeeded('hello\n'));
    expect(await user.act(file, 'prune')).toEqual(succeeded('Nothing to remove.\n'));
    expect(existsSync(path.join(user.base, `.shared/app/python-${item.sha256.slice(0, 20)}/ready`))).toBe(true);
  });
});
