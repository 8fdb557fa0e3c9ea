import { expect } from '@jest/globals';
import { folder } from '../support/files.js';
import { serveIndex } from '../support/http.js';
import { packingWith } from '../support/locking.js';
import { type Interpreter, machine, packScript } from '../support/packs.js';

export const SHOWS = 'import big, small\nprint(big.VERSION, small.VERSION)';

export const wheels = folder();

export const lockRelease = (dependencies: string[], script = SHOWS, from = wheels) =>
  packScript(script, { name: 'released', dependencies, lock: true }, {}, packingWith(from));

export async function userOf(pyz: string, from = wheels, interpreter?: Interpreter) {
  const { env, requests } = await serveIndex(from);
  const user = machine(interpreter, env);
  expect(await user.run(pyz)).toMatchObject({ code: 0, stderr: '' });
  const [old] = user.installs();
  requests.length = 0;
  return {
    ...user,
    old,
    newer: () => user.installs().find((install) => install !== old) as string,
    /** The packages that the index has been asked about since the last call. */
    asked: () => [...new Set(requests.splice(0).map((request) => request.path.split(/[/-]/)[2]))].sort(),
  };
}
