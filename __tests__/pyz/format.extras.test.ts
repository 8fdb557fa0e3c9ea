import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { OLDEST } from '../support/extras.js';
import { folder, list } from '../support/files.js';
import { needing, NODE_24, onPosix, program } from '../support/host.js';
import { inspect, machine, native, packScript, packSource, succeeded } from '../support/packs.js';
import { CLI, output, run } from '../support/processes.js';
import { project } from '../support/projects.js';
import { largeTree } from './large-tree.js';

needing('unzip', program('unzip'))('unzip -t', () => {
  test('accepts the pack and its payload', async () => {
    const [pyz, cwd] = [await packScript('', {}, largeTree()), folder()];
    expect(await run(['unzip', '-tqq', pyz])).toEqual(succeeded(''));
    await output(['unzip', pyz, 'orig.zip'], { cwd });
    expect(await run(['unzip', '-tqq', 'orig.zip'], { cwd })).toEqual(succeeded(''));
  });
});

needing('Node 24', NODE_24)("the action's Node", () => {
  test('writes the same bytes as this one', async () => {
    const [source, out] = [project({}, largeTree()), folder()];
    await output([NODE_24 as string, CLI, source, '-o', out]);
    expect(readFileSync(path.join(out, 'app.pyz')).equals(readFileSync(await packSource(source)))).toBe(true);
  });
});

needing('Node 24', NODE_24)("the runner's Node", () => {
  test('is the one that these tests start the action with', async () => {
    expect(await output([NODE_24 as string, '--version'])).toMatch(/^v24\./);
  });
});

onPosix('70,000 files', () => {
  test('run on the oldest Python here', async () => {
    const source = project({}, { 'main.py': 'import os\nprint(len(os.listdir("many")))', 'many/': '' });
    for (let index = 0; index < 70_000; index++) writeFileSync(path.join(source, 'many', String(index)), '');
    const pyz = await packSource(source);
    expect(await machine(native(OLDEST.executable)).run(pyz)).toEqual(succeeded('70000\n'));
    expect((await inspect(pyz)).files).toHaveLength(70_002);
    expect(list(path.dirname(pyz))).toEqual(['app.pyz']);
  });
});
