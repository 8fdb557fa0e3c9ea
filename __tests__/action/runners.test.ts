import { describe, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { runnerWith } from '../../src/formats/versions/runner-pythons.js';
import { runAction } from '../support/action.js';
import { list, read, ROOT } from '../support/files.js';
import { inspect } from '../support/packs.js';
import { project } from '../support/projects.js';

const TABLE = {
  'macos-arm64': { '3.9': '12-13', '3.12': '0-10' },
  'macos-x64': { '3.7': '1-17', '3.9': '0-25', '3.12': '0-10' },
  'ubuntu-22.04': { '3.7': '13-17', '3.9': '12-25', '3.12': '0-14' },
  'ubuntu-24.04': { '3.9': '12-25', '3.12': '0-14', '3.16': '0-0' },
  'ubuntu-24.04-arm': { '3.9': '12-25', '3.12': '0-14' },
  'ubuntu-26.04': { '3.12': '13-14', '3.16': '0-0' },
  'ubuntu-26.04-arm': { '3.12': '13-14' },
  'windows-arm64': { '3.12': '0-10' },
  'windows-x64': { '3.7': '1-9', '3.9': '0-13', '3.12': '0-10' },
};

test.each([
  ['ubuntu-latest', '3.12', 'ubuntu-latest'],
  ['ubuntu-latest', '3.12.13', 'ubuntu-latest'],
  ['ubuntu-latest', '3.9', 'ubuntu-24.04'],
  ['ubuntu-latest', '3.9.x', 'ubuntu-24.04'],
  ['ubuntu-latest', '3.12.4', 'ubuntu-24.04'],
  ['ubuntu-latest', '3.7', 'ubuntu-22.04'],
  ['ubuntu-26.04', '3.9', 'ubuntu-24.04'],
  ['ubuntu-22.04', '3.16', 'ubuntu-24.04'],
  ['ubuntu-26.04-arm', '3.9', 'ubuntu-24.04-arm'],
  ['ubuntu-26.04-arm', '3.7', undefined],
  ['macos-latest', '3.7', undefined],
  ['macos-15-xlarge', '3.7', undefined],
  ['macos-15-intel', '3.7', 'macos-15-intel'],
  ['windows-latest', '3.7', 'windows-latest'],
  ['windows-2022', '3.12.14', undefined],
  ['windows-11-arm', '3.9', undefined],
  // The table cannot tell of these.
  ['ubuntu-latest', '3.17', 'ubuntu-latest'],
  ['ubuntu-latest', '3.12.15', 'ubuntu-latest'],
  ['ubuntu-latest', '3.x', 'ubuntu-latest'],
  ['ubuntu-latest', 'pypy3.9', 'ubuntu-latest'],
  ['ubuntu-28.04', '3.9', 'ubuntu-28.04'],
  ['ubuntu-latest-16-cores', '3.9', 'ubuntu-latest-16-cores'],
  ['our-macos', '3.7', 'our-macos'],
  ['macos-arm64', '3.7', 'macos-arm64'],
  ['constructor', '3.7', 'constructor'],
])('a cell for %s and Python %s runs on %s', (label, python, expected) => {
  expect(runnerWith(python, label, TABLE)).toBe(expected);
});

describe('the matrix', () => {
  async function matrixFor(os: string, pythons: string) {
    const workspace = project({ 'unpack-restrictions': { 'minimum-python-version': '3.7' } });
    const { code, outputs } = await runAction({ os, 'python-versions': pythons, upload: 'false' }, workspace);
    const tested = (await inspect(outputs.path))['tested-pythons'];
    return { code, cells: JSON.parse(outputs.matrix).include, warnings: JSON.parse(outputs.warnings), tested };
  }

  test('moves a cell, and keeps the listed runner for the name of its job', async () => {
    const cell = expect.any(String);
    const { cells, warnings } = await matrixFor('ubuntu-latest', '3.9, 3.14');
    expect([cells, warnings]).toEqual([
      [
        { os: 'ubuntu-24.04', 'listed-os': 'ubuntu-latest', python: '3.9', cell },
        { os: 'ubuntu-latest', python: '3.14', cell },
      ],
      [],
    ]);
  });

  test('leaves out a cell that no runner can take, and does not count its Python as tested', async () => {
    expect(await matrixFor('macos-latest', '3.7, 3.14')).toMatchObject({
      cells: [{ os: 'macos-latest', python: '3.14' }],
      warnings: [expect.stringMatching(/^macos-latest has no Python 3.7.*is left out/)],
      tested: { oldest: [3, 14] },
    });
  });

  test('is never empty', async () => {
    expect(await matrixFor('macos-latest', '3.7')).toMatchObject({
      code: 0,
      cells: [{ os: 'macos-latest', python: '3.7' }],
      warnings: [expect.stringContaining('will fail')],
    });
  });
});

interface Job {
  'runs-on'?: string;
  strategy?: { matrix: { os?: string[] } };
  steps?: { with?: { 'python-version'?: string } }[];
}

test('our own workflows ask no runner for a Python that it lacks', () => {
  const jobs = list(`${ROOT}/.github/workflows`).flatMap((name) =>
    Object.values<Job>(parse(read(ROOT, '.github/workflows', name)).jobs),
  );
  const asked = jobs.flatMap((job) => {
    const pythons = (job.steps ?? []).flatMap((step) => step.with?.['python-version']?.match(/^3\..*/gm) ?? []);
    const runners = job.strategy?.matrix.os ?? [job['runs-on'] ?? ''];
    return runners.flatMap((runner) => pythons.map((python) => ({ runner, python })));
  });
  expect(asked).toContainEqual({ runner: 'windows-latest', python: '3.9' });
  expect(asked.filter(({ runner, python }) => runnerWith(python, runner) !== runner)).toEqual([]);
});
