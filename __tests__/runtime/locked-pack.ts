import { folder, read } from '../support/files.js';
import { packingWith } from '../support/locking.js';
import { type Machine, packScript, SHOWS_VERSION } from '../support/packs.js';
import { wheel } from '../support/wheels.js';

export const lock = (wheels: string, script = SHOWS_VERSION, dependencies = ['dep']) =>
  packScript(script, { dependencies, lock: true }, {}, packingWith(wheels));

export const installersOf = (user: Machine) =>
  read(user.installs()[0], 'setup.log').match(/(?<=^installing (with|the locked wheels) )\w+/gm);

export async function locked(options = {}, script = SHOWS_VERSION) {
  const wheels = folder();
  const file = await wheel(wheels, 'dep', '1.0', options);
  return { wheels, file, pyz: await lock(wheels, script) };
}
