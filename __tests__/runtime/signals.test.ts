import { describe, expect, test } from '@jest/globals';
import { folder } from '../support/files.js';
import { onLinux, onPosix, PYTHON } from '../support/host.js';
import { serve } from '../support/http.js';
import { machine, packScript, succeeded, WAITS, WITH_PIP } from '../support/packs.js';
import { isAlive, run, until } from '../support/processes.js';

const NAMES_SIGNALS = `import os, signal, sys
def note(number, _):
    os.write(1, signal.Signals(number).name.encode() + b"\\n")
    if number == signal.SIGTERM:
        sys.exit(9)
signal.signal(signal.SIGINT, note)
signal.signal(signal.SIGTERM, note)
os.write(1, b"ready\\n")
sys.stdin.read()`;

onPosix('signals', () => {
  describe.each([[{}], [{ PYEMPAQ_EPHEMERAL: '1' }]])('with %j', (env) => {
    const installsLeft = 'PYEMPAQ_EPHEMERAL' in env ? 0 : 1;

    test.each(['the process', 'its group'])(
      'SIGINT to %s reaches the program once, then SIGTERM does',
      async (target) => {
        const user = machine(undefined, env);
        const running = user.start(await packScript(NAMES_SIGNALS), [], { detached: true });
        await running.shows('ready');
        process.kill((running.child.pid as number) * (target === 'its group' ? -1 : 1), 'SIGINT');
        await running.shows('SIGINT');
        running.child.kill('SIGTERM');
        expect(await running.done).toMatchObject({ code: 9, stdout: 'ready\nSIGINT\nSIGTERM\n', stderr: '' });
        expect(user.installs()).toHaveLength(installsLeft);
      },
    );

    test.each(['SIGTERM', 'SIGKILL'])('death by %s shows as such', async (signal) => {
      const user = machine(undefined, env);
      const result = await user.run(await packScript(`import os, signal\nos.kill(os.getpid(), signal.${signal})`));
      expect(result).toEqual({ code: null, signal, stdout: '', stderr: '' });
      expect(user.installs()).toHaveLength(installsLeft);
    });

    test('SIGKILL leaves no program running', async () => {
      const script = 'import os, signal\nprint(os.getpid(), "ready", flush=True)\nsignal.pause()';
      const running = machine(undefined, env).start(await packScript(script));
      await running.shows('ready');
      running.child.kill('SIGKILL');
      const { stdout, signal } = await running.done;
      await until(async () => !(await isAlive(Number.parseInt(stdout))));
      expect(signal).toBe('SIGKILL');
    });

    test.each(['SIGINT', 'SIGTERM'] as const)(
      '%s during setup ends it, and its installer, without a word',
      async (signal) => {
        const seen = { request: false, hangUp: false };
        const { url } = await serve(({ response }) => {
          seen.request = true;
          response.on('close', () => (seen.hangUp = true));
        });
        const user = machine(undefined, {
          ...env,
          ...WITH_PIP,
          PIP_NO_INDEX: '',
          PIP_INDEX_URL: url,
          PIP_TIMEOUT: '9999',
        });
        const running = user.start(await packScript('', { dependencies: ['dep'] }));
        await until(() => seen.request);
        running.child.kill(signal);
        expect(await running.done).toEqual({ code: null, signal, stdout: '', stderr: '' });
        await until(() => seen.hangUp);
        expect(user.installs()).toHaveLength(installsLeft);
      },
    );
  });

  test('with standard output closed, the program cannot write into the install', async () => {
    const [pyz, user] = [await packScript('import os\nos.write(1, b"x")\nos.write(2, b"done")'), machine()];
    for (let round = 0; round < 2; round++) {
      expect(await run(['sh', '-c', '"$0" "$1" >&-', PYTHON, pyz], { env: user.env })).toMatchObject({
        code: 0,
        stderr: 'done',
      });
    }
  });

  test('a deleted working folder is no obstacle', async () => {
    const command = ['sh', '-c', 'rmdir "$PWD" && exec "$0" "$1"', PYTHON, await packScript('print("ran")')];
    expect(await run(command, { cwd: folder(), env: machine().env })).toEqual(succeeded('ran\n'));
  });
});

onLinux('a program that has forked into the background', () => {
  test('still counts as running', async () => {
    const script = `import os\nif os.fork(): os._exit(0)\nos.closerange(3, 99)\n${WAITS}`;
    const [pyz, user] = [await packScript(script), machine()];
    // The shell keeps the pipes open after the first process has gone.
    const running = machine(
      { title: '', command: ['sh', '-c', '"$0" "$1"; echo forked; read -r _', PYTHON] },
      user.env,
    ).start(pyz);
    await Promise.all([running.shows('ready'), running.shows('forked')]);
    expect((await user.act(pyz, 'uninstall')).code).toBe(68);
    running.child.stdin.end();
    expect((await running.done).stdout).toContain('import os');
    expect(user.installs()).toHaveLength(1);
  });
});

onPosix('a program that has become another program', () => {
  test.each(['first', 'later'])('is known by its lock alone, in a %s run', async (which) => {
    const script = 'import os\nos.chdir("/")\nos.execve("/bin/sh", ["sh", "-c", "echo ready; read -r _"], {})';
    const [pyz, user] = [await packScript(script), machine()];
    if (which === 'later') await user.act(pyz, 'install');
    const running = user.start(pyz);
    await running.shows('ready');
    expect([(await user.act(pyz, 'uninstall')).code, user.installs().length]).toEqual([68, 1]);
    running.child.stdin.end();
    await running.done;
  });
});
