import { expect, test } from '@jest/globals';
import { folder, remove } from '../support/files.js';
import { onLinux } from '../support/host.js';
import { THIS_LINUX, withWheels } from '../support/own-wheels.js';
import { machine, packSource, succeeded } from '../support/packs.js';

onLinux("a pack of the project's own wheels", () => {
  test('stays with its wheel when a newer system would take another', async () => {
    const [before, after] = ['17', '18'].map((minor) => `cp37-abi3-${THIS_LINUX.replace('2_17', `2_${minor}`)}`);
    const [pyz, user] = [await packSource(await withWheels([before, after])), machine()];
    const PYTHONPATH = folder({ 'sitecustomize.py': 'import os\nos.confstr = lambda name: "glibc 2.17"' });
    expect(await user.runWith(pyz, { PYTHONPATH })).toEqual(succeeded(`1.0 ${before}\n`));
    remove(user.installs()[0], 'orig/app/__init__.py');
    expect(await user.run(pyz)).toEqual(succeeded(`1.0 ${before}\n`));
    expect(await machine().run(pyz)).toEqual(succeeded(`1.0 ${after}\n`));
  });
});
