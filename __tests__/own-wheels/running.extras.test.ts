import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { pythonArchive, serveDownload } from '../support/downloads.js';
import { needingLinuxPythons, NEWER, OLDER, supportedPythons, tagOf } from '../support/extras.js';
import { folder, list, remove } from '../support/files.js';
import { home, packLine, pathWith } from '../support/home.js';
import { needing, program, PYTHON } from '../support/host.js';
import { appWheel, THIS_LINUX, withWheels } from '../support/own-wheels.js';
import { machine, native, packSource, succeeded } from '../support/packs.js';
import { output } from '../support/processes.js';
import { servePublished } from '../support/releases.js';
import { wheel } from '../support/wheels.js';

const ABI3 = `cp37-abi3-${THIS_LINUX}`;
const EXTENSION = `#define Py_LIMITED_API 0x03070000
#include <Python.h>
static PyObject *run(PyObject *self, PyObject *args) { puts("compiled"); Py_RETURN_NONE; }
static PyMethodDef methods[] = {{"main", run, METH_NOARGS}, {0}};
static struct PyModuleDef module = {PyModuleDef_HEAD_INIT, "fast", 0, -1, methods};
PyMODINIT_FUNC PyInit_fast(void) { return PyModule_Create(&module); }`;
const PROGRAM = `#include <signal.h>
#include <stdio.h>
int main(int count, char **words) {
  printf("%s %s\\n", words[count - 1], signal(SIGPIPE, SIG_DFL) == SIG_DFL ? "default" : "ignored");
  return 3;
}`;

async function compile(code: string, ...options: string[]): Promise<Buffer> {
  const cwd = folder({ 'a.c': code });
  await output(['gcc', ...options, '-o', 'built', 'a.c'], { cwd });
  return readFileSync(path.join(cwd, 'built'));
}

const refusal = (text: string) => ({ code: 64, stdout: '', stderr: expect.stringContaining(text) });

needingLinuxPythons("a pack of the project's own wheels", () => {
  test('gives each Python on one machine the wheel that pip would take', async () => {
    const oldest = supportedPythons()[0];
    const unfit = [
      tagOf(NEWER, 'win_amd64'),
      tagOf(NEWER, 'musllinux_1_2_x86_64'),
      tagOf(NEWER).replace(/\d(?=-m)/, '$&t'),
    ];
    const [stable, tooNew] = [`cp3${OLDER.minor}-abi3-${THIS_LINUX}`, tagOf(NEWER, THIS_LINUX.replace('17', '99'))];
    const pyz = await packSource(await withWheels([...unfit, tooNew, tagOf(OLDER), stable, 'py3-none-any']));
    const { env } = machine();
    for (const [python, tag] of [
      [OLDER, tagOf(OLDER)],
      [NEWER, stable],
      [oldest, oldest === OLDER ? tagOf(OLDER) : 'py3-none-any'],
      [OLDER, tagOf(OLDER)],
    ] as const) {
      expect(await machine(native(python.executable), env).run(pyz)).toEqual(succeeded(`1.0 ${tag}\n`));
    }
  });

  test('loads an extension, mends it when it is lost or emptied, and takes no namesake for a plugin', async () => {
    const include = await output([PYTHON, '-c', 'import sysconfig; print(sysconfig.get_path("include"))']);
    const files = {
      'app-1.0.data/platlib/app/fast.abi3.so': await compile(EXTENSION, '-shared', '-fPIC', `-I${include}`),
    };
    const options = {
      files,
      entryPoints: '[console_scripts]\napp = app.fast:main',
      metadata: ['Requires-Dist: plugin'],
    };
    const [pyz, user] = [await packSource(await withWheels([ABI3], {}, options)), machine()];
    await wheel(user.wheels, 'plugin', '1.0', { metadata: ['Requires-Dist: app'] });
    await wheel(user.wheels, 'app', '9.0');
    expect(await user.run(pyz)).toEqual(succeeded('compiled\n'));
    const library = path.join(user.installs()[0], 'orig/app/fast.abi3.so');
    for (const harm of [() => remove(library), () => writeFileSync(library, '')]) {
      harm();
      expect(await user.run(pyz)).toEqual(succeeded('compiled\n'));
    }
    expect((await user.act(pyz, 'info')).stdout).toMatch(
      /packages: app 1.0, plugin 1.0\n.*1.0\n.*by the program: nothing/,
    );
  });

  test("loads a library from a dependency's folder, as under pip", async () => {
    const library = await compile('int answer(void) { return 42; }', '-shared', '-fPIC', '-Wl,-soname,libdep.so');
    const linked = [`-L${folder({ 'libdep.so': library })}`, '-Wl,--no-as-needed,-rpath,$ORIGIN/../dep', '-ldep'];
    const files = {
      'app/own.so': await compile(
        'int answer(void); int ask(void) { return answer(); }',
        '-shared',
        '-fPIC',
        ...linked,
      ),
      'app/__init__.py': 'import ctypes\ndef main(): print(ctypes.CDLL(__path__[0] + "/own.so").ask())',
    };
    const [root, user] = [await withWheels([ABI3], {}, { files, metadata: ['Requires-Dist: dep'] }), machine()];
    await wheel(user.wheels, 'dep', '1.0', { files: { 'dep/libdep.so': library } });
    expect(await user.run(await packSource(root))).toEqual(succeeded('42\n'));
  });

  test('runs and links a native program, also one that auditwheel has moved', async () => {
    const binary = await compile(PROGRAM);
    const shim = '#!python\nimport os, sysconfig\nprint(os.listdir(sysconfig.get_path("platlib") + "/app.scripts"))';
    const files = { 'app-1.0.data/scripts/app': binary, 'app-1.0.data/scripts/moved': shim, 'app.scripts/moved': '' };
    const root = await withWheels([`py3-none-${THIS_LINUX}`], {}, { files, entryPoints: '' });
    // Elsewhere the default command is another kind of thing.
    await appWheel(path.join(root, 'wheelhouse'), 'py3-none-any');
    const [pyz, user] = [await packSource(root), home()];
    const ran = { code: 3, stdout: 'a b default\n', stderr: '' };
    expect(await user.type(`${packLine(pyz)} 'a b'`)).toMatchObject(ran);
    await user.type(`${packLine(pyz)} --pyempaq-action=link`);
    remove(user.installs()[0], 'venv/bin/app');
    for (let start = 0; start < 2; start++) expect(await user.type("~/.local/bin/app 'a b'")).toMatchObject(ran);
    expect(await user.type('~/.local/bin/moved')).toEqual(succeeded("['moved']\n"));
    expect((await user.type('~/.local/bin/app --pyempaq-action=info')).stdout).toContain('by the program: nothing');
  });

  test('says what would work where no wheel fits, and writes nothing', async () => {
    const user = machine(native(NEWER.executable));
    const forOlder = await packSource(await withWheels([tagOf(OLDER), tagOf(NEWER, 'win_amd64')]));
    const needsOlder = refusal(`Here it needs CPython ${OLDER.version}.`);
    expect(await user.run(forOlder)).toMatchObject(needsOlder);
    expect(await user.runWith(forOlder, { PYEMPAQ_IGNORE_RESTRICTIONS: 'wheel' })).toMatchObject(needsOlder);
    expect(await user.act(forOlder, 'uninstall')).toMatchObject({ code: 0 });

    const server = await serveDownload(await pythonArchive('standalone', OLDER.executable));
    const tags = ['py3-none-win_amd64', 'py3-none-macosx_11_0_universal2', 'py3-none-manylinux_2_99_x86_64'];
    const elsewhere = await packSource(
      await withWheels(tags, { python: { find: false, download: server.download() } }),
    );
    expect(await user.run(elsewhere)).toMatchObject(
      refusal('It runs on: Linux on x86_64 with glibc 2.99 or later; Windows on AMD64; macOS 11.0 or later.'),
    );
    expect([list(user.base), server.requests]).toEqual([[], []]);
  });

  test('with "python" hands over to a Python that has a wheel', async () => {
    const tags = [tagOf(OLDER), tagOf(NEWER, 'win_amd64')];
    const pyz = await packSource(await withWheels(tags, { python: { download: {} } }));
    const user = machine(native(NEWER.executable), { PATH: pathWith(['python3', OLDER.executable]) });
    for (let start = 0; start < 2; start++) expect(await user.run(pyz)).toEqual(succeeded(`1.0 ${tagOf(OLDER)}\n`));
  });

  test('is installed under a Python with a wheel, and updated from a pure release with its kept files', async () => {
    const { publish } = await servePublished({ 'unpack-restrictions': {} });
    const user = home(
      {},
      { PATH: pathWith(['python3', NEWER.executable], [`python${OLDER.version}`, OLDER.executable]) },
    );
    const code = `import os, sys
def main():
    print(sys.version_info[1], open(os.environ["PYEMPAQ_PROJECT_DIR"] + "/notes.txt").read())`;
    const [wheels, tree] = [folder(), {} as Record<string, Buffer>];
    for (const tag of [tagOf(OLDER), tagOf(NEWER, 'win_amd64')]) {
      const entryPoints = `[console_scripts]\napp = app:main\napp-${tag.slice(0, 5)} = app:main`;
      const file = await appWheel(wheels, tag, { version: '2.0', entryPoints, files: { 'app/__init__.py': code } });
      tree[path.basename(file)] = readFileSync(file);
    }
    await user.type((await publish('1.0')).line);
    expect(await user.type('app kept')).toEqual(succeeded('1.0 kept kept\n'));
    const { line } = await publish('2.0', { wheels: ['*.whl'], exec: undefined, version: undefined }, tree);
    expect(await user.type('app --pyempaq-action=update')).toMatchObject({ code: 0 });
    expect(await user.type(`app && app-cp3${OLDER.minor}`)).toEqual(succeeded(`${OLDER.minor} kept\n`.repeat(2)));
    expect((await user.type('app --pyempaq-action=rollback && app')).stdout).toContain('1.0 kept kept');

    const newcomer = home({}, { PATH: user.env.PATH });
    expect(await newcomer.type(line)).toMatchObject({ code: 0, stderr: '' });
    expect(newcomer.installs()).toEqual([expect.stringContaining(`cpython.${OLDER.version}.`)]);
  });
});

needing('PyPy on Linux', process.platform === 'linux' && program('pypy3'))('PyPy', () => {
  test("takes its own wheel, and never CPython's", async () => {
    const pypy = program('pypy3') as string;
    const minor = await output([pypy, '-c', 'import sys; print(sys.version_info[1])']);
    const [own, user] = [`pp3${minor}-pypy3${minor}_pp73-${THIS_LINUX}`, machine(native(pypy))];
    expect(await user.run(await packSource(await withWheels([ABI3, own])))).toEqual(succeeded(`1.0 ${own}\n`));
    expect(await user.run(await packSource(await withWheels([ABI3])))).toMatchObject(refusal('no build for PyPy'));
  });
});
