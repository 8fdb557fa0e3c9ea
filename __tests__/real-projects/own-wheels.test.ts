import { beforeAll, expect, test } from '@jest/globals';
import { IP } from '../support/extras.js';
import { folder } from '../support/files.js';
import { needing, PYTHON, USUAL_PYTHON } from '../support/host.js';
import { machine, packSource } from '../support/packs.js';
import { output } from '../support/processes.js';
import { WINDOWS_PYTHON } from '../support/wine.js';
import { isolated, isolatedWine, SLOW } from './pypi.js';

const PYTHONS = { manylinux2014_x86_64: USUAL_PYTHON.version, win_amd64: '3.11', macosx_11_0_arm64: '3.11' };
const SHOWS_TRACER = 'import sys\nprint(type(sys.gettrace()).__name__)\nif not sys.argv:\n    print("never")\n';

needing('Wine with a Windows CPython, root and iproute2', WINDOWS_PYTHON && IP)("coverage's wheels", () => {
  let pyz: string;
  beforeAll(async () => {
    const wheels = folder();
    for (const [platform, version] of Object.entries(PYTHONS)) {
      const target = ['--only-binary=:all:', '--platform', platform, '--python-version', version];
      await output([PYTHON, '-m', 'pip', 'download', '--no-deps', ...target, '-d', wheels, 'coverage==7.10.7'], SLOW);
    }
    pyz = await packSource(wheels);
  });

  test.each([
    ['Linux', isolated],
    ['Windows', isolatedWine],
  ])('give one pack that measures with the C tracer on %s', async (_, interpreter) => {
    // From Python 3.14 on, the default is another core.
    const user = machine(interpreter(), { COVERAGE_CORE: 'ctrace' });
    const cwd = folder({ 'measured.py': SHOWS_TRACER });
    expect(await user.run(pyz, ['run', 'measured.py'], { cwd })).toMatchObject({ code: 0, stdout: 'CTracer\n' });
    expect((await user.run(pyz, ['report'], { cwd })).stdout).toMatch(/measured.py +4 +1 +75%/);
  });
});
