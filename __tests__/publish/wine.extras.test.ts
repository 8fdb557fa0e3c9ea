import { cpSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { linesForFolder, type Manifest, readManifest } from '../../src/pack/companions/installers.js';
import { archive, serveDownload } from '../support/downloads.js';
import { folder, list, writeTree } from '../support/files.js';
import { closedPort } from '../support/http.js';
import { machine, packScript } from '../support/packs.js';
import { type Env, run } from '../support/processes.js';
import { servePublished } from '../support/releases.js';
import { wheel } from '../support/wheels.js';
import {
  bootWine,
  needingWine,
  WINDOWS_PYTHON,
  windowsCli,
  windowsPath,
  windowsTools,
  WINE,
  WINE_COMMAND,
  WINE_ENV,
  withoutPython,
} from '../support/wine.js';

const DATA = 'import os, sys\ndata = os.path.join(os.environ["PYEMPAQ_DATA_DIR"], "data")\n';

needingWine('under Wine', () => {
  let windows: Awaited<ReturnType<typeof withoutPython>>;
  beforeAll(async () => {
    await bootWine();
    windows = await withoutPython();
  });

  describe('the smoke test of a published pack', () => {
    async function journey(script: string, more: string[] = []) {
      const smoke = [{ args: ['a&b', 'c d\\', '"%OS%'], stdout: 'a&b|c d\\|"%OS%' }];
      const python = { download: windows.server.download() };
      const settings = { publish: 'octo/app', dependencies: ['dep'], smoke, python };
      const shows = `${DATA}import dep\nprint("|".join(sys.argv[1:]))\n`;
      const previous = await packScript(`${shows}open(data, "w").write("old")`, { ...settings, version: '1.0' });
      const pyz = await packScript(shows + script, { ...settings, version: '2.0' });
      const user = machine(WINE, { WINEPATH: `${WINE_ENV.WINEPATH};${windows.WINEPATH}` });
      await wheel(user.wheels, 'dep', '1.0');
      return windowsCli(['smoke', windowsPath(pyz), '--previous', windowsPath(previous), ...more], user.env, 240);
    }

    test('goes through the install line, the command, an update and the download, and leaves the registry alone', async () => {
      const { code, log } = await journey('', ['--download-python']);
      expect([code, log.match(/^ {2}\w+ .*(?= \(\d)/gm)?.slice(4)]).toEqual([
        0,
        [
          '  ok   the install line works',
          '  ok   the linked command works',
          '  ok   an update from the previous release works',
          '  ok   the command uninstalls itself',
          '  ok   it works on the downloaded Python',
        ],
      ]);
      expect(log).toContain('from 1.0, by its update action.');
      const registry = await run([...WINE_COMMAND, 'reg', 'query', 'HKCU\\Environment'], { env: WINE_ENV });
      expect(registry.stdout).not.toMatch(/Jos.+ M/);
    });

    test("is red for a version that cannot read the last one's data", async () => {
      expect(await journey('assert not os.path.exists(data)')).toEqual({
        code: 1,
        log: expect.stringContaining('failed: after an update from 1.0: AssertionError'),
      });
    });
  });

  describe('the installer', () => {
    const storePackage = 'PythonSoftwareFoundation.Python.3.11_qbz5n2kfra8p0';
    const store = path.join(folder(), 'WindowsApps', storePackage);
    beforeAll(() => cpSync(path.dirname(WINDOWS_PYTHON as string), store, { recursive: true }));

    /** Returns the installer's result, and where the Python behind the command lies. */
    async function install(settings: object, onPath: string, variables: Env = {}, appData = folder()) {
      const { publish, url } = await servePublished();
      const tree = { 'main.py': 'import sys\nprint(sys.base_prefix)' };
      const { out } = await publish('1.0', { publish: await closedPort(), ...settings }, tree);
      const bin = folder();
      const { env } = machine(WINE, {
        WINEPATH: `${onPath};${windows.WINEPATH}`,
        CI: '1',
        PYEMPAQ_UNPACK_BASE_PATH: undefined,
        PYEMPAQ_BIN_DIR: windowsPath(bin),
        PYEMPAQ_NO_MODIFY_PATH: '1',
        PYEMPAQ_RELEASE_MIRROR: `${url}/`,
        ...variables,
      });
      // Wine sets this variable by itself at every start.
      const typed = ['@echo off', `set "LOCALAPPDATA=${windowsPath(appData)}"`, 'app-install.cmd', ''].join('\r\n');
      const cwd = writeTree(out, { 'typed.cmd': typed });
      const { code, stdout, stderr } = await run([...WINE_COMMAND, 'typed.cmd'], { cwd, env });
      const started = list(bin).length > 0 ? await run([...WINE_COMMAND, 'app.exe'], { cwd: bin, env }) : undefined;
      return { code, said: stdout + stderr, prefix: started?.stdout.trim() };
    }

    test("prefers a download to the Microsoft Store's Python", async () => {
      expect(await install({ python: { download: windows.server.download() } }, windowsPath(store))).toMatchObject({
        code: 0,
        said: expect.stringContaining('Downloading Python...'), // By the script, since that Python would hide the files.
        prefix: expect.stringMatching(/\.shared\\app\\python-/),
      });
    });

    test('names the likely cause if the Python that it has fetched does not start', async () => {
      const server = await serveDownload(await archive('gz', [['python/python.exe', 'refused']]));
      expect(await install({ python: { download: server.download() } }, windowsPath(folder()))).toMatchObject({
        code: 68,
        said: expect.stringContaining('Smart App Control'),
      });
    });

    test('takes that one, and says so, if there is nothing to download', async () => {
      expect(await install({}, windowsPath(store))).toEqual({
        code: 0,
        said: expect.stringContaining('it is from the Microsoft Store'),
        prefix: windowsPath(store),
      });
    });

    test("stays with the Store's Python if the program's data lies in that one's package", async () => {
      const earlier = `Packages/${storePackage}/LocalCache/Local/pyempaq/app-${'0'.repeat(20)}-cpython.3.11.0/`;
      const onPath = `${WINE_ENV.WINEPATH};${windowsPath(store)}`;
      expect(await install({}, onPath, {}, folder({ [earlier]: '' }))).toMatchObject({ prefix: windowsPath(store) });
    });

    test('runs the very Python that answered for py', async () => {
      expect(await install({}, await windowsTools('py'))).toMatchObject({ code: 0, prefix: WINE_ENV.WINEPATH });
    });

    test('follows PYEMPAQ_USE_PYTHON, or refuses it', async () => {
      const named = (PYEMPAQ_USE_PYTHON: string) => install({}, WINE_ENV.WINEPATH, { PYEMPAQ_USE_PYTHON });
      expect(await named(`"${windowsPath(store)}\\python.exe"`)).toMatchObject({ code: 0, prefix: windowsPath(store) });
      for (const value of ['C:\\none.exe', 'download']) {
        expect(await named(value)).toMatchObject({ code: 64, said: expect.stringContaining('PYEMPAQ_USE_PYTHON') });
      }
    });

    test("is told by the line in a release's notes to take that very release", async () => {
      const { publish, url } = await servePublished();
      const { manifest } = await publish('2.0b1', { publish: await closedPort() });
      const { windows: line } = linesForFolder(readManifest(manifest) as Manifest, url);
      const variables = { CI: '1', PYEMPAQ_BIN_DIR: windowsPath(folder()), PYEMPAQ_NO_MODIFY_PATH: '1' };
      const { env } = machine(WINE, { WINEPATH: `${WINE_ENV.WINEPATH};${windows.WINEPATH}`, ...variables });
      const cwd = folder({ 'line.cmd': `@${line}\r\n` });
      expect((await run([...WINE_COMMAND, 'cmd', '/c', 'line.cmd'], { cwd, env })).stdout).toContain(
        'Installed app 2.0b1',
      );
    });

    test('refuses a mirror that is not safe', async () => {
      expect(await install({}, WINE_ENV.WINEPATH, { PYEMPAQ_RELEASE_MIRROR: 'file:///releases' })).toMatchObject({
        code: 68,
        said: expect.stringContaining('with https, or with http on loopback'),
      });
    });
  });
});
