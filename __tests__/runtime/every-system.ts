import { existsSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { sha256OfFile } from '../../src/system/sha256.js';
import { folder, list, read, remove } from '../support/files.js';
import {
  damage,
  type Interpreter,
  type Machine,
  machine,
  packScript,
  succeeded,
  WAITS,
  WITH_PIP,
} from '../support/packs.js';
import type { Result } from '../support/processes.js';
import { wheel } from '../support/wheels.js';

const REPORTS = `import dep, json, os, subprocess, sys
child = subprocess.check_output("dep", shell=True).decode().strip()
same = lambda a, b: os.path.samefile(a, b)
print(json.dumps({
    "args": sys.argv[1:], "stdin": sys.stdin.read(), "dep": dep.VERSION, "child": child, "own": os.environ["OWN"],
    "inProject": same(".", os.environ["PYEMPAQ_PROJECT_DIR"]),
    "venvFirst": same(os.environ["PATH"].split(os.pathsep)[0], os.path.dirname(sys.executable)),
    "pyz": os.environ["PYEMPAQ_PYZ_PATH"], "caller": os.environ["PYEMPAQ_CALLER_DIR"],
}))
sys.exit(3)`;

const packs: Record<string, Promise<string>> = {};
const reporter = () =>
  (packs.reporter ??= packScript(REPORTS, {
    name: 'Mi Aplicación',
    exec: { script: 'main.py', 'default-args': ['default'], env: { OWN: 'é' } },
    dependencies: ['dep'],
  }));
const waiter = () => (packs.waiter ??= packScript(WAITS));
const tooNew = () =>
  (packs.tooNew ??= packScript('', { 'unpack-restrictions': { 'minimum-python-version': '3.100' } }));

/** What must hold under every interpreter, Windows' included. */
export function testEverySystem(interpreter: Interpreter): void {
  test('sets up once, runs the program as if started directly, mends itself and uninstalls', async () => {
    const [pyz, user, cwd] = [await reporter(), machine(interpreter, WITH_PIP), folder()];
    await wheel(user.wheels, 'dep', '1.0');
    const args = ['two words', '', 'é"q\\', '%PATH%', 'a&b', 'end\\'];
    const first = await user.run(pyz, args, { input: 'piped', cwd });
    expect(first).toMatchObject({ code: 3, stderr: '' });
    expect(JSON.parse(first.stdout)).toEqual({
      args,
      stdin: 'piped',
      dep: '1.0',
      child: 'dep script',
      own: 'é',
      inProject: true,
      venvFirst: true,
      pyz: user.toOwnPath(pyz),
      caller: user.toOwnPath(cwd),
    });

    const [install] = user.installs();
    expect(path.basename(install)).toMatch(/^Mi Aplicación-[0-9a-f]{20}-(cpython|pypy)\.3\.\d+\.\w+$/);
    expect(JSON.parse(read(install, 'installation.json'))).toEqual({
      id: expect.stringMatching(/^[0-9a-f]{16}$/),
      timestamp: expect.stringMatching(/^\d{4}-\d\d-\d\dT/),
      pyz_path: user.toOwnPath(pyz),
      pyz_hash: await sha256OfFile(pyz),
      version: null,
      keep: [],
      project: 'orig',
    });

    remove(user.wheels);
    remove(install, 'orig/main.py');
    for (let round = 0; round < 2; round++) expect(JSON.parse((await user.run(pyz)).stdout).args).toEqual(['default']);
    expect((await user.act(pyz, 'INFO')).stdout).toMatch(/this version\)\n {2}size: .*\n.*\n {2}packages: dep 1\.0/);
    expect(await user.act(pyz, 'uninstall')).toMatchObject({ code: 0, stderr: '' });
    expect(list(user.base)).toEqual([]);
  });

  // A first start holds its claim from the setup, a later one from the warm path.
  describe.each(['first', 'later'])('while a %s start is running', (which) => {
    test.each([
      [{ PYEMPAQ_ACTION: 'uninstall' }, { code: 68, stdout: expect.stringContaining('in use') }],
      [{ PYEMPAQ_EPHEMERAL: '1' }, { code: 0, stderr: expect.stringMatching(/was there before, so it stays/) }],
    ])('%j pulls no file from under it', async (env, expected) => {
      const [pyz, user] = [await waiter(), machine(interpreter)];
      if (which === 'later') await user.act(pyz, 'install');
      const running = user.start(pyz);
      await running.shows('ready');
      expect(await user.runWith(pyz, env)).toMatchObject(expected);
      running.child.stdin.end();
      expect(await running.done).toEqual(succeeded('ready\nimport sys\n'));
    });
  });

  test('without dependencies there is no virtualenv, and an ephemeral run removes only its own install', async () => {
    const [pyz, user] = [await waiter(), machine(interpreter)];
    expect((await user.runWith(pyz, { PYEMPAQ_EPHEMERAL: 'yes' })).code).toBe(0);
    expect(list(user.base)).toEqual([]);
    await user.run(pyz);
    expect((await user.runWith(pyz, { PYEMPAQ_EPHEMERAL: 'yes' })).code).toBe(0);
    expect(user.installs().map((install) => existsSync(path.join(install, 'venv')))).toEqual([false]);
  });

  const withBase = async (user: Machine, base: string) =>
    user.runWith(await waiter(), { PYEMPAQ_UNPACK_BASE_PATH: user.toOwnPath(base) });
  test.each<[number, RegExp, (user: Machine) => Promise<Result>]>([
    [64, /needs Python 3\.100/, async (user) => user.run(await tooNew())],
    [65, /does not exist/, (user) => withBase(user, path.join(user.base, 'missing'))],
    [66, /not a folder/, async (user) => withBase(user, await waiter())],
    [67, /"explode"/, async (user) => user.act(await waiter(), 'explode')],
    [68, /"dep": no such package.*setup\.log/, async (user) => user.run(await reporter())],
    [69, /damaged/, async (user) => user.run(damage(await waiter(), 'main.py', 20))],
  ])('exit code %d comes with one line', async (code, message, provoke) => {
    const result = await provoke(machine(interpreter));
    expect(result).toMatchObject({ code, stdout: '' });
    expect(result.stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
  });
}
