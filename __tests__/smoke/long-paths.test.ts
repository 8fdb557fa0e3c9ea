import { expect, test } from '@jest/globals';
import { folder } from '../support/files.js';
import { packScript } from '../support/packs.js';
import { smokePack } from '../support/smoke.js';
import { wheel } from '../support/wheels.js';

// For a user with a name of 12 characters and a pack named "app", these are the places where files are first written.
const TAG = 'cpython.3.14.01234567';
const BASE = 'C:/Users/twelve-chars/AppData/Local/pyempaq';
const PROJECT = `${BASE}/app-${'0'.repeat(20)}-${TAG}/orig/`;
const PINNED = `${BASE}/.shared/app/packages-${'0'.repeat(20)}-${TAG}/venv/Lib/site-packages/dep/`;

test.each([
  [259, []],
  [
    260,
    [
      expect.stringMatching(/^on Windows, the project has 1 path past .* "p+" at 260\./),
      expect.stringMatching(/^on Windows, the dependency dep has 1 path past .* "dep\/d+" at 260\./),
    ],
  ],
])('paths of %d characters on Windows give these warnings: %j', async (length, warnings) => {
  const wheels = folder();
  await wheel(wheels, 'dep', '1.0', { files: { [`dep/${'d'.repeat(length - PINNED.length)}`]: '' } });
  const pyz = await packScript('', { dependencies: ['dep==1.0'] }, { ['p'.repeat(length - PROJECT.length)]: '' });
  expect(await smokePack(pyz, { PIP_FIND_LINKS: wheels })).toMatchObject({ code: 0, warnings });
});
