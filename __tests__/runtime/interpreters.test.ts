import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { allPythons, supportedPythons } from '../support/extras.js';
import { needing, program } from '../support/host.js';
import { ROOT } from '../support/files.js';
import { machine, native, packScript } from '../support/packs.js';
import { output } from '../support/processes.js';
import { testEverySystem } from './every-system.js';

describe.each(supportedPythons())('CPython $version', ({ executable }) => testEverySystem(native(executable)));

needing('PyPy', program('pypy3'))('PyPy', () => testEverySystem(native(program('pypy3') as string)));

needing('CPython 3.7', supportedPythons()[0].minor === 7)('the oldest supported Python', () => {
  test('compiles every part of the runtime', async () => {
    const script = `import pathlib
print(len([compile(file.read_bytes(), str(file), "exec") for file in pathlib.Path().rglob("*.py")]) > 70)`;
    expect(
      await output([supportedPythons()[0].executable, '-c', script], { cwd: path.join(ROOT, 'python-runtime') }),
    ).toBe('True');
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
