import { expect, test } from '@jest/globals';
import { supportedPythons } from '../support/extras.js';
import { ROOT } from '../support/files.js';
import { onPosix, PYTHON, USUAL_PYTHON } from '../support/host.js';
import { run } from '../support/processes.js';

onPosix('in a random history', () => {
  // `npm run soak` plays more and longer ones. Every third seed also meets a released pack.
  test.each([1, 2, 3])('with the seed %i, the rules for kept files hold after each step', async (seed) => {
    const other = supportedPythons().find(({ version }) => version !== USUAL_PYTHON.version);
    const options = ['--histories=1', '--steps=30', `--seed=${seed}`, `--python=${other?.executable ?? PYTHON}`];
    expect(await run([PYTHON, '-B', '-m', 'scripts.histories', ...options], { cwd: ROOT, seconds: 110 })).toMatchObject(
      {
        code: 0,
        stdout: 'histories: 1 passed, 0 failed\n',
      },
    );
  });
});
