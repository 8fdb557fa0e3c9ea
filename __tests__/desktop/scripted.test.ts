import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, read } from '../support/files.js';
import { onLinux, PYTHON } from '../support/host.js';
import { machine, packScript, succeeded } from '../support/packs.js';
import { type Env, isAlive, output, run, until } from '../support/processes.js';
import { wheel } from '../support/wheels.js';
import { commandOf } from './desktop-entry.js';

// It stays open until the test ends it.
const ZENITY = '#!/bin/sh\nprintf "%s\\n%s" $$ "$4" >"$0.partial"; /bin/mv "$0.partial" "$0.text"; exec /bin/sleep 600';
const NAME = 'open("/proc/self/comm").read().strip()';

async function scriptOnDesktop(script: string, variables: Env = {}) {
  const [pyz, PATH] = [await packScript(script, { desktop: true }), folder({ zenity: { executable: ZENITY } })];
  const user = machine(undefined, { PYEMPAQ_MENU: '0' });
  await user.act(pyz, 'install');
  const env = { PATH, DISPLAY: 'one that does not work', PYEMPAQ_GUI: undefined, ...variables };
  return { start: () => user.start(pyz, [], { input: '', env }), dialog: path.join(PATH, 'zenity.text') };
}

onLinux('a desktop program that a script starts, with a display at hand,', () => {
  test('gives its message and its exit code while the dialog is still open', async () => {
    const { start, dialog } = await scriptOnDesktop('import sys\nprint("bad option", file=sys.stderr)\nsys.exit(2)');
    expect(await start().done).toMatchObject({ code: 2, stdout: '', stderr: 'bad option\n' });
    await until(() => existsSync(dialog));
    const pid = parseInt(read(dialog));
    expect([read(dialog), await isAlive(pid)]).toEqual([expect.stringContaining('bad option'), true]);
    process.kill(pid);
  });

  test('is heard while it runs, and obeys SIGTERM', async () => {
    const { start } = await scriptOnDesktop(
      'import sys, time\nprint("up", file=sys.stderr, flush=True)\ntime.sleep(600)',
    );
    const running = start();
    await running.shows('up');
    expect(read(`/proc/${running.child.pid}/comm`)).toBe('app\n');
    running.child.kill('SIGTERM');
    expect(await running.done).toMatchObject({ signal: 'SIGTERM', stderr: 'up\n' });
  });

  test('leaves its stderr to a process that outlives it', async () => {
    const later =
      'import os, sys\nread, write = os.pipe()\nif os.fork(): sys.exit()\nos.close(write)\nos.read(read, 1)';
    const { start } = await scriptOnDesktop(`${later}\nprint("late", file=sys.stderr)`);
    expect(await start().done).toMatchObject({ code: 0, stderr: 'late\n' });
  });

  test.each([{ PYEMPAQ_GUI: '0' }, { CI: 'true' }])('has no parent of ours with %j', async (variables) => {
    const running = (await scriptOnDesktop('import os\nprint(os.getpid())', variables)).start();
    expect(await running.done).toEqual(succeeded(`${running.child.pid}\n`));
  });
});

onLinux("the program's process", () => {
  test.each<[object, string]>([
    [{ script: 'main.py' }, '0'],
    [{ module: 'main', env: { PYTHONUTF8: '1' } }, '0'],
    [{ entrypoint: ['-O', '-W', 'ignore', 'main.py'] }, '1'],
    [{ entrypoint: ['-O', '-c', 'import main'] }, '1'],
  ])('has its name, and a working sys.executable, as a command and from the menu: %j', async (exec, optimize) => {
    const script = `import subprocess, sys
print(${NAME}, sys.flags.optimize, sys.argv[1:], subprocess.call([sys.executable, "-c", "import dep"]))`;
    const [data, bin] = [folder(), folder()];
    const user = machine(undefined, { XDG_DATA_HOME: data, PYEMPAQ_BIN_DIR: bin });
    await wheel(user.wheels, 'dep', '1.0');
    await user.act(await packScript(script, { exec, desktop: true, dependencies: ['dep'] }), 'link');
    for (const command of [[path.join(bin, 'app')], commandOf(read(data, 'applications/pyempaq-app.desktop'))]) {
      expect(await run([...command, '-x'])).toEqual(succeeded(`app ${optimize} ['-x'] 0\n`));
    }
  });

  test.each([
    ['inner.pyz', 'import zipapp; zipapp.create_archive("code", "inner.pyz", compressed=True)'],
    ['inner.pyc', 'import py_compile; py_compile.compile("code/__main__.py", "inner.pyc")'],
  ])('has it too where it starts as %s', async (name, maker) => {
    const cwd = folder({ 'code/__main__.py': `print(${NAME})` });
    await output([PYTHON, '-c', maker], { cwd });
    const settings = { exec: { entrypoint: [name] }, include: [name], desktop: true };
    const pyz = await packScript('', settings, { [name]: readFileSync(path.join(cwd, name)) });
    expect(await machine(undefined, { PYEMPAQ_MENU: '0' }).run(pyz)).toEqual(succeeded('app\n'));
  });
});
