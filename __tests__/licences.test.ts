import { expect, test } from '@jest/globals';
import { read, ROOT } from './support/files.js';

const SHARED = ['archiver', 'toml-eslint-parser', 'yaml', 'yauzl', 'zod'];

test.each([
  ['cli', SHARED],
  ['action', [...SHARED, '@actions/artifact', '@actions/core', '@actions/github', '@actions/glob']],
])('the %s bundle carries the notices of the libraries in all its chunks', (bundle, libraries) => {
  const notices = read(ROOT, `dist/${bundle}/licenses.txt`);
  expect([...notices.matchAll(/^## (\S+) \d/gm)].map(([, name]) => name)).toEqual(expect.arrayContaining(libraries));
  expect(notices).toContain(read(ROOT, 'node_modules/zod/LICENSE').trim());
});
