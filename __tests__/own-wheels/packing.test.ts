import { copyFileSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { sha256 } from '../../src/system/sha256.js';
import { folder, list, writeTree } from '../support/files.js';
import { onPosix, PYTHON } from '../support/host.js';
import { needingUv, packingWith } from '../support/locking.js';
import { appWheel, THREE_SYSTEMS, withWheels } from '../support/own-wheels.js';
import { packageTree } from '../support/packages.js';
import { inspect, machine, packSource, succeeded, tryPack } from '../support/packs.js';
import { cli, output, run } from '../support/processes.js';
import { wheel } from '../support/wheels.js';

const [LINUX] = THREE_SYSTEMS;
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
