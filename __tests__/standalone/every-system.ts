import { randomBytes } from 'node:crypto';
import { chmodSync, cpSync, existsSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { folder, list, listAll, remove, writeTree } from '../support/files.js';
import { serveIndex } from '../support/http.js';
import { succeeded } from '../support/packs.js';
import { servePublished } from '../support/releases.js';
import {
  compiledWheels,
  packingEnv,
  packStandalone,
  POSIX,
  standaloneFor,
  standaloneUser,
  type TestSystem,
  THIS_SYSTEM,
  WHEEL_PLATFORMS,
} from '../support/standalone.js';
import { wheel } from '../support/wheels.js';
import { PROGRAMS } from '../support/windows.js';

const REPORTS = `import dep, json, os, sys
if sys.argv[1:2] == ["exit"]: sys.exit(int(sys.argv[2]))
names = "name", "folder", "PYEMPAQ_PYZ_PATH", "_PYEMPAQ_STANDALONE"
home = open(os.path.join(sys.prefix, "pyvenv.cfg"), "rb").readline().decode().split("= ")[1].strip()
print(json.dumps({"args": sys.argv[1:], "tag": dep.TAG, "home": home, "env": {n: os.environ.get(n) for n in names}}))`;

function changed(file: string, change: (bytes: Buffer) => Buffer): string {
  const copy = path.join(folder(), path.basename(file));
  writeFileSync(copy, change(readFileSync(file)), { mode: 0o755 });
  return copy;
}

function flippedAt(where: (bytes: Buffer) => number) {
  return (bytes: Buffer) => {
    bytes[where(bytes)] ^= 1;
    return bytes;
  };
}

export function testStandaloneFile(system: TestSystem): void {
  system.describe(`on ${system.title}, with no Python and no index,`, () => {
    let file: string;
    let pyz: string;
    beforeAll(async () => {
      const wheels = await compiledWheels(folder(), '1.0', randomBytes(5000));
      ({ file, pyz } = await packStandalone(system, REPORTS, { dependencies: ['dep'] }, {}, wheels));
    });

    test('it runs on its own Python, reuses the install, and leaves nothing after uninstall', async () => {
      const user = standaloneUser(system, { name: 'mine', folder: 'too', PYTHONHOME: '/nowhere' });
      const args = ['a b', 'w?v=1&list=2', '"q"', '%OS%', 'año', '', '-c'];
      const first = await user.run(file, args);
      expect(first).toMatchObject({ code: 0, stderr: '' });
      expect(JSON.parse(first.stdout)).toEqual({
        args,
        tag: `py3-none-${WHEEL_PLATFORMS[system.platform]}`,
        home: expect.stringContaining(system.toOwnPath(await user.pythonFolder())),
        env: { name: 'mine', folder: 'too', PYEMPAQ_PYZ_PATH: system.toOwnPath(file), _PYEMPAQ_STANDALONE: null },
      });
      expect(list(await user.pythonFolder())).toEqual(['files', 'ready', 'setup.lock']);
      if (system !== POSIX) {
        // Bytecode in a Python's archive holds only while its sources keep their dates.
        const dateIn = (root: string) => Math.floor(statSync(path.join(root, 'Lib/wave.py')).mtimeMs / 10_000);
        expect(dateIn(path.join(await user.pythonFolder(), 'files/python'))).toBe(
          dateIn(path.dirname(PROGRAMS.python)),
        );
      }

      const marks = [path.join(await user.pythonFolder(), 'ready'), path.join(user.installs()[0], 'launch')];
      const dates = () => marks.map((mark) => statSync(mark).mtimeMs);
      const before = dates();
      // Only the cold path reads the wheels, so this copy would be refused there.
      const unread = changed(
        file,
        flippedAt((bytes) => bytes.indexOf('dep/filler') + 100),
      );
      expect(await user.run(unread, ['exit', '7'])).toMatchObject({ code: 7, stdout: '', stderr: '' });
      expect(dates()).toEqual(before);

      const info = await user.act(file, 'info');
      expect(info.stdout).toMatch(/packages: dep 1.0\n[^]*Python 3\.\d+ \(PSF-2.0\)\n {2}dep 1.0 \(unknown\)\n/);
      expect((await user.act(file, 'uninstall')).code).toBe(0);
      expect(list(user.base).filter((name) => name !== '.pyempaq-trash')).toEqual([]);
    });

    test('three first starts at once all run, and the next one mends a Python that has lost its interpreter', async () => {
      const user = standaloneUser(system);
      const results = await Promise.all(['3', '4', '5'].map((code) => user.run(file, ['exit', code])));
      expect(results).toMatchObject([3, 4, 5].map((code) => ({ code, stderr: '' })));
      expect([user.installs().length, list(await user.pythonFolder())]).toEqual([1, ['files', 'ready', 'setup.lock']]);
      remove(await user.pythonFolder(), 'files/python', system.title === 'Windows' ? 'python.exe' : 'bin/python3');
      expect(await user.run(file, ['exit', '6'])).toMatchObject({ code: 6, stderr: '' });
    });

    test('half a Python, as a kill leaves it, is replaced, and an ephemeral run takes the Python with it', async () => {
      const user = standaloneUser(system);
      const half = { 'files/python/python.exe': 'half', 'files/python/bin/python3': { executable: 'half' } };
      writeTree(await user.pythonFolder(), { ...half, 'files/stray': '' });
      expect(await user.run(file, ['exit', '3'])).toMatchObject({ code: 3, stderr: '' });
      expect(list(path.join(await user.pythonFolder(), 'files'))).toEqual(['python']);
      await user.run(file, ['--pyempaq-action=uninstall']);
      expect((await user.run(file, ['exit', '4'], { PYEMPAQ_EPHEMERAL: '1' })).code).toBe(4);
      expect(existsSync(await user.pythonFolder())).toBe(false);
    });

    test('damage anywhere gives 69 and one line, and a sound download then works', async () => {
      const user = standaloneUser(system);
      const packStart = (bytes: Buffer) => bytes.length - statSync(pyz).size;
      const cargoStart = (bytes: Buffer) => bytes.indexOf('contents.json');
      const damages: [(bytes: Buffer) => Buffer, string][] = [
        [flippedAt((bytes) => cargoStart(bytes) - 500), 'its Python does not match its digest'],
        [(bytes) => bytes.subarray(0, cargoStart(bytes) - 500), 'it is cut short'],
        [(bytes) => bytes.subarray(0, -1), 'it is cut short'],
        [(bytes) => bytes.fill(0, bytes.length - 4096), 'its end is missing'],
        [flippedAt((bytes) => bytes.indexOf('dep/filler') + 100), '.whl does not match its digest'],
        [flippedAt((bytes) => packStart(bytes) - 22), 'damaged'],
        [flippedAt((bytes) => packStart(bytes) + 3), 'the pack in it does not match its digest'],
        [flippedAt((bytes) => bytes.indexOf('orig.zip', packStart(bytes)) + 100), 'orig.zip'],
      ];
      for (const [change, words] of damages) {
        const result = await user.run(changed(file, change));
        expect(result).toMatchObject({ code: 69, stdout: '', stderr: expect.stringContaining(words) });
        expect(result.stderr).toMatch(/^app: this file is damaged \(.*\)\. Download it again\.\n$/);
      }
      expect(await user.run(file, ['exit', '3'])).toMatchObject({ code: 3, stderr: '' });
    });

    test("neither the file nor its command heeds the user's settings for another Python", async () => {
      const script = `import os, site, sys, colorsys, extra
print(site.ENABLE_USER_SITE, sys.dont_write_bytecode, hasattr(colorsys, "rgb_to_hls"), [name for name in os.environ if name in sys.argv])`;
      const bare = (await packStandalone(system, script)).file;
      const own = folder({ 'colorsys.py': '', 'hashlib.py': '', 'dep.py': '', 'extra.py': '' });
      const settings = { PYTHONHOME: '/nowhere', PYTHONDONTWRITEBYTECODE: '1', PYTHONPATH: system.toOwnPath(own) };
      const user = standaloneUser(system, settings);
      const names = ['PYTHONHOME', 'PYTHONNOUSERSITE', 'PYTHONPATH', '_PYEMPAQ_CLAIM'];
      const shielded = succeeded("False False True ['PYTHONPATH']\n");
      expect([await user.run(bare, names), await user.run(bare, names)]).toEqual([shielded, shielded]);
      remove(user.installs()[0], 'launch'); // On Windows the direct way then fails, and the next is taken.
      expect(await user.run(bare, names)).toEqual(shielded);
      expect((await user.act(bare, 'link')).code).toBe(0);
      expect(await user.run(user.command, names)).toEqual(shielded);
      expect(JSON.parse((await user.run(file)).stdout).tag).toContain('py3-none');
    });

    test('a Python that one start has only begun to use outlasts the uninstall of another', async () => {
      const waits =
        'import os, sys\nif "WAITS" in os.environ:\n    del os.environ["WAITS"]; print("in", flush=True); sys.stdin.read(1)';
      const user = standaloneUser(system, { PYTHONPATH: system.toOwnPath(folder({ 'sitecustomize.py': waits })) });
      // The second time, the Python is unpacked already.
      for (let round = 0; round < 2; round++) {
        for (const install of user.installs()) remove(install);
        const slow = system.start(file, ['exit', '5'], { env: { ...user.env, WAITS: '1' }, seconds: 120 });
        await slow.shows('in');
        expect((await user.act(file, 'uninstall')).code).toBe(0);
        expect(list(await user.pythonFolder())).toContain('ready');
        slow.child.stdin?.end('.');
        expect(await slow.done).toMatchObject({ code: 5, stderr: '' });
      }
    });

    test("a base folder that is missing, or a file, gives the pack's exit codes", async () => {
      const parent = folder({ file: '' });
      const withBase = (name: string) =>
        standaloneUser(system, { PYEMPAQ_UNPACK_BASE_PATH: system.toOwnPath(path.join(parent, name)) }).run(file);
      expect(await withBase('none')).toMatchObject({ code: 65, stderr: expect.stringContaining('does not exist') });
      expect(await withBase('file')).toMatchObject({ code: 66, stderr: expect.stringContaining('is not a folder') });
      expect(list(parent)).toEqual(['file']);
    });

    test('with app-data beside it, all stays in there, across a copy, a move and a newer file', async () => {
      const wheels = await compiledWheels(folder());
      const script = `import dep, os, sys
with open("notes.txt", "a+") as file:
    file.write(sys.argv[1]); file.seek(0)
    print(file.read(), os.environ["PYEMPAQ_DATA_DIR"])`;
      const pack = async (version: string) => {
        const settings = { version, desktop: true, keep: ['notes.txt'], dependencies: ['dep'] };
        return readFileSync((await packStandalone(system, script, settings, {}, wheels)).file);
      };
      const [first, second] = [await pack('1.0'), await pack('2.0')];
      const [HOME, root] = [folder(), folder({ 'stick/app-data/': '' })];
      const user = standaloneUser(system, { PYEMPAQ_UNPACK_BASE_PATH: undefined, PYEMPAQ_MENU: '1', HOME });
      const fileIn = (place: string) => path.join(root, place, `renamed${system.ending}`);
      const shows = (notes: string, place: string) =>
        succeeded(`${notes} ${system.toOwnPath(path.join(root, place, 'app-data/.data/app'))}\n`);

      writeFileSync(fileIn('stick'), first, { mode: 0o755 });
      expect(await user.run(fileIn('stick'), ['a'])).toEqual(shows('a', 'stick'));
      cpSync(path.join(root, 'stick'), path.join(root, 'copy'), { recursive: true, verbatimSymlinks: true });
      expect(await user.run(fileIn('copy'), ['b'])).toEqual(shows('ab', 'copy'));
      renameSync(path.join(root, 'stick'), path.join(root, 'moved'));
      writeFileSync(fileIn('moved'), second);
      expect(await user.run(fileIn('moved'), ['c'])).toEqual(shows('ac', 'moved'));
      // Another disk gives both versions' notes other modes, which is no change of the user's.
      renameSync(path.join(root, 'moved'), path.join(root, 'other disk'));
      for (const name of listAll(path.join(root, 'other disk')).filter((name) => name.endsWith('notes.txt'))) {
        chmodSync(path.join(root, 'other disk', name), system === POSIX ? 0o777 : 0o444);
      }
      expect(await user.run(fileIn('other disk'), ['--pyempaq-action=install'])).toEqual(succeeded(''));
      renameSync(path.join(root, 'other disk'), path.join(root, 'moved'));

      expect(await user.act(fileIn('moved'), 'link')).toMatchObject({
        code: 68,
        stderr: expect.stringContaining('portable'),
      });
      expect([list(HOME), list(path.join(root, 'moved/app-data/.shared/app')).includes('menu')]).toEqual([[], false]);
      const named = await user.run(fileIn('moved'), ['d'], {
        PYEMPAQ_UNPACK_BASE_PATH: system.toOwnPath(user.base),
        PYEMPAQ_MENU: '0',
      });
      expect(named.stdout).toContain(`d ${system.toOwnPath(user.base)}`);
    });

    test('once linked it keeps only the small pack, and an update fetches that and what has changed', async () => {
      const wheels = await compiledWheels(folder());
      for (const version of ['1.0', '2.0']) await wheel(wheels, 'pure', version, { hashed: true });
      // The usual restrictions suit this machine's Python, and not the one under Wine.
      const unrestricted = system === THIS_SYSTEM ? {} : { 'unpack-restrictions': {} };
      const releases = await servePublished({ ...(await standaloneFor(system)), ...unrestricted });
      const publish = (version: string) =>
        releases.publish(version, { dependencies: ['dep', `pure==${version}`] }, {}, packingEnv(wheels));
      const first = await publish('1.0');
      const download = path.join(first.out, `app${system.ending}`);
      const user = standaloneUser(system);
      expect(await user.run(download, ['a'])).toEqual(succeeded('1.0 a a\n'));
      expect((await user.act(download, 'link')).code).toBe(0);
      const stored = listAll(user.base).filter(
        (name) => /\.(pyz|whl|gz)$|download$/.test(name) && !name.includes('/files/'),
      );
      expect(stored.map((name) => readFileSync(path.join(user.base, name)).equals(readFileSync(first.pyz)))).toEqual([
        true,
      ]);
      remove(download);
      expect(await user.run(user.command, ['b'])).toEqual(succeeded('1.0 ab ab\n'));

      const second = await publish('2.0');
      remove(second.out, `app${system.ending}`);
      const index = await serveIndex(wheels);
      expect(await user.act(user.command, 'update', index.env)).toEqual(succeeded('You now have app 2.0.\n'));
      expect(index.requests.map((request) => request.path)).toEqual([
        '/simple/pure/',
        '/files/pure-2.0-py3-none-any.whl',
      ]);
      expect(await user.run(user.command, ['c'])).toEqual(succeeded('2.0 abc abc\n'));
      expect(await user.act(user.command, 'rollback')).toEqual(succeeded('You now have app 1.0.\n'));
      expect(await user.run(user.command)).toEqual(succeeded('1.0 ab abc\n'));
      expect((await user.act(user.command, 'uninstall')).code).toBe(0);
      expect([existsSync(user.command), existsSync(await user.pythonFolder())]).toEqual([false, false]);
    });
  });
}
