import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parse } from 'yaml';
import { omitting, plainPattern } from '../../src/pack/lock/omit.js';
import { folder, listAll, remove, ROOT } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { serveIndex } from '../support/http.js';
import { needingUv, packingWith, sourceDistribution } from '../support/locking.js';
import { inspect, machine, packScript, succeeded, tryPack } from '../support/packs.js';
import { output } from '../support/processes.js';
import { project } from '../support/projects.js';
import { packingEnv, packStandalone, standaloneFor, standaloneUser, THIS_SYSTEM } from '../support/standalone.js';
import { wheel } from '../support/wheels.js';

const LISTS_FILES = `import importlib.metadata, os, dep
root = os.path.dirname(dep.__file__)
found = [os.path.relpath(os.path.join(top, name), root) for top, folders, files in os.walk(root) for name in folders + files]
print(*sorted(name.replace(os.sep, "/") for name in found if "pycache" not in name))
print(*sorted(item.name for item in importlib.metadata.distributions()), all(file.locate().exists() for file in importlib.metadata.files("dep")))`;
const OMIT = ['BigOne', 'dep/data/', 'dep/**/*.pyi', 'dep/tests/**'];
const TRIMMED = succeeded('__init__.py data data/LICENSE.txt\ndep shared True\n');
const WHOLE = succeeded(
  '__init__.py __init__.pyi data data/LICENSE.txt data/large tests tests/test.py\nbigone dep onlyforbig shared True\n',
);

test('the packer and the runtime omit the same files', async () => {
  const name = fc.array(fc.constantFrom('a', 'A', 'ab', '.a', 'a.pyi', 'a-wal', 'LICENSE', 'a-1.dist-info'), {
    minLength: 1,
    maxLength: 3,
  });
  const pattern = fc.array(fc.constantFrom('a', '*', '**', 'a*', '*.pyi', '[aA]', '.a', '?b'), {
    minLength: 1,
    maxLength: 3,
  });
  const pairs = fc
    .sample(fc.tuple(pattern, name), { seed: 38, numRuns: 3000 })
    .map(([parts, names]) => [plainPattern(parts.join('/')), names.join('/')]);
  const script = `import json, os, sys
from _pyempaq.dependencies.virtualenv import Virtualenv
from _pyempaq.dependencies.wheels.omit import Omitted
venv = Virtualenv(os.path.abspath("venv"))
print(json.dumps([Omitted([pattern], venv).covers(os.path.join(venv.packages, *name.split("/"))) for pattern, name in json.load(sys.stdin)]))`;
  const options = { cwd: path.join(ROOT, 'python-runtime'), input: JSON.stringify(pairs) };
  const verdicts: boolean[] = JSON.parse(await output([PYTHON, '-c', script], options));
  expect(pairs.filter(([item, file], index) => omitting([item])(file) !== verdicts[index])).toEqual([]);
  expect(verdicts.filter(Boolean).length).toBeGreaterThan(300);
});

needingUv('omit', () => {
  const wheels = folder();
  const packWith = (settings: object) =>
    packScript(LISTS_FILES, { dependencies: ['dep'], ...settings }, {}, packingWith(wheels));
  beforeAll(async () => {
    const files = { 'dep/data/large': randomBytes(900_000), 'dep/data/LICENSE.txt': 'MIT', 'dep/tests/test.py': '#' };
    const requiring = (...names: string[]) => ({
      hashed: true,
      metadata: names.map((name) => `Requires-Dist: ${name}`),
    });
    await wheel(wheels, 'dep', '1.0', {
      ...requiring('bigone', 'shared'),
      files: { ...files, 'dep/__init__.pyi': '#' },
    });
    await wheel(wheels, 'bigone', '1.0', requiring('onlyforbig', 'shared'));
    for (const name of ['onlyforbig', 'shared']) await wheel(wheels, name, '1.0', requiring());
  });

  test.each(['', 'pip', 'uv'])(
    'with the installer %j, a repair gives the same files, and a version that omits nothing gets all',
    async (PYEMPAQ_INSTALLER) => {
      const [trimmed, whole] = [await packWith({ omit: OMIT }), await packWith({ lock: true })];
      const user = machine(undefined, (await serveIndex(wheels)).env);
      expect(await user.runWith(trimmed, { PYEMPAQ_INSTALLER })).toEqual(TRIMMED);
      for (const name of listAll(user.base).filter((file) => file.endsWith('dep/__init__.py'))) remove(user.base, name);
      expect(await user.runWith(trimmed, { PYEMPAQ_INSTALLER })).toEqual(TRIMMED);
      expect(await user.run(whole)).toEqual(WHOLE);
      expect(await user.run(await packWith({ omit: [...OMIT, 'shared/none'] }))).toEqual(TRIMMED);
    },
  );

  test('a standalone file lacks those files, and an update takes its packages without a download', async () => {
    const settings = { dependencies: ['dep', 'shared'], omit: OMIT };
    const { file, pyz } = await packStandalone(THIS_SYSTEM, LISTS_FILES, settings, {}, wheels);
    const whole = await packStandalone(THIS_SYSTEM, LISTS_FILES, { dependencies: ['dep'] }, {}, wheels);
    expect(statSync(whole.file).size - statSync(file).size).toBeGreaterThan(900_000);
    expect(await standaloneUser(THIS_SYSTEM, { PYEMPAQ_INSTALLER: 'pip' }).run(file)).toEqual(TRIMMED);
    const user = machine();
    expect(await standaloneUser(THIS_SYSTEM, user.env).run(file)).toEqual(TRIMMED);
    const other = folder();
    await wheel(other, 'fresh', '1.0');
    const env = { PIP_FIND_LINKS: `${wheels} ${other}` };
    const next = await packScript(LISTS_FILES, { ...settings, dependencies: ['dep', 'fresh'] }, {}, env);
    expect((await user.runWith(next, { PIP_FIND_LINKS: other })).stdout).toBe(
      TRIMMED.stdout.replace('dep shared', 'dep fresh shared'),
    );
    expect(await user.runWith(whole.pyz, env)).toEqual(WHOLE);
    expect((await inspect(pyz)).pinned.map(({ name }: { name: string }) => name)).toEqual(['dep', 'shared']);
  });

  test.each<[object, number, string]>([
    [{ omit: ['bigonce'] }, 0, 'warning: "omit" names "bigonce", which is not among the dependencies.'],
    [{ omit: ['dep/dta'] }, 0, '"dep/dta" matches no file that may be left out'],
    [{ omit: ['dep/data/LICENSE.txt'] }, 0, 'matches no file that may be left out'],
    [{ omit: ['dep/data'], dependencies: [] }, 0, '"omit" has no effect'],
    [{ omit: ['*.pyi'] }, 1, 'A pattern of files has a "/"'],
    [{ omit: ['../x'] }, 1, 'inside site-packages'],
    [{ omit: ['shared'], lock: false }, 1, '"omit" always locks'],
  ])('%j gives %d and says so', async (settings, code, words) => {
    const result = await tryPack(project({ dependencies: ['dep'], ...settings }), packingWith(wheels));
    expect(result).toMatchObject({ code, stderr: expect.stringContaining(words) });
  });

  test('of a package that the program imports is warned of', async () => {
    const source = project({ dependencies: ['dep'], omit: ['bigone'] }, { 'main.py': 'import bigone, shared' });
    expect((await tryPack(source, packingWith(wheels))).stderr.match(/this imports .*?it\./g)).toEqual([
      'this imports "bigone", but nothing in the pack provides it.',
    ]);
  });

  test('of the only dependency leaves a pack that runs', async () => {
    const pyz = await packScript(
      'print("hello")',
      { dependencies: ['shared'], omit: ['shared'] },
      {},
      packingWith(wheels),
    );
    expect(await machine().run(pyz)).toEqual(succeeded('hello\n'));
  });

  test.each([
    ['keys', 0, 'so all systems get keys 1.0 in place of 2.0.'],
    ['keys==2.0', 2, 'It is needed by keys.'],
  ])('is the way out where %s needs a package that has no wheel', async (requirement, code, words) => {
    const index = folder();
    await sourceDistribution(index, { name: 'dep', tag: 'cp312-cp312-linux_x86_64' });
    await wheel(index, 'keys', '1.0');
    await wheel(index, 'keys', '2.0', { metadata: ['Requires-Dist: dep'] });
    const settings = { ...(await standaloneFor(THIS_SYSTEM)), dependencies: [requirement] };
    const first = await tryPack(project(settings), packingEnv(index));
    expect(first).toMatchObject({ code, stderr: expect.stringContaining(words) });
    const advice = parse(/set "(omit: .*?)"/.exec(first.stderr)?.[1] ?? '');
    const second = await tryPack(project({ ...settings, ...advice }), packingEnv(index));
    expect([second.stderr.includes('warning'), (await inspect(second.pyz)).pinned]).toEqual([
      false,
      [{ name: 'keys', version: '2.0' }],
    ]);
  });
});
