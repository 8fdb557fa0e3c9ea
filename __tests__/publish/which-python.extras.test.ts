import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { forAllPlatforms, pythonArchive, serveDownload } from '../support/downloads.js';
import { supportedPythons } from '../support/extras.js';
import { folder, list, read, remove } from '../support/files.js';
import { BASE, home, pathWith } from '../support/home.js';
import { needing, program, type Python, PYTHON } from '../support/host.js';
import { closedPort, serve } from '../support/http.js';
import { needingUv, packingWith } from '../support/locking.js';
import { machine, native, packScript, succeeded, tryPack } from '../support/packs.js';
import { output } from '../support/processes.js';
import { project } from '../support/projects.js';
import { servePublished } from '../support/releases.js';
import { buildOfPython } from '../support/stripped-python.js';
import { forLinuxUsers, forPosixUsers, hasMacos } from '../support/system.js';
import { wheel } from '../support/wheels.js';

const old = supportedPythons().findLast(({ minor }) => minor < 10) as Python;
const tested = supportedPythons().filter(({ minor }) => minor >= 10 && minor <= 14);
const [good, newer] = [tested[0], tested[tested.length - 1]];
const SHOWS_PYTHON = { 'main.py': 'import sys\nprint("%d.%d" % sys.version_info[:2])' };
const ANY_PYTHON = { 'unpack-restrictions': {} };
const UPDATE = 'app --pyempaq-action=update';

const ran = ({ version }: Python) => succeeded(`${version}\n`);
// A name with a version is tried after every plain one, and so on macOS after Homebrew's python3.
const secondName = () => (hasMacos ? 'python' : `python${good.version}`);
const oldFirst = () => pathWith(['python3', old.executable], [secondName(), good.executable]);
const onlyOld = () => pathWith(['python3', old.executable]);
const downloadOf = async (executable: string) => serveDownload(await pythonArchive('standalone', executable));

async function published(settings: object = {}, PATH = oldFirst()) {
  const [releases, user] = [await servePublished({ ...ANY_PYTHON, ...settings }), home({}, { PATH })];
  const { lines } = await releases.publish('1.0', {}, SHOWS_PYTHON);
  return { ...releases, user, line: lines.posix as string };
}

const WHAT = 'curl, a Python before 3.10, and two from 3.10 to 3.14';

// Windows names and finds its Pythons in other ways, which wine.extras.test.ts covers.
forPosixUsers('on Linux and macOS', () => {
  needing(WHAT, program('curl') && old && good !== newer)('the Python that a user gets', () => {
    describe('from an installer', () => {
      test('is a tested one that is here, with no download, and the pack itself stays on the given one', async () => {
        const server = await downloadOf(newer.executable);
        const { user, line, state } = await published({ python: { download: server.download() } });
        expect(await user.type(line)).toMatchObject({ code: 0, stderr: '' });
        expect([await user.type('app'), server.requests]).toEqual([ran(good), []]);
        expect(await user.type(`python3 '${state.out}/app.pyz'`)).toEqual(ran(old));
      });

      test('is the one that PYEMPAQ_USE_PYTHON names, also after an update', async () => {
        const { user, line, publish } = await published();
        expect((await user.type(line, { PYEMPAQ_USE_PYTHON: old.executable })).stderr).toContain('not tested');
        await publish('2.0', {}, SHOWS_PYTHON);
        expect((await user.type(UPDATE)).stdout).toContain('app 2.0');
        expect(await user.type('app')).toEqual(ran(old));
      });

      test('is the download if PYEMPAQ_USE_PYTHON asks for it', async () => {
        const server = await downloadOf(newer.executable);
        const { user, line } = await published({ python: { download: server.download() } });
        await user.type(line, { PYEMPAQ_USE_PYTHON: 'download' });
        expect(await user.type('app')).toEqual(ran(newer));
      });

      test('is none if PYEMPAQ_USE_PYTHON cannot be honoured', async () => {
        const { user, line } = await published({ 'unpack-restrictions': { 'minimum-python-version': '3.10' } });
        for (const [PYEMPAQ_USE_PYTHON, message] of [
          ['/no/such/python', 'is /no/such/python, which is no usable Python'],
          ['download', 'names no Python to download'],
          [old.executable, 'needs Python 3.10 or later'],
        ]) {
          expect(await user.type(line, { PYEMPAQ_USE_PYTHON })).toMatchObject({
            code: 64,
            stderr: expect.stringContaining(message),
          });
        }
        expect(user.installs()).toEqual([]);
      });
    });

    // On macOS it also looks in Homebrew's folders, which no test can empty.
    forLinuxUsers('from an installer that finds no tested one', () => {
      test('is else a download, which the next version finds though it names another', async () => {
        const [server, next] = [await downloadOf(good.executable), await downloadOf(newer.executable)];
        const { user, line, publish } = await published({ python: { download: server.download() } }, onlyOld());
        expect(await user.type(line)).toMatchObject({ code: 0, stderr: '' });
        await publish('2.0', { python: { download: next.download() } }, SHOWS_PYTHON);
        await user.type(line);
        expect([await user.type('app'), next.requests]).toEqual([ran(good), []]);
      });

      test.each(['is not allowed', 'fails'])('is any that fits, with a word, if the download %s', async (reason) => {
        const download = forAllPlatforms(await closedPort(), Buffer.from(''));
        const { user, line } = await published({ python: reason === 'fails' && { download } }, onlyOld());
        const { code, stderr } = await user.type(line);
        expect([code, await user.type('app')]).toEqual([0, ran(old)]);
        expect(stderr).toMatch(/going on with Python 3.\d .*not tested.*get Python 3.10 to 3.14/);
        expect(stderr.includes('could not download Python')).toBe(reason === 'fails');
      });

      test('is downloaded by curl if the Python here cannot check the certificate', async () => {
        const cwd = folder();
        const request = 'req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=here';
        await output(['openssl', ...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], { cwd });
        const archive = await pythonArchive('standalone', good.executable);
        const tls = { key: read(cwd, 'key'), cert: read(cwd, 'cert') };
        const { url } = await serve(({ response }) => response.end(archive), tls);
        const { user, line } = await published({ python: { download: forAllPlatforms(url, archive) } }, onlyOld());
        await user.type(`echo 'cacert = "${cwd}/cert"' >~/.curlrc; ${line}`, { CURL_CA_BUNDLE: undefined });
        expect(await user.type('app')).toEqual(ran(good));
      });
    });

    test('is picked anew by an update, and a rollback finds its files under the Python before', async () => {
      const [{ publish }, user] = [await servePublished(ANY_PYTHON), home({}, { PATH: oldFirst() })];
      const upToOld = { 'unpack-restrictions': { 'maximum-python-version': old.version } };
      await user.type((await publish('1.0', upToOld)).lines.posix);
      await user.type('app a');
      await publish('2.0');
      expect(await user.type(`${UPDATE} && app b`)).toEqual(succeeded('You now have app 2.0.\n2.0 ab ab\n'));
      expect(
        user
          .installs()
          .map((install) => /cpython\.(\d+\.\d+)/.exec(install)?.[1])
          .sort(),
      ).toEqual([old.version, good.version].sort());
      expect(await user.type('app --pyempaq-action=rollback && app')).toEqual(
        succeeded('You now have app 1.0.\n1.0 a ab\n'),
      );
    });

    test('is remembered by a launcher, which passes none of that on to the program', async () => {
      const script = `${SHOWS_PYTHON['main.py']}\nimport os\nassert "_PYEMPAQ_LAUNCHED" not in os.environ`;
      const { out } = await tryPack(project({ launchers: true }, { 'main.py': script }));
      // The tar of macOS reads zips too.
      await output(['tar', '-xf', hasMacos ? 'app-macos.zip' : 'app-linux.tar.gz'], { cwd: out });
      const inArchive = hasMacos ? 'app.app/Contents/MacOS/start' : 'app/app.sh';
      const [user, launcher] = [home({}, { PATH: oldFirst() }), `'${out}/${inArchive}'`];
      expect(await user.type(`python3 '${out}/app.pyz'`)).toEqual(ran(old));
      expect(await user.type(launcher)).toEqual(ran(good));
      expect(await user.type(launcher, { PATH: onlyOld() })).toEqual(ran(good));
      for (const python of [newer, old]) {
        expect((await user.type(launcher, { PYEMPAQ_USE_PYTHON: python.executable })).stdout).toBe(ran(python).stdout);
      }
      expect(await user.type(launcher)).toEqual(ran(good));
      await user.type(`${launcher} --pyempaq-action=uninstall`);
      expect(list(path.join(user.HOME, BASE))).toEqual([]);
    });

    // A framework build, as on macOS, cannot be copied.
    forLinuxUsers('with copies of a Python', () => {
      test('is a tested one after a repair', async () => {
        const gone = await buildOfPython(/^$/);
        const { user, line } = await published({}, pathWith(['python3', gone]));
        await user.type(line);
        remove(path.dirname(path.dirname(gone)));
        expect(await user.type('app', { PATH: oldFirst() })).toEqual(ran(good));
      });
    });

    needingUv('with a lock whose wheels end at an older Python', () => {
      async function locked(settings: object) {
        const wheels = folder();
        const machineName = await output([PYTHON, '-c', 'import os; print(os.uname().machine)']);
        const platform = `${hasMacos ? 'macosx_11_0' : 'manylinux2014'}_${machineName}`;
        await wheel(wheels, 'dep', '1.0', { tag: `cp3${good.minor}-cp3${good.minor}-${platform}` });
        const PATH = pathWith(['python3', newer.executable], [secondName(), good.executable]);
        const all = { ...ANY_PYTHON, dependencies: ['dep'], lock: true, ...settings };
        return { all, env: { PATH, PIP_FIND_LINKS: wheels }, packing: packingWith(wheels) };
      }

      test('an installer takes that one', async () => {
        const { all, env, packing } = await locked({});
        const { lines } = await (await servePublished(all)).publish('1.0', {}, SHOWS_PYTHON, packing);
        const user = home({}, env);
        await user.type(lines.posix);
        expect(await user.type('app')).toEqual(ran(good));
      });

      test.each([
        [{ find: true }, true],
        [{ find: false }, false],
        [false, false],
      ])('with python: %j, it is %j that the pack itself hands over', async (python, handsOver) => {
        const { all, env, packing } = await locked({ python });
        const pyz = await packScript(SHOWS_PYTHON['main.py'], all, {}, packing);
        const user = machine(native(newer.executable), env);
        expect(await user.run(pyz)).toMatchObject(handsOver ? ran(good) : { code: 68 });
        expect(await user.run(pyz, [], { env: { PATH: '' } })).toMatchObject(handsOver ? ran(good) : { code: 68 });
      });
    });
  });
});
