import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { archive } from '../support/downloads.js';
import { HAS_NAMESPACES, supportedPythons } from '../support/extras.js';
import { folder, list, read, remove, ROOT, writeTree } from '../support/files.js';
import { needing, onLinux, program, PYTHON } from '../support/host.js';
import { machine, native, succeeded } from '../support/packs.js';
import { IN_TERMINAL, output, run, start, until } from '../support/processes.js';
import {
  compiledWheels,
  packStandalone,
  POSIX,
  servePython,
  standaloneFor,
  standaloneUser,
} from '../support/standalone.js';

const SHOWS_PYTHON = 'import dep, sys\nprint(open(sys.prefix + "/pyvenv.cfg").readline().strip())';

POSIX.describe('on Linux or macOS', () => {
  let packed: { file: string; pyz: string };
  let wheels: string;
  beforeAll(async () => {
    wheels = await compiledWheels(folder());
    packed = await packStandalone(POSIX, SHOWS_PYTHON, { dependencies: ['dep'] }, {}, wheels);
  });

  async function ownPython(user: ReturnType<typeof standaloneUser>) {
    return succeeded(`home = ${await user.pythonFolder()}/files/python/bin\n`);
  }

  test('it shares the install of the pack, but not the Python that that has run on', async () => {
    const user = standaloneUser(POSIX);
    expect(await run([PYTHON, packed.pyz], { env: { ...user.env, PIP_FIND_LINKS: wheels } })).toEqual(
      succeeded(`home = ${path.dirname(PYTHON)}\n`),
    );
    expect(await user.run(packed.file)).toEqual(await ownPython(user));
    expect(user.installs()).toHaveLength(1);
  });

  test('pip, if the user insists on it, installs from the file too', async () => {
    const user = standaloneUser(POSIX, { PYEMPAQ_INSTALLER: 'pip' });
    expect(await user.run(packed.file)).toEqual(await ownPython(user));
    expect(read(user.installs()[0], 'setup.log')).toContain('Successfully installed dep-1.0');
  });

  test.each(['bash', 'zsh', 'dash'].filter(program))(
    '%s starts it, by a relative name, in the usual base folder',
    async (shell) => {
      const HOME = folder();
      const options = { cwd: path.dirname(packed.file), env: { ...POSIX.bare, HOME, XDG_DATA_HOME: 'relative' } };
      const result = await run([program(shell) as string, path.basename(packed.file)], options);
      expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining(`${HOME}/`), stderr: '' });
      expect(list(path.dirname(packed.file))).not.toContain('relative');
    },
  );

  test('a name full of syntax stays a name', async () => {
    const name = "It's $(año) @NAME@ `x` %s";
    const { file } = await packStandalone(POSIX, 'print("hello")', { name });
    const user = standaloneUser(POSIX);
    expect(await user.run(file)).toEqual(succeeded('hello\n'));
    expect(list(path.join(user.base, '.shared'))).toEqual([name]);
    await user.act(file, 'uninstall');
    expect(list(user.base)).toEqual([]);
  });

  test('from a pipe it says how to start it', async () => {
    const result = await run(['sh', '-c', 'cat "$0" | sh', packed.file]);
    expect(result).toMatchObject({ code: 68, stderr: expect.stringContaining('Save it as a file') });
  });

  test('on a terminal it says that it is unpacking, and only the first time', async () => {
    const { env } = standaloneUser(POSIX);
    const onTerminal = async () => (await start([PYTHON, '-c', IN_TERMINAL, packed.file], { env }).done).stdout;
    expect(await onTerminal()).toContain('app: unpacking Python');
    expect(await onTerminal()).not.toContain('unpacking');
  });

  test('a kill during the unpacking leaves nothing that the next start keeps', async () => {
    const stuck = `#!/bin/sh\n'${program('tar')}' "$@"\n: >"$0.reached"\nexec /bin/sleep 300`;
    const PATH = folder({ tar: { executable: stuck } });
    const user = standaloneUser(POSIX);
    const { child, done } = start([packed.file], { env: { ...user.env, PATH }, detached: true });
    await until(() => existsSync(path.join(PATH, 'tar.reached')));
    process.kill(-(child.pid as number), 'SIGKILL');
    await done;
    expect(list(await user.pythonFolder())).toEqual([expect.stringMatching(/^unpacking/)]);
    expect(await user.run(packed.file)).toEqual(await ownPython(user));
    expect(list(await user.pythonFolder())).toEqual(['files', 'ready', 'setup.lock']);
  });

  test('a Python that does not run here gives 64, and is not kept', async () => {
    const members: [string, string][] = [
      ['python/bin/python3', '#!/no/such/loader\n'],
      ['python/bin/python3.12', ''],
    ];
    const { item } = await servePython(await archive('', members));
    const { file } = await packStandalone(POSIX, '', { python: { download: { [POSIX.platform]: item } } });
    const user = standaloneUser(POSIX);
    expect(await user.run(file)).toMatchObject({
      code: 64,
      stderr: expect.stringMatching(new RegExp(`^app: its Python does not run here .* is for ${POSIX.platform}.*\n$`)),
    });
    expect(list(path.join(user.base, `.shared/app/python-${item.sha256.slice(0, 20)}`))).toEqual([]);
  });

  test.each(supportedPythons().filter(({ minor }) => minor >= 9))(
    'Python $version finds the pack and its wheels in front of a signature',
    async ({ executable }) => {
      const signed = Buffer.concat([readFileSync(packed.file), Buffer.alloc(20_001, 'signature')]);
      const user = machine(native(executable));
      expect(await user.run(path.join(folder({ signed }), 'signed'))).toMatchObject({ code: 0, stderr: '' });
    },
  );

  needing('root, to mount a small disk', HAS_NAMESPACES)('on a disk of its own', () => {
    const onDisk = (user: ReturnType<typeof standaloneUser>, options: string) => {
      const script = `mount -t tmpfs -o $2 none "$0"; "$1"; echo $?; find "$0" -type f -size +0
        mount -o remount,exec,size=200m,nr_inodes=9000 "$0"; "$1" >/dev/null; echo $?`;
      const env = { ...user.env, PATH: process.env.PATH };
      return run(['unshare', '-m', 'sh', '-c', script, user.base, packed.file, options], { env });
    };

    test.each([
      ['size=8k', 68, 'Free some disk space'],
      ['nr_inodes=2', 68, "Check that disk's space"],
      ['noexec', 64, 'on a disk that allows programs'],
    ])('%s gives %d and leaves no file, and the next run works', async (options, code, advice) => {
      const { stdout, stderr } = await onDisk(standaloneUser(POSIX), options);
      expect({ stdout, lines: stderr.split('\n') }).toEqual({
        stdout: `${code}\n0\n`,
        lines: [expect.stringContaining(advice), ''],
      });
    });

    test("another user's base folder is refused before its Python is started", async () => {
      const user = standaloneUser(POSIX);
      await user.run(packed.file);
      await output(['chown', '-R', '12345', user.base]);
      remove(await user.pythonFolder(), 'files/python/bin/python3');
      writeTree(await user.pythonFolder(), { 'files/python/bin/python3': { executable: '#!/bin/sh\necho theirs' } });
      expect(await user.run(packed.file)).toMatchObject({
        code: 68,
        stdout: '',
        stderr: expect.stringContaining('belongs to another user'),
      });
    });
  });

  onLinux('a desktop program', () => {
    const settings = { desktop: { name: 'My App', icon: 'i.png' } };
    const icon = { 'i.png': readFileSync(path.join(ROOT, 'examples/stopwatch/icon.png')) };

    test('gets a menu entry that outlives the file', async () => {
      const { file } = await packStandalone(POSIX, 'print("hello")', settings, icon);
      const XDG_DATA_HOME = folder();
      const user = standaloneUser(POSIX, { XDG_DATA_HOME });
      expect(await user.run(file)).toEqual(succeeded('hello\n'));
      remove(file);
      const [, script] = /^Exec=\/bin\/sh "(.*)"$/m.exec(read(XDG_DATA_HOME, 'applications/pyempaq-app.desktop')) ?? [];
      expect(await run(['/bin/sh', script], { env: POSIX.bare })).toEqual(succeeded('hello\n'));
    });

    test('that is started from a file manager shows a failure in a dialog', async () => {
      const { file } = await packStandalone(POSIX, '', settings, icon);
      const PATH = folder({ zenity: { executable: '#!/bin/sh\necho "$@" >"$0.shown"' } });
      const cut = path.join(folder(), 'cut');
      writeFileSync(cut, readFileSync(file).subarray(0, -100), { mode: 0o755 });
      await standaloneUser(POSIX).run(cut, [], { PATH, DISPLAY: ':99', PYEMPAQ_GUI: undefined });
      await until(() => existsSync(path.join(PATH, 'zenity.shown')) && read(PATH, 'zenity.shown'));
      expect(read(PATH, 'zenity.shown')).toContain('it is cut short');
    });

    needing('unzip', program('unzip'))('for macOS', () => {
      test('is an app in a zip, which refuses Linux and starts where uname says Darwin', async () => {
        const item = (await standaloneFor(POSIX)).python.download[POSIX.platform];
        const forMacos = { standalone: ['macos-arm64'], python: { download: { 'macos-arm64': item } }, ...settings };
        const { out } = await packStandalone(POSIX, 'print("hello")', forMacos, icon);
        await output(['unzip', '-q', 'app-macos-arm64.zip'], { cwd: out });
        const contents = path.join(out, 'app.app/Contents');
        expect([list(contents), list(path.join(contents, 'Resources'))]).toEqual([
          ['Info.plist', 'MacOS', 'Resources'],
          ['icon.icns'],
        ]);
        const [user, executable] = [standaloneUser(POSIX, { PYEMPAQ_MENU: '0' }), path.join(contents, 'MacOS/start')];
        expect(await user.run(executable)).toMatchObject({
          code: 64,
          stderr: 'app: this file is for macos-arm64. Get the one for your system.\n',
        });
        const PATH = folder({ uname: { executable: '#!/bin/sh\necho Darwin' } });
        expect(await user.run(executable, [], { PATH })).toEqual(succeeded('hello\n'));
      });
    });
  });
});
