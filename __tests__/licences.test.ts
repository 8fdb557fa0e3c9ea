import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { parse } from 'smol-toml';
import { licences } from '../scripts/licences.js';
import { folder, read, ROOT, type Tree } from './support/files.js';
import { onPosix } from './support/host.js';
import { output } from './support/processes.js';

const SHARED = ['archiver', 'toml-eslint-parser', 'yaml', 'yauzl', 'zod'];

test.each([
  ['cli', SHARED],
  ['action', [...SHARED, '@actions/artifact', '@actions/core', '@actions/github', '@actions/glob']],
])('the %s bundle carries the notices of the libraries in all its chunks', (bundle, libraries) => {
  const notices = read(ROOT, `dist/${bundle}/licenses.txt`);
  const names = [...notices.matchAll(/^## (\S+) \d/gm)].map(([, name]) => name);
  expect(names).toEqual(expect.arrayContaining(libraries));
  expect(names).not.toContain('buffers');
  expect(notices).toContain(read(ROOT, 'node_modules/zod/LICENSE').trim());
  expect(notices).toMatch(/^## pip-requirements-js \S+, MPL-2.0\n\nIts source code is available .*npm pack/m);
});

describe('the notice of a bundled package', () => {
  function noticeOf(manifest: object, tree: Tree = { LICENSE: 'The terms.' }): string {
    const files = { 'package.json': JSON.stringify({ name: 'lib', version: '1.0.0', ...manifest }), 'index.js': '' };
    const entries = Object.entries({ ...files, ...tree }).map(([name, text]) => [`node_modules/lib/${name}`, text]);
    return licences([path.join(folder(Object.fromEntries(entries)), 'node_modules/lib/index.js')]);
  }

  test.each<[object, Tree | undefined, string]>([
    [{}, undefined, 'lib 1.0.0 states no licence'],
    [{ license: 'GPL-3.0-only' }, undefined, 'lib 1.0.0 is under GPL-3.0-only, which is not on the list'],
    [{ license: '(MIT AND GPL-3.0-only)' }, undefined, 'not on the list'],
    [{ license: 'ISC', author: 'Ann' }, { NOTICE: 'A notice.', LICENSE: '' }, 'lib 1.0.0 holds no text'],
    [{ license: 'MIT' }, { 'README.md': '## License\n\nMIT' }, 'lib 1.0.0 holds no text'],
  ])('is refused for %j with %j', (manifest, tree, message) => {
    expect(() => noticeOf(manifest, tree)).toThrow(message);
  });

  test('has its licence, its NOTICE, and a licence at the top of a bundled file', () => {
    const header = '// Copyright Bo\n// Redistribution and use in source and binary forms are permitted.';
    const tree = { LICENSE: 'The terms.', NOTICE: 'A notice.', 'index.js': `${header}\ncode();` };
    expect(noticeOf({ license: '(Apache-2.0 AND BSD-3-Clause)' }, tree)).toContain(
      `## lib 1.0.0, Apache-2.0 AND BSD-3-Clause\n\nThe terms.\n\nA notice.\n\n${header}\n`,
    );
  });

  test("has the README's terms if there is no licence file", () => {
    const tree = { 'README.md': '# lib\n\n## License\n\nCopyright Ann\n\nPermission is hereby granted.\n\n## More' };
    expect(noticeOf({ license: 'MIT' }, tree)).toMatch(/MIT\n\nCopyright Ann\n\nPermission is hereby granted.\n$/);
  });

  test("has the author and MIT's terms if there is no text at all", () => {
    expect(noticeOf({ license: 'MIT', author: { name: 'Ann' } }, {})).toContain(
      'Its author is Ann.\n\nPermission is hereby granted',
    );
  });
});

onPosix('the npm package', () => {
  test('holds the notices', async () => {
    const [{ files }] = JSON.parse(await output(['npm', 'pack', '--dry-run', '--json', '--offline'], { cwd: ROOT }));
    const names = files.map((file: { path: string }) => file.path);
    expect(names).toEqual(expect.arrayContaining(['LICENSE', 'dist/cli/index.js', 'dist/cli/licenses.txt']));
  });
});

test("the Python package takes the bundle's whole folder, and so its notices", () => {
  const targets = {
    sdist: { 'only-include': expect.arrayContaining(['dist/cli']) },
    wheel: { 'force-include': { 'dist/cli': 'pyempaq_action/dist/cli' } },
  };
  expect(parse(read(ROOT, 'pyproject.toml'))).toMatchObject({ tool: { hatch: { build: { targets } } } });
});

test('the README names each licence of what is bundled', () => {
  const notices = read(ROOT, 'dist/action/licenses.txt') + read(ROOT, 'dist/cli/licenses.txt');
  const licences = [...notices.matchAll(/^## \S+ \S+, (.*)/gm)].flatMap(([, names]) => names.split(' AND '));
  expect(licences).toContain('MPL-2.0');
  expect(licences.filter((name) => !read(ROOT, 'README.md').includes(name))).toEqual([]);
});
