import { expect, test } from '@jest/globals';
import { HAS_NAMESPACES } from '../support/extras.js';
import { folder, read, ROOT, writeTree } from '../support/files.js';
import { needing, PYTHON, UV } from '../support/host.js';
import { needingUv, packingWith } from '../support/locking.js';
import { machine, machineWithDep, packScript, SHOWS_VERSION, succeeded } from '../support/packs.js';
import { stripped } from '../support/stripped-python.js';
import { wheel } from '../support/wheels.js';

const needy = packScript(SHOWS_VERSION, { dependencies: ['dep'] }, { 'pip.py': 'exit()', 'uv.toml': 'not toml' });

needing('root, to hide the wheels that Debian shares', HAS_NAMESPACES)('a Python without ensurepip', () => {
  test('names the package to install, or borrows a pip from PATH', async () => {
    const bin = folder();
    const user = await machineWithDep({ PATH: bin }, await stripped());
    expect(await user.run(await needy)).toMatchObject({
      code: 68,
      stderr: expect.stringMatching(/apt install python3\.\d+-venv/),
    });
    writeTree(bin, { pip: { executable: `#!/bin/sh\nexec "${PYTHON}" -I -m pip "$@"` } });
    expect(await user.run(await needy)).toEqual(succeeded('1.0\n'));
  });

  needingUv('with a bundle', () => {
    test('needs neither pip nor uv', async () => {
      const { wheels } = await machineWithDep();
      const pyz = await packScript(SHOWS_VERSION, { dependencies: ['dep'], bundle: true }, {}, packingWith(wheels));
      expect(await machine(await stripped(), { PATH: '' }).run(pyz)).toEqual(succeeded('1.0\n'));
    });
  });

  test('refuses a pip from the index that is not the pinned one', async () => {
    const user = await machineWithDep({ PATH: '' }, await stripped());
    const versions =
      read(ROOT, 'python-runtime/_pyempaq/dependencies/index/pinned_pip.py').match(/(?<=\), ")[\d.]+/g) ?? [];
    for (const version of versions) await wheel(user.wheels, 'pip', version);
    expect(await user.run(await needy)).toMatchObject({
      code: 68,
      stderr: expect.stringMatching(/"pip": .*its hash differs/),
    });
  });

  needing('uv', UV)('with uv', () => {
    test('needs no pip', async () => {
      const user = await machineWithDep({ PATH: folder({ uv: { link: UV as string } }) }, await stripped());
      expect(await user.run(await needy)).toEqual(succeeded('1.0\n'));
    });
  });
});

needing('root, to hide the wheels that Debian shares', HAS_NAMESPACES)('a Python with no pip', () => {
  test('does not take what a refused download has left for the pinned pip', async () => {
    const [pyz, user] = [await packScript('', { dependencies: ['dep'] }), machine(await stripped(), { PATH: '' })];
    await user.run(pyz);
    const [, version] = /pip-([\d.]+)-py3/.exec(read(user.installs()[0], 'setup.log')) ?? [];
    await wheel(user.wheels, 'pip', version);
    const refused = { code: 68, stderr: expect.stringMatching(/"pip": .*its hash differs/) };
    expect([await user.run(pyz), await user.run(pyz)]).toMatchObject([refused, refused]);
  });
});
