import { expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { folder } from '../support/files.js';
import { committed, git } from '../support/git.js';
import { inspect, tryPack } from '../support/packs.js';
import { project } from '../support/projects.js';

const FROM_TAG = { version: { from: 'tag' } };

/** One commit for each list of tags. A tag that ends in "!" is annotated. */
async function history(...commits: string[][]): Promise<string> {
  const root = project(FROM_TAG);
  for (const tags of commits) {
    await committed(root);
    for (const tag of tags) await git(root, 'tag', ...(tag.endsWith('!') ? ['-m', 'x', tag.slice(0, -1)] : [tag]));
  }
  return root;
}

async function versionOf(source: string) {
  const { pyz, stderr } = await tryPack(source);
  return { version: (await inspect(pyz)).version, stderr };
}

test.each<[string[][], string]>([
  [[['v1.0'], ['1.2']], '1.2'],
  [[['v1.1rc1!', 'v1.1', 'v1', 'nightly!']], '1.1'],
  [[['app-v2.0', 'other-v3.0!', 'v4.0']], '2.0'],
  [[['release-1.5', 'other-v3.0!']], '1.5'],
])('the history %j gives %s, without a word', async (commits, version) => {
  expect(await versionOf(await history(...commits))).toEqual({ version, stderr: '' });
});

test.each([
  ['v1.2', '1.2.post2+g'],
  ['v1.2.post1', '1.2.post1+2.g'],
])('a commit past %s says so, in its version too', async (tag, start) => {
  const root = await history([tag], ['v1.3-hotfix'], ['other-v3.0']);
  expect(await versionOf(root)).toEqual({
    version: start + (await git(root, 'rev-parse', 'HEAD')).slice(0, 7),
    stderr: expect.stringContaining(`2 commits past the tag "${tag}"`),
  });
});

test('with no tag in reach, a warning says why', async () => {
  const [shallow, full] = [folder(), await history(['v1.0'], [])];
  await git(shallow, 'clone', '--depth=1', `file://${full}`, '.');
  for (const [source, reason] of [
    [await history([]), 'no tag such as v1.0 yet'],
    [shallow, 'fetch-depth: 0'],
    [project(FROM_TAG), 'in no git repository'],
  ]) {
    expect(await versionOf(source)).toEqual({ version: '0.dev0', stderr: expect.stringContaining(reason) });
  }
});

test.each([
  ['v1.1rc1', '1.1rc1'],
  ['v1.0', '1.1'],
  ['other-v3.0', '1.1'],
  ['nightly', '1.1'],
])("in the action, the pushed %s gives %s: it wins if it is this commit's and this project's", async (tag, version) => {
  const root = await history(['v1.0'], ['v1.1rc1', 'v1.1', 'other-v3.0', 'nightly']);
  const { outputs } = await runAction({ upload: 'false' }, root, { GITHUB_REF: `refs/tags/${tag}` });
  expect(outputs.version).toBe(version);
});
