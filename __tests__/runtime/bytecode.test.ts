import { truncateSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { folder, listAll } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { needingUv, packingWith } from '../support/locking.js';
import { type Machine, machine, packScript, succeeded } from '../support/packs.js';
import { type Env, run } from '../support/processes.js';
import { wheel } from '../support/wheels.js';

// Prints the modules that Python has to compile.
const SCRIPT = `import os, importlib.machinery as m
compiled, compile = [], m.SourceFileLoader.source_to_code
m.SourceFileLoader.source_to_code = lambda self, *args, **more: compiled.append(self.name) or compile(self, *args, **more)
import dep, helper
print(compiled)`;
const NONE = succeeded('[]\n');
const FORBIDDEN = { PYTHONDONTWRITEBYTECODE: '1' };
const wheels = folder();
let pyz: string;

const pack = (settings: object = {}) =>
  packScript(SCRIPT, { dependencies: ['dep'], lock: true, ...settings }, { 'helper.py': '' }, packingWith(wheels));
const userWith = (env: Env = {}) => machine(undefined, { PIP_FIND_LINKS: wheels, ...env });
const filesOf = ({ base }: Machine, name: RegExp) =>
  listAll(base).flatMap((file) => (name.test(file) ? [path.join(base, file)] : []));

needingUv('bytecode', () => {
  beforeAll(async () => {
    await wheel(wheels, 'dep', '1.0', { files: { 'dep/old.py': 'print "2"', 'dep/warns.py': 'assert (1, 2)' } });
    pyz = await pack();
  });

  test.each(['', 'pip', 'uv'])('is there under PYTHONDONTWRITEBYTECODE, with the installer "%s"', async (installer) => {
    const user = userWith({ ...FORBIDDEN, PYEMPAQ_INSTALLER: installer });
    expect(await user.run(pyz)).toEqual(NONE);
    expect((await user.runWith(pyz, { PYEMPAQ_DEBUG: '1' })).stderr).not.toContain('unpacking');
    expect((await user.act(pyz, 'info')).stdout).toContain('written by the program: nothing');
  });

  test('is left to Python in a usual run, and made once a later run has -B, at each level of -O', async () => {
    const user = userWith();
    expect([await user.run(pyz), filesOf(user, /warns.*pyc$/)]).toEqual([succeeded("['dep', 'helper']\n"), []]);
    for (const flags of ['-B', '-BO']) expect(await run([PYTHON, flags, pyz], { env: user.env })).toEqual(NONE);
    expect(filesOf(user, /warns.*pyc$/)).toHaveLength(2);
  });

  test('is made again after a repair in a usual run', async () => {
    const user = userWith();
    await user.runWith(pyz, FORBIDDEN);
    truncateSync(filesOf(user, /dep\/__init__\.py$/)[0]);
    await user.run(pyz);
    await user.runWith(pyz, FORBIDDEN);
    expect(filesOf(user, /warns.*pyc$/)).toHaveLength(1);
  });

  test.each([{ script: 'main.py', env: { ...FORBIDDEN, PYTHONOPTIMIZE: '2' } }, { entrypoint: ['-B', 'main.py'] }])(
    'is there with exec: %j',
    async (exec) => {
      expect(await userWith().run(await pack({ exec }))).toEqual(NONE);
    },
  );

  test('from the install action outlasts new dates, and is repaired by it', async () => {
    const user = userWith();
    await user.act(pyz, 'install');
    truncateSync(filesOf(user, /helper.*pyc$/)[0], 20);
    await user.act(pyz, 'install');
    for (const file of filesOf(user, /\.py$/)) utimesSync(file, 1, 1);
    expect(await user.run(pyz)).toEqual(NONE);
  });

  test('is not made for an ephemeral run', async () => {
    const result = await userWith({ ...FORBIDDEN, PYEMPAQ_EPHEMERAL: '1' }).run(pyz);
    expect(result).toEqual(succeeded("['dep', 'helper']\n"));
  });
});
