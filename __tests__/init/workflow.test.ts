import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { list, read, type Tree } from '../support/files.js';
import { git } from '../support/git.js';
import { cli } from '../support/processes.js';
import { init, ON_RELEASE, repository, TOOL_STEP, WORKFLOW } from './repositories.js';

const PLAIN_TAGS = ['v[0-9]*', '[0-9]*'];

const app = (name: string, version?: unknown, at = ''): Tree => ({
  [`${at}pyempaq.yaml`]: JSON.stringify({ name, version, exec: { script: 'main.py' } }),
  [`${at}main.py`]: '',
});

test.each<[string[], unknown, string[], string]>([
  [[], '0.1.0', PLAIN_TAGS, 'push the tag v0.1.0. Before each later tag, raise the version'],
  [[], { from: 'tag' }, PLAIN_TAGS, 'push a tag such as v1.0.'],
  [['1.2', '1.10'], { from: 'tag' }, PLAIN_TAGS, 'push a tag such as 1.11.'],
  [['1.2'], '1.3', PLAIN_TAGS, 'push the tag 1.3.'],
  [
    ['v1.2.3'],
    '1.2.3',
    PLAIN_TAGS,
    'raise the version from 1.2.3 to 1.2.4 or beyond, and push a tag that matches, such as v1.2.4.',
  ],
  [['release/2.0rc1', 'nightly'], undefined, ['release/[0-9]*'], 'push a tag such as release/2.0.'],
])('with the tags %j and the version %j, it releases %j and says "%s"', async (tags, version, filter, text) => {
  const { workflow, advice } = await init(await repository(app('app', version), tags));
  expect([workflow.on.push.tags, advice]).toEqual([filter, expect.stringContaining(text)]);
});

test('it tests pull requests and the main branch, by whatever name', async () => {
  const root = await repository(app('app'));
  await git(root, 'branch', '--move', 'dev/next');
  const { workflow } = await init(root);
  expect(workflow).toMatchObject({
    on: { push: { branches: ['dev/next'] }, pull_request: null },
    concurrency: { group: 'pack-${{ github.ref }}' },
  });
});

test('a call of test.yml is not taken for one that packs', async () => {
  const workflow = `jobs:
  pack: {steps: [{uses: pyempaq/action@v1, with: {source: apps/importer}}]}
  test: {uses: pyempaq/action/.github/workflows/test.yml@v1}`;
  const root = await repository({ ...app('viewer', '1.0'), [WORKFLOW]: workflow });
  expect((await init(root, '.', '.github/workflows/pack-viewer.yml')).workflow.name).toBe('Pack viewer');
});

describe('in a monorepo', () => {
  const tree = { ...app('importer', '1.0', 'apps/importer/'), ...app('Viewer', '2.0', 'apps/view/') };

  test.each([
    [[], PLAIN_TAGS, ['viewer-v[0-9]*']],
    [['apps/importer/0.9'], ['apps/importer/[0-9]*'], ['apps/viewer/[0-9]*']],
  ])('with the tags %j, each project gets a workflow and tags of its own', async (tags, first, second) => {
    const root = await repository(tree, tags);
    const importer = await init(root, 'apps/importer');
    const viewer = await init(root, 'apps/view', '.github/workflows/pack-viewer.yml');
    expect([importer.workflow.on.push.tags, viewer.workflow.on.push.tags]).toEqual([first, second]);
    expect(viewer.advice).toContain(`push the tag ${second[0].replace('[0-9]*', '2.0')}.`);
    expect(viewer.workflow.concurrency.group).not.toBe(importer.workflow.concurrency.group);

    await expect(init(root, 'apps/view')).rejects.toThrow('pack-viewer.yml exists already');
    expect([list(path.join(root, '.github/workflows')).length, read(root, WORKFLOW)]).toEqual([2, importer.text]);
  });

  test("an earlier workflow that would release the second project's tags is named", async () => {
    const earlier = `jobs:
  pack: {uses: pyempaq/action/.github/workflows/pack-and-test.yml@v1, with: {source: apps/importer/pyempaq.yaml}}
  release:
    if: startsWith(github.ref, 'refs/tags/v')`;
    const root = await repository({ ...tree, [WORKFLOW]: earlier });
    await expect(init(root, 'apps/importer')).rejects.toThrow('pack.yml exists already');
    const { advice } = await init(root, 'apps/view', '.github/workflows/pack-viewer.yml');
    expect(advice).toContain('pack.yml releases every tag that starts with "v"');
  });
});

test.each<[string, Tree, string[], string]>([
  [
    'a workflow that waits for releases',
    ON_RELEASE,
    ['push', 'pull_request', 'release'],
    'publish a release with the tag v1.0',
  ],
  [
    'python-semantic-release',
    TOOL_STEP('python-semantic-release/python-semantic-release@v10'),
    ['pull_request', 'workflow_call'],
    "steps.release.outputs.released == 'true' && steps.release.outputs.tag",
  ],
  [
    'an action that makes releases',
    TOOL_STEP('softprops/action-gh-release@v2'),
    ['push', 'pull_request', 'workflow_dispatch'],
    'Have it leave a draft',
  ],
])('beside %s, it starts on %j', async (_, tree, events, text) => {
  const { workflow, advice } = await init(await repository({ ...app('app', '1.0'), ...tree }));
  expect([Object.keys(workflow.on), advice]).toEqual([events, expect.stringContaining(text)]);
});

test("the advice passes over a tool's dry run, and has no pull request tested twice", async () => {
  const uses = 'python-semantic-release/python-semantic-release@v10';
  const steps = [
    { uses, with: { no_operation_mode: true } },
    { uses, id: 'real' },
  ];
  const tree = {
    '.github/workflows/ci.yml': JSON.stringify({ on: ['push', 'pull_request'], jobs: { tag: { steps } } }),
  };
  const { advice } = await init(await repository({ ...app('app', '1.0'), ...tree }));
  expect(advice).toMatch(/steps\.real\.outputs\.tag[^]*if: github.event_name != 'pull_request'/);
});

test('a workflow that cannot be read is named, and does not stop it', async () => {
  const cwd = await repository({ ...app('app', '1.0'), '.github/workflows/x.yml': '{[' });
  expect(await cli(['init', '--workflow'], { cwd })).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/x\.yml: warning: this cannot be read as YAML/),
  });
});
