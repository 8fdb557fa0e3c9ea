import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { sha256OfFile } from '../../src/system/sha256.js';
import { folder, list, read, remove } from '../support/files.js';
import { damage, type Interpreter, machine, packScript, succeeded, WAITS, wheel } from '../support/packs.js';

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

/** What must hold under every interpreter, Windows' included. */
export function testEverySystem(interpreter: Interpreter): void {
  test('sets up once, runs the payload as if started directly, mends itself and uninstalls', async () => {
    const [pyz, user, cwd] = [await reporter(), machine(interpreter), folder()];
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
      timestamp: expect.stringMatching(/^\d{4}-\d\d-\d\dT/),
      pyz_path: user.toOwnPath(pyz),
      pyz_hash: await sha256OfFile(pyz),
    });

    remove(user.wheels);
    remove(install, 'orig/main.py');
    for (let round = 0; round < 2; round++) expect(JSON.parse((await user.run(pyz)).stdout).args).toEqual(['default']);
    expect((await user.act(pyz, 'INFO')).stdout).toMatch(/this version\)\n {2}size: .*\n.*\n {2}packages: dep 1\.0/);
    expect(await user.act(pyz, 'uninstall')).toMatchObject({ code: 0, stderr: '' });
    expect(list(user.base)).toEqual([]);
  });

  test('neither uninstall nor an ephemeral run pulls files from under a running instance', async () => {
    const [pyz, user] = [await waiter(), machine(interpreter)];
    // The first start holds its claim from the setup, the second from the warm path.
    for (let round = 0; round < 2; round++) {
      const running = user.start(pyz);
      await running.shows('ready');
      expect(await user.act(pyz, 'uninstall')).toMatchObject({ code: 68, stdout: expect.stringContaining('in use') });
      expect((await user.runWith(pyz, { PYEMPAQ_EPHEMERAL: '1' })).stderr).toMatch(
        /was there before[^]*another run is using it/,
      );
      running.child.stdin.end();
      expect(await running.done).toEqual(succeeded('ready\nimport sys\n'));
    }
    expect(existsSync(path.join(user.installs()[0], 'venv'))).toBe(false);
    expect((await user.runWith(pyz, { PYEMPAQ_EPHEMERAL: 'yes' })).code).toBe(0);
    expect(list(user.base)).toEqual([]);
  });

  test('exit codes 64 to 69 come with one line', async () => {
    const [pyz, user] = [await waiter(), machine(interpreter)];
    const tooNew = await (packs.tooNew ??= packScript('', {
      'unpack-restrictions': { 'minimum-python-version': '3.100' },
    }));
    const results = [
      await user.run(tooNew),
      await user.runWith(pyz, { PYEMPAQ_UNPACK_BASE_PATH: user.toOwnPath(path.join(user.base, 'missing')) }),
      await user.runWith(pyz, { PYEMPAQ_UNPACK_BASE_PATH: user.toOwnPath(pyz) }),
      await user.act(pyz, 'explode'),
      await user.run(await reporter()),
      await user.run(damage(pyz, 'main.py', 20)),
    ];
    expect(results.map(({ code, stdout, stderr }) => [code, stdout, stderr.trim().split('\n')])).toEqual(
      [
        /needs Python 3\.100/,
        /does not exist/,
        /not a folder/,
        /"explode"/,
        /"dep": no such package.*setup\.log/,
        /damaged/,
      ].map((message, index) => [64 + index, '', [expect.stringMatching(message)]]),
    );
  });
}
