import path from 'node:path';
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { folder, read, ROOT, writeTree } from '../support/files.js';
import { onPosix } from '../support/host.js';
import { output } from '../support/processes.js';

const GH = `#!/bin/sh
echo "$*" >>"$GH_LOG"
if [ "$1 $2" = 'pr list' ]; then echo "$OPEN_PULL_REQUEST"; fi
`;

function git(cwd: string, ...args: string[]): Promise<string> {
  return output(['git', '-c', 'user.name=A', '-c', 'user.email=a@example.com', ...args], { cwd });
}

/** A bare repository in GitHub's place, and a stand-in for gh. */
async function repository() {
  const origin = folder();
  const first = folder({ pin: '1' });
  await git(origin, 'init', '--bare', '--initial-branch=main');
  await git(first, 'init');
  await git(first, 'add', '.');
  await git(first, 'commit', '-m', 'Start');
  await git(first, 'push', origin, 'HEAD:refs/heads/main');

  async function checkOut(branch = 'main'): Promise<string> {
    const clone = folder();
    await git(clone, 'clone', '--depth=1', '--branch', branch, `file://${origin}`, '.');
    return clone;
  }

  /** Returns the calls of gh that change something. */
  async function propose(pin: string, OPEN_PULL_REQUEST = ''): Promise<string[]> {
    const cwd = writeTree(await checkOut(), { pin });
    const temp = folder({ gh: { executable: GH }, log: '', changes: pin === '1' ? '' : `- The pin is ${pin}.\n` });
    const env = { PATH: `${temp}:${process.env.PATH}`, GH_LOG: path.join(temp, 'log'), OPEN_PULL_REQUEST };
    await output(['bash', path.join(ROOT, '.github/propose-refresh.sh'), path.join(temp, 'changes')], { cwd, env });
    const calls = read(temp, 'log').replaceAll(`${temp}/`, '').split('\n');
    return calls.filter((call) => /^(pr create|pr edit|workflow)/.test(call));
  }

  return { origin, checkOut, propose, proposedPin: () => git(origin, 'show', 'refresh-pins:pin') };
}

const STARTS_CI = 'workflow run ci.yml --ref refresh-pins';
const OPENS = 'pr create --base main --head refresh-pins --title Refresh the pins --body-file changes';

onPosix('proposing a refresh', () => {
  test('no change makes no branch and no pull request', async () => {
    const { origin, propose } = await repository();
    expect(await propose('1')).toEqual([]);
    expect(await git(origin, 'branch', '--list', 'refresh-pins')).toBe('');
  });

  test('opens a pull request, leaves it while nothing is newer, and then updates it', async () => {
    const { origin, propose, proposedPin } = await repository();
    expect(await propose('2')).toEqual([OPENS, STARTS_CI]);
    expect(await proposedPin()).toBe('2');
    expect(await propose('2', '7')).toEqual([]);
    expect(await propose('3', '7')).toEqual(['pr edit 7 --body-file changes', STARTS_CI]);
    expect(await proposedPin()).toBe('3');
    expect(await git(origin, 'log', '--format=%s', 'refresh-pins')).toBe('Refresh the pins\nStart');
  });

  test("keeps a person's commit while the pull request is open", async () => {
    const { checkOut, propose, proposedPin } = await repository();
    await propose('2');
    const clone = writeTree(await checkOut('refresh-pins'), { pin: 'mended' });
    await git(clone, 'commit', '-am', 'Mend');
    await git(clone, 'push');
    expect(await propose('3', '7')).toEqual([]);
    expect(await proposedPin()).toBe('mended');
    expect(await propose('3')).toEqual([OPENS, STARTS_CI]);
    expect(await proposedPin()).toBe('3');
  });
});

test('CI can be started by a dispatch', () => {
  expect(parse(read(ROOT, '.github/workflows/ci.yml')).on).toHaveProperty('workflow_dispatch');
});

test('Dependabot leaves alone what "overrides" holds', () => {
  const [npm] = parse(read(ROOT, '.github/dependabot.yml')).updates;
  const held = Object.keys(JSON.parse(read(ROOT, 'package.json')).overrides);
  expect(npm.ignore).toEqual(expect.arrayContaining(held.map((name) => ({ 'dependency-name': name }))));
});
