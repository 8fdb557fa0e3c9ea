// What a program has written follows its user from one Python to another.
import { expect, test } from '@jest/globals';
import { needingTwoPythons, NEWEST, OLDEST } from '../support/extras.js';
import { read } from '../support/files.js';
import { machine, native, succeeded } from '../support/packs.js';
import { opened, save, SHOW, version } from './user.js';

needingTwoPythons('the same version under another Python', () => {
  function underBoth() {
    const before = machine(native(OLDEST.executable));
    return { before, after: machine(native(NEWEST.executable), before.env) };
  }

  test('gets all that the program wrote', async () => {
    const [pyz, { before, after }] = [await version(1, [], { 'settings.py': '1' }), underBoth()];
    await before.run(pyz, [save('0', 'deep/notes.txt'), save('0', 'settings.py')]);
    expect(await after.run(pyz, ['show("deep/notes.txt")', 'show("settings.py")'])).toEqual(succeeded('0\n10\n'));
  });

  test('gets other files than the kept ones once, when the program has stopped', async () => {
    const [pyz, { before, after }] = [await version(1, []), underBoth()];
    const close = await opened(before, pyz, save('a'), save('b'));
    expect(await after.run(pyz, [SHOW])).toMatchObject({
      stdout: 'None\n',
      stderr: expect.stringContaining('still open'),
    });
    await close();
    expect(await after.run(pyz, [SHOW])).toEqual(succeeded('ab\n'));
  });

  test('leaves a file outside keep that was written under both as it is, and says where the other lies', async () => {
    const [pyz, { before, after }] = [await version(1), underBoth()];
    const close = await opened(before, pyz, save('before', 'draft.txt'));
    await after.run(pyz, [save('after', 'draft.txt')]);
    await close();

    const { stdout, stderr } = await after.run(pyz, ['show("draft.txt")']);
    expect(stdout).toBe('after\n');
    const [, where] = /draft.txt changed in two places.* stay in (.*)/.exec(stderr) ?? [];
    expect(read(where, 'draft.txt')).toBe('before');
  });
});
