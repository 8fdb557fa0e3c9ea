// These packs stand for what users already have. Never rebuild one; add one for each new format.
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { list, read } from '../support/files.js';
import { inspect, machine, packScript, succeeded, WAITS } from '../support/packs.js';
import { cli } from '../support/processes.js';
import { wheel } from '../support/wheels.js';

const packs = list(import.meta.dirname).filter((name) => name.endsWith('.pyz'));

test.each(packs)("%s opens with today's tool, and shares a base folder with today's packs", async (name) => {
  const [released, user] = [path.join(import.meta.dirname, name), machine()];
  await wheel(user.wheels, 'dep', '1.0', { hashed: true });
  expect(await inspect(released)).toMatchObject({ name: 'released', intact: true, files: [{ name: 'main.py' }] });
  expect(await cli(['smoke', released, '-q'], { env: user.env })).toEqual(succeeded(''));

  expect(await user.run(released)).toEqual(succeeded('1.0 x\n'));
  const current = await packScript(WAITS, { name: 'released', dependencies: ['dep==1.0'] });
  const running = user.start(current);
  await running.shows('ready');
  expect(await user.run(released)).toEqual(succeeded('1.0 xx\n'));
  expect((await user.act(released, 'prune')).stdout).toContain('in use');
  running.child.stdin.end();
  await running.done;
  const [, where] = /Set aside in (.*): orig.saved\n/.exec((await user.act(current, 'uninstall')).stdout) ?? [];
  expect([user.installs(), read(where, 'orig/saved')]).toEqual([[], 'xx']);
  await user.act(current, 'purge');
  expect(list(user.base)).toEqual([]);
});

test.each(packs)("each later write of %s's program reaches today's pack", async (name) => {
  const [released, user] = [path.join(import.meta.dirname, name), machine()];
  await wheel(user.wheels, 'dep', '1.0', { hashed: true });
  const current = await packScript('print(open("saved").read())', { name: 'released', keep: ['saved'] });
  for (const saved of ['x', 'xx', 'xxx']) {
    expect(await user.run(released)).toEqual(succeeded(`1.0 ${saved}\n`));
    expect(await user.run(current)).toEqual(succeeded(`${saved}\n`));
  }
});

test.each(packs)("what %s's program wrote follows keep, and today's data survives its uninstall", async (name) => {
  const [released, user] = [path.join(import.meta.dirname, name), machine()];
  await wheel(user.wheels, 'dep', '1.0', { hashed: true });
  await user.run(released);
  const script =
    'import os\nprint([open(name).read() for name in os.listdir(".") if "." not in name or name.endswith(".txt")])\nopen(os.environ["PYEMPAQ_DATA_DIR"] + "/a", "w")';
  const current = await packScript(script, { name: 'released', keep: ['*'] });
  expect(await user.run(current)).toEqual(succeeded("['x']\n"));
  expect((await user.act(current, 'prune')).stdout).toMatch(/^Removed[^\n]*\n$/);
  await user.act(released, 'uninstall');
  expect(list(path.join(user.base, '.data/released'))).toEqual(['a']);
});
