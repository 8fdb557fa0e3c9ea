// Which files a lock allows, and what a project's own wheels give a user.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { archive } from '../support/downloads.js';
import { folder } from '../support/files.js';
import { needingUv, packingWith } from '../support/locking.js';
import { machine, member, packScript, packSource, succeeded } from '../support/packs.js';
import { wheel } from '../support/wheels.js';

/** No machine that runs these tests takes it. */
const FOREIGN_TAG = 'cp37-abi3-manylinux_2_17_s390x';

function hashOption(file: string): string {
  return `--hash=sha256:${createHash('sha256').update(readFileSync(file)).digest('hex')}`;
}

needingUv('a lock', () => {
  test('allows only the files whose hashes both a requirement and its constraint give', async () => {
    const wheels = folder();
    const inBoth = hashOption(await wheel(wheels, 'dep', '1.0'));
    const inOne = hashOption(await wheel(wheels, 'dep', '1.0', { tag: 'py37-none-any' }));
    const tree = { 'r.txt': `-c c.txt\ndep==1.0 ${inBoth} ${inOne}`, 'c.txt': `dep==1.0 ${inBoth}` };
    const pyz = await packScript('', { requirements: ['r.txt'], lock: true }, tree, packingWith(wheels));
    expect(await member(pyz, 'lock.txt')).toBe(`dep==1.0 ${inBoth}`);
  });
});

describe("a pack of the project's own wheels", () => {
  test('starts the command that all wheels have, and not one that only another machine gets', async () => {
    const wheels = folder();
    await wheel(wheels, 'app', '1.0', { entryPoints: '[console_scripts]\ntool = app:main' });
    await wheel(wheels, 'app', '1.0', {
      tag: FOREIGN_TAG,
      entryPoints: '[console_scripts]\napp = app.native:main\ntool = app:main',
    });
    expect(await machine().run(await packSource(wheels))).toEqual(succeeded('app script\n'));
  });

  test('with one wheel, which is for another system, refuses to run', async () => {
    const pyz = await packSource(await wheel(folder(), 'app', '1.0', { tag: FOREIGN_TAG }));
    expect(await machine().run(pyz)).toMatchObject({
      code: 64,
      stdout: '',
      stderr: expect.stringContaining('has no build for this system'),
    });
  });

  test('unpacks a member that is marked as a link as a plain file, as pip does', async () => {
    const main = 'def main(): print(open(__file__.replace("__init__.py", "alias")).read())';
    const withLink = await archive('zip', [
      ['app/__init__.py', main, 'plain'],
      ['app/alias', '__init__.py', 'link'],
      ['app-1.0.dist-info/METADATA', 'Name: app\nVersion: 1.0', 'plain'],
      ['app-1.0.dist-info/WHEEL', 'Wheel-Version: 1.0\nRoot-Is-Purelib: true', 'plain'],
      ['app-1.0.dist-info/entry_points.txt', '[console_scripts]\napp = app:main', 'plain'],
    ]);
    const wheels = folder({ 'app-1.0-py3-none-any.whl': withLink });
    await wheel(wheels, 'app', '1.0', { tag: FOREIGN_TAG });
    expect(await machine().run(await packSource(wheels))).toEqual(succeeded('__init__.py\n'));
  });
});
