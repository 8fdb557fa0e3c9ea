// Root, and users other than the one who has installed.
import { chmodSync, chownSync, cpSync, existsSync, lstatSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { HAS_NAMESPACES } from '../support/extras.js';
import { folder, list, listAll, writeTree } from '../support/files.js';
import { needing, program } from '../support/host.js';
import { machine, packScript, succeeded } from '../support/packs.js';
import { type Env, output, run } from '../support/processes.js';
import { forLinuxUsers } from '../support/system.js';

const SYSTEM_PYTHON = '/usr/bin/python3';

needing(`root and ${SYSTEM_PYTHON}`, process.getuid?.() === 0 && existsSync(SYSTEM_PYTHON))('another user', () => {
  const STRANGER = 54_321;
  async function asStranger(env: Env) {
    const pyz = await packScript('');
    chmodSync(path.dirname(pyz), 0o755);
    return run([SYSTEM_PYTHON, pyz], { uid: STRANGER, cwd: '/', env });
  }

  test("is told what to do about root's base folder", async () => {
    const base = folder();
    chmodSync(base, 0o755);
    expect(await asStranger({ PYEMPAQ_UNPACK_BASE_PATH: base })).toMatchObject({
      code: 68,
      stderr: expect.stringMatching(/^app: .*Permission denied.*set PYEMPAQ_UNPACK_BASE_PATH.*\n$/),
    });
  });

  test('is told what to do without a home folder', async () => {
    expect(await asStranger({ HOME: undefined })).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('Set HOME'),
    });
  });

  test.each([undefined, '/nonexistent'])('with HOME=%s has an ephemeral run in the temporary folder', async (HOME) => {
    const TMPDIR = folder();
    chmodSync(TMPDIR, 0o777);
    expect([await asStranger({ HOME, TMPDIR, PYEMPAQ_EPHEMERAL: '1' }), list(TMPDIR)]).toEqual([succeeded(''), []]);
  });

  needing('root, to mount a disk', HAS_NAMESPACES)('whose HOME root has kept', () => {
    test("finds nothing of root's there", async () => {
      const [HOME, roots] = [folder(), folder()];
      chownSync(HOME, STRANGER, STRANGER);
      const pyz = await packScript('import os\nprint(os.environ["PYEMPAQ_DATA_DIR"])');
      const script = 'mount --bind "$0" ~root; "$1" "$2"';
      const env = { HOME, XDG_DATA_HOME: path.join(HOME, 'data') };
      expect((await run(['unshare', '-m', 'sh', '-ec', script, roots, SYSTEM_PYTHON, pyz], { env })).code).toBe(0);
      expect([list(HOME), list(roots)]).toEqual([[], ['.local']]);
    });
  });

  test('cannot plant an install', async () => {
    const [pyz, user] = [await packScript('print("ran")'), machine()];
    await user.run(pyz);
    for (const name of ['', 'launch']) chownSync(path.join(user.installs()[0], name), STRANGER, STRANGER);
    expect(await user.run(pyz)).toMatchObject({
      code: 68,
      stdout: '',
      stderr: expect.stringContaining('belongs to another user'),
    });
  });
});

forLinuxUsers('with sudo', () => {
  const canSwitch = process.getuid?.() === 0 && program('setpriv') && list('/usr/bin').includes('python3');
  needing("root, setpriv and the system's Python", canSwitch)("root, with a user's command,", () => {
    const NOBODY = 65534;

    async function installedForNobody() {
      const script = 'import beside, os\nopen("notes.txt", "a").write("x")\nprint(os.geteuid())';
      const [HOME, pyz] = [folder(), await packScript(script, { keep: ['notes.txt'] }, { 'beside.py': '' })];
      cpSync(pyz, path.join(HOME, 'app.pyz'));
      chownSync(HOME, NOBODY, NOBODY);
      const env = { HOME, PATH: '/usr/bin:/bin' };
      const asUser = (...command: string[]) =>
        run(['setpriv', `--reuid=${NOBODY}`, `--regid=${NOBODY}`, '--clear-groups', ...command], { env, cwd: HOME });
      await asUser(SYSTEM_PYTHON, 'app.pyz', '--pyempaq-action=link');
      const app = path.join(HOME, '.local/bin/app');
      const asRoot = (...args: string[]) => run([app, ...args], { env: { ...env, HOME: folder() } });
      return { HOME, app, asUser, asRoot };
    }

    test('runs the program, and leaves nothing in their install', async () => {
      const { HOME, app, asUser, asRoot } = await installedForNobody();
      expect(await asRoot()).toEqual(succeeded('0\n'));
      expect(listAll(HOME).filter((name) => lstatSync(path.join(HOME, name)).uid !== NOBODY)).toEqual(['app.pyz']);
      expect((await asUser(app, '--pyempaq-action=uninstall')).code).toBe(0);
    });

    test.each(['update', 'uninstall'])('is told to run %s without sudo', async (action) => {
      const { asRoot } = await installedForNobody();
      expect(await asRoot(`--pyempaq-action=${action}`)).toMatchObject({
        code: 68,
        stderr: 'app: this program is installed for another user. Run the same command without sudo.\n',
      });
    });

    test('has left a kept file that the user cannot read, which stops no start', async () => {
      const { HOME, app, asUser } = await installedForNobody();
      const base = path.join(HOME, '.local/share/pyempaq');
      writeFileSync(path.join(base, list(base).at(-1) as string, 'orig/notes.txt'), 'x', { mode: 0o600 });
      cpSync(await packScript('print("ran")', { keep: ['notes.txt'] }), path.join(HOME, 'next.pyz'));
      await asUser(SYSTEM_PYTHON, 'next.pyz', '--pyempaq-action=link');
      expect(await asUser(app)).toMatchObject({
        stdout: 'ran\n',
        stderr: expect.stringMatching(/^[^\n]*notes.txt cannot be read[^\n]*\n$/),
      });
    });

    test.each(['__pycache__/beside.pyc', 'results.txt'])(
      'has left %s, which the user is told how to take back',
      async (name) => {
        const { HOME, app, asUser } = await installedForNobody();
        const base = path.join(HOME, '.local/share/pyempaq');
        const project = path.join(base, list(base).at(-1) as string, 'orig');
        writeTree(project, { [name]: '' });
        chmodSync(path.join(project, name), 0o600);
        const { code, stdout } = await asUser(app, '--pyempaq-action=uninstall');
        expect([code, await asUser(app)]).toEqual([68, succeeded(`${NOBODY}\n`)]);
        await output(['sh', '-c', /sudo (chown .*)/.exec(stdout)?.[1] ?? 'false'], { env: { USER: `${NOBODY}` } });
        expect((await asUser(app, '--pyempaq-action=uninstall')).code).toBe(0);
      },
    );
  });
});
