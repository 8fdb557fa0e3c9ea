// Nothing but purge destroys what a user has done.
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, list, listAll, read, remove } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { packScript, succeeded } from '../support/packs.js';
import { run } from '../support/processes.js';
import { servePublished } from '../support/releases.js';
import { forPosixUsers, testsPath, usersMachine, usersPath } from '../support/system.js';
import { wheel } from '../support/wheels.js';
import { EVALUATES, opened, save, SHOW, userOfReleases, version } from './user.js';

const LOOK = save('.', 'last-start');
const EPHEMERAL = { env: { PYEMPAQ_EPHEMERAL: '1' } };
const IS_USUAL_START = { env: { PYTHONPROFILEIMPORTTIME: '1' } };

describe('after a rollback, a look does not outweigh work', () => {
  test.each([
    ['the newer version', [LOOK, save('b')], [LOOK]],
    ['the older version', [LOOK], [LOOK, save('b')]],
  ])('in %s', async (_, inSecond, inFirst) => {
    const user = await userOfReleases({ keep: ['notes.txt', 'last-start'] });
    await user.app(LOOK, save('a'));
    await user.update();
    await user.app(...inSecond);
    await user.act('rollback');
    await user.app(...inFirst);
    await user.update();
    expect(await user.app(SHOW)).toEqual(succeeded('ab\n'));
  });
});

describe('an ephemeral run', () => {
  test('leaves an install that was there, with what it writes', async () => {
    const [pyz, user] = [await version(1), usersMachine()];
    await user.run(pyz, [save('a')]);
    expect((await user.run(pyz, [save('b')], EPHEMERAL)).stderr).toContain('was there before, so it stays');
    expect(await user.run(pyz, [SHOW])).toEqual(succeeded('ab\n'));
  });

  test('leaves its own install once an ordinary start has used that', async () => {
    const [pyz, user] = [await version(1), usersMachine()];
    const running = user.start(pyz, ['wait()'], EPHEMERAL);
    await running.shows('ready');
    await user.run(pyz, [save('a')]);
    running.child.stdin.end();
    await running.done;
    expect(await user.run(pyz, [SHOW])).toEqual(succeeded('a\n'));
  });

  test('is no heir to the files of a version that is pruned meanwhile', async () => {
    const [first, second, user] = [await version(1), await version(2), usersMachine()];
    await user.run(first, [save('a')]);
    const running = user.start(second, [save('b'), 'wait()'], EPHEMERAL);
    await running.shows('ready');
    await user.act(second, 'prune');
    running.child.stdin.end();
    await running.done;
    expect(await user.run(second, [SHOW])).toEqual(succeeded('a\n'));
  });
});

describe('kept files follow as the user left them', () => {
  test('with deletions and renames, also of code, and also after a repair', async () => {
    const shipped = { 'saves/a': 'a', 'saves/b': 'b', 'saves/levels/one.py': '' };
    const [first, second] = await Promise.all([1, 2].map((number) => version(number, ['saves'], shipped)));
    const user = usersMachine();
    const tidies = ['os.remove("saves/a")', 'os.rename("saves/b", "saves/c")'];
    await user.run(first, [...tidies, '__import__("shutil").rmtree("saves/levels")']);
    for (const pyz of [second, first, second])
      expect(await user.run(pyz, ['print(os.listdir("saves"))'])).toEqual(succeeded("['c']\n"));
  });

  test('with a change that a later default equals', async () => {
    const user = usersMachine();
    await user.run(await version(1, ['notes.txt'], { 'notes.txt': 'a' }), [save('b')]);
    await user.run(await version(2, ['notes.txt'], { 'notes.txt': 'ab' }));
    const third = await version(3, ['notes.txt'], { 'notes.txt': 'other' });
    expect(await user.run(third, [SHOW])).toEqual(succeeded('ab\n'));
  });

  forPosixUsers('on POSIX', () => {
    test('with modes, and with links that lead in circles', async () => {
      const first = await version(1, ['d/**'], { 'd/run': 'old' });
      const [second, user] = [await version(2, ['d/**'], { 'd/run': 'new' }), usersMachine()];
      const modes = 'for name, mode in ("d", 0o700), ("d/run", 0o750), ("d/key", 0o600): os.chmod(name, mode)';
      await user.run(first, [save('k', 'd/key'), modes, 'for name in "d/up", "d/out": os.symlink("..", name)']);
      const shows =
        'print(*(oct(os.stat(name).st_mode)[-3:] for name in ("d", "d/run", "d/key")), os.readlink("d/up"))';
      expect(await user.run(second, [shows, 'show("d/run")'])).toEqual(succeeded('700 750 600 ..\nnew\n'));
    });

    test('with a link in the place of a shipped folder, behind which nothing is touched', async () => {
      const [first, second] = await Promise.all(
        [1, 2].map((number) => version(number, ['saves/*'], { 'saves/a': 'shipped', [`saves/${number}`]: '' })),
      );
      const [user, elsewhere] = [usersMachine(), folder({ a: 'mine' })];
      await user.run(first, ['__import__("shutil").rmtree("saves")', `os.symlink("${elsewhere}", "saves")`]);
      for (const pyz of [second, first]) expect(await user.run(pyz, ['show("saves/a")'])).toEqual(succeeded('mine\n'));
      await user.act(second, 'purge');
      expect(list(elsewhere)).toEqual(['a']);
    });
  });
});

describe('a save that ends in its own CRC-32, so that the CRC of the whole never changes,', () => {
  const PLAYS = 'import zlib; open("save", "wb").write(b"won!" + zlib.crc32(b"won!").to_bytes(4, "little"))';
  const SHOWS = 'print(open("save", "rb").read()[:4].decode())';
  // It is "new!" and the CRC of that.
  const shipped = { save: Buffer.from('6e65772188a9b698', 'hex') };

  test('follows', async () => {
    const [first, second] = await Promise.all([1, 2].map((number) => version(number, ['save'], shipped)));
    const user = usersMachine();
    await user.run(first, [PLAYS]);
    expect(await user.run(second, [SHOWS])).toEqual(succeeded('won!\n'));
  });

  test.each([
    ['is still there', () => {}],
    ['is gone', remove],
  ])('is set aside from an install that has only CRCs, whose pack %s', async (_, lose) => {
    const [first, second, user] = [await version(1, [], shipped), await version(2, [], shipped), usersMachine()];
    await user.run(first, [PLAYS]);
    remove(user.installs()[0], 'start/unpacked.json');
    lose(first);
    expect((await user.act(second, 'prune')).stdout).toMatch(/^Set aside in .* orig.save\n/);
  });
});

describe('uninstall', () => {
  test('sets aside what the program wrote, and the next install has it again', async () => {
    const [pyz, user] = [await version(1), usersMachine()];
    await user.run(pyz, [save('a'), save('r', 'result.csv')]);
    const [, where] = /Set aside in (.*): /.exec((await user.act(pyz, 'uninstall')).stdout) ?? [];
    expect([user.installs(), list(path.join(testsPath(where), 'orig'))]).toEqual([[], ['notes.txt', 'result.csv']]);
    expect(await user.run(pyz, [SHOW, 'show("result.csv")'])).toEqual(succeeded('a\nr\n'));
  });

  test('finds a file in a virtualenv whose record a power cut has emptied, and in a wheel with no hashes', async () => {
    const [pyz, user] = [await packScript(EVALUATES, { dependencies: ['dep'] }), usersMachine()];
    await wheel(user.wheels, 'dep', '1.0', { files: { 'dep/scores': '0', 'dep/other': '0' } });
    await user.run(pyz, ['import dep', 'open(dep.__path__[0] + "/scores", "w").write("9")']);
    writeFileSync(path.join(user.installs()[0], 'ready'), '');
    const [, where] = /Set aside in (.*): /.exec((await user.act(pyz, 'uninstall')).stdout) ?? [];
    const saved = listAll(testsPath(where)).filter((name) => name.includes('dep/'));
    expect(saved.map((name) => read(testsPath(where), name))).toEqual(['9']);
  });
});

describe('purge', () => {
  async function withData() {
    const [pyz, user] = [await version(1), usersMachine()];
    await user.run(pyz, [save('a'), 'save(os.environ["PYEMPAQ_DATA_DIR"] + "/data.txt", "d")']);
    return { pyz, user };
  }

  test('names and deletes all that uninstall has left', async () => {
    const { pyz, user } = await withData();
    await user.act(pyz, 'uninstall');
    expect((await user.act(pyz, 'purge')).stdout).toMatch(/Deleting .*notes.txt\nDeleting .*data.txt\n/);
    expect(list(user.base)).toEqual([]);
  });

  test('deletes nothing while the program is open', async () => {
    const { pyz, user } = await withData();
    const close = await opened(user, pyz, '');
    expect((await user.act(pyz, 'purge')).code).toBe(68);
    await close();
    expect(existsSync(path.join(user.base, '.data/app/data.txt'))).toBe(true);
  });

  forPosixUsers('on a terminal', () => {
    const TYPES = `import os, pty, subprocess, sys
ours, theirs = pty.openpty()
os.write(ours, sys.argv[1].encode())
sys.exit(subprocess.call(sys.argv[2:], stdin=theirs))`;

    test('asks first', async () => {
      const { pyz, user } = await withData();
      const answer = (text: string) =>
        run([PYTHON, '-c', TYPES, text, PYTHON, pyz, '--pyempaq-action=purge'], { env: user.env });
      expect(await answer('\n')).toMatchObject({ code: 68, stderr: expect.stringMatching(/notes.txt[^]*\[y\/N]/) });
      expect(await user.run(pyz, [SHOW])).toEqual(succeeded('a\n'));
      expect([(await answer('y\n')).code, list(user.base)]).toEqual([0, []]);
    });
  });
});

test('restore says so if no conflict has set anything aside', async () => {
  const [pyz, user] = [await version(1), usersMachine()];
  await user.run(pyz, [save('a')]);
  expect(await user.act(pyz, 'restore')).toMatchObject({ code: 68, stderr: expect.stringContaining('nothing to') });
});

describe('old versions go', () => {
  test.each([
    ['by link', ['--pyempaq-action=link']],
    ['by opening its download', []],
  ])('when each new one is taken %s, and the next start is a usual one', async (_, args) => {
    const [{ publish }, user] = [await servePublished(), usersMachine({ PYEMPAQ_BIN_DIR: usersPath(folder()) })];
    const packs: string[] = [];
    let told = '';
    for (const number of ['1', '2', '3']) {
      const { pyz } = await publish(number, {}, { 'main.py': EVALUATES });
      const { stdout, stderr } = await user.run(pyz, args);
      told = stdout + stderr;
      const next = await user.run(pyz, [save(number), save(number, 'log')], IS_USUAL_START);
      expect(next.stderr).not.toContain('_pyempaq.cold');
      packs.push(pyz);
    }
    expect([told, user.installs().length]).toEqual([expect.stringMatching(/Set aside in .*: orig.log\n/), 2]);
    // An old download takes no newer version away.
    expect(await user.run(packs[0], [SHOW, 'show("log")'])).toEqual(succeeded('123\n1\n'));
    expect(user.installs().length).toBe(3);
  });
});
