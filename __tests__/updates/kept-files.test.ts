import { readlinkSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, list, listAll, read, writeTree } from '../support/files.js';
import { type Machine, succeeded } from '../support/packs.js';
import { forPosixUsers, hasWindows, testsPath, usersMachine, usersPath } from '../support/system.js';
import { opened, save, SHOW, userOfReleases, version } from './user.js';

const kept = (base: string) => listAll(path.join(base, '.kept')).filter((name) => /orig\/.*\./.test(name));

describe('an update', () => {
  test('succeeds while the program is open, and what that saves on exit follows', async () => {
    const user = await userOfReleases();
    const close = await user.open(save('a'), save('b'));
    expect(await user.update()).toMatchObject({
      code: 0,
      stdout: 'You now have app 2.\n',
      stderr: expect.stringMatching(/version 1 on Python .* is still open/),
    });
    expect(await user.app(SHOW)).toMatchObject({ stdout: 'None\n', stderr: expect.stringContaining('still open') });
    await close();
    expect(await user.app(SHOW)).toEqual(succeeded('ab\n'));
  });

  test('prefers the files of the program that was open to those made meanwhile, and says where those lie', async () => {
    const user = await userOfReleases();
    const close = await user.open(save('a'), '');
    await user.update();
    await user.app(save('meanwhile'));
    await close();
    const { stdout, stderr } = await user.app(SHOW);
    const [, where] = /Those of version 1 .* are in use\. Those of version 2 .* lie in (.*)/.exec(stderr) ?? [];
    expect([stdout, read(testsPath(where), 'notes.txt')]).toEqual(['a\n', 'meanwhile']);
    expect(await user.app(SHOW)).toEqual(succeeded('a\n'));
  });

  test("brings a database's side files along, and takes them away once they are spent", async () => {
    const user = await userOfReleases({ keep: ['app.db'] });
    const connect = 'db = __import__("sqlite3").connect("app.db", isolation_level=None)';
    const insert =
      'db.executescript("pragma journal_mode=wal; create table if not exists t (n); insert into t values (1)")';
    const count = 'print(*db.execute("select count(*) from t").fetchone())';
    const killed = hasWindows ? { code: 15 } : { signal: 'SIGTERM' };
    expect(await user.app(connect, insert, 'os.kill(os.getpid(), 15)')).toMatchObject(killed);
    await user.update();
    expect(await user.app(connect, insert, count, 'db.close()')).toEqual(succeeded('2\n'));
    expect(await user.download(1, 'print(os.path.exists("app.db-wal"))', connect, count)).toEqual(
      succeeded('False\n2\n'),
    );
  });

  describe('after a rollback', () => {
    async function rolledBack(inSecond: string) {
      const user = await userOfReleases();
      await user.app(save('a'));
      await user.update();
      await user.app(inSecond);
      await user.act('rollback');
      expect(await user.app(SHOW)).toEqual(succeeded('a\n'));
      return user;
    }

    test.each([
      ['the older version', '', save('b')],
      ['the newer version', save('b'), ''],
    ])('has what only %s wrote', async (_, inSecond, inFirst) => {
      const user = await rolledBack(inSecond);
      await user.app(inFirst);
      expect([await user.act('update'), await user.app(SHOW)]).toEqual([
        succeeded('You now have app 2.\n'),
        succeeded('ab\n'),
      ]);
    });

    test('takes the newer version if both wrote the same files, and brings the other back only if asked', async () => {
      const user = await rolledBack(save('2'));
      await user.app(save('1'));
      const [, where] = /lie in (.*)\n.*--pyempaq-action=restore/.exec((await user.act('update')).stderr) ?? [];
      await user.update();
      expect([await user.app(SHOW), read(testsPath(where), 'notes.txt')]).toEqual([succeeded('a2\n'), 'a1']);
      for (const notes of ['a1\n', 'a2\n']) {
        expect(await user.act('restore')).toMatchObject({ code: 0, stderr: '' });
        expect(await user.app(SHOW)).toEqual(succeeded(notes));
      }
    });

    test('to a version that was pruned, that one gets the newest files once it can', async () => {
      const user = await userOfReleases();
      await user.update();
      const close = await user.open(save('a'), '');
      for (const action of ['prune', 'rollback']) await user.act(action);
      await close();
      expect(await user.app(SHOW)).toEqual(succeeded('a\n'));
    });
  });

  test('sets nothing aside that the next version has taken over, however that changes it', async () => {
    const user = await userOfReleases();
    for (const text of 'abc') {
      await user.app(save(text));
      await user.update();
    }
    expect([await user.app(SHOW), kept(user.base), user.installs().length]).toEqual([succeeded('abc\n'), [], 2]);
  });

  describe('beside a released pack', () => {
    const RELEASED = path.join(import.meta.dirname, '../released/published/app.pyz');
    const released = (user: Pick<Machine, 'run'>, ...args: string[]) => user.run(RELEASED, args);
    const beside = () => userOfReleases({ publish: 'http://127.0.0.1:1/releases/latest/download' }, 2);

    test('notices each time that it has written', async () => {
      const user = await beside();
      await user.app(save('a'));
      expect(await released(user, 'b')).toEqual(succeeded('1.0 ab b\n'));
      // That it has started from these files is only inferred, so they are not simply dropped.
      const { stdout, stderr } = await user.app(SHOW);
      const [, where] = /earlier ones lie in (.*)/.exec(stderr) ?? [];
      expect([stdout, read(testsPath(where), 'notes.txt')]).toEqual(['ab\n', 'a']);
      await released(user, 'c');
      expect(await user.app(SHOW)).toEqual(succeeded('abc\n'));
    });

    test("keeps the linked version's files in use when it writes on old ones", async () => {
      const user = await beside();
      await released(user, 'a');
      await user.app(save('b'));
      await released(user, 'stale');
      const [, where] = /lie in (.*)/.exec((await user.update()).stderr) ?? [];
      expect([await user.app(SHOW), read(testsPath(where), 'notes.txt')]).toEqual([succeeded('ab\n'), 'astale']);
    });
  });
});

describe('the kept files', () => {
  test('move as one set: what was deleted goes, a shipped default returns, and an empty folder comes', async () => {
    const shipped = { 'saves/default': 'shipped' };
    const [first, second, user] = [await version(1, ['saves'], shipped), await version(2, ['saves']), usersMachine()];
    await user.run(first, [save('!', 'saves/default'), save('x', 'saves/deep/old')]);
    await user.run(second, ['__import__("shutil").rmtree("saves")', 'os.makedirs("saves/empty")']);
    expect(await user.run(first, ['print(sorted(os.listdir("saves")))', 'show("saves/default")'])).toEqual(
      succeeded("['default', 'empty']\nshipped\n"),
    );
  });

  test('that an older version does not know outlive a visit to it', async () => {
    const [first, user] = [await version(1), usersMachine()];
    const [second, third] = await Promise.all([2, 3].map((number) => version(number, ['notes.txt', 'more'])));
    await user.run(second, [save('a'), save('m', 'more')]);
    await user.run(first, [save('b')]);
    for (const pyz of [third, second])
      expect(await user.run(pyz, [SHOW, 'show("more")'])).toEqual(succeeded('ab\nm\n'));
  });

  test('follow from a version that had no keep and was still open', async () => {
    const [first, second, user] = [await version(1, []), await version(2), usersMachine()];
    const close = await opened(user, first, save('a'), save('b'));
    expect((await user.run(second, [SHOW])).stderr).toContain('still open');
    await close();
    expect(await user.run(second, [SHOW])).toEqual(succeeded('ab\n'));
  });

  test('are there for each of several first starts at once', async () => {
    const [first, second, user] = [await version(1), await version(2), usersMachine()];
    await user.run(first, [save('a')]);
    const results = await Promise.all([1, 2, 3, 4].map(() => user.run(second, [SHOW])));
    expect(results).toEqual(Array(4).fill(succeeded('a\n')));
  });

  test('cost the version that has them no more than one cold start', async () => {
    const [first, second, user] = [await version(1), await version(2), usersMachine()];
    for (const pyz of [first, second]) await user.run(pyz, [save('a')]);
    const { stderr } = await user.run(second, [], { env: { PYTHONPROFILEIMPORTTIME: '1' } });
    expect([stderr.includes('_pyempaq_launch'), stderr.includes('_pyempaq.cold')]).toEqual([true, false]);
  });

  test('outlive the prune of every install that has them, and come back in place of older ones', async () => {
    const [[first, second, third], user] = [
      await Promise.all([1, 2, 3].map((number) => version(number))),
      usersMachine(),
    ];
    await user.run(first, [save('a')]);
    await user.run(second, [save('b')]);
    await user.run(third);
    await user.act(first, 'prune');
    expect(await user.run(first, [SHOW])).toEqual(succeeded('ab\n'));
  });

  test('that were set aside are not used up by an ephemeral run', async () => {
    const [first, second, user] = [await version(1), await version(2), usersMachine()];
    await user.run(first, [save('a')]);
    await user.act(second, 'prune');
    for (const PYEMPAQ_EPHEMERAL of ['1', '0'])
      expect(await user.run(second, [SHOW], { env: { PYEMPAQ_EPHEMERAL } })).toEqual(succeeded('a\n'));
  });

  test('arrive whole after a kill halfway through their move', async () => {
    const [first, second, user] = [await version(1, ['*.txt']), await version(2, ['*.txt']), usersMachine()];
    await user.run(first, [save('1', 'a.txt'), save('1', 'b.txt')]);
    const dies = `import os
replace = os.replace
os.replace = lambda source, target: os._exit(9) if target.endswith(os.path.join("orig", "b.txt")) else replace(source, target)`;
    const PYTHONPATH = usersPath(folder({ 'sitecustomize.py': dies }));
    expect((await user.runWith(second, { PYTHONPATH })).code).toBe(9);
    const both = ['show("a.txt")', 'show("b.txt")'];
    for (const pyz of [first, second]) expect(await user.run(pyz, both)).toEqual(succeeded('1\n1\n'));
  });

  test('stay where they are, with a word, if this version has a folder of that name', async () => {
    const [first, second, user] = [
      await version(1),
      await version(2, ['notes.txt'], { 'notes.txt/a': '' }),
      usersMachine(),
    ];
    await user.run(first, [save('a')]);
    expect((await user.run(second)).stderr).toContain('uses that name in another way');
    await user.act(second, 'prune');
    expect(kept(user.base)).toEqual([expect.stringMatching(/notes.txt$/)]);
  });

  forPosixUsers('behind a symbolic link that leaves the install', () => {
    test('are never touched, and the link follows', async () => {
      const [first, second, user] = [await version(1, ['saves/*']), await version(2, ['saves/*']), usersMachine()];
      const elsewhere = folder({ game: 'mine' });
      await user.run(first, [`os.symlink("${elsewhere}", "saves")`]);
      const { stdout } = await user.run(second, ['print(os.getcwd())']);
      expect(readlinkSync(path.join(stdout.trim(), 'saves'))).toBe(elsewhere);
      await user.run(second, ['os.remove("saves")']);
      expect([await user.run(first, ['show("saves/game")']), list(elsewhere)]).toEqual([succeeded('None\n'), ['game']]);
    });
  });

  test('that a released pack has set aside are named if they are newer, and replace nothing', async () => {
    const [pyz, user] = [await version(1), usersMachine()];
    await user.run(pyz, [save('a')]);
    utimesSync(path.join(user.installs()[0], 'orig/notes.txt'), 1e9, 1e9);
    writeTree(user.base, { [`.kept/app/app-${'a'.repeat(20)}-cpython.3.11.a70d/orig/notes.txt`]: 'aside' });
    expect((await user.act(pyz, 'install')).stderr).toContain('newer than those in use were set aside in');
    expect(await user.run(pyz, [SHOW])).toEqual(succeeded('a\n'));
  });
});
