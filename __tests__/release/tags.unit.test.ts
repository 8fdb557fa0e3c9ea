import { expect, test } from '@jest/globals';
import { readTag } from '../../src/formats/versions/tags.js';

test.each([
  ['v1.2', 'v', '1.2'],
  ['2026.12.1', '', '2026.12.1'],
  ['v3', 'v', '3'],
  ['s3-sync2/v1.0-beta.3', 's3-sync2/v', '1.0-beta.3'],
  ['nightly-2026-12-21', undefined, undefined],
  ['v1.2-hotfix', undefined, undefined],
])('the tag %s has the prefix %j and the version %j', (tag, prefix, version) => {
  expect([readTag(tag)?.prefix, readTag(tag)?.version]).toEqual([prefix, version]);
});
