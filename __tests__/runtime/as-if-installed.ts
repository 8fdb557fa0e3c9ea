// One probe program, run after `pip install` and from a pack. docs/runtime.md lists the differences that remain.
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { folder } from '../support/files.js';
import { packageTree } from '../support/packages.js';
import { type Interpreter, machine, packScript, packSource } from '../support/packs.js';
import { output, run } from '../support/processes.js';
import { wheel } from '../support/wheels.js';

const PROBE = String.raw`import atexit, json, os, subprocess, sys
CHILD = "import dep, tool; from importlib.metadata import version; print(dep.VERSION, version('my-tool'))"

def kind(path):
    path = os.path.normcase(os.path.realpath(path))
    below = lambda folder: path.startswith(os.path.normcase(os.path.realpath(folder)))
    return "packages" if path.endswith("site-packages") else "venv" if below(sys.prefix) else "standard" if below(sys.base_prefix) else "other"

def says(command, **options):
    return subprocess.check_output(command, stdin=subprocess.DEVNULL, **options).decode().strip()

def main_module():
    first = sys.modules["__main__"]
    given = sorted(name for name in vars(first) if name.startswith("__"))
    loader = type(first.__loader__).__name__
    return [os.path.basename(first.__file__), first.__spec__ and first.__spec__.name, first.__package__, loader, given]

def main():
    from importlib.metadata import entry_points, version
    if sys.argv[1:] == ["again"]:
        return print("started again")
    first = sys.modules["__main__"]
    # The Windows Python of these tests finds its DLL on PATH.
    bare = {"SYSTEMROOT": os.environ["SYSTEMROOT"], "PATH": sys.base_prefix} if os.name == "nt" else {}
    report = {
        "argv": [os.path.basename(sys.argv[0]), *sys.argv[1:]],
        "main": main_module(),
        "flags": [list(sys.flags), sys.warnoptions, sys._xoptions, sys.stdout.write_through],
        "path": [kind(entry) for entry in sys.path],
        "place": [kind(os.path.dirname(os.path.dirname(os.path.realpath(__file__)))), "site-packages" in __file__],
        "metadata": [version("my-tool"), version("dep"), sorted(point.name for point in entry_points(group="console_scripts") if not point.name.startswith("pip"))],
        "data": open(os.path.join(sys.prefix, "share", "dep.txt")).read(),
        "python": says([sys.executable, "-I", "-c", CHILD], env=bare),
        "commands": [says(["dep"]), says(["my-tool", "again"])],
        "inVenv": os.path.samefile(os.environ["VIRTUAL_ENV"], sys.prefix),
    }
    atexit.register(lambda: print(json.dumps({**report, "atExit": [sys.modules["__main__"] is first, os.path.basename(sys.argv[0])]})))
`;

const FILES = {
  'tool/__init__.py': PROBE,
  'tool/__main__.py': 'import tool\ntool.main()',
  'my_tool-1.2.data/scripts/plain': '#!python\nimport tool\ntool.main()',
};
const FLAGS = ['-u', '-O', '-B', '-s', '-Wignore::FutureWarning', '-Xfaulthandler'];

/** Needs Python 3.10 or later, for importlib.metadata. */
export function testAsIfInstalled(interpreter: Interpreter, isWindows: boolean): void {
  const { command, toOwnPath = (file: string) => file } = interpreter;
  const [venv, wheels] = [folder(), folder()];
  const scripts = path.join(venv, isWindows ? 'Scripts' : 'bin');
  const python = [...command.slice(0, -1), path.join(scripts, isWindows ? 'python.exe' : 'python')];
  const env = { ...interpreter.env, PIP_FIND_LINKS: toOwnPath(wheels) };
  const search = isWindows ? { WINEPATH: `${toOwnPath(scripts)};${interpreter.env?.WINEPATH}` } : { PATH: scripts };
  const activated = { ...env, ...search, VIRTUAL_ENV: toOwnPath(venv) };
  const spec = (dependency: string) => ({
    sources: [],
    files: FILES,
    scripts: ['my-tool = tool:main'],
    metadata: [`Requires-Dist: ${dependency}`],
  });

  beforeAll(async () => {
    await wheel(wheels, 'dep', '1.0', { files: { 'dep-1.0.data/data/share/dep.txt': 'shared' } });
    await output([...command, '-m', 'venv', toOwnPath(venv)], { env });
    await output([...python, '-m', 'pip', 'install', toOwnPath(folder(packageTree(spec('dep'))))], { env });
  });

  describe.each([
    ['a command', '', [toOwnPath(path.join(scripts, isWindows ? 'my-tool.exe' : 'my-tool'))]],
    ['a module', 'exec.module = "tool"', ['-m', 'tool']],
    ...(isWindows ? [] : [['a plain script', 'exec.script = "plain"', [path.join(scripts, 'plain')]] as const]),
  ])('%s', (way, settings, start) => {
    test.each(['dep', 'dep==1.0'])('with %s sees what it sees after pip install, cold and warm', async (dependency) => {
      const expected = JSON.parse(
        await output([...python, ...FLAGS, ...start, 'a b'], { env: activated, cwd: folder() }),
      );
      // With -m, the user's folder does not come first.
      expected.path = expected.path.slice(way === 'a module' ? 1 : 0);

      const pyz = await packSource(folder(packageTree(spec(dependency), `[tool.pyempaq]\n${settings}`)));
      const user = machine({ ...interpreter, command: [...command, ...FLAGS] }, env);
      for (let round = 0; round < 2; round++) {
        const { stdout, stderr } = await user.run(pyz, ['a b'], { cwd: folder() });
        expect(stderr || JSON.parse(stdout)).toEqual(expected);
      }
    });

    test('sees that as a linked command too', async () => {
      const expected = JSON.parse(await output([...python, ...start, 'a b'], { env: activated, cwd: folder() }));
      expected.path = expected.path.slice(way === 'a module' ? 1 : 0);

      const [bin, table] = [folder(), `[tool.pyempaq]\nname = "probe"\n${settings}`];
      const pyz = await packSource(folder(packageTree(spec('dep'), table)));
      await machine(interpreter, { ...env, PYEMPAQ_BIN_DIR: toOwnPath(bin) }).act(pyz, 'link');
      const name = { 'a command': 'my-tool', 'a module': 'probe', 'a plain script': 'plain' }[way] as string;
      const { stdout, stderr } = await run(
        [...command.slice(0, -1), path.join(bin, isWindows ? `${name}.exe` : name), 'a b'],
        { env, cwd: folder() },
      );
      expect(stderr || JSON.parse(stdout)).toEqual(expected);
    });
  });
}

export function testFlags(executable: string): void {
  const script = 'import sys\nprint(sys.flags, sys.warnoptions, sys._xoptions, sys.stdout.write_through)';
  const pyz = packScript(script);

  test.each([['-u'], ['-OO'], ['-E'], ['-B'], ['-X', 'utf8'], ['-W', 'error'], ['-X', 'dev'], ['-bb']])(
    '%s arrives',
    async (...flags) => {
      const direct = await run([executable, ...flags, '-c', script]);
      const user = machine({ title: '', command: [executable, ...flags] });
      for (let round = 0; round < 2; round++) expect(await user.run(await pyz)).toEqual(direct);
    },
  );
}
