import { expect, test } from '@jest/globals';
import { NEWER, OLDER } from '../support/extras.js';
import { folder } from '../support/files.js';
import { needing, onLinux, UV } from '../support/host.js';
import { packingWith } from '../support/locking.js';
import { compiledFor, THIS_LINUX } from '../support/own-wheels.js';
import { machine, native, succeeded, tryPack } from '../support/packs.js';
import { project } from '../support/projects.js';

onLinux('on Linux', () => {
  needing('uv, and two Pythons from 3.10 to 3.14', UV && OLDER !== NEWER)('a Python that lacks the wheels', () => {
    async function started(settings: object) {
      const wheels = await compiledFor([OLDER.minor], [THIS_LINUX]);
      const tree = { 'main.py': 'import dep, sys\nprint("%d.%d" % sys.version_info[:2])' };
      const { pyz } = await tryPack(
        project({ dependencies: ['dep'], lock: true, ...settings }, tree),
        packingWith(wheels),
      );
      const PATH = folder({ [`python${OLDER.version}`]: { link: OLDER.executable } });
      return machine(native(NEWER.executable), { PATH, PIP_FIND_LINKS: wheels }).run(pyz);
    }

    test('hands over to one that has them', async () => {
      expect(await started({ python: true })).toEqual(succeeded(`${OLDER.version}\n`));
    });

    test('names the versions that work, if it may not', async () => {
      expect(await started({})).toMatchObject({
        code: 68,
        stderr: expect.stringContaining(`has all its wheels under Python ${OLDER.version}. `),
      });
    });

    test.each([
      [THIS_LINUX, `It has all its wheels under Python ${OLDER.version}. `],
      ['win_amd64', `It serves only windows-x64 with Python ${OLDER.version}.`],
    ])('blames a lock for %s alone, and not the download of a wheel that the lock lacks', async (platform, advice) => {
      const source = project({ dependencies: ['dep'], lock: true });
      const { pyz } = await tryPack(source, packingWith(await compiledFor([OLDER.minor], [platform])));
      const PIP_FIND_LINKS = await compiledFor([NEWER.minor], [THIS_LINUX]);
      expect((await machine(native(NEWER.executable), { PIP_FIND_LINKS }).run(pyz)).stderr).toContain(
        `"dep": the program's lock has no file of it for Python ${NEWER.version} on this system. ${advice}`,
      );
    });
  });
});
