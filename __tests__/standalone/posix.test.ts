import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { archive } from '../support/downloads.js';
import { commandOf } from '../desktop/desktop-entry.js';
import { folder, list, read, remove, ROOT } from '../support/files.js';
import { onLinux, program, PYTHON, USUAL_PYTHON } from '../support/host.js';
import { succeeded } from '../support/packs.js';
import { IN_TERMINAL, run, start, until } from '../support/processes.js';
import { compiledWheels, packStandalone, POSIX, servePython, standaloneUser } from '../support/standalone.js';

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
    expect(await run([USUAL_PYTHON.executable, packed.pyz], { env: { ...user.env, PIP_FIND_LINKS: wheels } })).toEqual(
      succeeded(`home = ${path.dirname(USUAL_PYTHON.executable)}\n`),
    );
    expect(await user.run(packed.file)).toEqual(await ownPython(user));
    expect(user.installs()).toHaveLength(1);
  });

  test('pip, if the user insists on it, installs from the file too', async () => {
    const user = standaloneUser(POSIX, { PYEMPAQ_INSTALLER: 'pip' });
    expect(await user.run(packed.file)).toEqual(await ownPython(user));
    expect(read(user.installs()[0], 'setup.log')).toContain('Successfully installed dep-1.0');
  });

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
    expect(list(await user.pythonFolder())).toEqual(['setup.lock', expect.stringMatching(/^unpacking/)]);
    // It must be gone before the next start unpacks, or a small disk would stay full.
    const seeing = `#!/bin/sh\n/bin/ls '${await user.pythonFolder()}' >"$0.seen"\nexec '${program('tar')}' "$@"`;
    const next = folder({ tar: { executable: seeing } });
    expect(await user.run(packed.file, [], { PATH: next })).toEqual(await ownPython(user));
    expect(read(next, 'tar.seen').match(/unpacking/g)).toHaveLength(1);
    expect(list(await user.pythonFolder())).toEqual(['files', 'ready', 'setup.lock']);
  });

  test('of six first starts at once, one unpacks', async () => {
    const counting = `#!/bin/sh\n[ "$1" != -xozf ] || echo once >>"$0.ran"\nexec '${program('tar')}' "$@"`;
    const PATH = folder({ tar: { executable: counting } });
    const user = standaloneUser(POSIX, { PATH });
    const results = await Promise.all(Array.from({ length: 6 }, () => user.run(packed.file)));
    expect([results, read(PATH, 'tar.ran')]).toEqual([Array(6).fill(await ownPython(user)), 'once\n']);
  });

  test("the lock is the runtime's, also where there is no flock command, as on macOS", async () => {
    const script = `. "$0"; has() { [ "$1" != flock ]; }; exec 9<"$1"; lock "$2"
      "$3" -c 'import fcntl, os, sys; fcntl.flock(os.open(sys.argv[1], os.O_RDONLY), fcntl.LOCK_SH | fcntl.LOCK_NB)' "$1"`;
    const common = path.join(ROOT, 'launcher-templates/common.sh');
    const admitsReader = async (kind: string) => (await run(['sh', '-c', script, common, folder(), kind, PYTHON])).code;
    expect([await admitsReader('-s'), await admitsReader('-x')]).toEqual([0, 1]);
  });

  test("the program gets no descriptor of the starter's, and a descriptor 9 of the user's", async () => {
    const { file } = await packStandalone(
      POSIX,
      'import os\ntry: print(os.read(9, 9))\nexcept OSError as error: print(error.errno)',
    );
    const { env } = standaloneUser(POSIX);
    const printed = async (line: string) =>
      (await run(['/bin/sh', '-c', line, file], { env, cwd: folder({ mine: 'mine' }) })).stdout;
    expect([await printed('"$0"'), await printed('"$0"'), await printed('"$0" 9<mine')]).toEqual([
      '9\n',
      '9\n',
      "b'mine'\n",
    ]);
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
    expect(list(path.join(user.base, `.shared/app/python-${item.sha256.slice(0, 20)}`))).toEqual(['setup.lock']);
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
      const entry = commandOf(read(XDG_DATA_HOME, 'applications/pyempaq-app.desktop'));
      expect(await run(entry, { env: { ...POSIX.bare, PYTHONHOME: '/nowhere' } })).toEqual(succeeded('hello\n'));
    });

    test('says once that it is installed, and a newer download updates its menu entry and its command', async () => {
      const pack = async (version: string) => {
        const script = `print("${version}", open("/proc/self/comm").read().strip())`;
        return (await packStandalone(POSIX, script, { ...settings, version }, icon)).file;
      };
      const [first, second, XDG_DATA_HOME] = [await pack('1.0'), await pack('2.0'), folder()];
      const PATH = folder({ zenity: { executable: '#!/bin/sh\necho "$4" >>"$0.shown"' }, 'zenity.shown': '' });
      const user = standaloneUser(POSIX, { XDG_DATA_HOME });
      const open = (file: string) => user.run(file, [], { PATH, DISPLAY: 'none', PYEMPAQ_GUI: undefined });
      expect([await open(first), await open(first)]).toEqual(Array(2).fill(succeeded('1.0 app\n')));
      await user.act(first, 'link');
      expect([await open(second), await open(second)]).toEqual(Array(2).fill(succeeded('2.0 app\n')));
      const entry = commandOf(read(XDG_DATA_HOME, 'applications/pyempaq-app.desktop'));
      expect([await run(entry), await user.run(user.command)]).toEqual(Array(2).fill(succeeded('2.0 app\n')));
      await until(() => read(PATH, 'zenity.shown').includes('2.0'));
      expect(read(PATH, 'zenity.shown')).toMatch(
        /^--text=My App 1.0 is installed\..*\n--text=You now have My App 2.0\..*\n$/,
      );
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
  });
});
