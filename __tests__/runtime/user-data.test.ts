import { existsSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { list, listAll, read, remove, type Tree, writeTree } from '../support/files.js';
import { onPosix, PYTHON } from '../support/host.js';
import { type Machine, machine, packScript, succeeded } from '../support/packs.js';
import { run } from '../support/processes.js';
import { smoke } from '../support/smoke.js';
import { wheel } from '../support/wheels.js';

/** `NAME` prints a file, `NAME TEXT` appends to it, and `NAME -` deletes it. */
const NOTES = `import os, sys
name = os.path.expandvars(sys.argv[1])
if sys.argv[2:] == ["-"]: os.remove(name)
elif sys.argv[2:]:
    os.makedirs(os.path.dirname(name) or ".", exist_ok=True)
    open(name, "a").write(sys.argv[2])
else: print(open(name).read() if os.path.exists(name) else None)`;

const version = (number: number, settings: object = {}, tree: Tree = {}) =>
  packScript(`${NOTES} # ${number}`, { version: `${number}`, ...settings }, tree);
const shown = async (user: Machine, pyz: string, name: string) => (await user.run(pyz, [name])).stdout.trim();
const keptFiles = (user: Machine) =>
  listAll(path.join(user.base, '.kept')).map((name) => name.split('/').slice(2).join('/'));
const KEEP = { keep: ['notes.txt', 'saves', '*.db'] };

test('PYEMPAQ_DATA_DIR serves all versions, and outlives uninstall, which says where', async () => {
  const [first, second, user] = [await version(1), await version(2), machine()];
  await user.run(first, ['$PYEMPAQ_DATA_DIR/a', 'x']);
  await user.act(second, 'prune');
  expect(await shown(user, second, '$PYEMPAQ_DATA_DIR/a')).toBe('x');
  const [, where] = /Your data stays in (.*)/.exec((await user.act(second, 'uninstall')).stdout) ?? [];
  expect(read(where, 'a')).toBe('x');
});

describe('keep', () => {
  test('copies what matches into the next version, over a shipped default, and leaves the old one whole', async () => {
    const shipped = (text: string) => ({ 'notes.txt': text, 'untouched.db': text });
    const [first, second, user] = [await version(1, {}, shipped('1')), await version(2, KEEP, shipped('2')), machine()];
    const names = ['notes.txt', 'saves/deep/.a', 'my.db', 'cache'];
    for (const name of names) await user.run(first, [name, 'x']);
    const all = (pyz: string) => Promise.all([...names, 'untouched.db'].map((name) => shown(user, pyz, name)));
    expect(await all(second)).toEqual(['1x', 'x', 'x', 'None', '2']);
    expect(await all(first)).toEqual(['1x', 'x', 'x', 'x', '1']);
  });

  test('notices a change that leaves a shipped file as long as it was', async () => {
    const [first, second, user] = [
      await version(1, {}, { 'my.db': '0' }),
      await version(2, KEEP, { 'my.db': '0' }),
      machine(),
    ];
    for (const change of ['-', '1']) await user.run(first, ['my.db', change]);
    expect(await shown(user, second, 'my.db')).toBe('1');
  });

  test('follows the user back to an old download, and forward again', async () => {
    const [first, second, user] = [await version(1, KEEP), await version(2, KEEP), machine()];
    for (const [pyz, text] of [
      [first, 'a'],
      [second, 'b'],
      [first, 'c'],
    ])
      await user.run(pyz, ['notes.txt', text]);
    expect(await user.run(second, ['notes.txt'])).toEqual(succeeded('abc\n'));
  });

  test('takes from the version that was used last, so a deleted file stays deleted', async () => {
    const [[first, second, third], user] = [
      await Promise.all([1, 2, 3].map((number) => version(number, KEEP))),
      machine(),
    ];
    await user.run(first, ['my.db', 'x']);
    for (const name of ['orig/my.db', 'installation.json']) utimesSync(path.join(user.installs()[0], name), 1e9, 1e9);
    await user.run(second, ['my.db', '-']);
    expect(await shown(user, third, 'my.db')).toBe('None');
  });

  test('waits for a setup that succeeds', async () => {
    const [first, second, user] = [await version(1), await version(2, { ...KEEP, dependencies: ['dep'] }), machine()];
    await user.run(first, ['notes.txt', 'a']);
    expect((await user.run(second)).code).toBe(68);
    await user.run(first, ['notes.txt', 'b']);
    await wheel(user.wheels, 'dep', '1.0');
    expect(await shown(user, second, 'notes.txt')).toBe('ab');
  });

  test('finds what a prune has set aside before the first run', async () => {
    const [first, second, user] = [await version(1), await version(2, KEEP), machine()];
    await user.run(first, ['notes.txt', 'x']);
    await user.act(second, 'prune');
    expect(await shown(user, second, 'notes.txt')).toBe('x');
  });

  test("takes from PyEmpaq's install, but never its old code", async () => {
    const user = machine();
    const legacy = { 'complete.flag': '', 'orig/notes.txt': 'old notes', 'orig/main.py': 'print("old code")' };
    writeTree(path.join(user.base, `app-${'a'.repeat(20)}-cpython.3.11.a70d`), legacy);
    expect(await shown(user, await version(2, { keep: ['*'] }), 'notes.txt')).toBe('old notes');
  });
});

describe('prune', () => {
  test('sets aside what the program made or changed, bytecode aside, and says where', async () => {
    const settings = { dependencies: ['dep'] };
    const [first, second, user] = [
      await version(1, settings, { 'todo.txt': 'a', same: '' }),
      await version(2),
      machine(),
    ];
    await wheel(user.wheels, 'dep', '1.0', { files: { 'dep-1.0.data/data/share/shipped': '' } });
    for (const name of ['notes.txt', 'todo.txt', '../beside', '$VIRTUAL_ENV/share/mine', '__pycache__/x.pyc'])
      await user.run(first, [name, 'x']);
    const [, where] = /Set aside in (.*): .*orig.notes.txt/.exec((await user.act(second, 'prune')).stdout) ?? [];
    const files = ['beside', 'orig/notes.txt', 'orig/todo.txt', 'venv/share/mine'];
    expect(listAll(where).filter((name) => !['orig', 'venv', 'venv/share'].includes(name))).toEqual(files);
    expect([files.map((name) => read(where, name)), user.installs()]).toEqual([['x', 'x', 'ax', 'x'], []]);
  });

  test('makes no further copy of what this version has taken over', async () => {
    const [first, second, user] = [await version(1), await version(2, KEEP), machine()];
    await user.run(first, ['notes.txt', 'x']);
    await user.act(second, 'install');
    await user.act(second, 'prune');
    expect([keptFiles(user), await shown(user, second, 'notes.txt')]).toEqual([[], 'x']);
  });

  test('never overwrites what it set aside before', async () => {
    const [first, second, user] = [await version(1), await version(2), machine()];
    for (const text of ['a', 'b']) {
      await user.run(first, ['notes.txt', text]);
      await user.act(second, 'prune');
    }
    const kept = path.join(user.base, '.kept/app');
    expect(list(kept).map((name) => read(kept, name, 'orig/notes.txt'))).toEqual(['a', 'ab']);
  });
});

test('info and purge name what the program wrote', async () => {
  const [pyz, user] = [await version(1), machine()];
  await user.run(pyz, ['notes.txt', 'x']);
  expect((await user.act(pyz, 'info')).stdout).toMatch(
    /written by the program: orig.notes.txt\n[^]*the program's data/,
  );
  expect((await user.act(pyz, 'purge')).stdout).toMatch(/Deleting what the program wrote in .*: orig.notes.txt\n/);
  expect(list(user.base)).toEqual([]);
});

onPosix('an action whose reader stops early', () => {
  test('finishes without a word', async () => {
    const [pyz, user] = [await version(1), machine()];
    await user.act(pyz, 'install');
    const closed =
      'import os, subprocess, sys\nreader, writer = os.pipe()\nos.close(reader)\nsys.exit(subprocess.call(sys.argv[1:], stdout=writer))';
    for (const action of ['info', 'uninstall']) {
      expect(await run([PYTHON, '-c', closed, PYTHON, pyz, `--pyempaq-action=${action}`], { env: user.env })).toEqual(
        succeeded(''),
      );
    }
    expect(list(user.base)).toEqual([]);
  });
});

describe('a repair', () => {
  test('brings back only code, unless install is asked', async () => {
    const [pyz, user] = [await version(1, {}, { 'todo.txt': 'a', 'settings.py': '1', 'helper.py': 'h' }), machine()];
    for (const args of [
      ['todo.txt', '-'],
      ['settings.py', '0'],
      ['helper.py', '-'],
    ])
      await user.run(pyz, args);
    const all = () => Promise.all(['todo.txt', 'settings.py', 'helper.py'].map((name) => shown(user, pyz, name)));
    expect(await all()).toEqual(['None', '10', 'h']);
    await user.act(pyz, 'install');
    expect(await all()).toEqual(['a', '10', 'h']);
  });

  async function damaged(dependency: string) {
    const [pyz, user] = [await packScript(`import dep\n${NOTES}`, { dependencies: [dependency] }), machine()];
    await wheel(user.wheels, 'dep', '1.0', { files: { 'dep/unused.py': '1' } });
    await user.run(pyz, ['$VIRTUAL_ENV/mine', 'x']);
    const [install] = user.installs();
    const unused = path.join(install, listAll(install).find((name) => name.endsWith('unused.py')) as string);
    remove(unused);
    return { pyz, user, unused };
  }

  test('that fails leaves the old virtualenv, and is tried again', async () => {
    const { pyz, user, unused } = await damaged('dep');
    const offline = await user.run(pyz, ['$VIRTUAL_ENV/mine'], { env: { PIP_FIND_LINKS: '' } });
    expect(offline).toMatchObject({ code: 0, stdout: 'x\n', stderr: expect.stringContaining('the repair failed') });
    expect((await user.run(pyz, ['a'])).stderr).toMatch(/Set aside in .*: venv.mine/);
    expect([existsSync(unused), keptFiles(user)]).toEqual([true, expect.arrayContaining(['venv/mine'])]);
  });

  test('of pinned packages needs no index', async () => {
    const { pyz, user, unused } = await damaged('dep==1.0');
    await user.run(pyz, ['a'], { env: { PIP_FIND_LINKS: '' } });
    expect(existsSync(unused)).toBe(true);
  });
});

test("smoke warns of what a case wrote into the project's folder outside keep", async () => {
  const cases = ['notes.txt', 'saves/a', 'other', '$PYEMPAQ_DATA_DIR/a'].map((name) => ({ args: [name, 'x'] }));
  expect(await smoke(NOTES, cases, KEEP)).toMatchObject({
    code: 0,
    warnings: [expect.stringContaining('wrote "other" into its own folder')],
  });
});
