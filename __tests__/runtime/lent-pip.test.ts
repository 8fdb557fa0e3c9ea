import { cpSync, renameSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, list, ROOT } from '../support/files.js';
import { onLinux, PYTHON } from '../support/host.js';
import { commandTree } from '../support/packages.js';
import { machine, native, packSource, succeeded } from '../support/packs.js';
import { output } from '../support/processes.js';

onLinux("when an update renames the system's pip wheel", () => {
  test("a package's pip still loads", async () => {
    const library = await output([PYTHON, '-c', 'import os; print(os.path.dirname(os.__file__))']);
    const prefix = folder({ [`lib/${path.basename(library)}/ensurepip/__init__.py`]: '' });
    const copy = path.join(prefix, 'lib', path.basename(library));
    cpSync(PYTHON, path.join(prefix, 'bin/python3'), { dereference: true });
    for (const name of list(library).filter((item) => item !== 'ensurepip'))
      symlinkSync(path.join(library, name), path.join(copy, name));
    const seed = await output(
      [PYTHON, '-B', '-c', 'from _pyempaq.dependencies.find_pip import *; print(seed_wheels("pip")[0])'],
      {
        cwd: path.join(ROOT, 'python-runtime'),
      },
    );
    const wheel = path.join(copy, 'ensurepip/_bundled/pip-1.0-py3-none-any.whl');
    cpSync(seed, wheel);

    const pyz = await packSource(folder(commandTree('import pip\nprint(pip.__path__[0].split("/")[-2])')));
    const user = machine(native(path.join(prefix, 'bin/python3')));
    expect(await user.run(pyz)).toEqual(succeeded('pip-1.0-py3-none-any.whl\n'));
    renameSync(wheel, wheel.replace('1.0-py3', '2.0-py3'));
    expect(await user.run(pyz)).toEqual(succeeded('pip-2.0-py3-none-any.whl\n'));
  });
});
