// `update` runs in Python and the release step in Node, and both must take the same release for the newest.
import path from 'node:path';
import { expect, test } from '@jest/globals';
import type { Manifest } from '../../src/pack/companions/installers.js';
import type { Release } from '../../src/release/api.js';
import { hasRisen, newestWith } from '../../src/release/survey.js';
import { sha256 } from '../../src/system/sha256.js';
import { ROOT } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { output } from '../support/processes.js';

const PREFIXES = ['', 'v', 'v', 'V', 'app-', 'app-v', 's3-sync2/v', 'nightly-', 'py3.9-', 'r'];
const RELEASES = ['1', '9', '10', '1.0', '1.0.0', '1.9', '1.10', '1!0.9', '2026-12-21', '01.2'];
const ENDINGS = ['', '', '', 'a', 'a1', '.b2', '-RC1', 'c1', 'pre2', '-1', '.post2', 'r', 'dev3', '-hotfix', 'x1'];
const TAILS = ['', '', '', '.post1', '.dev1', '+', '+g1', '+9', '+build', '+build.9', '+Build-10', '+build.x', '+0.a'];

let draws = 0;

/** Every run draws the same. */
function anyOf<Item>(items: Item[]): Item {
  return items[parseInt(sha256(`seed 1, draw ${draws++}`).slice(0, 8), 16) % items.length];
}

function times<Item>(count: number, make: () => Item): Item[] {
  return Array.from({ length: count }, make);
}

async function inRuntime(expression: string, cases: string[][]): Promise<unknown[]> {
  const code = `import json, sys
from _pyempaq.linking.version_order import is_newer
from _pyempaq.releases.tags import highest
print(json.dumps([${expression} for case in json.load(sys.stdin)]))`;
  const options = { cwd: path.join(ROOT, 'python-runtime'), input: JSON.stringify(cases) };
  return JSON.parse(await output([PYTHON, '-B', '-c', code], options));
}

test('any two versions are put in the same order, or in none', async () => {
  const pairs = times(20_000, () => {
    const [release, ending] = [anyOf(RELEASES), anyOf(ENDINGS)];
    // Often they differ only late.
    return times(2, () => anyOf([release, anyOf(RELEASES)]) + anyOf([ending, anyOf(ENDINGS)]) + anyOf(TAILS));
  });
  const manifest = (version: string) => ({ version, heedsLocalPart: true }) as Manifest;
  const answers = await inRuntime('is_newer(*case)', pairs);
  const differing = pairs.filter(([a, b], index) => answers[index] !== (hasRisen(manifest(a), manifest(b)) ?? null));
  expect([differing.slice(0, 10), new Set(answers)]).toEqual([[], new Set([true, false, null])]);
});

test('of any tags, the same one is taken', async () => {
  const anyTag = () => anyOf(PREFIXES) + anyOf(RELEASES) + anyOf(ENDINGS) + anyOf(TAILS);
  const lists = [['v9', 'v10'], ...times(5000, () => times(anyOf([2, 3, 5]), anyTag))];
  const release = (tag_name: string) => ({ tag_name, assets: [{ name: 'app.json' }] }) as Release;
  const answers = await inRuntime('highest(case)', lists);
  const differing = lists.filter(
    (tags, index) => answers[index] !== newestWith(tags.map(release), 'app.json')?.tag_name,
  );
  expect([differing.slice(0, 10), answers[0]]).toEqual([[], 'v10']);
});
