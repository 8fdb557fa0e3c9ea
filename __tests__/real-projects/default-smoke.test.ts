import { appendFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { LOOPBACK_ONLY, supportedPythons } from '../support/extras.js';
import { PYTHON } from '../support/host.js';
import { inspect, packSource } from '../support/packs.js';
import { CLI, type Env, run } from '../support/processes.js';
import { needingIsolation, ONLINE, sourceOf, wheelsFor } from './pypi.js';

async function smoke(pyz: string, python: string, env: Env) {
  const command = [...LOOPBACK_ONLY, process.execPath, CLI, 'smoke', pyz, '--json', '--python', python];
  const [{ status, checks }] = JSON.parse((await run(command, { env, seconds: 240 })).stdout).results;
  return { status, causes: checks.flatMap(({ cause }: { cause: string }) => cause || []) };
}

async function checkVerdicts(source: string, status: string, needed: string) {
  const pyproject = path.join(source, 'pyproject.toml');
  const pyz = await packSource(source, ONLINE);
  const { systems, 'minimum-python': minimum } = await inspect(pyz);
  const python = supportedPythons().find(({ minor }) => minor >= Math.max(11, minimum[1] ?? 0))?.executable ?? PYTHON;
  const wheels = await wheelsFor(pyz, [python]);
  expect(await smoke(pyz, python, wheels)).toEqual({ status, causes: [] });
  if (!needed) return;

  const fewer = systems.linux.dependencies.filter((line: string) => !line.toLowerCase().startsWith(needed));
  appendFileSync(pyproject, `\n[tool.pyempaq]\ndependencies = ${JSON.stringify(fewer)}\n`);
  expect(await smoke(await packSource(source, ONLINE), python, wheels)).toEqual({
    status: 'failed',
    causes: [expect.stringContaining('ModuleNotFoundError')],
  });
}

needingIsolation('a project from PyPI', () => {
  test.each([
    ['mkdocs==1.6.1', 'started-only', 'click'],
    ['mypy==2.5.0', 'started-only', 'pathspec'],
    ['pipx==1.18.16', 'started-only', 'argcomplete'],
    ['twine==7.0.0', 'started-only', 'rich'],
    ['borgmatic==2.1.10', 'started-only', 'jsonschema'],
    ['jrnl==4.6', 'started-only', 'rich'],
    ['datasette==0.65.7', 'passed', 'uvicorn'],
    // These two import none of their dependencies at their start.
    ['visidata==3.4', 'started-only', ''],
    ['thonny==5.0.1', 'passed', ''],
  ])('%s is %s, and fails without "%s"', async (requirement, status, needed) => {
    await checkVerdicts(await sourceOf(requirement), status, needed);
  });
});
