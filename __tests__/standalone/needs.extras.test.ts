// Real binaries for all three systems, which zig builds.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { readZip } from '../../src/formats/zip/reader.js';
import { runAction } from '../support/action.js';
import { folder, read, ROOT } from '../support/files.js';
import { needing, PYTHON, UV } from '../support/host.js';
import { inspect, succeeded, tryPack } from '../support/packs.js';
import { output, until } from '../support/processes.js';
import { project } from '../support/projects.js';
import { serveReleases } from '../support/release-service.js';
import {
  outlineOfPython,
  packingEnv,
  POSIX,
  servePython,
  standaloneFor,
  standaloneUser,
} from '../support/standalone.js';
import { wheel } from '../support/wheels.js';

const TOOLS = path.join(ROOT, '.cache/tools/bin/python');
const PROGRAM = `import ctypes, dep, os, sys
if sys.argv[1:]: sys.exit(print("works without"))
print(ctypes.CDLL(os.path.join(os.path.dirname(dep.__file__), "fast.so")).fast())`;
// With no C library, which zig would take minutes to build, Windows needs this.
const DLL_ENTRY = 'int DllMainCRTStartup(void) { return 1; }';
const BUILDS = [
  ['x86_64-linux-gnu.2.31', 'libsmall-x.so.4', 'fast.so', 'manylinux_2_28_x86_64', '-Wl,-soname,libsmall-x.so.4'],
  ['x86_64-windows-gnu', 'msvcp140.dll', 'fast.pyd', 'win_amd64', '-Wl,--out-implib,linked.lib'],
  ['aarch64-macos', 'libbrew.dylib', 'fast.so', 'macosx_15_0_arm64', '-Wl,-install_name,/opt/libbrew.dylib'],
];
const TOLD =
  'This system lacks libsmall-x.so.4, which the program needs. On Debian or Ubuntu, run: sudo apt install libsmall-x4';

needing('uv and zig, on Linux for x64', UV && existsSync(TOOLS) && POSIX.platform === 'linux-x64')(
  'a dependency that links to a library of the system',
  () => {
    const [wheels, libraries] = [folder(), folder()];
    let settings: object;
    let packed: Awaited<ReturnType<typeof tryPack>>;
    const pack = (more: object = {}, env = {}) =>
      tryPack(project({ ...settings, ...more }, { 'main.py': PROGRAM }), { ...packingEnv(wheels), ...env });

    beforeAll(async () => {
      const cwd = folder({
        'small.c': `${DLL_ENTRY} int small(void) { return 42; }`,
        'fast.c': `${DLL_ENTRY} int small(void); int fast(void) { return small(); }`,
      });
      const env = { ZIG_GLOBAL_CACHE_DIR: path.join(ROOT, '.cache/zig') };
      for (const [target, library, module, tag, option] of BUILDS) {
        const build = (...words: string[]) =>
          output([TOOLS, '-m', 'ziglang', 'cc', '-target', target, '-shared', '-nostdlib', '-O1', ...words], {
            cwd,
            env,
            seconds: 200,
          });
        await build('small.c', '-o', path.join(libraries, library), option);
        await build('fast.c', target.includes('windows') ? 'linked.lib' : path.join(libraries, library), '-o', module);
        const files = { [`dep/${module}`]: readFileSync(path.join(cwd, module)), 'dep/no-program': 'MZ, but text' };
        await wheel(wheels, 'dep', '1.0', { tag: `py3-none-${tag}`, files });
      }
      const download = { ...(await standaloneFor(POSIX)).python.download };
      for (const platform of ['windows-x64', 'macos-arm64'] as const) {
        download[platform] = (await servePython(await outlineOfPython(platform))).item;
      }
      settings = { standalone: true, python: { download }, dependencies: ['dep'], desktop: true };
      packed = await pack();
    });

    test('is named when packing, with sizes, the oldest systems, and the line for the C++ runtime', () => {
      const printed = packed.stdout + packed.stderr;
      expect(printed).toMatch(
        /app-linux-x64 has [\d.]+ .B: Python .*, dep .* It needs glibc 2\.\d+ or later, and .*libsmall-x.so.4\./,
      );
      expect(printed).toMatch(/app-macos-arm64.zip has .* It needs macOS 15.0 or later, and \/opt\/libbrew.dylib\./);
      expect(printed).toMatch(
        /warning: a clean Windows lacks .*\(msvcp140.dll\), which is needed by dep\..*\n.*msvc-runtime==.*>= '3.12'/,
      );
    });

    test("is in the release's notes, once, and the macOS app states its oldest system", async () => {
      const { address, releases } = await serveReleases();
      const github = { GITHUB_API_URL: address, GITHUB_REF: 'refs/tags/v1.0', GITHUB_SHA: 'c0ffee' };
      for (let round = 0; round < 2; round++) {
        const inputs = { command: 'release', files: 'app.pyz\napp-linux-x64\napp-macos-arm64.zip' };
        expect((await runAction(inputs, packed.out, github)).errors).toEqual([]);
      }
      expect(releases[0].body?.replaceAll('\\', '').trim().split('\n\n')).toEqual([
        expect.stringMatching(/^app-linux-x64 needs glibc .* libsmall-x.so.4\. On Debian .* install .*libsmall-x4$/),
        'app-macos-arm64.zip needs macOS 15.0 or later, and /opt/libbrew.dylib.',
      ]);
      const [plist] = await readZip(path.join(packed.out, 'app-macos-arm64.zip'));
      expect((await plist.read()).toString()).toMatch(/LSMinimumSystemVersion<\/key>\s*<string>15.0</);
    });

    test('is named to a user whose start fails, by the file and by the command, and to no other', async () => {
      const file = path.join((await pack({ desktop: false })).out, 'app-linux-x64');
      const user = standaloneUser(POSIX);
      await user.act(file, 'link');
      for (const start of [file, user.command]) {
        expect(await user.run(start)).toMatchObject({ code: 1, stderr: expect.stringContaining(`app: ${TOLD}\n`) });
        expect(await user.run(start, ['without'])).toEqual(succeeded('works without\n'));
        expect(await user.run(start, [], { LD_LIBRARY_PATH: libraries })).toEqual(succeeded('42\n'));
      }
    });

    test('is named in the dialog of a desktop program', async () => {
      const PATH = folder({ zenity: { executable: '#!/bin/sh\necho "$4" >>"$0.shown"' }, 'zenity.shown': '' });
      const user = standaloneUser(POSIX, { PATH, DISPLAY: 'none', PYEMPAQ_GUI: undefined, PYEMPAQ_MENU: '0' });
      await user.run(path.join(packed.out, 'app-linux-x64'));
      await until(() => read(PATH, 'zenity.shown').includes('stopped'));
      expect(read(PATH, 'zenity.shown')).toContain(TOLD);
    });

    test('is not needed once its module is omitted', async () => {
      const { standalone } = await inspect((await pack({ omit: ['dep/fast.*'] })).pyz);
      expect(JSON.stringify(standalone)).not.toMatch(/libsmall|msvcp|libbrew/);
    });

    test('is passed over, with a warning, where the readers cannot be had', async () => {
      const bare = folder();
      await output([PYTHON, '-m', 'venv', bare]);
      const PATH = [path.join(bare, 'bin'), path.dirname(UV as string), '/usr/bin'].join(':');
      const { code, stdout, stderr } = await pack({}, { PATH, XDG_CACHE_HOME: folder() });
      expect([code, stderr]).toEqual([0, expect.stringContaining('warning: it is not known which libraries')]);
      expect(stdout + stderr).toContain('It needs macOS 15.0 or later.');
    });
  },
);
