import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { cutConnection, forAllPlatforms, pythonArchive, serveDownload, utilitiesOnly } from '../support/downloads.js';
import { allPythons, supportedPythons } from '../support/extras.js';
import { needing, onLinux, program, PYTHON, TESTED_HERE } from '../support/host.js';
import { folder, list, listAll, read, remove, ROOT, type Tree } from '../support/files.js';
import { machine, native, packScript, succeeded, tryPack } from '../support/packs.js';
import { wheel } from '../support/wheels.js';
import { project } from '../support/projects.js';
import { output, run } from '../support/processes.js';

const [oldest, newest] = [supportedPythons()[0], supportedPythons()[supportedPythons().length - 1]];
const SHOWS_PYTHON = 'import sys\nprint("%d.%d" % sys.version_info[:2], sys.argv[1:])';
const NEEDS_NEWEST = { 'unpack-restrictions': { 'minimum-python-version': newest.version } };
const ranNewest = succeeded(`${newest.version} ['a b']\n`);

onLinux('on Linux', () => {
  needing('two Python versions', oldest !== newest)('a Python that is too old', () => {
    const onPath = () =>
      folder({ python3: { link: oldest.executable }, [`python${newest.version}`]: { link: newest.executable } });

    test('finds a newer one, and later starts the program without searching', async () => {
      const pyz = await packScript(`import dep\n${SHOWS_PYTHON}`, {
        ...NEEDS_NEWEST,
        python: { find: true },
        dependencies: ['dep'],
      });
      const user = machine(native(oldest.executable), { PATH: '' });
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
      const PATH = folder({ py: { executable: `#!/bin/sh\nshift\nexec '${newest.executable}' "$@"` } });
      const pyz = await packScript(SHOWS_PYTHON, { ...NEEDS_NEWEST, python: {} });
      expect(await machine(native(oldest.executable), { PATH }).run(pyz, ['a b'])).toEqual(ranNewest);
    });

    test.each(['standalone', 'pybi'] as const)('downloads the pinned one (%s) once for all versions', async (kind) => {
      const server = await serveDownload(await pythonArchive(kind, newest.executable));
      const user = machine(native(oldest.executable));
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

  needing('curl and unzip', program('curl') && program('unzip'))('the launcher, with no Python on PATH,', () => {
    const NAME = "It's $(año)";
    const PATH = utilitiesOnly();

    async function launcher(settings: object, tree: Tree = {}) {
      const { out } = await tryPack(
        project({ name: NAME, launchers: true, ...NEEDS_NEWEST, ...settings }, { 'main.py': SHOWS_PYTHON, ...tree }),
      );
      await output(['tar', '-xf', `${NAME}-linux.tar.gz`], { cwd: out });
      const user = machine();
      const launch = (env = {}) =>
        run([path.join(out, NAME, `${NAME}.sh`), 'a b'], { env: { ...user.env, PATH, ...env } });
      return { user, launch };
    }

    test('says how to get one, and uses one that turns up', async () => {
      const { launch } = await launcher(NEEDS_NEWEST);
      expect(await launch()).toMatchObject({
        code: 64,
        stderr: expect.stringMatching(/^It's \$\(año\): needs Python .*python.org/),
      });
      expect(
        await launch({ PATH: `${PATH}:${folder({ [`python${newest.version}`]: { link: newest.executable } })}` }),
      ).toEqual(ranNewest);
    });

    test.each(['standalone', 'pybi'] as const)(
      'fetches the pinned one (%s) once, and uninstall removes it',
      async (kind) => {
        const server = await serveDownload(await pythonArchive(kind, newest.executable), [cutConnection]);
        const { launch, user } = await launcher({ python: { download: server.download() } });
        expect((await launch()).stdout).toBe(ranNewest.stdout);
        expect([await launch(), server.requests.length]).toEqual([ranNewest, 2]);
        await launch({ PYEMPAQ_ACTION: 'uninstall' });
        expect(list(user.base)).toEqual([]);
      },
    );

    test('refuses a wrong digest', async () => {
      const server = await serveDownload(await pythonArchive('standalone', newest.executable));
      const { launch, user } = await launcher({ python: { download: server.download({ sha256: 'f'.repeat(64) }) } });
      expect(await launch()).toMatchObject({ code: 68, stderr: expect.stringContaining('SHA-256 differs') });
      expect(listAll(user.base).filter((name) => /files|download/.test(name))).toEqual([]);
    });

    test('carries a Python that is a file in the project', async () => {
      const content = await pythonArchive('standalone', newest.executable);
      const { launch } = await launcher(
        { python: { download: forAllPlatforms('p.tgz', content) } },
        { 'p.tgz': content },
      );
      expect(await launch()).toEqual(ranNewest);
    });
  });

  needing('unzip', program('unzip'))("macOS's launcher", () => {
    test('is an app with the icon, whose script starts the pack', async () => {
      const icon = readFileSync(path.join(ROOT, 'examples/stopwatch/icon.png'));
      const { out } = await tryPack(
        project({ name: 'R&D', launchers: true, desktop: { icon: 'i.png' }, ...TESTED_HERE }, { 'i.png': icon }),
      );
      await output(['unzip', 'R&D-macos.zip'], { cwd: out });
      remove(out, 'R&D.pyz');
      const contents = path.join(out, 'R&D.app/Contents');
      const code = 'import plistlib, sys; print(plistlib.loads(sys.stdin.buffer.read())["CFBundleName"])';
      expect(read(contents, 'Info.plist')).toContain('LSArchitecturePriority</key><array><string>arm64');
      expect(await output([PYTHON, '-c', code], { input: read(contents, 'Info.plist') })).toBe('R&D');
      expect(readFileSync(path.join(contents, 'Resources/icon.icns')).subarray(16).equals(icon)).toBe(true);
      expect(await run([path.join(contents, 'MacOS/start')], { env: { ...machine().env, PYEMPAQ_MENU: '0' } })).toEqual(
        succeeded('hello\n'),
      );
    });
  });
});
