import { expect, test } from '@jest/globals';
import { needingTwoPythons, NEWEST, OLDEST } from '../support/extras.js';
import { folder } from '../support/files.js';
import { packScript } from '../support/packs.js';
import { cli } from '../support/processes.js';

needingTwoPythons('several Pythons', () => {
  test('one under the minimum must give 64, and --cases replaces the cases', async () => {
    const restrictions = { 'unpack-restrictions': { 'minimum-python-version': NEWEST.version } };
    const pyz = await packScript('print("ran")', { ...restrictions, smoke: [{ 'exit-code': 9 }] });
    const cwd = folder({ 'cases.yaml': Buffer.from('\ufeff- stdout: ran\r\n', 'utf16le') });
    const args = ['smoke', pyz, '--cases', 'cases.yaml', '--python', OLDEST.executable, '--python', NEWEST.executable];
    expect(await cli(args, { cwd })).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/exit 64, as expected[^]*Passed \(setup [\d.]+ s, run [\d.]+ s\)/),
    });
  });
});
