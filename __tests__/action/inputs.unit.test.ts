import { expect, test } from '@jest/globals';
import { runActionHere } from '../support/action-in-process.js';
import { packHere } from '../support/in-process.js';
import { project } from '../support/projects.js';

test.each([
  ['command', 'pak'],
  ['upload', 'maybe'],
  ['retention-days', '3 days'],
  ['artifact-name', 'a/b'],
  ['python-versions', '3.1'],
])('a bad input %s: %s is named', async (name, value) => {
  const { code, errors } = await runActionHere({ [name]: value }, project());
  expect({ code, errors }).toEqual({ code: 1, errors: [expect.stringContaining(`input "${name}" must be`)] });
});

test.each<[Record<string, string>, string]>([
  [{ sha256: 'f'.repeat(64) }, 'It was not run'],
  [{ sha256: 'missing' }, 'did not arrive'],
  [{ 'signed-artifact-id': 'missing' }, 'Does the signing job have that output?'],
  [{ 'signed-artifact-id': 'signed' }, 'must be the id of'],
  [{ 'signed-artifact-id': '7' }, 'put the signed file beside the pack'],
  [{ pyz: 'none/*.pyz' }, 'no file matches'],
  [{ pyz: '' }, 'needs "pyz" or "artifact-id"'],
  [{ cases: '- stdot: x' }, 'Did you mean "stdout"'],
  [{ cases: '- {}', args: 'x' }, 'not both'],
  [{ previous: 'old.pyz' }, 'there is no file "old.pyz"'],
])('a smoke test with %j is refused', async (inputs, message) => {
  const result = await runActionHere({ command: 'smoke', pyz: await packHere(project()), ...inputs });
  expect(result).toMatchObject({ code: 1, outputs: { passed: 'false' }, errors: [expect.stringContaining(message)] });
});
