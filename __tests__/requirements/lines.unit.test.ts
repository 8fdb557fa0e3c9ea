import { describe, expect, test } from '@jest/globals';
import { folder, type Tree } from '../support/files.js';
import { tryPackHere } from '../support/in-process.js';
import { project } from '../support/projects.js';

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
  expect(await tryPackHere(project({ dependencies: [line] }))).toMatchObject({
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
  expect(await tryPackHere(project({ dependencies: [line] }))).toMatchObject({ code: 0, stderr: '' });
});

test.each([
  ['main.py', 2],
  ['other.py', 0],
])('%s in UTF-16 is named', async (name, code) => {
  expect(await tryPackHere(project({}, { [name]: Buffer.from('\ufeffprint()', 'utf16le') }))).toMatchObject({
    code,
    stderr: expect.stringContaining(`"${name}" is UTF-16`),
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
    const { code, stderr } = await tryPackHere(project(settings, tree));
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(message) });
    expect(stderr.split('\n').length).toBeLessThan(110);
  });

  test('a TOML key of 8,000 parts', async () => {
    expect((await tryPackHere(folder({ 'pyproject.toml': `${'a.'.repeat(8000)}a = 1` }))).stderr).toContain(
      'at most 64 levels',
    );
  });

  test('10,000 plain names are taken, with few warnings', async () => {
    const include = ['main.py', ...Array.from({ length: 10_000 }, (_, index) => `f${index}`)];
    const { code, stderr } = await tryPackHere(
      project(
        { include },
        many(5000, (index) => [`f${index}`, '']),
      ),
    );
    expect([code, stderr.trim().split('\n').at(-1)]).toEqual([0, 'warning: …and 4980 more of that kind.']);
  });

  (process.platform === 'win32' ? describe.skip : describe)('links', () => {
    test('24 levels of folders with two links each', async () => {
      const links = many(48, (index) => [`.d${index >> 1}/${index % 2}`, { link: `../.d${(index >> 1) + 1}` }]);
      const { code, stderr } = await tryPackHere(project({}, { ...links, '.d24/f': '', top: { link: '.d0' } }));
      expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining('over 10,000 further links') });
    });
  });
});
