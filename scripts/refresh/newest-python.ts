// NEWEST_PYTHON and the docs follow the newest Python of the table.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { parseVersion } from '../../src/system/targets.js';
import { type Change, readText } from './change.js';
import type { Table } from './pythons.js';

const TARGETS_FILE = 'src/system/targets.ts';
const DEFINITION = /(?<=^export const NEWEST_PYTHON: Version = \[3, )\d+(?=\];$)/m;
// These tell what was run and measured, which a new Python does not change.
const RECORDS = ['docs/performance.md', 'docs/testing.md'];

function pages(root: string): string[] {
  const names = readdirSync(path.join(root, 'docs')).filter((name) => name.endsWith('.md'));
  return ['README.md', ...names.map((name) => `docs/${name}`)].filter((page) => !RECORDS.includes(page));
}

export function refreshNewestPython(root: string, { builds }: Table): Change[] {
  const targets = readText(root, TARGETS_FILE);
  const definition = DEFINITION.exec(targets);
  if (!definition) throw new Error(`${TARGETS_FILE} has no NEWEST_PYTHON of the known form.`);
  const oldMinor = Number(definition[0]);
  const [, minor = 0] = parseVersion(builds[0]?.version ?? '');
  if (minor <= oldMinor) return [];

  const files: Change['files'] = { [TARGETS_FILE]: targets.replace(DEFINITION, String(minor)) };
  // The end of a range, as in "3.9 to 3.15", but not of "to 3.15.2".
  const rangeEnd = new RegExp(`(?<=\\bto\\s+)3\\.${oldMinor}(?!\\.?\\d)`, 'g');
  for (const page of pages(root)) {
    const oldText = readText(root, page);
    const text = oldText.replace(rangeEnd, `3.${minor}`);
    if (text !== oldText) files[page] = text;
  }
  const summary =
    `The newest Python is 3.${minor}. Check that each changed range in the docs means the newest Python, ` +
    'and not the default matrix (`DEFAULT_PYTHONS`), which is moved by hand.';
  return [{ summary, files }];
}
