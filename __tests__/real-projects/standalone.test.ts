import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { HAS_TK, IP, LOOPBACK_ONLY } from '../support/extras.js';
import { folder, list, read } from '../support/files.js';
import { needing, program, PYTHON } from '../support/host.js';
import { cli, type Env, output, run } from '../support/processes.js';
import { project } from '../support/projects.js';
import { POSIX, WINDOWS_SYSTEM } from '../support/standalone.js';
import { prefixOfItsOwn, WINDOWS_PYTHON, windowsPath, WINE_COMMAND, WINE_ENV } from '../support/wine.js';
import { SLOW } from './pypi.js';
import { withCleanWindowsPython, withWholePythons } from './whole-pythons.js';

const YT_DLP = '2025.9.26';
const DRAWS_PICTURE = `import sys, tkinter
from PIL import Image, ImageTk
root = tkinter.Tk()
picture = ImageTk.PhotoImage(Image.new("RGB", (8, 8), "orange").resize((64, 32)))
tkinter.Label(root, image=picture).pack()
root.update()
assert ".shared" in tkinter.__file__
assert sys.platform != "win32" or ".shared" in root.tk.eval("info library")
print(root.winfo_viewable(), picture.width(), *root.tk.splitlist(root.tk.call(str(picture), "get", 1, 1)))`;
const PYMUPDF = 'pymupdf==1.26.3';
const SEES_BYTECODE = `import glob, os, sys
def never_called():
    import idna, mailbox
def has_bytecode(name):
    return any(glob.glob(os.path.join(glob.escape(folder), name + ".*.pyc")) for folder in sys.path)
names = "idna/__pycache__/core", "__pycache__/mailbox", "email/__pycache__/generator", "idna/__pycache__/uts46data", "__pycache__/wave"
print(*map(has_bytecode, names))`;
// In the namespace: a server on its loopback for yt-dlp to download from.
const SERVES = `require('http').createServer((_, reply) => reply.writeHead(200, { 'content-type': 'video/mp4' }).end('moving pictures'))
  .listen(8000, '127.0.0.1', () => require('child_process').spawn(process.argv[1], process.argv.slice(2), { stdio: 'inherit' }).on('exit', process.exit))`;

const hasAll = WINDOWS_PYTHON && IP && HAS_TK && program('xvfb-run');

needing('Wine with a Windows CPython, Xvfb, Tk, root and iproute2', hasAll)(
  'with no Python in reach and no network',
  () => {
    const packed: Record<string, string> = {};

    async function pack(source: string): Promise<string> {
      const out = folder();
      expect(await cli([source, '-o', out], SLOW)).toMatchObject({ code: 0 });
      return out;
    }

    beforeAll(async () => {
      const common = await withWholePythons();
      const source = folder({ 'pyempaq.yaml': JSON.stringify({ ...common, wheels: ['*.whl'], extras: ['default'] }) });
      await output(
        [PYTHON, '-m', 'pip', 'download', '--no-deps', '--only-binary=:all:', '-d', source, `yt-dlp==${YT_DLP}`],
        SLOW,
      );
      packed['yt-dlp'] = await pack(source);
      const compiled = project(
        { ...common, name: 'compiled', dependencies: ['idna==3.10'] },
        { 'main.py': SEES_BYTECODE },
      );
      packed.compiled = await pack(compiled);
      const again = await pack(compiled);
      for (const name of list(again)) expect(read(again, name) === read(packed.compiled, name)).toBe(true);
      const desktop = { desktop: true, dependencies: ['pillow==11.3.0'] };
      packed.app = await pack(project({ ...common, ...desktop }, { 'main.py': DRAWS_PICTURE }));
    });

    function onLinux(name: string, args: string[], around: string[], cwd = folder()) {
      const file = path.join(packed[name], `${name}${POSIX.ending}`);
      const env: Env = { PYEMPAQ_UNPACK_BASE_PATH: folder() };
      return run([...LOOPBACK_ONLY, ...around, 'env', `PATH=${POSIX.bare.PATH}`, file, ...args], {
        cwd,
        env,
        seconds: 200,
      });
    }

    function underWine(name: string, args: string[], around: string[], cwd = folder()) {
      const file = path.join(packed[name], `${name}${WINDOWS_SYSTEM.ending}`);
      const own = { WINEPREFIX: prefixOfItsOwn(), PYEMPAQ_UNPACK_BASE_PATH: windowsPath(folder()), PYEMPAQ_MENU: '0' };
      const env = { ...WINE_ENV, ...WINDOWS_SYSTEM.bare, ...own };
      return run([...LOOPBACK_ONLY, ...around, ...WINE_COMMAND, file, ...args], { cwd, env, seconds: 200 });
    }

    test.each([
      ['Linux', onLinux],
      ['Windows', underWine],
    ])('yt-dlp downloads from loopback on %s, and finds its compiled libraries', async (_, start) => {
      const cwd = folder();
      const args = ['--ignore-config', '-v', '-o', 'clip.mp4', 'http://127.0.0.1:8000/clip.mp4?v=1&list=2'];
      const { code, stderr } = await start('yt-dlp', args, [process.execPath, '-e', SERVES], cwd);
      expect({ code, stderr }).toEqual({
        code: 0,
        stderr: expect.stringMatching(/Optional libraries: Cryptodome-.*brotli-/),
      });
      expect([list(cwd), read(cwd, 'clip.mp4')]).toEqual([['clip.mp4'], 'moving pictures']);
    });

    test.each([
      ['Linux', onLinux],
      ['Windows', underWine],
    ])('a first start on %s finds bytecode for what the program imports, and none for the rest', async (_, start) => {
      expect(await start('compiled', [], [])).toMatchObject({ code: 0, stdout: 'True True True False False\n' });
    });

    test("pymupdf fails on a Windows without the C++ runtime, and runs with packing's line", async () => {
      const settings = { ...(await withCleanWindowsPython()), name: 'pdf', dependencies: [PYMUPDF] };
      const tree = { 'main.py': 'import pymupdf\nprint(pymupdf.open().new_page().number)' };
      const clean = ['env', `WINEDLLOVERRIDES=${WINE_ENV.WINEDLLOVERRIDES};msvcp140=n`];
      packed.pdf = folder();
      const { stderr } = await cli([project(settings, tree), '-o', packed.pdf], SLOW);
      expect(await underWine('pdf', [], clean)).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/DLL load failed[^]*pdf: This system lacks msvcp140.dll.*vc_redist.x64.exe/),
      });
      const advice = parse(/platforms: .*/.exec(stderr)?.[0] ?? '');
      const mended = await cli([project({ ...settings, ...advice }, tree), '-o', packed.pdf], SLOW);
      expect(mended.stderr).not.toContain('warning');
      expect(await underWine('pdf', [], clean)).toMatchObject({ code: 0, stdout: '0\n' });
    });

    test.each([
      ['Linux', onLinux, ['xvfb-run', '-a']],
      ['Windows', underWine, []],
    ])('a Tk program shows a picture that Pillow has made on %s', async (_, start, around) => {
      expect(await start('app', [], around)).toMatchObject({ code: 0, stdout: '1 64 255 165 0\n' });
    });
  },
);
