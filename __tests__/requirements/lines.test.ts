import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { folder, type Tree } from '../support/files.js';
import { onPosix } from '../support/host.js';
import { serveIndex } from '../support/http.js';
import { needingUv, packingWith } from '../support/locking.js';
import { commandTree } from '../support/packages.js';
import { machine, packScript, SHOWS_VERSION, succeeded, tryPack, WITH_PIP } from '../support/packs.js';
import { project } from '../support/projects.js';
import { wheel } from '../support/wheels.js';

const FROM_FILE = { requirements: ['r.txt'] };

test.each([
  ['requests>=2 flask', 2, 'is not a requirement that pip accepts'],
  ['a; python_version<3.9', 2, 'Put values in quotes'],
  ['a~=1', 2, 'is not a requirement that pip accepts'],
  ['--nonsense', 2, 'has no option "--nonsense"'],
  ['-f "open', 2, 'a quote is never closed'],
  ['requests==latest', 0, 'pip 24.1 and later refuse it'],
  ['a --pre', 0, 'pip ignores --pre behind a requirement'],
])('%s', async (line, code, message) => {
  expect(await tryPack(project({ dependencies: [line] }))).toMatchObject({
    code,
    stderr: expect.stringContaining(message),
  });
});

test.each([
  'a>=1,',
  'a===x1',
  'a ; os.name == "nt"',
  'a==${VERSION}',
  '--extra https://example.com/simple',
  '-e git+https://example.com/a#egg=a',
])('%s, which pip takes, packs without a word', async (line) => {
  expect(await tryPack(project({ dependencies: [line] }))).toMatchObject({ code: 0, stderr: '' });
});

test('a folder of wheels that is named behind another option is read again for a new version', async () => {
  const user = machine();
  for (const build of ['old', 'new']) {
    const file = await wheel(folder(), 'dep', '1.0', { files: { 'dep/__init__.py': `VERSION = "${build}"` } });
    const tree = {
      'r.txt': '--no-index --find-links wheels\ndep==1.0',
      [`wheels/${path.basename(file)}`]: readFileSync(file),
    };
    expect(await user.run(await packScript(SHOWS_VERSION, FROM_FILE, tree))).toEqual(succeeded(`${build}\n`));
  }
});

test('a requirements file in UTF-16 without a mark works', async () => {
  const user = machine(undefined, WITH_PIP);
  await wheel(user.wheels, 'dep', '1.0');
  const pyz = await packScript(SHOWS_VERSION, FROM_FILE, { 'r.txt': Buffer.from('dep\r\n', 'utf16le') });
  expect(await user.run(pyz)).toEqual(succeeded('1.0\n'));
});

test.each([
  ['main.py', 2],
  ['other.py', 0],
])('%s in UTF-16 is named', async (name, code) => {
  expect(await tryPack(project({}, { [name]: Buffer.from('\ufeffprint()', 'utf16le') }))).toMatchObject({
    code,
    stderr: expect.stringContaining(`"${name}" is UTF-16`),
  });
});

needingUv('with uv', () => {
  test.each(['-i URL --trusted-host 127.0.0.1 --pre', '--pre --extra-index-url URL'])(
    '%s on one line is locked as pip reads it',
    async (line) => {
      const [own, usual] = [folder(), folder()];
      await Promise.all([wheel(own, 'dep', '2.0a1'), wheel(own, 'dep', '1.5'), wheel(usual, 'dep', '1.0')]);
      const env = (await serveIndex(usual)).env;
      const tree = { 'r.txt': `${line.replace('URL', (await serveIndex(own)).index)}\ndep` };
      const pyz = await packScript(SHOWS_VERSION, { ...FROM_FILE, lock: true }, tree, env);
      expect(await machine().runWith(pyz, env)).toEqual(succeeded('2.0a1\n'));
    },
  );

  test('--pre in a requirements file is followed when installing', async () => {
    const user = machine();
    for (const version of ['1.0', '2.0a1']) await wheel(user.wheels, 'dep', version);
    expect(await user.run(await packScript(SHOWS_VERSION, FROM_FILE, { 'r.txt': '--pre\ndep' }))).toEqual(
      succeeded('2.0a1\n'),
    );
  });

  describe('a credential that stays in a locked pack is warned of, and masked', () => {
    test.each<[string, (url: string) => [Tree, string?]]>([
      [
        'a script',
        (url) => [
          { 'a.py': `# /// script\n# dependencies = ["dep @ ${url}"]\n# tool.pyempaq.lock = true\n# ///` },
          'a.py',
        ],
      ],
      [
        "a wheel's METADATA",
        (url) => [commandTree('pass', { metadata: [`Requires-Dist: dep @ ${url}`] }, '[tool.pyempaq]\nlock = true')],
      ],
      [
        'a query',
        (url) => [
          {
            'main.py': '',
            'pyempaq.yaml': `name: a\nexec: {script: main.py}\nlock: true\ndependencies: ["dep @ ${url}?token=hunter2"]`,
          },
        ],
      ],
    ])('in %s', async (_, make) => {
      const wheels = folder();
      const name = path.basename(await wheel(wheels, 'dep', '1.0'));
      const [tree, source = '.'] = make(
        (await serveIndex(wheels, 'me:hunter2')).index.replace('simple/', `files/${name}`),
      );
      const { code, stdout, summary } = await runAction(
        { upload: 'false', source },
        folder(tree),
        packingWith(folder()),
      );
      expect([code, stdout]).toEqual([0, expect.stringMatching(/::warning.*holds a credential/)]);
      expect(stdout + summary).not.toContain('hunter2');
    });
  });
});

describe('input past a limit is refused', () => {
  const many = (length: number, make: (index: number) => [string, Tree[string]]) =>
    Object.fromEntries(Array.from({ length }, (_, index) => make(index)));

  test.each<[string, object, Tree, string]>([
    ['10,000 spaces', { dependencies: [`a${' '.repeat(10_000)}b`] }, {}, 'at most 4,096 characters'],
    [
      'chained -r',
      { requirements: ['0'] },
      many(5000, (index) => [`${index}`, `-r ${index + 1}`]),
      'nested at most 100 deep',
    ],
    ['20,000 lines', FROM_FILE, { 'r.txt': 'a b\n'.repeat(20_000) }, 'at most 10,000 requirements'],
    ['9,000 bad lines', FROM_FILE, { 'r.txt': 'a b\n'.repeat(9000) }, 'There are more problems'],
    [
      '10,000 wildcards',
      { exclude: Array.from({ length: 10_000 }, (_, index) => `**/${index}*`) },
      {},
      'at most 2,000 patterns',
    ],
  ])('%s', async (_, settings, tree, message) => {
    const { code, stderr } = await tryPack(project(settings, tree));
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(message) });
    expect(stderr.split('\n').length).toBeLessThan(110);
  });

  test('a TOML key of 8,000 parts', async () => {
    expect((await tryPack(folder({ 'pyproject.toml': `${'a.'.repeat(8000)}a = 1` }))).stderr).toContain(
      'at most 64 levels',
    );
  });

  test('10,000 plain names are taken, with few warnings', async () => {
    const include = ['main.py', ...Array.from({ length: 10_000 }, (_, index) => `f${index}`)];
    const { code, stderr } = await tryPack(
      project(
        { include },
        many(5000, (index) => [`f${index}`, '']),
      ),
    );
    expect([code, stderr.trim().split('\n').at(-1)]).toEqual([0, 'warning: …and 4980 more of that kind.']);
  });

  onPosix('links', () => {
    test('24 levels of folders with two links each', async () => {
      const links = many(48, (index) => [`.d${index >> 1}/${index % 2}`, { link: `../.d${(index >> 1) + 1}` }]);
      const { code, stderr } = await tryPack(project({}, { ...links, '.d24/f': '', top: { link: '.d0' } }));
      expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining('over 10,000 further links') });
    });
  });
});
