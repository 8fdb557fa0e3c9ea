import { describe, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { runnerWith } from '../../src/formats/versions/runner-pythons.js';
import { runActionHere } from '../support/action-in-process.js';
import { list, read, ROOT } from '../support/files.js';
import { metadataOf } from '../support/in-process.js';
import { THREE_SYSTEMS, withWheels } from '../support/own-wheels.js';
import { project, requiring } from '../support/projects.js';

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
    const { code, outputs } = await runActionHere({ os, 'python-versions': pythons, upload: 'false' }, workspace);
    const tested = (await metadataOf(outputs.path))['tested-pythons'];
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

test.each<[Record<string, string>, string, string[]]>([
  [{ os: 'a, b', 'python-versions': '[3.10, "3.9"]' }, '3.10', ['a 3.10', 'a 3.9', 'b 3.10', 'b 3.9']],
  [{ os: '["a"]', 'python-versions': '3.10\npypy3.11\n' }, '3.7', ['a 3.10', 'a pypy3.11']],
  [{ os: 'a' }, '3.13.2', ['a 3.13', 'a 3.14']],
  [{ os: 'a' }, '3.15', ['a 3.15']],
  [{ os: 'a', 'python-versions': 'all' }, '3.13', ['a 3.13', 'a 3.14', 'a 3.15']],
  [{ os: 'a', 'python-versions': 'ends' }, '3.7', ['a 3.8', 'a 3.15']],
  [{ os: 'a', 'python-versions': 'ends' }, '', ['a 3.10', 'a 3.15']],
  [{ os: 'a', 'python-versions': 'ends, pypy3.15' }, '3.15', ['a 3.15', 'a pypy3.15']],
])('the matrix for %j over %s', async (inputs, minimum, cells) => {
  const workspace = project(minimum ? { 'unpack-restrictions': { 'minimum-python-version': minimum } } : {});
  const { outputs } = await runActionHere({ ...inputs, upload: 'false' }, workspace);
  expect(JSON.parse(outputs.matrix).include.map(({ os, python }: Record<string, string>) => `${os} ${python}`)).toEqual(
    cells,
  );
});

test.each<[object, string[]]>([
  [{ publish: 'octo/app' }, ['a 3.12', 'b 3.12']],
  [{ publish: 'octo/app', python: false }, []],
  [{ python: true }, []],
])('with %j, the cells that also take the downloaded Python are %j', async (settings, expected) => {
  const workspace = project({ ...settings, 'unpack-restrictions': { 'maximum-python-version': '3.12' } });
  const inputs = { os: 'a, b', 'python-versions': '3.13, 3.12, 3.10', upload: 'false' };
  const cells: Record<string, string>[] = JSON.parse((await runActionHere(inputs, workspace)).outputs.matrix).include;
  expect(cells.filter((cell) => cell['download-python']).map(({ os, python }) => `${os} ${python}`)).toEqual(expected);
});

test.each<[Record<string, string>, string]>([
  [{}, 'ubuntu 3.11, ubuntu 3.13, windows 3.13, macos 3.11, macos 3.13'],
  [{ os: 'windows-latest' }, 'windows 3.13'],
  [{ os: 'windows-latest', 'python-versions': 'all, 3.11' }, 'windows 3.11, windows 3.13'],
  [{ os: 'windows-11-arm' }, 'windows 3.11, windows 3.13, windows 3.14'],
])('with %j, the matrix is %s', async (inputs, cells) => {
  const [LINUX, WINDOWS, MACOS] = THREE_SYSTEMS;
  const tags = [
    ...[LINUX, MACOS].flatMap((platform) => [`cp311-cp311-${platform}`, `cp313-cp313-${platform}`]),
    `cp313-cp313-${WINDOWS}`,
    `cp314-cp314t-${LINUX}`,
  ];
  const { outputs } = await runActionHere({ ...inputs, upload: 'false', source: 'wheelhouse' }, await withWheels(tags));
  const { include } = JSON.parse(outputs.matrix) as { include: { os: string; python: string }[] };
  expect(include.map(({ os, python }) => `${os.split('-')[0]} ${python}`).join(', ')).toBe(cells);
  expect(outputs.warnings).toContain('there is no wheel for ');
  expect((await metadataOf(outputs.path))['tested-pythons'].newest.join('.')).toBe(include.at(-1)?.python);
});

test('the default matrix has only the Pythons that fit', async () => {
  const { outputs } = await runActionHere({ upload: 'false', os: 'a' }, requiring('>=3.10,<3.14,!=3.11.*'));
  expect(JSON.parse(outputs.matrix).include.map(({ python }: { python: string }) => python)).toEqual([
    '3.10',
    '3.12',
    '3.13',
  ]);
});
