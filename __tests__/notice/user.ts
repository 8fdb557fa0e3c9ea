// A user of a program with `update-notice`, for whom days can pass.
import { existsSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect } from '@jest/globals';
import { folder, read } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { type Interpreter, machine, native } from '../support/packs.js';
import { type Env, start, until } from '../support/processes.js';
import { servePublished } from '../support/releases.js';

export const DAY = 24 * 60 * 60;
// Wide enough for Wine not to break a line.
const IN_WIDE_TERMINAL = `import os, pty, sys
status = pty.spawn(["/bin/sh", "-c", '/bin/stty cols 400 rows 50; exec "$@"', "sh", *sys.argv[1:]])
sys.exit(status >> 8)`;

export async function inTerminal(command: string[], env: Env) {
  const { code, stdout } = await start([PYTHON, '-c', IN_WIDE_TERMINAL, ...command], { env }).done;
  // Wine's console writes a space as a move to the right.
  return { code, raw: stdout, shown: stripVTControlCharacters(stdout.replaceAll('\x1b[1C', ' ')) };
}

/** What the notice keeps in a base folder. */
export function noticeIn(base: string) {
  const [memory, turn] = ['memory.json', 'turn'].map((name) => path.join(base, '.shared/app/notice', name));
  const remembered = () => (existsSync(memory) ? JSON.parse(read(memory)) : {});
  return {
    remembered,
    hasHadTurn: () => existsSync(turn),
    hasFound: (version: string) => until(() => remembered().found?.version === version && !existsSync(turn)),
    hasFoundNothing: () => until(() => remembered().found_for && !remembered().found),
    /** Moves all that it has noted into the past. */
    letPass(seconds = DAY) {
      const { looked_at, told_at, ...rest } = remembered();
      const earlier = (time: number | null) => time && time - seconds;
      writeFileSync(memory, JSON.stringify({ ...rest, looked_at: earlier(looked_at), told_at: earlier(told_at) }));
      const then = Date.now() / 1000 - seconds;
      if (existsSync(turn)) utimesSync(turn, then, then);
    },
  };
}

/** They have linked version 1.0 of a program that keeps notes. */
export async function userOfFirstVersion(interpreter: Interpreter = native(PYTHON), settings: object = {}, tree = {}) {
  const [releases, bin] = [await servePublished({ 'update-notice': true, ...settings }), folder()];
  const { toOwnPath = (file: string) => file } = interpreter;
  const first = await releases.publish('1.0', {}, tree);
  const user = machine(interpreter, { PYEMPAQ_BIN_DIR: toOwnPath(bin), XDG_DATA_HOME: folder(), PYEMPAQ_MENU: '1' });
  expect(await user.act(first.pyz, 'link')).toMatchObject({ code: 0 });
  return { ...user, ...releases, first, bin, notice: noticeIn(user.base) };
}

type User = Awaited<ReturnType<typeof userOfFirstVersion>>;

/** `type` gives what a terminal shows for a line that the user types. */
export async function hearsOnceAndUpdates(user: User, type: (line: string) => Promise<string>): Promise<void> {
  await user.publish('2.0');
  expect(await type('app a')).toMatch(/^\s*1\.0 a a\s*$/);
  await user.notice.hasFound('2.0');

  const told = await type('app b');
  expect(told).toMatch(/app: version 2\.0 is out, and you have 1\.0\. To update, run: app --\S+\s+1\.0 ab ab/);
  expect(await type('app')).not.toContain('is out');
  expect(await type(/run: (.*?update)/.exec(told)?.[1] ?? '')).toContain('You now have app 2.0.');
  user.notice.letPass();
  expect(await type('app')).toMatch(/^\s*2\.0 ab ab\s*$/);
  await user.notice.hasFoundNothing();
}
