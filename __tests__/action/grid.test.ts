import { expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { serveArtifacts } from '../support/artifact-service.js';
import { folder } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { output } from '../support/processes.js';
import { project } from '../support/projects.js';

const [major, minor, patch] = (await output([PYTHON, '-V'])).match(/\d+/g) as string[];

/** Packs, runs every cell under this machine's Python, and reports. */
async function report(script: string, settings: object = {}, os = 'one') {
  const { env } = await serveArtifacts();
  const inputs = { os, 'python-versions': `${major}.${minor}` };
  const { outputs } = await runAction(inputs, project(settings, { 'main.py': script }), env);
  for (const { cell } of JSON.parse(outputs.matrix).include) {
    await runAction({ command: 'smoke', python: PYTHON, 'artifact-id': outputs['artifact-id'], cell }, folder(), env);
  }
  return runAction({ command: 'report', matrix: outputs.matrix, warnings: outputs.warnings }, folder(), env);
}

test('a failure that several cells share is named by its cause, and shown once', async () => {
  const { code, errors, summary } = await report('assert False, "too old"', {}, 'one, two, three');
  expect({ code, errors }).toEqual({
    code: 1,
    errors: [expect.stringMatching(/^::error::AssertionError: too old \(on one with .*; two with .*; three with /)],
  });
  expect(summary).toContain('| two | ❌ failed: AssertionError: too old |');
  expect(summary.match(/<details>.*/g)).toEqual(['<details><summary>AssertionError: too old (3 cells)</summary>']);
});

test('the grid links to the file, says how to run it, and shows a mere start apart', async () => {
  const { code, summary } = await report('import sys\nsys.exit(0 if sys.argv[1:] else 2)');
  expect(code).toBe(0);
  expect(summary).toContain('| one | 🟡 started only, with --help |');
  expect(summary).toMatch(/\[app.pyz]\(http:\S+\/artifacts\/100\).*<code>python app.pyz<\/code>/);
  expect(summary).toContain('- args: ["--help"]');
});

test("the grid says what was tested, and shows packing's warnings as text", async () => {
  const { summary } = await report('', { include: ['main.py', '<b>*'] });
  expect(summary).toContain(`It was tested on Python ${major}.${minor}.`);
  expect(summary).not.toContain('3.7 or later');
  expect(summary).toMatch(/^⚠️ pyempaq.yaml.*&lt;b&gt;/m);
});

test('a report in which the program never ran is red', async () => {
  expect(await report('', { 'unpack-restrictions': { 'minimum-python-version': '3.100' } })).toMatchObject({
    code: 1,
    errors: [expect.stringContaining('the program ran in no cell')],
  });
});

test('a cell without OpenGL is not red, but a run of only such cells is', async () => {
  const script = 'import os\nif "NO_GL" in os.environ: exit("WGL: The driver does not appear to support OpenGL")';
  async function reportWith(...machines: object[]) {
    const { env } = await serveArtifacts();
    const inputs = { os: 'one, two', 'python-versions': `${major}.${minor}` };
    const { outputs } = await runAction(inputs, project({}, { 'main.py': script }), env);
    const codes = [];
    for (const [index, { cell }] of JSON.parse(outputs.matrix).include.entries()) {
      const smoke = { command: 'smoke', python: PYTHON, 'artifact-id': outputs['artifact-id'], cell };
      codes.push((await runAction(smoke, folder(), { ...env, ...machines[index] })).code);
    }
    return { codes, ...(await runAction({ command: 'report', matrix: outputs.matrix }, folder(), env)) };
  }
  expect(await reportWith({}, { NO_GL: '1' })).toMatchObject({
    codes: [0, 0],
    code: 0,
    summary: expect.stringContaining('| two | ⚠️ not tested here: the program needs OpenGL'),
  });
  expect(await reportWith({ NO_GL: '1' }, { NO_GL: '1' })).toMatchObject({
    code: 1,
    errors: [expect.stringContaining('the program ran in no cell: it needs OpenGL')],
  });
});

test('a cell that got too old a patch release is shown as not tested', async () => {
  const minimum = `${major}.${minor}.${Number(patch) + 1}`;
  const { summary } = await report('', { 'unpack-restrictions': { 'minimum-python-version': minimum } });
  expect(summary).toMatch(/0 of 1 passed, 1 not tested[^]*\| one \| ⚠️ not tested/);
});

test.each([
  ['setup-python', /❌ failed: setup-python could not provide this Python[^]*upgrade pyempaq\/action/],
  ['before-smoke', /❌ failed: before-smoke failed/],
])('the grid names %s if that has failed, and the runner that a cell has moved to', async (step, text) => {
  const { env } = await serveArtifacts();
  const { matrix } = (await runAction({ os: 'ubuntu-latest', 'python-versions': '3.9, 3.12' }, project(), env)).outputs;
  const { cell } = JSON.parse(matrix).include[0];
  expect((await runAction({ command: 'smoke', cell, 'failed-step': step }, folder(), env)).code).toBe(1);
  const { code, summary } = await runAction({ command: 'report', matrix }, folder(), env);
  expect([code, summary]).toEqual([1, expect.stringMatching(text)]);
  expect(summary).toMatch(/\| ubuntu-latest \| ❌ .* \(on ubuntu-24.04\) \| ❌ never reported \|\n\n/);
  expect(summary).toContain('A cell never reports if');
});
