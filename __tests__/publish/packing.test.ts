import { statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { sha256OfFile } from '../../src/system/sha256.js';
import { runAction } from '../support/action.js';
import { serveArtifacts } from '../support/artifact-service.js';
import { pythonArchive, serveDownload, utilitiesOnly } from '../support/downloads.js';
import { folder, read } from '../support/files.js';
import { needingCurl } from '../support/home.js';
import { onLinux, PYTHON } from '../support/host.js';
import { needingUv, packingWith } from '../support/locking.js';
import { commandTree } from '../support/packages.js';
import { inspect, machine, packScript, packSource, tryPack } from '../support/packs.js';
import { cli, type Env, output, run } from '../support/processes.js';
import { project } from '../support/projects.js';
import { serveReleases } from '../support/release-service.js';
import { wheel } from '../support/wheels.js';

const PUBLISHED = { publish: 'octo/app', version: '1.0' };
const LINE = 'curl -LsSf https://github.com/octo/app/releases/latest/download/Mi.Ano-install.sh | sh';

test.each<Record<string, string>>([{}, { 'artifact-name': 'bundle' }])(
  'installers travel with the launchers to the release, whose notes have the lines (%j)',
  async (inputs) => {
    const [{ env }, { address, releases, attached }] = [await serveArtifacts(), await serveReleases()];
    const { outputs, summary } = await runAction(inputs, project({ ...PUBLISHED, name: 'Mi Año' }), env);
    expect(summary).toContain(`\`\`\`\n${LINE}\n\`\`\``);
    const ids = `${outputs['artifact-id']},${outputs['launcher-artifact-ids']}`;
    await runAction({ command: 'release', 'artifact-id': ids }, folder(), {
      ...env,
      GITHUB_API_URL: address,
      GITHUB_REF: 'refs/tags/v1.0',
    });
    expect(Object.keys(attached())).toEqual([
      'Mi.Ano.pyz',
      'Mi.Ano-install.sh',
      'Mi.Ano-install.cmd',
      'Mi.Ano.json',
      'SHA256SUMS',
    ]);
    expect(releases).toMatchObject([
      { body: expect.stringContaining('/releases/download/v1.0/Mi.Ano-install.sh'), generate_release_notes: true },
    ]);
    expect(releases).toMatchObject([{ body: expect.stringContaining('Tested on Python 3.10 to 3.14.') }]);
    expect(JSON.parse(attached()['Mi.Ano.json'])).toMatchObject({
      name: 'Mi Año',
      version: '1.0',
      file: 'Mi.Ano.pyz',
      size: statSync(outputs.path).size,
      sha256: await sha256OfFile(outputs.path),
      python: { minimum: [], maximum: [] },
    });
  },
);

test("packing into the project twice gives the same bytes, and never overwrites the project's own JSON", async () => {
  const cwd = project(PUBLISHED);
  await cli(['.'], { cwd });
  const first = read(cwd, 'app.json');
  await cli(['.'], { cwd });
  expect(read(cwd, 'app.json')).toBe(first);
  const other = project(PUBLISHED, { 'app.json': '{}' });
  expect([(await cli(['.'], { cwd: other })).code, read(other, 'app.json')]).toEqual([2, '{}']);
});

describe('the built-in Python', () => {
  const chosen = async (settings: object, env: Env = {}) =>
    Object.values<{ path: string }>((await inspect(await packScript('', settings, {}, env))).python.download).map(
      (item) => /cpython-(3\.\d+)/.exec(item.path)?.[1],
    );

  test.each<[object, string]>([
    [{ python: true }, '3.14'],
    [PUBLISHED, '3.14'],
    [{ python: { download: 'auto' }, 'unpack-restrictions': { 'maximum-python-version': '3.12' } }, '3.12'],
    [{ python: true, 'unpack-restrictions': { 'minimum-python-version': '3.15' } }, '3.15'],
  ])('for %j is %s on all six platforms', async (settings, version) => {
    expect(await chosen(settings)).toEqual(Array(6).fill(version));
  });

  test("is the newest of the action's matrix, whose ends the pack records", async () => {
    const workspace = project({ ...PUBLISHED, 'unpack-restrictions': { 'minimum-python-version': '3.9' } });
    const { outputs } = await runAction({ upload: 'false', 'python-versions': '3.12, 3.8, pypy3.9' }, workspace);
    const metadata = await inspect(outputs.path);
    expect(metadata['tested-pythons']).toEqual({ oldest: [3, 9], newest: [3, 12] });
    expect(metadata.python.download['linux-x64'].path).toContain('cpython-3.12.');
    expect((await cli(['inspect', outputs.path])).stdout).toMatch(/^Tested on: +Python 3.9 to 3.12$/m);
  });

  needingUv('with a lock', () => {
    test('is one that the lock has wheels for, on each platform', async () => {
      const wheels = folder();
      for (const tag of ['cp311-cp311-manylinux2014_x86_64', 'cp312-cp312-win_amd64']) {
        await wheel(wheels, 'dep', '1.0', { tag });
      }
      const versions = await chosen({ python: true, dependencies: ['dep'], lock: true }, packingWith(wheels));
      expect(versions).toEqual(['3.11', '3.14', '3.14', '3.14', '3.12', '3.12']);
    });
  });

  needingUv('with a bundle', () => {
    test('is one that the bundle has wheels for', async () => {
      const wheels = folder();
      await wheel(wheels, 'dep', '1.0');
      const bundle = { platforms: ['linux-x64'], 'python-versions': ['3.11', '3.12'] };
      expect((await chosen({ python: true, dependencies: ['dep'], bundle }, packingWith(wheels)))[0]).toBe('3.12');
    });
  });

  onLinux('on Linux', () => {
    // No Python has this module, so each start comes to the download.
    const needy = tryPack(
      project({ python: true, launchers: true, 'unpack-restrictions': { modules: ['in_no_python'] } }),
    );
    async function start(how: string, env: Env) {
      const { pyz, out } = await needy;
      if (how === 'pack') return machine().runWith(pyz, { ...env, PATH: '' });
      await output(['tar', '-xf', 'app-linux.tar.gz'], { cwd: out });
      return run([path.join(out, 'app/app.sh')], {
        env: { ...machine().env, ...env, PATH: `${env.PATH}:${utilitiesOnly()}` },
      });
    }

    needingCurl('for the pack and its launcher', () => {
      test.each(['pack', 'launcher'])('the %s asks the mirror, and the digest still applies', async (how) => {
        const { address, requests } = await serveDownload(await pythonArchive('standalone', PYTHON));
        expect(await start(how, { PYEMPAQ_PYTHON_MIRROR: `${address}/mirror/` })).toMatchObject({
          code: 68,
          stderr: expect.stringContaining('SHA-256'),
        });
        expect(requests[0]).toMatch(/^\/mirror\/\d{8}\/cpython-3\.14\.\d+%2B\d{8}-\w+-unknown-linux-gnu-install_only/);
      });

      test.each(['pack', 'launcher'])('the %s says that it does not run on musl', async (how) => {
        const musl = folder({
          ldd: { executable: '#!/bin/sh\necho musl libc >&2' },
          'sitecustomize.py': 'import os\nos.confstr = lambda name: None',
        });
        expect(await start(how, { PATH: musl, PYTHONPATH: musl })).toMatchObject({
          code: 64,
          stderr: expect.stringContaining('does not run on musl'),
        });
      });
    });
  });
});

test("a pack records the optional modules of its sources, of a script with any name, and of a package's wheel", async () => {
  const tree = { start: 'import bz2', 'lib/window.pyw': 'import tkinter', 'notes.txt': 'import ssl' };
  const plain = await packSource(project({ exec: { script: 'start' } }, tree));
  expect(await inspect(plain)).toMatchObject({ 'imported-modules': ['bz2', 'tkinter'], modules: [] });
  expect((await inspect(await packSource(folder(commandTree('import sqlite3')))))['imported-modules']).toEqual([
    'sqlite3',
  ]);
});
