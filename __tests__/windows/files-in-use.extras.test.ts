import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, list, read, ROOT } from '../support/files.js';
import { packScript, succeeded } from '../support/packs.js';
import { until } from '../support/processes.js';
import { servePublished } from '../support/releases.js';
import { wheel } from '../support/wheels.js';
import { onWindows, ownPath, PROGRAMS, runPython, startProgram, windowsUser } from '../support/windows.js';
import { EVALUATES } from '../updates/user.js';

// As a scanner does, this holds a file open without letting it be deleted. It lets go once the runtime has had to wait.
const WHILE_HELD = `import os, sys, time
sys.path.insert(0, sys.argv[1])
from _pyempaq.system.files import copy_file, remove, replace, write_atomically
held = open("folder/held")
time.sleep = lambda _: held.close()
exec(sys.argv[2])
assert held.closed`;

onWindows('files that are in use', () => {
  test.each([
    ['write_atomically("folder/held", b"new")', 'folder/held', 'new'],
    ['copy_file("other", os.path.abspath("folder/held"))', 'folder/held', 'other'],
    ['replace("folder/held", "moved")', 'moved', 'old'],
    [
      'remove(os.path.abspath("folder")); open("names", "w").write(str(sorted(os.listdir())))',
      'names',
      "['names', 'other']",
    ],
  ])('are waited for by %s', async (change, name, content) => {
    const cwd = folder({ 'folder/held': 'old', other: 'other' });
    const runtime = ownPath(path.join(ROOT, 'python-runtime'));
    expect(await runPython(WHILE_HELD, [runtime, change], { cwd, env: { PYTHONDONTWRITEBYTECODE: '1' } })).toEqual(
      succeeded(''),
    );
    expect(read(cwd, name)).toBe(content);
  });

  async function userOfTwoVersions(files: Record<string, string> = {}) {
    const { publish, url } = await servePublished({ dependencies: ['dep==1.0'], keep: [] });
    const temporary = folder();
    const user = windowsUser({ PYEMPAQ_RELEASE_MIRROR: url });
    await wheel(user.wheels, 'dep', '1.0', { files });
    const release = (version: string) => publish(version, {}, { 'main.py': EVALUATES });
    // Wine sets TEMP by itself at every start.
    const withTemp =
      'import os, subprocess, sys; os.environ["TEMP"] = sys.argv[1]; sys.exit(subprocess.call(sys.argv[2:]))';
    async function startUpdate(version: string) {
      await release(version);
      const args = ['-c', withTemp, ownPath(temporary), ownPath(user.exe), '--pyempaq-action=update'];
      return startProgram(PROGRAMS.python, args, { env: user.env });
    }
    const update = async (version: string) => (await startUpdate(version)).done;
    await user.act((await release('1')).pyz, 'link');
    await update('2');
    return { ...user, startUpdate, update, temporary };
  }

  test('do not hold up an update that prunes a version which shares a loaded library with a running one', async () => {
    const library = readFileSync(path.join(path.dirname(PROGRAMS.python), 'DLLs/select.pyd'));
    const user = await userOfTwoVersions({ 'dep/native.pyd': library as unknown as string });
    const loads = 'import ctypes, dep; library = ctypes.CDLL(os.path.join(dep.__path__[0], "native.pyd"))';
    const running = startProgram(user.exe, [loads, 'wait()'], { env: user.env });
    await running.shows('ready');
    const updating = await user.startUpdate('3');
    // Under Wine its pipes stay open until the trash has been emptied.
    await until(() => updating.child.exitCode !== null);
    const inTrash = list(path.join(user.temporary, '.pyempaq-trash'));
    running.child.stdin.end();
    expect([await updating.done, user.installs().length, inTrash.length]).toEqual([
      expect.objectContaining({ code: 0, stdout: expect.stringMatching(/app 3.\nRemoved/), stderr: '' }),
      2,
      1,
    ]);
    expect((await running.done).code).toBe(0);
    await until(() => list(user.temporary).length === 0);
  });

  test('that cannot even be moved are left for the next update', async () => {
    const user = await userOfTwoVersions();
    const first = user.installs().find((install) => read(install, 'installation.json').includes('"version": "1"'));
    const holds = 'import sys; held = open(sys.argv[1]); print("ready", flush=True); sys.stdin.read()';
    const scanner = startProgram(PROGRAMS.python, ['-c', holds, ownPath(path.join(first as string, 'setup.log'))]);
    await scanner.shows('ready');
    expect(await user.update('3')).toMatchObject({ code: 0, stderr: expect.stringContaining('until the next update') });
    scanner.child.stdin.end();
    await scanner.done;
    expect([(await user.update('4')).code, user.installs().length, list(path.join(user.base, '.kept'))]).toEqual([
      0,
      2,
      [],
    ]);
  });

  test("a dependency's header is not taken for the user's file", async () => {
    const user = windowsUser();
    await wheel(user.wheels, 'dep', '1.0', { files: { 'dep-1.0.data/headers/dep.h': 'header' } });
    const pyz = await packScript('', { dependencies: ['dep'] });
    await user.run(pyz);
    expect((await user.act(pyz, 'info')).stdout).toContain('written by the program: nothing');
  });
});
