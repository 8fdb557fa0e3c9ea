import path from 'node:path';
import { expect } from '@jest/globals';
import { folder } from '../support/files.js';
import { TESTED_HERE } from '../support/host.js';
import { closedPort, serveFolder } from '../support/http.js';
import { packScript } from '../support/packs.js';
import type { Env } from '../support/processes.js';
import { programName, runAsUser, usersMachine, usersPath } from '../support/system.js';

const settings = { publish: await closedPort(), python: false, ...TESTED_HERE };

// None of them has a version.
export const [first, second, otherProgram] = await Promise.all([
  packScript('print("first")', settings),
  packScript('print("second")', settings),
  packScript('print("other")', { ...settings, name: 'other' }),
]);

export async function userOfFirst() {
  const bin = folder();
  const user = usersMachine({ PYEMPAQ_BIN_DIR: usersPath(bin) });
  expect(await user.act(first, 'link')).toMatchObject({ code: 0 });
  const app = (args: string[] = [], env: Env = {}) =>
    runAsUser([path.join(bin, programName('app')), ...args], { env: { ...user.env, ...env } });
  const updateFrom = (mirror: string, env: Env = {}) =>
    app(['--pyempaq-action=update'], { PYEMPAQ_RELEASE_MIRROR: mirror, ...env });
  return { bin, app, updateFrom };
}

export function serveRelease(pyz: string) {
  return serveFolder(() => path.dirname(pyz));
}
