// Each red verdict offers lines. Here they are pasted, and the pack must then pass.
import { appendFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { folder, read, type Tree } from '../support/files.js';
import { onLinux, PYTHON } from '../support/host.js';
import { inspect, packScript, packSource } from '../support/packs.js';
import type { Env } from '../support/processes.js';
import { smoke, smokePack } from '../support/smoke.js';
import { wheel } from '../support/wheels.js';

const YAML = 'name: app\nexec: {script: main.py, cwd: caller, env: {A: "é"}}\n';
const ASSET = { 'assets/a.txt': 'a' };

async function follow(tree: Tree, file: string, env: Env = {}) {
  const source = folder(tree);
  const red = await smokePack(await packSource(source), env);
  expect(red).toMatchObject({ status: 'failed', advice: expect.stringContaining(file) });
  appendFileSync(path.join(source, file), `\n${red.suggestion}\n`);
  const pyz = await packSource(source);
  expect(await smokePack(pyz, env)).toMatchObject({ status: 'passed' });
  return { advice: red.advice, pyz };
}

async function offering(name: string): Promise<Env> {
  const wheels = folder();
  await wheel(wheels, name, '1.0');
  return { PIP_FIND_LINKS: wheels };
}

describe('a file that is packed, but looked for in the current folder', () => {
  test('with no configuration, and the pack keeps its requirements', async () => {
    const tree = { ...ASSET, 'main.py': 'import dep\nopen("./assets/a.txt")', 'requirements.txt': 'dep' };
    const { advice } = await follow(tree, 'pyproject.toml', await offering('dep'));
    expect(advice).toContain('"assets/a.txt" is packed');
  });

  test('by its absolute path, and the pack keeps its variables', async () => {
    const script = 'import os\nos.listdir(os.path.abspath("assets"))\nos.environ["A"]';
    await follow({ ...ASSET, 'main.py': script, 'pyempaq.yaml': YAML }, 'pyempaq.yaml');
  });

  test('is not claimed of one that is not packed', async () => {
    const pyz = await packSource(folder({ ...ASSET, 'main.py': 'open("assets/b.txt")' }));
    expect((await smokePack(pyz)).advice).toContain('Mend the crash');
  });
});

test.each<[string, Tree]>([
  ['pyproject.toml', {}],
  ['pyempaq.yaml', { 'pyempaq.yaml': YAML }],
])('a file that the user brings gets a case in %s that has it', async (file, tree) => {
  const { advice } = await follow({ 'main.py': 'open("URLs.txt")', ...tree }, file);
  expect(advice).toContain('looked for "URLs.txt" in the user');
});

describe('a module that nothing provides', () => {
  test.each<[string, Tree]>([
    ['requirements.txt', {}],
    ['pyempaq.yaml', { 'pyempaq.yaml': YAML }],
  ])('is added to %s', async (file, tree) => {
    await follow({ 'main.py': 'import dep', ...tree }, file, await offering('dep'));
  });

  test("gets its package's name", async () => {
    expect((await smoke('import PIL.Image', [])).suggestion).toBe('dependencies: ["pillow"]');
  });

  test.each([
    ['crashes', 'import dep'],
    ['only complains', 'try: import dep\nexcept ImportError: exit("Please install python3-dep.")'],
  ])('is found in an extra, if the program %s', async (_, script) => {
    const extras = 'dev = ["dep", "other"]\nsound = ["other"]\nqt = ["dep"]';
    const pyproject = `[project]\nname = "app"\n[project.optional-dependencies]\n${extras}`;
    const tree = { 'main.py': script, 'pyproject.toml': pyproject };
    const { advice } = await follow(tree, 'pyproject.toml', await offering('dep'));
    expect(advice).toContain('dev, sound, qt');
  });
});

test('an ending that may be right is offered as a case, whole for a folder with no configuration', async () => {
  const { pyz } = await follow({ 'main.py': 'exit("usage: app FILE")', 'requirements.txt': '' }, 'pyproject.toml');
  expect((await inspect(pyz)).smoke).toEqual([{ 'exit-code': 1, stderr: 'usage:' }]);
});

test('a stated case that leaves a question unanswered is told so', async () => {
  expect(await smoke('input()\ninput()', [{ stdin: 'a\n' }])).toMatchObject({
    status: 'failed',
    suggestion: 'stdin: "a\\nANSWER\\n"',
  });
});

onLinux("a desktop's library that is missing", () => {
  async function onRunner(RUNNER_ENVIRONMENT: string) {
    const tools = folder({ log: '', sudo: { executable: '#!/bin/sh\necho sudo "$@" >>"${0%/*}/log"' } });
    const script = `if "libegl1" not in open(${JSON.stringify(path.join(tools, 'log'))}).read():
    raise ImportError("libEGL.so.1: cannot open shared object file: No such file or directory")`;
    const env = { RUNNER_ENVIRONMENT, PATH: `${tools}:${process.env.PATH}` };
    const result = await runAction({ command: 'smoke', python: PYTHON, pyz: await packScript(script) }, folder(), env);
    return { ...result, sudo: read(tools, 'log') };
  }

  test("is installed on GitHub's own runners, with a warning", async () => {
    expect(await onRunner('github-hosted')).toMatchObject({
      code: 0,
      summary: expect.stringContaining('Users of Linux need them too'),
      sudo: expect.stringMatching(/apt-get -qq update\n.*apt-get -qq install/),
    });
  });

  test('is only named on any other', async () => {
    expect(await onRunner('self-hosted')).toMatchObject({
      code: 1,
      summary: expect.stringMatching(/<pre>sudo apt-get install .*libegl1/),
      sudo: '',
    });
  });
});
