import { cpSync, existsSync, readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { folder, list, read, remove, ROOT, writeTree } from '../support/files.js';
import { commandTree } from '../support/packages.js';
import { packScript, packSource, succeeded } from '../support/packs.js';
import { wheel } from '../support/wheels.js';
import {
  onWindows,
  ownPath,
  pathOf,
  PROGRAMS,
  runLine,
  runProgram,
  runPython,
  WINDOWS,
  windowsUser,
} from '../support/windows.js';
import { EVALUATES } from '../updates/user.js';

const STUB = readFileSync(path.join(ROOT, 'windows-stub/built/console-x64.exe'));

onWindows('a linked command', () => {
  let pyz: string;
  const shared = windowsUser();

  async function linked(user = windowsUser()) {
    await wheel(user.wheels, 'dep', '1.0');
    expect(await user.act(pyz, 'link')).toMatchObject({ code: 0, stdout: expect.stringContaining('app.exe') });
    return user;
  }

  beforeAll(async () => {
    pyz = await packScript(EVALUATES, { dependencies: ['dep'] });
    await linked(shared);
  });

  test('is the very stub, with a text file and a .cmd file beside it', () => {
    expect([list(shared.bin), readFileSync(shared.exe).equals(STUB)]).toEqual([
      ['app.cmd', 'app.exe', 'app.pyempaq'],
      true,
    ]);
  });

  test('gets its input, and gives back all 32 bits of its exit code', async () => {
    const code = 'print(input(), flush=True); __import__("ctypes").windll.kernel32.ExitProcess(0xC0000135)';
    const caller = 'import subprocess, sys; print(hex(subprocess.run(sys.argv[1:], input=b"piped").returncode))';
    expect(await runPython(caller, [ownPath(shared.exe), code])).toEqual(succeeded('piped\n0xc0000135\n'));
  });

  test('can be spelled with .cmd', async () => {
    const bin = folder();
    cpSync(shared.bin, bin, { recursive: true, filter: () => true });
    const result = await runLine('app.cmd "print(1 + 2)" "sys.exit(5)"', { env: pathOf(bin) });
    expect(result).toMatchObject({ code: 5, stdout: '3\n', stderr: '' });
  });

  test('hands the program no variable that the pack would not', async () => {
    const code = 'print(sorted(name for name in os.environ if "PYEMPAQ" in name or "NODEFAULT" in name))';
    expect(await shared.app([code])).toEqual(await shared.run(pyz, [code]));
  });

  test('takes the program with it when it is killed, but not what the program has started', async () => {
    const program = `import subprocess
child = subprocess.Popen([sys.executable, "-c", "import sys; print(sys.stdin.read(), flush=True)"])
print(os.getpid(), flush=True)
child.wait()`;
    const killer = `import _winapi, subprocess, sys
command = subprocess.Popen(sys.argv[1:], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
program = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, int(command.stdout.readline()))
command.kill()
_winapi.WaitForSingleObject(program, _winapi.INFINITE)
print(command.communicate(b"still there")[0].decode().strip())`;
    expect(await runPython(killer, [ownPath(shared.exe), program])).toEqual(succeeded('still there\n'));
  });

  test('says so if its arguments leave no room for its own', async () => {
    const caller = 'import subprocess, sys; sys.exit(subprocess.call(["app", "#" * 32700]))';
    expect(await runPython(caller, [], { env: pathOf(shared.bin) })).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('too long for Windows'),
    });
  });

  test('says so if it has been copied without its text file', async () => {
    expect(await runProgram(path.join(folder({ 'año.exe': STUB }), 'año.exe'))).toMatchObject({
      code: 68,
      stderr: expect.stringMatching(/año\.pyempaq is missing.*Install the program again/),
    });
  });

  test('mends the virtualenv that it runs from, comes back without one, and uninstalls itself', async () => {
    const user = await linked();
    const [install] = user.installs();
    remove(install, 'venv/Lib/site-packages/dep');
    expect(await user.app(['import dep; print(dep.VERSION)'])).toEqual(succeeded('1.0\n'));
    remove(install);
    expect(await user.app(['import dep; print(dep.VERSION)'])).toEqual(succeeded('1.0\n'));
    expect(await user.app(['--pyempaq-action=uninstall'])).toMatchObject({ code: 0, stderr: '' });
    expect([list(user.base), existsSync(user.bin)]).toEqual([[], false]);
  });

  test('says so if all that it could start is gone', async () => {
    const user = windowsUser();
    await user.act(await packScript(''), 'link');
    remove(user.base);
    expect(await user.app()).toMatchObject({ code: 68, stderr: expect.stringContaining('no longer there') });
  });

  test('replaces the stub of another release while that one is running', async () => {
    const user = windowsUser();
    await user.act(await packScript(''), 'link');
    writeTree(user.bin, { 'app.exe': Buffer.concat([STUB, Buffer.from('of another release')]) });
    expect(await user.app(['--pyempaq-action=link'])).toMatchObject({ code: 0, stderr: '' });
    expect([list(user.bin).length, readFileSync(user.exe).equals(STUB)]).toEqual([3, true]);
  });

  test.each(['app.exe', 'app.bat', 'app.cmd', 'app.pyempaq'])("never replaces another program's %s", async (name) => {
    const user = windowsUser();
    writeTree(user.bin, { [name]: 'mine' });
    expect(await user.act(pyz, 'link')).toMatchObject({ code: 68, stderr: expect.stringContaining('another program') });
    await user.act(pyz, 'uninstall');
    expect([list(user.bin), read(user.bin, name)]).toEqual([[name], 'mine']);
  });

  test("tells another pack's stub from a stub that starts nothing", async () => {
    const user = windowsUser();
    await user.act(await packSource(folder(commandTree('print("theirs")', { scripts: ['app = tool:main'] }))), 'link');
    const ours = await packScript('print("ours")');
    expect([(await user.act(ours, 'link')).code, await user.app()]).toEqual([68, succeeded('theirs\n')]);
    for (const name of ['app.cmd', 'app.pyempaq']) remove(user.bin, name);
    expect([(await user.act(ours, 'link')).code, await user.app()]).toEqual([0, succeeded('ours\n')]);
  });

  describe('whose Python is gone', () => {
    const home = path.dirname(PROGRAMS.python);

    test('finds another with no word of its arguments going through cmd, and is direct again', async () => {
      const [copy, cwd] = [path.join(folder(), 'python'), folder()];
      cpSync(home, copy, { recursive: true });
      const command = [...WINDOWS.command.slice(0, -1), path.join(copy, 'python.exe')];
      const base = path.join(folder({ 'Año & ^(1)/': '' }), 'Año & ^(1)');
      const user = await linked(windowsUser({ PYEMPAQ_UNPACK_BASE_PATH: ownPath(base) }, { ...WINDOWS, command }));
      renameSync(copy, `${copy}-gone`);

      const noPython = { cwd, env: { ...pathOf(), PYEMPAQ_UNPACK_BASE_PATH: undefined } };
      expect(await user.app([], noPython)).toMatchObject({ code: 64, stderr: expect.stringContaining('needs Python') });
      const args = [
        'import dep; print(input(), sys.argv[2:], [name for name in os.environ if name[:4] == "_PYE"])',
        '#"&echo x>made&" %OS%',
      ];
      const expected = succeeded(`piped ['${args[1]}'] ['_PYEMPAQ_ACTIVATED']\n`);
      expect(await user.app(args, { cwd, input: 'piped', env: { ...noPython.env, ...pathOf(home) } })).toEqual(
        expected,
      );
      expect([await user.app(args, { ...noPython, input: 'piped' }), list(cwd)]).toEqual([expected, []]);
    });
  });
});
