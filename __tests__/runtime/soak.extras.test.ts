import path from 'node:path';
import { expect, test } from '@jest/globals';
import { ROOT } from '../support/files.js';
import { onPosix, PYTHON } from '../support/host.js';
import { needingUv } from '../support/locking.js';
import { output } from '../support/processes.js';

onPosix('SIGKILL during setup', () => {
  needingUv('at seeded moments', () => {
    // `npm run soak` kills far more often.
    test('leaves a state that the next run repairs', async () => {
      const soak = [PYTHON, path.join(ROOT, 'scripts/soak.py'), '--kills=24'];
      expect(await output(soak, { seconds: 250 })).toMatch(/24 passed, 0 failed$/);
    });
  });
});
