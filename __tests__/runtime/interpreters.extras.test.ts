import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { testPythonUnitTests } from '../python/unit-tests.js';
import { allPythons, needingTwoPythons, NEWEST, OLDEST, supportedPythons } from '../support/extras.js';
import { ROOT } from '../support/files.js';
import { needing, program, USUAL_PYTHON } from '../support/host.js';
import { machine, native, packScript } from '../support/packs.js';
import { output } from '../support/processes.js';
import { wheel } from '../support/wheels.js';
import { testFlags } from './as-if-installed.js';
import { testEverySystem } from './every-system.js';

const others = supportedPythons().filter(({ version }) => version !== USUAL_PYTHON.version);
needingTwoPythons('another CPython', () => {
  describe.each(others)('$version', ({ executable }) => {
    testEverySystem(native(executable));
    testPythonUnitTests(executable);
  });
  describe.each([OLDEST, NEWEST])("$version's flags", ({ executable }) => testFlags(executable));
});

needing('PyPy', program('pypy3'))('PyPy', () => testEverySystem(native(program('pypy3') as string)));

needing('CPython 3.7', OLDEST.minor === 7)('the oldest supported Python', () => {
  test('compiles every part of the runtime', async () => {
    const script = `import pathlib
print(len([compile(file.read_bytes(), str(file), "exec") for file in pathlib.Path().rglob("*.py")]) > 70)`;
    expect(await output([OLDEST.executable, '-c', script], { cwd: path.join(ROOT, 'python-runtime') })).toBe('True');
  });
});

const tooOld = allPythons().filter((python) => python.minor < 7);
needing('Python 2.7 or 3.6', tooOld.length > 0)('a Python before 3.7', () => {
  test.each(tooOld)('$version gets one line and exit 64', async ({ executable, version }) => {
    expect(await machine(native(executable)).run(await packScript('', { name: 'año' }))).toMatchObject({
      code: 64,
      stderr: `año.pyz needs Python 3.7 or later; this is ${version}. Get it at https://www.python.org/downloads/\n`,
    });
  });
});

const old = supportedPythons().find(({ minor }) => minor < 12);
needing('a Python before 3.12', old)('the lent pkg_resources', () => {
  test('does not bring its setuptools in front of the installed one', async () => {
    const user = machine(native(old?.executable as string));
    await wheel(user.wheels, 'setuptools', '82.0');
    const pyz = await packScript('import pkg_resources, setuptools\nprint(setuptools.VERSION)', {
      dependencies: ['setuptools'],
    });
    expect((await user.run(pyz)).stdout).toBe('82.0\n');
  });
});
