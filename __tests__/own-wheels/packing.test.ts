import { copyFileSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { sha256 } from '../../src/system/sha256.js';
import { folder, list, type Tree, writeTree } from '../support/files.js';
import { onPosix, PYTHON } from '../support/host.js';
import { needingUv, packingWith } from '../support/locking.js';
import { appWheel, THREE_SYSTEMS, withWheels } from '../support/own-wheels.js';
import { packageTree } from '../support/packages.js';
import { inspect, machine, packSource, succeeded, tryPack } from '../support/packs.js';
import { cli, output, run } from '../support/processes.js';
import { wheel, zipOf } from '../support/wheels.js';

const [LINUX, WINDOWS, MACOS] = THREE_SYSTEMS;
const ABI3 = THREE_SYSTEMS.map((platform) => `cp37-abi3-${platform}`);
const WITHOUT_WARNING = { code: 0, stderr: expect.not.stringContaining('warning') };
const wheelhouse = (root: string) => path.join(root, 'wheelhouse');
const digestOf = (file: string) => sha256(readFileSync(file));

describe('a source', () => {
  test('that is one pure wheel gives the bytes that its built package would', async () => {
    const [source, built] = [folder(packageTree({}, '[tool.pyempaq]\n')), folder()];
    const fromSource = await packSource(source);
    await output([PYTHON, '-c', 'import backend, sys; backend.build_wheel(sys.argv[1])', built], { cwd: source });
    writeTree(source, packageTree({}, '[tool.pyempaq]\nwheels = ["*.whl"]'));
    copyFileSync(path.join(built, list(built)[0]), path.join(source, list(built)[0]));
    writeTree(source, { 'backend.py': 'raise SystemExit("nothing is to be built")' });
    expect(digestOf(await packSource(source))).toBe(digestOf(fromSource));
  });

  test('may be a wheel, also for smoke, whatever lies beside it', async () => {
    const beside = folder({ 'requirements.txt': 'missing', 'pyproject.toml': '[broken' });
    const file = await appWheel(beside, 'py3-none-any');
    expect(await tryPack(file)).toMatchObject(WITHOUT_WARNING);
    expect(await cli(['smoke', file, '-q'])).toMatchObject({ code: 0 });
  });

  test('may be a folder of wheels, also the current one, and also after it has been packed', async () => {
    const cwd = wheelhouse(await withWheels(ABI3, {}, {}, { 'wheelhouse/app-1.0.tar.gz': '' }));
    expect(await cli([], { cwd })).toMatchObject({ code: 0, stdout: expect.stringContaining('(3 wheels, ') });
    const first = digestOf(path.join(cwd, 'app.pyz'));
    expect([(await cli([], { cwd })).code, digestOf(path.join(cwd, 'app.pyz'))]).toEqual([0, first]);
  });

  test('gives the same bytes wherever its wheels lie, and holds each once, as it is', async () => {
    const root = await withWheels(ABI3, { include: ['**'], exclude: ['pyempaq.yaml'] }, {}, { 'notes.txt': '' });
    const twin = folder({ 'a/': '', 'b/': '', 'notes.txt': '' });
    writeTree(twin, { 'pyempaq.yaml': 'wheels: [b, "**/*.whl"]\ninclude: [notes.txt, "*/*.whl"]' });
    const names = list(wheelhouse(root));
    for (const [index, name] of names.entries()) {
      copyFileSync(path.join(wheelhouse(root), name), path.join(twin, index ? 'b' : 'a', name));
      utimesSync(path.join(twin, index ? 'b' : 'a', name), 1e9, 1e9);
    }
    writeTree(root, { 'pyempaq.yaml': 'wheels: [wheelhouse]\ninclude: [notes.txt]' });
    const pyz = await packSource(root);
    expect(digestOf(await packSource(twin, { TZ: 'Asia/Tokyo' }))).toBe(digestOf(pyz));
    const digests = names.map((name) => [`own-wheels/${name}`, digestOf(path.join(wheelhouse(root), name))]);
    expect(await inspect(pyz)).toMatchObject({ files: [{ name: 'notes.txt' }], digests: Object.fromEntries(digests) });
    expect((await cli(['inspect', pyz])).stdout).toContain(`${names[2]} (CPython 3.7 or later, Windows on AMD64)`);
  });
});

describe('the wheels say', () => {
  test.each<[string[], string, number[], number[], number[][]]>([
    [['cp39-cp39', 'cp310-cp310', 'cp312-cp312'], '>=3.8', [3, 9], [3, 12], [[3, 11]]],
    [['cp38-abi3'], '>=3.10.2', [3, 10, 2], [], []],
    [['cp310-cp310', 'cp311-abi3'], '<3.14', [3, 10], [3, 13], []],
    [['py2.py3-none'], '', [], [], []],
    [['pp39-pypy39_pp73', 'cp310-cp310', 'cp311-cp311t'], '', [3, 9], [3, 11], []],
  ])('which Pythons fit: %j with %j', async (tags, stated, minimum, maximum, excluded) => {
    const metadata = stated ? [`Requires-Python: ${stated}`] : [];
    const root = await withWheels(
      tags.map((tag) => `${tag}-${LINUX}`),
      {},
      { metadata },
    );
    expect(await inspect(await packSource(root))).toMatchObject({
      'minimum-python': minimum,
      'maximum-python': maximum,
      'excluded-pythons': excluded,
    });
  });

  test('what each system needs, with extras, and with the line ends of Windows', async () => {
    const root = await withWheels([], { extras: ['more'] });
    const common = ['Provides-Extra: more', 'Requires-Dist: all', 'Requires-Dist: opt; extra == "more"'];
    const own = {
      [`cp310-cp310-${LINUX}`]: ['Requires-Dist: old'],
      [`cp311-abi3-${LINUX}`]: [],
      [`cp310-cp310-${WINDOWS}`]: ['Requires-Dist: old', 'Requires-Dist: win; extra == "more"'],
      [`cp311-abi3-${WINDOWS}`]: ['Requires-Dist: win; extra == "more"'],
    };
    for (const [tag, lines] of Object.entries(own)) {
      const metadata = [...common, ...lines].map((line) => (tag.endsWith(WINDOWS) ? `${line}\r` : line));
      await appWheel(wheelhouse(root), tag, { metadata });
    }
    expect((await inspect(await packSource(root))).systems.linux.dependencies).toEqual([
      'all',
      'old ; python_version == "3.10"',
      'opt',
      'win ; sys_platform == "win32"',
    ]);
  });
});

test.each<[string, string[], object, RegExp]>([
  ['a system', ABI3.slice(0, 2), {}, /no wheel for macos-arm64, so the pack will not run there/],
  [
    'a Python',
    [`cp37-abi3-${LINUX}`, `cp312-abi3-${WINDOWS}`, 'cp37-abi3-macosx_10_9_universal2'],
    {},
    /^Taking.*\n.*no wheel for windows-x64 and Python 3.10, 3.11, so.*\n$/,
  ],
  [
    'a wheel that is of no use',
    [...ABI3, `cp38-cp38-${MACOS}`, 'cp312-cp312-pyodide_2024_0_wasm32'],
    { 'unpack-restrictions': { 'minimum-python-version': '3.9' } },
    /cp38-cp38-macosx_11_0_arm64.whl, app-1.0-cp312-cp312-pyodide_2024_0_wasm32.whl is left out/,
  ],
])('packing warns of %s', async (_, tags, settings, warning) => {
  expect(await tryPack(await withWheels(tags, settings))).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(warning),
  });
});

test('it warns of a dependency that no marker can confine, and of two wheels with one name', async () => {
  const root = await withWheels(ABI3, { wheels: ['*/*.whl'] }, {}, { 'again/': '' });
  await appWheel(wheelhouse(root), 'cp37-abi3-musllinux_1_2_x86_64', { metadata: ['Requires-Dist: shim'] });
  await appWheel(path.join(root, 'again'), ABI3[0], { files: { other: '' } });
  expect((await tryPack(root)).stderr).toMatch(/two different wheels are named[^]*only some wheels require "shim"/);
});

test('a function in an extension module gets no warning', async () => {
  const options = { files: { 'app/cli.abi3.so': '' }, entryPoints: '[console_scripts]\napp = app.cli:main' };
  expect(await tryPack(await withWheels(ABI3, {}, options))).toMatchObject(WITHOUT_WARNING);
});

describe('a refusal names the cause:', () => {
  const NAME = 'app-1.0-cp37-abi3-linux_x86_64.whl';
  const METADATA = { 'app-1.0.dist-info/METADATA': 'Name: app\nVersion: 1.0' };
  const holding = async (files: Record<string, string>): Promise<Tree> => ({ [NAME]: await zipOf(files) });
  async function withBadChecksum(): Promise<Tree> {
    const bytes = await zipOf({ 'app.so': 'code', ...METADATA });
    bytes[bytes.indexOf('PK\x01\x02') + 16] ^= 1;
    return { [NAME]: bytes };
  }

  test.each<[string, () => Tree | Promise<Tree>, RegExp]>([
    ['two versions', () => ({ 'app-2.0-py3-none-any.whl': '' }), /app 1.0, app 2.0.*"app-1.0-\*.whl"/],
    ['two projects', () => ({ 'dep-1.0-py3-none-any.whl': '' }), /one release of one project.*app 1.0, dep 1.0/],
    ['a renamed file', () => ({ 'app (1).whl': '' }), /app \(1\).whl: a wheel must keep the name/],
    ['no zip', () => ({ [NAME]: 'text' }), /linux_x86_64.whl: this wheel is damaged/],
    ['a changed byte', withBadChecksum, /damaged \("app.so" does not match its checksum\)/],
    ['no metadata', () => holding({ 'app.py': '' }), /linux_x86_64.whl has no METADATA/],
    [
      "another project's metadata",
      () => holding({ 'x-1.0.dist-info/METADATA': 'Name: x\nVersion: 1.0' }),
      /its METADATA is that of "x 1.0"/,
    ],
    [
      'a path that reaches outside',
      () => holding({ ...METADATA, 'app-1.0.data/platlib/../up': '' }),
      /holds "..\/up", which reaches outside/,
    ],
  ])('%s', async (_, tree, message) => {
    const root = await withWheels(ABI3);
    writeTree(wheelhouse(root), await tree());
    const { code, stderr, out } = await tryPack(root);
    expect([code, stderr, list(out)]).toEqual([2, expect.stringMatching(message), []]);
  });

  test.each<[object, number, RegExp]>([
    [{ wheels: ['wheelhouse/*.whl', 'dist/*'] }, 2, /pyempaq.yaml:1:\d+: "dist\/\*" matches no wheel/],
    [{ wheels: ['../*.whl'] }, 1, /"wheels\[0]": "..\/\*.whl" reaches outside the project/],
    [{ wheels: [] }, 1, /"wheels" is empty/],
    [{ extras: ['gui'] }, 1, /no extra "gui". It declares none/],
    [{ 'unpack-restrictions': { 'maximum-python-version': '3.9' } }, 1, /none of the wheels can be used/],
  ])('%j', async (settings, code, message) => {
    const root = await withWheels([`cp312-cp312-${LINUX}`], settings);
    expect(await tryPack(root)).toMatchObject({ code, stderr: expect.stringMatching(message) });
  });

  test('"wheels" in a script', async () => {
    const root = folder({ 'a.py': '# /// script\n# [tool.pyempaq]\n# wheels = ["*.whl"]\n# ///' });
    expect((await tryPack(path.join(root, 'a.py'))).stderr).toContain('a script has no "wheels"');
  });
});

onPosix('following the advice', () => {
  const indented = (text: string) => [...text.matchAll(/^ {2}(.*)/gm)].map(([, line]) => line);

  test.each(['.', 'my app'])('for a project in %j that is not pure leads to a pack that runs', async (place) => {
    const platform = await output([PYTHON, '-c', 'import sysconfig; print(sysconfig.get_platform())']);
    const cwd = folder();
    const root = writeTree(path.join(cwd, place), packageTree({ tag: `py3-none-${platform.replace(/\W/g, '_')}` }));
    const [command, ...lines] = indented((await cli([place], { cwd })).stderr);
    expect(await run(['sh', '-c', command], { cwd })).toMatchObject({ code: 0 });
    writeFileSync(path.join(root, 'pyproject.toml'), lines.join('\n'), { flag: 'a' });
    expect(await machine().run(await packSource(root), [], { cwd: folder() })).toEqual(succeeded('only 1.2 data []\n'));
  });

  test('for a wheel with no command does too', async () => {
    const root = folder();
    const files = { 'a/__main__.py': 'print("a")', 'b/__main__.py': '' };
    const { stderr } = await tryPack(await appWheel(root, 'py3-none-any', { entryPoints: '', files }));
    writeTree(root, { 'pyproject.toml': indented(stderr).join('\n') });
    expect(await machine().run(await packSource(root))).toEqual(succeeded('a\n'));
  });

  test('is not needed for a link out of the project, which is refused', async () => {
    const root = await withWheels([]);
    const file = await appWheel(folder(), 'py3-none-any');
    symlinkSync(file, path.join(wheelhouse(root), path.basename(file)));
    expect((await tryPack(root)).stderr).toContain('is a link out of the project');
  });
});

test('the Python to download is one that has a wheel, and a platform with none gets no Python', async () => {
  const root = await withWheels([`cp311-cp311-${LINUX}`, `cp313-cp313-${WINDOWS}`], { python: true });
  expect((await inspect(await packSource(root))).python.download).toEqual({
    'linux-x64': expect.objectContaining({ path: expect.stringContaining('cpython-3.11') }),
    'windows-x64': expect.objectContaining({ path: expect.stringContaining('cpython-3.13') }),
  });
});

needingUv('a bundle', () => {
  test("is for the machines that have a wheel, and takes no namesake of the project's for a plugin", async () => {
    const index = folder();
    await wheel(index, 'app', '9.0');
    await wheel(index, 'plugin', '1.0', { tag: `cp312-cp312-${LINUX}`, metadata: ['Requires-Dist: app'] });
    const tags = [`cp312-cp312-${LINUX}`, `cp313-cp313t-${LINUX}`];
    const root = await withWheels(tags, { bundle: true }, { metadata: ['Requires-Dist: plugin'] });
    const pyz = await packSource(root, packingWith(index));
    const { bundle, digests, 'pythons-with-wheels': served } = await inspect(pyz);
    expect(Object.keys(bundle.targets)).toEqual(['linux-x64 3.12']);
    expect(served).toMatchObject({ 'linux-x64': [[3, 12]], 'windows-x64': [] });
    expect(Object.keys(digests).filter((name) => name.endsWith('.whl'))).toEqual([
      ...tags.map((tag) => `own-wheels/app-1.0-${tag}.whl`),
      `wheels/plugin-1.0-${tags[0]}.whl`,
    ]);
  });
});
