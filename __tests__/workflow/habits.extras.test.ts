// Each habit of releasing takes a user from the install line through one update.
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { parse, stringify } from 'yaml';
import { folder, read, ROOT, type Tree, writeTree } from '../support/files.js';
import { committed, git } from '../support/git.js';
import { cli } from '../support/processes.js';
import { addRelease } from '../support/release-service.js';
import {
  act as actOnAllSystems,
  needingAct,
  ON_UBUNTU_ALONE,
  pushTag as pushTagOnAllSystems,
  PYTHONS,
  type Run,
} from './act.js';
import { Github } from './github.js';

const PYTHON = PYTHONS[1]?.version;

const changesToAction = ON_UBUNTU_ALONE;
const act = (root: string, run: Run) => actOnAllSystems(root, { ...run, changesToAction });
const pushTag = (root: string, tag: string, run: Run) => pushTagOnAllSystems(root, tag, { ...run, changesToAction });

/** It takes one Python, so that the matrix is small. */
function program(name: string, at = '', restrictions: object = { 'maximum-python-version': PYTHON }): Tree {
  const settings = {
    name,
    version: { from: 'tag' },
    publish: 'octo/app',
    python: false,
    exec: { script: 'main.py' },
    'unpack-restrictions': { 'minimum-python-version': PYTHON, ...restrictions },
  };
  return { [`${at}pyempaq.yaml`]: JSON.stringify(settings), [`${at}main.py`]: 'print("ran")' };
}

async function repositoryWith(tree: Tree): Promise<string> {
  const root = await committed(folder(tree));
  await git(root, 'branch', '--move', 'main');
  await git(root, 'remote', 'add', 'origin', 'https://github.com/octo/app');
  return root;
}

async function init(root: string, project = '.'): Promise<string> {
  const { stdout } = await cli(['init', '--workflow'], { cwd: path.join(root, project) });
  await committed(root);
  return stdout;
}

function recipe(heading: string): string {
  return new RegExp(`## ${heading}[^]*?\`\`\`yaml\\n([^]*?)\`\`\``).exec(read(ROOT, 'docs/recipes.md'))?.[1] ?? '';
}

function expectGreen({ code, log }: { code: number | null; log: string }): void {
  expect(code === 0 || log).toBe(true);
}

/** `release` makes the release of a tag, on a new commit. */
async function expectInstallAndUpdate(
  root: string,
  github: Github,
  tags: string[],
  release: (tag: string) => ReturnType<typeof act>,
) {
  const type = github.user(PYTHONS[1].executable);
  expectGreen(await release(tags[0]));
  expect(await type(github.installLine(tags[0]))).toContain('Installed app 1.0');
  await committed(root);
  expectGreen(await release(tags[1]));
  expect(await type('app --pyempaq-action=update && app')).toMatch(/^You now have app 1.1.\nran\n/);
}

needingAct('under act', () => {
  test('tags without a "v", and one run for a branch that is pushed with its tag', async () => {
    const [root, github] = [await repositoryWith(program('app')), await Github.open()];
    await git(root, 'tag', '0.9');
    expect(await init(root)).toContain('push a tag such as 0.10.');
    await expectInstallAndUpdate(root, github, ['1.0', '1.1'], (tag) => pushTag(root, tag, { github }));
    const branch = await act(root, { github, payload: { ref: 'refs/heads/main' } });
    expect([branch.code, branch.grid, branch.artifacts]).toEqual([0, undefined, []]);
    expect(branch.log).toMatch(/This run ends here, since the run of the tag 1.1 .* press Run workflow/);
  });

  test('a tag that has started no run is released by hand, as that notice says', async () => {
    const root = await repositoryWith(program('app'));
    await init(root);
    await git(root, 'tag', 'v1.0');
    const { releases, artifacts } = await act(root, { event: 'workflow_dispatch', payload: { ref: 'refs/tags/v1.0' } });
    expect(releases).toMatchObject([{ tag_name: 'v1.0', draft: false }]);
    expect(artifacts[0]).toMatchObject({ name: 'app.pyz', expiresAt: undefined });
  });

  test('a branch with no tag, and a pull request, test the ends and release nothing', async () => {
    const [oldest, newest] = [PYTHONS[1].version, PYTHONS[2].version];
    const root = await repositoryWith(program('app', '', { 'maximum-python-version': newest }));
    await init(root);
    for (const run of [{ payload: { ref: 'refs/heads/main' } }, { event: 'pull_request', payload: { number: 1 } }]) {
      const result = await act(root, run);
      const [{ createdAt, expiresAt = '' }] = result.artifacts;
      expect(Math.round((Date.parse(expiresAt) - Date.parse(createdAt)) / 86_400_000)).toBe(3);
      expect(result).toMatchObject({
        code: 0,
        grid: expect.stringContaining(`|  | Python ${oldest} | Python ${newest} |\n`),
        releases: [],
      });
    }
  });

  test('a person publishes first, in a repository whose other workflow waits for that', async () => {
    const waiting = {
      '.github/workflows/pypi.yml': 'on: release\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps: [run: "true"]',
    };
    const [root, github] = [await repositoryWith({ ...program('app'), ...waiting }), await Github.open()];
    await init(root);
    await expectInstallAndUpdate(root, github, ['v1.0', 'v1.1'], async (tag) => {
      await git(root, 'tag', tag);
      github.change((hub) => addRelease(hub, { tag_name: tag, body: 'By hand' }));
      if (tag === 'v1.1') {
        const early = github.user(PYTHONS[1].executable);
        await early(github.installLine('v1.0'));
        expect(await early('app --pyempaq-action=update')).toBe('app 1.0 is up to date.\n');
      }
      return act(root, { github, event: 'release', payload: { action: 'published', release: { tag_name: tag } } });
    });
  });

  test('the recipe for a release that is written on the web', async () => {
    const tree = { ...program('app'), '.github/workflows/release.yml': recipe('A release made by hand on the web') };
    const [root, github] = [await repositoryWith(tree), await Github.open()];
    await expectInstallAndUpdate(root, github, ['v1.0', 'v1.1'], (tag) => {
      github.change((hub) => addRelease(hub, { tag_name: tag, draft: true, body: 'By hand' }));
      return act(root, { github, event: 'workflow_dispatch', payload: { ref: 'refs/heads/main', inputs: { tag } } });
    });
    expect(github.memory.hub.releases[1]).toMatchObject({
      body: expect.stringMatching(/By hand$/),
      target_commitish: await git(root, 'rev-parse', 'HEAD'),
    });
  });

  /** The workflow that release-please comes with, and what init says to add to it. */
  async function followingInit(root: string, file: string): Promise<void> {
    const job = { 'runs-on': 'ubuntu-latest', steps: [{ id: 'please', uses: 'googleapis/release-please-action@v4' }] };
    writeTree(root, { [file]: stringify({ on: 'push', jobs: { please: job } }) });
    const [outputs, added] =
      (await init(root))
        .split('\n\n')
        .at(-1)
        ?.match(/(^ .*\n)+/gm) ?? [];
    writeTree(root, {
      [file]: stringify({ on: 'push', jobs: { please: { ...job, ...parse(outputs ?? '') }, ...parse(added) } }),
    });
  }

  test.each(['the recipe', "init's advice"])('release-please, by %s', async (way) => {
    const [root, github, file] = [
      await repositoryWith(program('app')),
      await Github.open(),
      '.github/workflows/please.yml',
    ];
    if (way === 'the recipe') writeTree(root, { [file]: recipe('With release-please') });
    else await followingInit(root, file);
    await committed(root);
    await expectInstallAndUpdate(root, github, ['v1.0', 'v1.1'], (tag) =>
      act(root, {
        github,
        payload: { ref: 'refs/heads/main' },
        more: ['--workflows', file, '--env', `NEXT_TAG=${tag}`],
      }),
    );
    expect(github.memory.hub.releases).toMatchObject([
      {},
      { draft: false, body: expect.stringMatching(/Its changelog$/) },
    ]);
  });

  test('the recipe for two programs in one repository', async () => {
    const root = await repositoryWith({ ...program('app', 'apps/importer/'), ...program('viewer', 'apps/viewer/') });
    const github = await Github.open();
    const [, commands] =
      /## Two programs in one repository[^]*?```sh\n([^]*?)```/.exec(read(ROOT, 'docs/recipes.md')) ?? [];
    for (const line of commands.trim().split('\n')) await cli(line.split(' ').slice(1), { cwd: root });
    await committed(root);
    await expectInstallAndUpdate(root, github, ['v1.0', 'v1.1'], async (tag) => {
      const own = await pushTag(root, tag, { github });
      if (tag === 'v1.1') expectGreen(await pushTag(root, 'viewer-v3.0', { github }));
      return own;
    });
    const { releases, latestId } = github.memory.hub;
    expect(releases.find(({ id }) => id === latestId)?.tag_name).toBe('viewer-v3.0');
    expect(await github.user(PYTHONS[1].executable)(github.installLine('viewer-v3.0'))).toContain(
      'Installed viewer 3.0',
    );
  });
});
