import { statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { readZip } from '../../src/formats/zip/reader.js';
import { folder, listAll, ROOT } from '../support/files.js';
import { needingUv } from '../support/locking.js';
import { THREE_SYSTEMS, withWheels } from '../support/own-wheels.js';
import { packSource } from '../support/packs.js';
import { compiledWheels, outlineOfPython, packingEnv, servePython } from '../support/standalone.js';

needingUv('what a pack adds to a project', () => {
  test('stays under 300 kB in its largest form, which has every part of the runtime', async () => {
    const index = await compiledWheels(folder());
    const { item } = await servePython(await outlineOfPython('linux-x64'));
    const settings = {
      standalone: ['linux-x64'],
      python: { download: { 'linux-x64': item } },
      desktop: true,
      publish: 'a/b',
      'update-notice': true,
    };
    const options = { metadata: ['Requires-Dist: dep'], files: { 'app-1.0.data/scripts/plain': '#!python' } };
    const source = await withWheels(
      THREE_SYSTEMS.map((platform) => `cp37-abi3-${platform}`),
      settings,
      options,
    );
    const pyz = await packSource(source, packingEnv(index));

    const packed = (await readZip(pyz)).map(({ name }) => name);
    const runtime = listAll(path.join(ROOT, 'python-runtime')).filter((name) => name.endsWith('.py'));
    expect(runtime.filter((name) => !packed.includes(name))).toEqual(['_pyempaq/metadata/__init__.py']);
    expect(statSync(pyz).size).toBeLessThan(300_000);
  });
});
