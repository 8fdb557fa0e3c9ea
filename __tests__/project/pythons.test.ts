import { expect, test } from '@jest/globals';
import { folder } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { needingUv, packingWith } from '../support/locking.js';
import { inspect, machine, member, packScript, packSource, succeeded } from '../support/packs.js';
import { output } from '../support/processes.js';
import { requiring } from '../support/projects.js';
import { wheel } from '../support/wheels.js';

const version = (await output([PYTHON, '-V'])).split(' ')[1];
const minor = Number(version.split('.')[1]);

test.each([`<3.${minor}`, `!=3.${minor}.*`, `!=${version}`])(
  '%s gives 64, unless the restriction is ignored',
  async (specifier) => {
    const [pyz, user] = [await packSource(requiring(specifier)), machine()];
    expect(await user.runWith(pyz, { PYEMPAQ_IGNORE_RESTRICTIONS: 'maximum-python-version' })).toMatchObject({
      code: 0,
    });
    expect(await user.run(pyz)).toMatchObject({ code: 64, stderr: expect.stringContaining(`this is ${version}.`) });
  },
);

test('maximum-python-version replaces the inferred one, and admits every patch release', async () => {
  const source = requiring('<3.8', `[tool.pyempaq.unpack-restrictions]\nmaximum-python-version = "3.${minor}"`);
  expect(await machine().run(await packSource(source))).toEqual(succeeded(`3.${minor}\n`));
});

test('a Python that lacks a listed module does not fit', async () => {
  const pyz = await packScript('', { 'unpack-restrictions': { modules: ['json', 'not_in_this_python'] } });
  expect(await machine().run(pyz)).toMatchObject({
    code: 64,
    stderr: expect.stringContaining('that has not_in_this_python'),
  });
});

needingUv('with an upper bound', () => {
  test('the lock and the bundle hold nothing for later Pythons', async () => {
    const wheels = folder();
    await wheel(wheels, 'dep', '1.0', { metadata: ['Requires-Dist: missing; python_version >= "3.13"'] });
    const pyz = await packSource(
      requiring('>=3.11,<3.13', 'dependencies = ["dep"]\n[tool.pyempaq.bundle]\nplatforms = ["linux-x64"]'),
      packingWith(wheels),
    );
    expect(await member(pyz, 'lock.txt')).toMatch(/^dep==1.0 --hash=\S+$/);
    expect(Object.keys((await inspect(pyz)).bundle.targets)).toEqual(['linux-x64 3.11', 'linux-x64 3.12']);
  });
});
