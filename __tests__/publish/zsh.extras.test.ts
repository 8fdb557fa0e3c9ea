import { expect, test } from '@jest/globals';
import { home, pathWith } from '../support/home.js';
import { needing, program, PYTHON } from '../support/host.js';
import { run } from '../support/processes.js';
import { servePublished } from '../support/releases.js';
import { forPosixUsers } from '../support/system.js';

forPosixUsers('the install line', () => {
  needing('curl and zsh', program('curl') && program('zsh'))('under zsh', () => {
    test('works, and finds a ZDOTDIR that is not exported', async () => {
      const PATH = pathWith(['python3', PYTHON], ['zsh', program('zsh') as string]);
      const user = home({ '.zshenv': 'ZDOTDIR=~/dots', 'dots/.zshrc': '' }, { PATH, SHELL: '/bin/zsh' });
      const { line } = await (await servePublished()).publish('1.0');
      expect(await user.type(line.replace(/\bsh$/, 'zsh'))).toMatchObject({ code: 0, stderr: '' });
      expect((await run(['zsh', '-dic', 'app'], { env: user.env, detached: true })).stdout).toBe('1.0  \n');
    });
  });
});
