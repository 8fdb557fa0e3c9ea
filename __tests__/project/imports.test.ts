// Packing looks into the dependencies before it warns of an import.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder } from '../support/files.js';
import { cli, type Env } from '../support/processes.js';
import { project } from '../support/projects.js';
import { wheel } from '../support/wheels.js';

const MAIN = 'import other_name, brought\ndef on_click():\n    import yaml, absent';

async function warnings(source: string, env: Env): Promise<string[]> {
  const { code, stderr } = await cli([source, '-o', folder()], { env });
  expect(code).toBe(0);
  return stderr.match(/this imports .*/g) ?? [];
}

test.each([{}, { lock: true }])('what they hold or bring along is provided, with %j', async (settings) => {
  const wheels = folder();
  await wheel(wheels, 'dep', '1.0', { files: { 'other_name.py': '' }, metadata: ['Requires-Dist: brought'] });
  await wheel(wheels, 'brought', '1.0');
  const source = project({ dependencies: ['dep'], ...settings }, { 'main.py': MAIN });
  expect(await warnings(source, { PIP_FIND_LINKS: wheels })).toEqual([
    'this imports "yaml", but nothing in the pack provides it. Add "PyYAML" to the dependencies, or catch its ImportError.',
    'this imports "absent", but nothing in the pack provides it. Add its package to the dependencies, or catch its ImportError.',
  ]);
});

test('if they cannot be had, only a well-known import is named, and with that doubt', async () => {
  expect(await warnings(project({ dependencies: ['dep'] }, { 'main.py': MAIN }), {})).toEqual([
    expect.stringMatching(/^this imports "yaml".*could not be looked into/),
  ]);
});

test('none of them is built for the sake of a warning', async () => {
  const mark = path.join(folder(), 'built');
  const tree = {
    'main.py': MAIN,
    'vendor/pyproject.toml': '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]',
    'vendor/backend.py': `open(${JSON.stringify(mark)}, "w")`,
  };
  expect(await warnings(project({ dependencies: ['./vendor'] }, tree), {})).toHaveLength(1);
  expect(existsSync(mark)).toBe(false);
});
