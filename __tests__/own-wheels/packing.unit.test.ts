import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, list, type Tree, writeTree } from '../support/files.js';
import { metadataOf, packHere, tryPackHere } from '../support/in-process.js';
import { appWheel, THREE_SYSTEMS, withWheels } from '../support/own-wheels.js';
import { zipOf } from '../support/wheels.js';

const [LINUX, WINDOWS, MACOS] = THREE_SYSTEMS;

const ABI3 = THREE_SYSTEMS.map((platform) => `cp37-abi3-${platform}`);

const WITHOUT_WARNING = { code: 0, stderr: expect.not.stringContaining('warning') };

const wheelhouse = (root: string) => path.join(root, 'wheelhouse');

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
    expect(await metadataOf(await packHere(root))).toMatchObject({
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
    expect((await metadataOf(await packHere(root))).systems.linux.dependencies).toEqual([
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
  expect(await tryPackHere(await withWheels(tags, settings))).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(warning),
  });
});

test('it warns of a dependency that no marker can confine, and of two wheels with one name', async () => {
  const root = await withWheels(ABI3, { wheels: ['*/*.whl'] }, {}, { 'again/': '' });
  await appWheel(wheelhouse(root), 'cp37-abi3-musllinux_1_2_x86_64', { metadata: ['Requires-Dist: shim'] });
  await appWheel(path.join(root, 'again'), ABI3[0], { files: { other: '' } });
  expect((await tryPackHere(root)).stderr).toMatch(/two different wheels are named[^]*only some wheels require "shim"/);
});

test('a function in an extension module gets no warning', async () => {
  const options = { files: { 'app/cli.abi3.so': '' }, entryPoints: '[console_scripts]\napp = app.cli:main' };
  expect(await tryPackHere(await withWheels(ABI3, {}, options))).toMatchObject(WITHOUT_WARNING);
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
    const { code, stderr, out } = await tryPackHere(root);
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
    expect(await tryPackHere(root)).toMatchObject({ code, stderr: expect.stringMatching(message) });
  });

  test('"wheels" in a script', async () => {
    const root = folder({ 'a.py': '# /// script\n# [tool.pyempaq]\n# wheels = ["*.whl"]\n# ///' });
    expect((await tryPackHere(path.join(root, 'a.py'))).stderr).toContain('a script has no "wheels"');
  });
});

test('the Python to download is one that has a wheel, and a platform with none gets no Python', async () => {
  const root = await withWheels([`cp311-cp311-${LINUX}`, `cp313-cp313-${WINDOWS}`], { python: true });
  expect((await metadataOf(await packHere(root))).python.download).toEqual({
    'linux-x64': expect.objectContaining({ path: expect.stringContaining('cpython-3.11') }),
    'windows-x64': expect.objectContaining({ path: expect.stringContaining('cpython-3.13') }),
    'windows-arm64': expect.objectContaining({ path: expect.stringMatching(/cpython-3.13.*x86_64/) }),
  });
});
