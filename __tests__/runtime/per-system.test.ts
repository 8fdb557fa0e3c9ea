import path from 'node:path';
import { expect, test } from '@jest/globals';
import { supportedPythons } from '../support/extras.js';
import { run } from '../support/processes.js';

test.each(supportedPythons())('test_per_system.py passes under Python $version', async ({ executable }) => {
  const result = await run([executable, '-B', path.join(import.meta.dirname, 'test_per_system.py')]);
  expect(result).toMatchObject({ code: 0, stderr: expect.stringMatching(/Ran \d\d tests[^]*\nOK\n$/) });
});
