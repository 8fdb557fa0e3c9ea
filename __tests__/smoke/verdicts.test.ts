import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, read } from '../support/files.js';
import { onPosix, PYTHON } from '../support/host.js';
import { packScript, packSource } from '../support/packs.js';
import { cli, isWindows, output } from '../support/processes.js';
import { smoke, smokePack } from '../support/smoke.js';
import { wheel } from '../support/wheels.js';

const NEEDS_ARGUMENT = 'import argparse\np = argparse.ArgumentParser()\np.add_argument("file")\np.parse_args()';

describe('with no cases', () => {
  test.each([
    ['exits with 0', '', 'passed', []],
    [
      'crashes, though --help works',
      'import sys\nassert sys.argv[1:], "too old"',
      'failed',
      ['AssertionError: too old'],
    ],
    ['does not compile', 'def', 'failed', ['SyntaxError: invalid syntax']],
  ])('a program that %s', async (_, script, status, causes) => {
    expect(await smoke(script, [])).toMatchObject({ code: Number(status === 'failed'), status, causes });
  });

  onPosix('a program that dies of a signal', () => {
    test('fails, though --help works', async () => {
      const script = 'import os, sys\nif not sys.argv[1:]: os.kill(os.getpid(), 9)';
      expect(await smoke(script, [])).toMatchObject({ status: 'failed', causes: ['death by SIGKILL'] });
    });
  });

  test.each([
    ['pyempaq.yaml', 'name: app\nexec: {script: main.py}\n'],
    ['pyproject.toml', '[project]\nname = "app"\n'],
  ])('the case that is offered for %s passes once it is pasted', async (name, config) => {
    const pack = (text: string) => packSource(folder({ [name]: text, 'main.py': NEEDS_ARGUMENT }));
    const { suggestion } = await smokePack(await pack(config));
    expect(suggestion).toMatch(/--help[^]*usage:/);
    expect(await smokePack(await pack(config + suggestion))).toMatchObject({ status: 'passed' });
  });
});

test('a forgotten dependency fails under a Python that happens to have it', async () => {
  const venv = folder();
  await output([PYTHON, '-m', 'venv', '--without-pip', venv]);
  const python = path.join(venv, isWindows ? 'Scripts/python.exe' : 'bin/python');
  await output([PYTHON, '-m', 'pip', '--python', python, 'install', await wheel(folder(), 'dep', '1.0')]);
  expect(await smokePack(await packScript('import dep'), {}, python)).toMatchObject({
    code: 1,
    causes: ["ModuleNotFoundError: No module named 'dep'"],
  });
});

describe('a Python that does not fit', () => {
  const tooNew = packScript('raise SystemExit(1)', { 'unpack-restrictions': { 'minimum-python-version': '3.100' } });

  test('tests nothing when it was only found on PATH', async () => {
    expect(await cli(['smoke', await tooNew])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('not tested'),
    });
  });

  test('passes by giving 64 when the caller named it', async () => {
    expect(await smokePack(await tooNew)).toMatchObject({ code: 0, status: 'refused' });
  });
});

describe('the second start', () => {
  test('runs the program', async () => {
    const log = path.join(folder(), 'log');
    await smoke('import sys\nopen(sys.argv[1], "a").write("x")', [{ args: [log] }]);
    expect(read(log)).toBe('xx');
  });

  test('fails if the program works only once', async () => {
    expect(await smoke('import os\nos.mkdir("once")', [{}])).toMatchObject({
      code: 1,
      causes: [expect.stringContaining('FileExistsError')],
    });
  });
});

test('an error in the given cases stops the test before it starts', async () => {
  const cwd = folder({ 'cases.yaml': '- stdout: # Report' });
  expect(await cli(['smoke', await packScript(''), '--cases', 'cases.yaml'], { cwd })).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('has no value, so it checks nothing'),
  });
});
