// A package with more commands than the one that its pack runs.
import { expect, test } from '@jest/globals';
import { folder } from '../support/files.js';
import { packageTree } from '../support/packages.js';
import { packSource } from '../support/packs.js';
import { cli } from '../support/processes.js';
import { smokePack } from '../support/smoke.js';

const scripts = ['my-tool = tool:main', 'other = tool:other', 'plot = tool.plot:main', 'wipe = tool.wipe:main'];

function source(settings = ''): string {
  return folder({
    ...packageTree({ scripts }, `[tool.pyempaq]\n${settings}`),
    'src/tool/plot.py': 'def main(): pass\n__import__("absent")',
    'src/tool/wipe.py': 'import os\nos.environ["PYEMPAQ_DATA_DIR"]\ndef main(): raise SystemExit("it was run")',
  });
}

test('the others are loaded and not run, and one that cannot be gets a warning', async () => {
  expect(await smokePack(await packSource(source()))).toMatchObject({
    status: 'passed',
    warnings: [expect.stringMatching(/^the command "plot" cannot be loaded: ModuleNotFoundError: .*'absent'/)],
  });
});

test('a case starts the one that it names, through the linked command too', async () => {
  const settings = 'publish = "o/r"\nsmoke = [{ command = "other", stdout = { equals = "other" } }]';
  const { status, checks } = await smokePack(await packSource(source(settings)));
  expect(status).toBe('passed');
  expect(checks).toContainEqual(expect.objectContaining({ name: 'the linked command works', status: 'passed' }));
});

test('a case makes a broken one red', async () => {
  expect(await smokePack(await packSource(source('smoke = [{ command = "plot" }]')))).toMatchObject({
    status: 'failed',
    causes: ["ModuleNotFoundError: No module named 'absent'"],
  });
});

test('a case for a command that is not there is warned of when packing, and stops the test', async () => {
  const { code, stderr } = await cli(['smoke', source('smoke = [{ command = "otter" }]')]);
  expect(code).toBe(1);
  expect(stderr.match(/names the command "otter", which the pack does not have. It has "my-tool"/g)).toHaveLength(2);
});
