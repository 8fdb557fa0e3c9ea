import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { displayFor, needingDisplay } from '../support/display.js';
import { folder } from '../support/files.js';
import { machine, packScript, succeeded } from '../support/packs.js';
import { run, until } from '../support/processes.js';
import { wheel } from '../support/wheels.js';
import { stalledPack, TOOL } from './stalled-pack.js';

needingDisplay('without a terminal', () => {
  const { env, search, windows, press } = displayFor('Notes');

  test("a window with the app's name shows during setup, and closes before the program starts", async () => {
    const { pyz, reached } = await stalledPack(`import subprocess\nprint(subprocess.call(${JSON.stringify(search)}))`);
    const done = machine(undefined, env).run(pyz);
    await until(windows, () => 'the window to open');
    (await reached()).response.end(TOOL);
    expect(await done).toEqual(succeeded('1\n'));
  });

  test('it can cancel, and the next run starts over', async () => {
    const [{ pyz, reached }, user] = [await stalledPack(), machine(undefined, env)];
    const done = user.run(pyz);
    await reached();
    await press('Escape');
    expect(await done).toMatchObject({ signal: 'SIGTERM', stdout: '', stderr: '' });
    expect(await user.run(pyz)).toEqual(succeeded('ran\n'));
  });

  test('after a failure it stays until it is closed', async () => {
    expect(
      (await machine(undefined, env).run(await packScript('', { name: 'Notes', dependencies: ['missing'] }))).code,
    ).toBe(68);
    await press('Escape');
  });

  test('after a failure, Retry starts the program', async () => {
    const [marker, user] = [path.join(folder(), 'ran'), machine(undefined, env)];
    const pyz = await packScript('import dep, sys\nopen(sys.argv[1], "w")', { name: 'Notes', dependencies: ['dep'] });
    expect((await user.run(pyz, [marker])).code).toBe(68);
    await wheel(user.wheels, 'dep', '1.0');
    // The key counts only once the window has drawn the failure.
    await until(async () => {
      await run(['xdotool', 'windowfocus', await windows(), 'key', 'Return'], { env });
      return existsSync(marker);
    });
    await until(async () => !(await windows()));
  });

  test('a small pack with nothing to wait for opens none, even to fail', async () => {
    const running = machine(undefined, env).start(await packScript(''), [], {
      input: '',
      detached: true,
      env: { PYEMPAQ_ACTION: 'explode' },
    });
    expect((await running.done).code).toBe(67);
    expect((await run(['pgrep', '-g', String(running.child.pid)])).stdout).toBe('');
  });

  test.each([
    [{ CI: 'true' }, false],
    [{ PYEMPAQ_GUI: 'no' }, false],
    [{ CI: 'true', PYEMPAQ_GUI: '1' }, true],
  ])('with %j, a window: %s', async (variables, isShown) => {
    const { pyz, reached } = await stalledPack();
    const running = machine(undefined, { ...env, ...variables }).start(pyz, [], { input: '' });
    const { response } = await reached();
    expect((await run(['pgrep', '-P', String(running.child.pid), '-f', '_pyempaq.ui.window'])).code === 0).toBe(
      isShown,
    );
    response.end(TOOL);
    expect(await running.done).toEqual(succeeded('ran\n'));
  });

  test('a display that does not work is no obstacle', async () => {
    const { pyz, reached } = await stalledPack();
    void reached().then(({ response }) => response.end(TOOL));
    expect(await machine(undefined, { ...env, DISPLAY: 'not a display' }).run(pyz)).toEqual(succeeded('ran\n'));
  });
});
