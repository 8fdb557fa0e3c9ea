import path from 'node:path';
import { expect } from '@jest/globals';
import { folder, type Tree } from '../support/files.js';
import { type Machine, packScript } from '../support/packs.js';
import { servePublished } from '../support/releases.js';
import { programName, runAsUser, startAsUser, usersMachine, usersPath } from '../support/system.js';

/** A program that runs each of its arguments as code. */
export const EVALUATES = `import os, sys
def save(name, text):
    os.makedirs(os.path.dirname(name) or ".", exist_ok=True)
    with open(name, "a") as file: file.write(text)
def show(name): print(open(name).read() if os.path.exists(name) else None)
def wait(): print("ready", flush=True); sys.stdin.read()
for code in sys.argv[1:]: exec(code)`;

/** A user who has linked the first release of that program. `update` makes the next release, and takes it. */
export async function userOfReleases(settings: object = {}, first = 1) {
  const [{ publish, url }, bin] = [await servePublished(settings), folder()];
  const user = usersMachine({ PYEMPAQ_BIN_DIR: usersPath(bin), PYEMPAQ_RELEASE_MIRROR: url });
  const packs = new Map<number, string>();
  async function release() {
    const number = first + packs.size;
    packs.set(number, (await publish(`${number}`, {}, { 'main.py': EVALUATES })).pyz);
    return packs.get(number) as string;
  }
  expect(await user.act(await release(), 'link')).toMatchObject({ code: 0 });

  const command = path.join(bin, programName('app'));
  const app = (...args: string[]) => runAsUser([command, ...args], { env: user.env });
  const act = (action: string) => app(`--pyempaq-action=${action}`);
  return {
    ...user,
    app,
    act,
    update: () => release().then(() => act('update')),
    download: (number: number, ...args: string[]) => user.run(packs.get(number) as string, args),
    async open(before: string, after: string) {
      const running = startAsUser([command, before, 'wait()', after], { env: user.env });
      await running.shows('ready');
      return () => (running.child.stdin.end(), running.done);
    },
  };
}

export const SHOW = 'show("notes.txt")';

export const save = (text: string, name = 'notes.txt') => `save("${name}", "${text}")`;

export const version = (number: number, keep = ['notes.txt'], tree: Tree = {}) =>
  packScript(EVALUATES, { version: `${number}`, keep }, tree);

/** Runs the code, and stays open until `close`. */
export async function opened(user: Machine, pyz: string, before: string, after = '') {
  const running = user.start(pyz, [before, 'wait()', after]);
  await running.shows('ready');
  return () => (running.child.stdin.end(), running.done);
}
