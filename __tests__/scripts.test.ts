import path from 'node:path';
import { expect, test } from '@jest/globals';
import { ROOT } from './support/files.js';
import { onPosix } from './support/host.js';
import { output } from './support/processes.js';

onPosix('npm test -- PATH', () => {
  // jest takes all words behind --selectProjects for projects, so another option has to follow it in package.json.
  test('runs that path alone', async () => {
    const listed = await output(
      ['npm', 'test', '--silent', '--ignore-scripts', '--', '__tests__/licences', '--listTests'],
      { cwd: ROOT },
    );
    expect(listed.match(/^.*\.test\.ts$/gm)).toEqual([path.join(ROOT, '__tests__/licences.test.ts')]);
  });
});
