import { copyFileSync, readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { HAS_NAMESPACES, supportedPythons } from '../support/extras.js';
import { folder, list, remove, ROOT, writeTree } from '../support/files.js';
import { needing, onLinux, program, USUAL_PYTHON } from '../support/host.js';
import { machine, native, succeeded } from '../support/packs.js';
import { output, run } from '../support/processes.js';
import {
  compiledWheels,
  packStandalone,
  POSIX,
  serveFolderAsPython,
  standaloneFor,
  standaloneUser,
} from '../support/standalone.js';

POSIX.describe('on Linux or macOS', () => {
  let packed: { file: string };
  beforeAll(async () => {
    packed = await packStandalone(
      POSIX,
      'import dep, sys\nprint(sys.prefix)',
      { dependencies: ['dep'] },
      {},
      await compiledWheels(folder()),
    );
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

  onLinux('on a disk without links', () => {
    needing('gcc', program('gcc'))('a portable file', () => {
      test('gets copies in their place, and runs again after a move', async () => {
        // As python-build-standalone has it, the real interpreter is the one with the longer name.
        const [root, name] = [await POSIX.python(), `python${USUAL_PYTHON.version}`];
        renameSync(path.join(root, 'bin/python3'), path.join(root, 'bin', name));
        writeTree(root, { 'bin/python3': { link: name }, 'bin/python': { link: 'python3' } });
        const python = { download: { [POSIX.platform]: (await serveFolderAsPython(root)).item } };
        const script = 'import dep, subprocess\nprint(subprocess.call(["python3", "-c", "import dep"]))';
        const { file } = await packStandalone(
          POSIX,
          script,
          { python, dependencies: ['dep'] },
          {},
          await compiledWheels(folder()),
        );

        const LD_PRELOAD = path.join(folder(), 'no-links.so');
        await output([
          'gcc',
          '-w',
          '-shared',
          '-fPIC',
          '-o',
          LD_PRELOAD,
          path.join(ROOT, '__tests__/support/no_links.c'),
        ]);
        const disk = folder({ 'stick/app-data/': '' });
        copyFileSync(file, path.join(disk, 'stick/app'));
        const user = standaloneUser(POSIX, { PYEMPAQ_UNPACK_BASE_PATH: undefined, LD_PRELOAD });
        expect(await user.run(path.join(disk, 'stick/app'))).toEqual(succeeded('0\n'));
        renameSync(path.join(disk, 'stick'), path.join(disk, 'moved'));
        expect(await user.run(path.join(disk, 'moved/app'))).toEqual(succeeded('0\n'));
        expect(await output(['find', disk, '-type', 'l'])).toBe('');
      });
    });
  });

  onLinux('a desktop program', () => {
    const settings = { desktop: { name: 'My App', icon: 'i.png' } };

    const icon = { 'i.png': readFileSync(path.join(ROOT, 'examples/stopwatch/icon.png')) };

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
