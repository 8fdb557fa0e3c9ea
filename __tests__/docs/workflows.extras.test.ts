import { expect, test } from '@jest/globals';
import { needing, program } from '../support/host.js';
import { succeeded } from '../support/packs.js';
import { run } from '../support/processes.js';
import { workflows } from './pages.js';

needing('actionlint', program('actionlint'))('actionlint', () => {
  test.each(workflows)('accepts $title', async ({ text }) => {
    expect(await run([program('actionlint') as string, '-'], { input: text })).toEqual(succeeded(''));
  });
});
