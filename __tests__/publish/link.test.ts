import { cpSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { utilitiesOnly } from '../support/downloads.js';
import { onLinux, onPosix, PYTHON, TESTED_HERE } from '../support/extras.js';
import { folder, list, read, remove, type Tree, writeTree } from '../support/files.js';
import { packageTree } from '../support/packages.js';
import {
  type Interpreter,
  machine,
  native,
  packScript,
  packSource,
  project,
  SHOWS_VERSION,
  succeeded,
  wheel,
} from '../support/packs.js';
import { output, run, start } from '../support/processes.js';

async function linked(pyz: string, tree: Tree = {}, interpreter?: Interpreter) {
  const bin = folder(tree);
  const user = machine(interpreter, { PYEMPAQ_BIN_DIR: bin });
  await wheel(user.wheels, 'dep', '1.0');
  const linking = await user.run(pyz, ['--pyempaq-action=link']);
  return { user, bin, linking, app: path.join(bin, 'app') };
}

const REPORTS = `import json, os, sys
import beside
main = sys.modules["__main__"]
print(json.dumps([sys.argv, sys.path, main.__file__, os.getcwd(), sys.stdin.read(), sys.flags.optimize,
    {name: value for name, value in os.environ.items() if name.startswith(("PYEMPAQ", "VIRT")) and "PYZ" not in name}]))
sys.exit(3)`;

onPosix('a linked command', () => {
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
    expect(await run([app], { input: 'piped', env: user.env })).toEqual(expected);
  });

  test('starts one interpreter, where the pack starts two', async () => {
    const pyz = await packScript(SHOWS_VERSION, { dependencies: ['dep'] });
    const { user, app } = await linked(pyz);
    const env = { PYTHONPATH: folder({ 'sitecustomize.py': 'print("start", flush=True)' }) };
    expect([(await run([app], { env })).stdout, (await user.runWith(pyz, env)).stdout]).toEqual([
      'start\n1.0\n',
      'start\nstart\n1.0\n',
    ]);
  });

  test('holds the in-use lock, and takes actions itself', async () => {
    const script = 'import os\nos.chdir("/")\nos.execve("/bin/sh", ["sh", "-c", "echo ready; read -r _"], {})';
    const { user, app, bin } = await linked(await packScript(script));
    const running = start([app]);
    await running.shows('ready');
    expect((await run([app, '--pyempaq-action=uninstall'])).code).toBe(68);
    running.child.stdin.end();
    await running.done;
    expect((await run([app, '--pyempaq-action=uninstall'])).code).toBe(0);
    expect([list(bin), list(user.base)]).toEqual([[], []]);
  });

  test('is not pruned by another version, and comes back if its install is deleted', async () => {
    const { user, app } = await linked(await packScript('print("ran")'));
    await user.act(await packScript('# another'), 'prune');
    expect(user.installs()).toHaveLength(1);
    remove(user.installs()[0]);
    expect(await run([app])).toEqual(succeeded('ran\n'));
    expect(user.installs()).toHaveLength(1);
  });

  test.each<[Tree]>([[{ app: 'mine' }], [{ app: { link: 'nowhere' } }]])('never replaces %j', async (tree) => {
    const pyz = await packScript('');
    const { linking, user, bin } = await linked(pyz, tree);
    expect(linking).toMatchObject({ code: 68, stderr: expect.stringContaining("is another program's command") });
    await user.act(pyz, 'uninstall');
    expect(list(bin)).toEqual(['app']);
  });

  test('that someone has replaced since is left by uninstall', async () => {
    const pyz = await packScript('');
    const { user, bin } = await linked(pyz);
    writeTree(bin, { app: 'mine' });
    await user.act(pyz, 'uninstall');
    expect(read(bin, 'app')).toBe('mine');
  });

  test("exists for each of a package's commands, and goes when a version drops it", async () => {
    const version = (scripts: string[]) => packSource(folder(packageTree({ scripts })));
    const { user, bin, linking } = await linked(
      await version(['one = tool:other', 'two = tool:main', 'taken = tool:main']),
      { taken: '' },
    );
    expect([linking.stderr, list(bin)]).toEqual([
      expect.stringContaining('taken is another program'),
      ['one', 'taken', 'two'],
    ]);
    expect(await run([path.join(bin, 'one')])).toEqual(succeeded('other\n'));
    await user.act(await version(['two = tool:other']), 'link');
    expect([list(bin), await run([path.join(bin, 'two')])]).toEqual([['taken', 'two'], succeeded('other\n')]);
  });

  test('says when its folder is not on PATH, or another command comes first', async () => {
    const pyz = await packScript('');
    const { user, bin, linking } = await linked(pyz);
    expect(linking.stdout).toContain(`Add ${bin} to your PATH`);
    const env = { PYEMPAQ_ACTION: 'link', PATH: `${folder({ app: { executable: '' } })}:${bin}` };
    expect((await user.runWith(pyz, env)).stdout).toContain('comes earlier on your PATH');
  });
});

onLinux('a linked command whose Python is gone', () => {
  test.each([[[]], [['dep']]])('finds another, and is direct again (dependencies: %j)', async (dependencies) => {
    const copy = folder({ 'bin/': '' });
    cpSync(PYTHON, path.join(copy, 'bin/python3'), { dereference: true });
    symlinkSync(
      path.join(await output([PYTHON, '-c', 'import sys; print(sys.base_prefix)']), 'lib'),
      path.join(copy, 'lib'),
    );
    const { app } = await linked(
      await packScript('print("ran")', { dependencies, ...TESTED_HERE }),
      {},
      native(path.join(copy, 'bin/python3')),
    );
    remove(copy);
    const utilities = utilitiesOnly();
    expect(await run([app], { env: { PATH: utilities } })).toMatchObject({
      code: 64,
      stderr: expect.stringContaining('needs Python'),
    });
    expect(await run([app], { env: { PATH: `${utilities}:${folder({ python3: { link: PYTHON } })}` } })).toEqual(
      succeeded('ran\n'),
    );
    expect([read(app).includes(copy), await run([app], { env: { PATH: '' } })]).toEqual([false, succeeded('ran\n')]);
  });
});
