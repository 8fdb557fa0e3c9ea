// What a program wrote outlives a change of version or of Python, and a prune.
import { renameSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { serveDownload } from '../support/downloads.js';
import { folder, listAll, read, remove } from '../support/files.js';
import { onPosix } from '../support/host.js';
import { type Machine, machine, packScript, succeeded } from '../support/packs.js';
import { EVALUATES } from '../updates/user.js';

const save = (name: string, text: string) => `save("${name}", "${text}")`;
const show = (name: string) => `show("${name}")`;
let first: string, second: string;

beforeAll(async () => {
  [first, second] = await Promise.all(
    ['1', '2'].map((version) =>
      packScript(EVALUATES, { version, keep: ['notes.txt', 'app.db'] }, { 'app.db': `shipped with ${version}` }),
    ),
  );
});

/** The contents of each file of this name that was set aside. */
function setAside(user: Machine, name: string): string[] {
  const kept = path.join(user.base, '.kept');
  return listAll(kept)
    .filter((file) => file.endsWith(`/${name}`))
    .map((file) => read(kept, file));
}

describe('the kept files', () => {
  test("bring a shipped database along with its log, which fits no other version's", async () => {
    const user = machine();
    await user.run(first, [save('app.db-wal', 'commits')]);
    expect(await user.run(second, [show('app.db'), show('app.db-wal')])).toEqual(
      succeeded('shipped with 1\ncommits\n'),
    );
  });

  test('do not count as deleted when the whole install was, and follow into the new one', async () => {
    const user = machine();
    await user.run(first, [save('notes.txt', 'mine')]);
    const [ofFirst] = user.installs();
    await user.run(second);
    remove(user.installs().find((install) => install !== ofFirst) as string);
    for (const pyz of [second, first]) expect(await user.run(pyz, [show('notes.txt')])).toEqual(succeeded('mine\n'));
  });
});

describe('prune', () => {
  test('sets aside a file outside keep, though the kept ones have been taken over', async () => {
    const user = machine();
    await user.run(first, [save('notes.txt', 'kept'), save('draft.txt', 'mine')]);
    await user.run(second);
    await user.act(second, 'prune');
    expect([setAside(user, 'draft.txt'), setAside(user, 'notes.txt')]).toEqual([['mine'], []]);
  });

  test('sets aside a file though the version that stays has another of the same name and size', async () => {
    const user = machine();
    await user.run(first, [save('draft.txt', 'old')]);
    await user.run(second, [save('draft.txt', 'new')]);
    await user.act(second, 'prune');
    expect(setAside(user, 'draft.txt')).toEqual(['old']);
  });

  test('sets aside a kept file that has changed since it was copied, and has no place in the new version', async () => {
    const settings = { version: '3', keep: ['notes.txt', 'app.db'] };
    const [user, third] = [machine(), await packScript(EVALUATES, settings, { 'notes.txt/sample': '' })];
    await user.run(first, [save('notes.txt', 'copied')]);
    await user.run(second, [save('notes.txt', ', then changed')]);
    expect((await user.run(third)).stderr).toContain('this version uses that name in another way');
    await user.act(third, 'prune');
    expect(setAside(user, 'notes.txt')).toContain('copied, then changed');
  });
});

onPosix('on POSIX', () => {
  test('prune leaves a downloaded tool to the version that is running, and removes it with that version', async () => {
    const { download } = await serveDownload(Buffer.from('#!/bin/sh\necho gizmo ran'));
    const withTool = await packScript(EVALUATES, { tools: [{ command: 'gizmo', download: download() }] });
    const user = machine();
    const running = user.start(withTool, ['wait()', 'os.system("gizmo")']);
    await running.shows('ready');
    await user.act(second, 'prune');
    running.child.stdin.end();
    expect(await running.done).toEqual(succeeded('ready\ngizmo ran\n'));

    await user.act(second, 'prune');
    expect(listAll(user.base).filter((name) => name.includes('gizmo'))).toEqual([]);
  });

  test('uninstall removes a link that stands for an install, and nothing behind it', async () => {
    const [user, elsewhere] = [machine(), path.join(folder(), 'moved')];
    await user.run(first, [save('notes.txt', 'mine')]);
    const [install] = user.installs();
    renameSync(install, elsewhere);
    symlinkSync(elsewhere, install);
    const files = listAll(elsewhere);
    expect(await user.act(first, 'uninstall')).toMatchObject({ code: 0 });
    expect([user.installs(), listAll(elsewhere)]).toEqual([[], files]);
  });
});
