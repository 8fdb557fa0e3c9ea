import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { HAS_NAMESPACES, supportedPythons } from '../support/extras.js';
import { listAll, ROOT } from '../support/files.js';
import { needing } from '../support/host.js';
import { inspect, machine, packScript, packSource, succeeded, tryPack } from '../support/packs.js';
import { cli } from '../support/processes.js';
import { isolated, needingIsolation, ONLINE, sourceOf, wheelsFor } from './pypi.js';

needingIsolation('an unedited source distribution', () => {
  test.each([
    ['codespell==2.3.0', 'setuptools, pyproject.toml', '--version', '2.3.0'],
    ['tabulate==0.9.0', 'setuptools-scm', '--help', 'Pretty-print tabular data'],
    ['pyflakes==3.2.0', 'setup.py', '--version', '3.2.0'],
    ['pycodestyle==2.12.1', 'setup.cfg', '--version', '2.12.1'],
    ['flake8==7.1.1', 'setup.cfg, entry points of its own', '--version', 'pyflakes: 3.2'],
    ['pygments==2.18.0', 'hatchling', '-V', '2.18.0'],
    ['black==24.10.0', 'hatchling, hatch-vcs, several commands', '--version', '24.10.0'],
    ['flit==3.10.1', 'flit', '--version', '3.10.1'],
    ['isort==5.13.2', 'poetry-core', '--version', '5.13.2'],
    ['unearth==0.17.2', 'pdm-backend, src layout', '--help', 'usage: unearth'],
    ['docutils==0.21.2', 'flit, one command of many named like the project', '--version', 'docutils (Docutils 0.21.2'],
  ])('%s (%s) packs and runs its command', async (requirement, _, argument, expected) => {
    const source = await sourceOf(requirement);
    const before = listAll(source);
    const pyz = await packSource(source, ONLINE);
    expect(listAll(source)).toEqual(before);
    expect(await machine(isolated(), await wheelsFor(pyz)).run(pyz, argument.split(' '))).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(expected),
    });
  });
});

test('a setuptools build gives the same bytes from another folder', async () => {
  const [first, second] = await Promise.all(
    [1, 2].map(async () => readFileSync(await packSource(await sourceOf('pyflakes==3.2.0'), ONLINE))),
  );
  expect(first.equals(second)).toBe(true);
});

test('a project with a C extension is told that it is not pure', async () => {
  expect(await tryPack(await sourceOf('markupsafe==3.0.2'), ONLINE)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('not pure Python'),
  });
});

test.each(['hello', 'greet.py', 'wordcount', 'stopwatch'])('the example %s passes its smoke test', async (example) => {
  const pyz = await packSource(path.join(ROOT, 'examples', example), ONLINE);
  expect(await cli(['smoke', pyz, '-q'], { env: ONLINE })).toEqual(succeeded(''));
});

const pythons = supportedPythons().filter(({ minor }) => minor >= 10 && minor <= 14);
needing('two Pythons from 3.10, and root', pythons.length > 1 && HAS_NAMESPACES)(
  'a bundle with a compiled dependency',
  () => {
    test('runs with no network, and holds the wheels of the other systems', async () => {
      const settings = { dependencies: ['markupsafe==3.0.3', 'click==8.1.8'], bundle: true };
      const pyz = await packScript('import click, markupsafe._speedups\nprint("compiled")', settings, {}, ONLINE);
      expect((await inspect(pyz)).bundle.targets).toMatchObject({
        'windows-x64 3.12': [
          expect.stringMatching(/^click/),
          expect.stringMatching(/^colorama/),
          'markupsafe-3.0.3-cp312-cp312-win_amd64.whl',
        ],
        'macos-arm64 3.14': [expect.stringMatching(/^click/), 'markupsafe-3.0.3-cp314-cp314-macosx_11_0_arm64.whl'],
      });
      for (const { executable } of [pythons[0], pythons[pythons.length - 1]]) {
        const user = machine({ title: '', command: ['unshare', '-n', executable] }, { PIP_NO_INDEX: undefined });
        expect(await user.run(pyz)).toEqual(succeeded('compiled\n'));
      }
    });
  },
);
