// test.yml is the second half of pack-and-test.yml, which cannot call it without renaming its jobs.
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { read, ROOT } from '../support/files.js';

const WHOLE = read(ROOT, '.github/workflows/pack-and-test.yml');
const HALF = read(ROOT, '.github/workflows/test.yml');
const FROM_THE_PACK_JOB = ['artifact-id', 'matrix', 'name', 'sha256', 'warnings'];

test('the two workflows have the same jobs, but for where the pack comes from', () => {
  const withoutPackJob = WHOLE.replaceAll('needs.pack.outputs.', 'inputs.')
    .replace('    needs: pack\n', '')
    .replace('needs: [pack, smoke]', 'needs: smoke')
    .replace(" && needs.pack.result == 'success'", '');
  const { smoke, report } = parse(withoutPackJob).jobs;
  expect(parse(HALF.replace(/^ {10}signed-artifact-id: .*\n/m, '')).jobs).toEqual({ smoke, report });
});

test('test.yml declares each input that its jobs use, as pack-and-test.yml does', () => {
  const [whole, half] = [parse(WHOLE), parse(HALF)];
  const [theirs, ours] = [whole.on.workflow_call, half.on.workflow_call];
  const used = new Set([...HALF.matchAll(/\binputs\.([\w-]+)/g)].map(([, name]) => name));
  expect(Object.keys(ours.inputs).sort()).toEqual([...used].sort());
  for (const name of [...used].filter((item) => ![...FROM_THE_PACK_JOB, 'signed-artifact-id'].includes(item))) {
    expect({ name, ...ours.inputs[name] }).toEqual({ name, ...theirs.inputs[name], description: expect.any(String) });
  }
  expect([ours.secrets, ours.outputs.passed, half.permissions]).toEqual([
    theirs.secrets,
    theirs.outputs.passed,
    whole.permissions,
  ]);
});
