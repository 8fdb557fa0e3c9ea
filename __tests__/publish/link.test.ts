import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, list, read, remove, type Tree, writeTree } from '../support/files.js';
import { TESTED_HERE } from '../support/host.js';
import { packageTree } from '../support/packages.js';
import { packScript, packSource, SHOWS_VERSION, succeeded, WAITS } from '../support/packs.js';
import { until } from '../support/processes.js';
import { project } from '../support/projects.js';
import {
  EMPTY_PATH,
  filesOfCommand,
  hasMacos,
  hasWindows,
  onPath,
  programName,
  pythonFolder,
  runAsUser,
  startAsUser,
  usersMachine,
  usersPath,
} from '../support/system.js';
import { removablePython } from '../support/users-python.js';
import { wheel } from '../support/wheels.js';

const APP = programName('app');

async function linked(pyz: string, tree: Tree = {}, python?: string) {
  const bin = folder(tree);
  const user = usersMachine({ PYEMPAQ_BIN_DIR: usersPath(bin) }, python);
  await wheel(user.wheels, 'dep', '1.0');
  const linking = await user.run(pyz, ['--pyempaq-action=link']);
  return { user, bin, linking, app: path.join(bin, APP) };
}

const REPORTS = `import json, os, sys
import beside
main = sys.modules["__main__"]
print(json.dumps([sys.argv, sys.path, main.__file__, os.getcwd(), sys.stdin.read(), sys.flags.optimize,
    {name: value for name, value in sorted(os.environ.items()) if name.startswith(("PYEMPAQ", "VIRT")) and "PYZ" not in name}]))
sys.exit(3)`;

describe('a linked command', () => {
  test.each<[object]>([
    [{ script: 'main.py' }],
    [{ script: 'main.py', cwd: 'caller', 'default-args': ['x'] }],
    [{ module: 'main' }],
    [{ function: 'main:never' }],
    [{ entrypoint: ['-O', 'main.py'] }],
    [{ script: 'main.py', env: { PYTHONOPTIMIZE: '2' } }],
  ])('with %j behaves like the pack, which can be deleted', async (exec) => {
    const pyz = await packSource(project({ exec }, { 'main.py': REPORTS, 'beside.py': '' }));
    const { user, app } = await linked(pyz);
    const expected = await user.run(pyz, [], { input: 'piped' });
    expect(expected.code).toBe(3);
    remove(pyz);
    expect(await runAsUser([app], { input: 'piped', env: user.env })).toEqual(expected);
  });

  test('starts one interpreter, where the pack starts two', async () => {
    const pyz = await packScript(SHOWS_VERSION, { dependencies: ['dep'] });
    const { user, app } = await linked(pyz);
    const env = { PYTHONPATH: usersPath(folder({ 'sitecustomize.py': 'print("start", flush=True)' })) };
    expect([(await runAsUser([app], { env })).stdout, (await user.runWith(pyz, env)).stdout]).toEqual([
      'start\n1.0\n',
      'start\nstart\n1.0\n',
    ]);
  });

  const EXECS = 'import os\nos.chdir("/")\nos.execve("/bin/sh", ["sh", "-c", "echo ready; read -r _"], {})';
  const waiting = [['while it runs', WAITS]];
  if (!hasWindows) waiting.push(['through an exec', EXECS]);

  test.each(waiting)('holds the in-use lock %s, and takes actions itself', async (_, script) => {
    const { user, app, bin } = await linked(await packScript(script));
    const running = startAsUser([app]);
    await running.shows('ready');
    expect((await runAsUser([app, '--pyempaq-action=uninstall'])).code).toBe(68);
    running.child.stdin.end();
    await running.done;
    expect((await runAsUser([app, '--pyempaq-action=uninstall'])).code).toBe(0);
    // The command that was running can only be deleted after its end.
    if (hasWindows) await until(() => list(user.base).length === 0);
    expect([list(bin), list(user.base)]).toEqual([[], []]);
  });

  test('is not pruned by another version, and comes back if its install is deleted', async () => {
    const { user, app } = await linked(await packScript('print("ran")'));
    await user.act(await packScript('# another'), 'prune');
    expect(user.installs()).toHaveLength(1);
    remove(user.installs()[0]);
    expect(await runAsUser([app])).toEqual(succeeded('ran\n'));
    expect(user.installs()).toHaveLength(1);
  });

  const rivals: Tree[] = hasWindows
    ? [{ 'app.exe': 'mine' }, { 'app.cmd': 'mine' }, { 'app.bat': 'mine' }]
    : [{ app: 'mine' }, { app: { link: 'nowhere' } }];

  test.each(rivals)('never replaces %j', async (tree) => {
    const pyz = await packScript('');
    const { linking, user, bin } = await linked(pyz, tree);
    expect(linking).toMatchObject({ code: 68, stderr: expect.stringContaining("is another program's command") });
    await user.act(pyz, 'uninstall');
    expect(list(bin)).toEqual(Object.keys(tree));
  });

  test('that someone has replaced since is left by uninstall', async () => {
    const pyz = await packScript('');
    const { user, bin } = await linked(pyz);
    writeTree(bin, { [APP]: 'mine' });
    await user.act(pyz, 'uninstall');
    expect(read(bin, APP)).toBe('mine');
  });

  test("exists for each of a package's commands, and goes when a version drops it", async () => {
    const [one, two, taken] = ['one', 'two', 'taken'].map(programName);
    const version = (scripts: string[]) => packSource(folder(packageTree({ scripts })));
    const { user, bin, linking } = await linked(
      await version(['one = tool:other', 'two = tool:main', 'taken = tool:main']),
      { [taken]: '' },
    );
    expect([linking.stderr, list(bin)]).toEqual([
      expect.stringContaining(`${taken} is another program`),
      [...filesOfCommand('one'), taken, ...filesOfCommand('two')],
    ]);
    expect(await runAsUser([path.join(bin, one)])).toEqual(succeeded('other\n'));
    await user.act(await version(['two = tool:other']), 'link');
    expect([list(bin), await runAsUser([path.join(bin, two)])]).toEqual([
      [taken, ...filesOfCommand('two')],
      succeeded('other\n'),
    ]);
  });

  test('says when its folder is not on PATH, or another command comes first', async () => {
    const pyz = await packScript('');
    const { user, bin, linking } = await linked(pyz);
    expect(linking.stdout).toContain(`Add ${usersPath(bin)} to your PATH`);
    const env = { PYEMPAQ_ACTION: 'link', ...onPath(folder({ [APP]: { executable: '' } }), bin) };
    expect((await user.runWith(pyz, env)).stdout).toContain('comes earlier on your PATH');
  });
});

describe('a linked command whose Python is gone', () => {
  test.each([[[]], [['dep']]])('finds another, and is direct again (dependencies: %j)', async (dependencies) => {
    const { root, executable } = await removablePython();
    const { app, bin } = await linked(
      await packScript('print("ran")', { dependencies, ...TESTED_HERE }),
      {},
      executable,
    );
    const namesOldPython = () => read(bin, hasWindows ? 'app.pyempaq' : 'app').includes(usersPath(root));
    expect(namesOldPython()).toBe(true);
    remove(root);
    // On macOS it also looks in Homebrew's folders, which no test can empty.
    if (!hasMacos) {
      expect(await runAsUser([app], { env: onPath() })).toMatchObject({
        code: 64,
        stderr: expect.stringContaining('needs Python'),
      });
    }
    expect(await runAsUser([app], { env: onPath(pythonFolder()) })).toEqual(succeeded('ran\n'));
    expect([namesOldPython(), await runAsUser([app], { env: EMPTY_PATH })]).toEqual([false, succeeded('ran\n')]);
  });
});
