import { expect, test } from '@jest/globals';
import { pythonArchive, serveDownload } from '../support/downloads.js';
import { allPythons, needingTwoPythons, NEWEST, OLDEST } from '../support/extras.js';
import { folder, list } from '../support/files.js';
import { needing, onLinux } from '../support/host.js';
import { machine, native, packScript, packSource, succeeded, tryPack } from '../support/packs.js';
import { output, run } from '../support/processes.js';
import { requiring } from '../support/projects.js';
import { wheel } from '../support/wheels.js';

const SHOWS_PYTHON = 'import sys\nprint("%d.%d" % sys.version_info[:2], sys.argv[1:])';
const NEEDS_NEWEST = { 'unpack-restrictions': { 'minimum-python-version': NEWEST.version } };
const ranNewest = succeeded(`${NEWEST.version} ['a b']\n`);

onLinux('on Linux', () => {
  needingTwoPythons('a Python that is too old', () => {
    const onPath = () =>
      folder({ python3: { link: OLDEST.executable }, [`python${NEWEST.version}`]: { link: NEWEST.executable } });

    test('finds a newer one, and later starts the program without searching', async () => {
      const pyz = await packScript(`import dep\n${SHOWS_PYTHON}`, {
        ...NEEDS_NEWEST,
        python: { find: true },
        dependencies: ['dep'],
      });
      const user = machine(native(OLDEST.executable), { PATH: '' });
      await wheel(user.wheels, 'dep', '1.0');
      expect((await user.run(pyz)).code).toBe(64);
      expect(await user.run(pyz, ['a b'], { env: { PATH: onPath() } })).toEqual(ranNewest);
      expect(await user.run(pyz, ['a b'])).toEqual(ranNewest);
      await user.act(pyz, 'uninstall');
      expect(list(user.base)).toEqual([]);
    });

    const ancient = allPythons().filter(({ minor }) => minor <= 7);
    needing('Python 2.7, 3.6 or 3.7', ancient.length > 0)('the oldest ones', () => {
      test.each(ancient)('$version finds one only if the pack opts in', async ({ executable }) => {
        const user = machine(native(executable), { PATH: onPath() });
        expect(await user.run(await packScript(SHOWS_PYTHON, { ...NEEDS_NEWEST, python: {} }), ['a b'])).toEqual(
          ranNewest,
        );
        expect((await user.run(await packScript(SHOWS_PYTHON, NEEDS_NEWEST))).code).toBe(64);
      });
    });

    test('asks the py launcher', async () => {
      const PATH = folder({ py: { executable: `#!/bin/sh\nshift\nexec '${NEWEST.executable}' "$@"` } });
      const pyz = await packScript(SHOWS_PYTHON, { ...NEEDS_NEWEST, python: {} });
      expect(await machine(native(OLDEST.executable), { PATH }).run(pyz, ['a b'])).toEqual(ranNewest);
    });

    test.each(['standalone', 'pybi'] as const)('downloads the pinned one (%s) once for all versions', async (kind) => {
      const server = await serveDownload(await pythonArchive(kind, NEWEST.executable));
      const user = machine(native(OLDEST.executable));
      for (const release of [1, 2]) {
        const pyz = await packScript(`${SHOWS_PYTHON} # ${release}`, {
          ...NEEDS_NEWEST,
          python: { find: false, download: server.download() },
        });
        expect(await user.run(pyz, ['a b'])).toEqual(ranNewest);
      }
      expect(server.requests).toHaveLength(1);
    });
  });
});

onLinux('with an upper bound', () => {
  needingTwoPythons('a Python that is too new', () => {
    const source = requiring(`==${OLDEST.version}.*`, '[tool.pyempaq]\nlaunchers = true\npython.find = true');
    const both = folder({
      python3: { link: NEWEST.executable },
      [`python${OLDEST.version}`]: { link: OLDEST.executable },
    });

    test('hands over to an older one', async () => {
      expect(await machine(native(NEWEST.executable), { PATH: both }).run(await packSource(source))).toEqual(
        succeeded(`${OLDEST.version}\n`),
      );
    });

    test('is passed over by the launcher', async () => {
      const { out } = await tryPack(requiring(`==${OLDEST.version}.*`, '[tool.pyempaq]\nlaunchers = true'));
      await output(['tar', '-xf', 'app-linux.tar.gz'], { cwd: out });
      const env = { ...machine().env, PATH: `${both}:/bin` };
      expect(await run(['app/app.sh'], { cwd: out, env })).toEqual(succeeded(`${OLDEST.version}\n`));
    });
  });
});
