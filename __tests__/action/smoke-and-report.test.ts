import path from 'node:path';
import { expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { serveArtifacts } from '../support/artifact-service.js';
import { folder } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { closedPort, serveIndex } from '../support/http.js';
import { packScript } from '../support/packs.js';
import { project } from '../support/projects.js';
import { wheel } from '../support/wheels.js';

const SMOKE = { command: 'smoke', python: PYTHON };

test.each(['one "two words" C:\\x', '["one", "two words", "C:\\\\x"]', 'one\ntwo words\nC:\\x'])(
  'one case from args: %j',
  async (args) => {
    const pyz = await packScript('import sys\nprint("|".join(sys.argv[1:]))\nexit(4)');
    const inputs = { ...SMOKE, pyz: '*.pyz', args, 'expect-exit-code': '4', 'expect-output': 'one|two words|C:\\x' };
    const { code, outputs } = await runAction(inputs, path.dirname(pyz));
    expect({ code, passed: outputs.passed, results: JSON.parse(outputs.results) }).toMatchObject({
      code: 0,
      passed: 'true',
      results: [{ status: 'passed' }],
    });
  },
);

test('what the program prints stays text', async () => {
  const pyz = await packScript(
    'print("  ::error::one\\nx ##[error]two\\r::add-mask::3\\n</pre></details><script>")\nexit(1)',
  );
  const { code, outputs, commands, summary, stdout } = await runAction({ ...SMOKE, pyz, cases: '- name: a | *b*' });
  expect([code, outputs.passed]).toEqual([1, 'false']);
  expect(stdout).toContain('::error::one');
  expect(commands.filter((command) => !command.startsWith('::debug'))).toEqual([
    expect.stringMatching(/^::error::Python .*failed: expected exit code 0/),
  ]);
  expect(summary).not.toMatch(/<script|a \| \*b/);
});

test.each<Record<string, string>>([{}, { 'artifact-name': 'zipped' }])(
  'the report follows the cells through a re-run, apart from a second call (%j)',
  async (packInputs) => {
    const { env, artifacts } = await serveArtifacts();
    const pack = () => runAction({ ...packInputs, os: 'one, two, three', 'python-versions': '3.12' }, project(), env);
    const [{ outputs }, secondCall] = [await pack(), await pack()];
    const { matrix, sha256, 'artifact-id': id } = outputs;
    const smoke = (index: number, expected: string, attempt: string) => {
      const inputs = {
        ...SMOKE,
        'artifact-id': id,
        sha256,
        cell: JSON.parse(matrix).include[index].cell,
        'expect-output': expected,
      };
      return runAction(inputs, folder(), { ...env, GITHUB_RUN_ATTEMPT: attempt });
    };
    const report = (more = {}) => runAction({ command: 'report', matrix, ...more }, folder(), env);

    await Promise.all([smoke(0, 'hello', '1'), smoke(1, 'goodbye', '1')]);
    const red = await report();
    expect(red).toMatchObject({ code: 1, outputs: { passed: 'false' } });
    expect(red.summary).toMatch(
      /\| one \| ✅ setup.*\n\| two \| ❌ failed.*\n\| three \| ❌ never reported[^]*expected to contain "goodbye"/,
    );
    expect(artifacts.slice(1).map(({ expiresAt }) => typeof expiresAt)).toEqual(['string', 'string']);

    await Promise.all([smoke(1, 'hello', '10'), smoke(2, 'hello', '10')]);
    expect(await report()).toMatchObject({
      code: 0,
      outputs: { passed: 'true' },
      summary: expect.stringContaining('3 of 3 passed'),
    });
    expect((await report({ 'smoke-result': 'failure' })).code).toBe(1);
    expect((await report({ matrix: secondCall.outputs.matrix })).summary).toContain('0 of 3 passed');
  },
);

test('an artifact that changed on the way is not run, and the grid says why', async () => {
  const { env, artifacts } = await serveArtifacts();
  const { outputs } = await runAction({ os: 'one', 'python-versions': '3.12' }, project(), env);
  artifacts[0].content[100] ^= 1;
  const inputs = { ...SMOKE, 'artifact-id': outputs['artifact-id'], cell: JSON.parse(outputs.matrix).include[0].cell };
  expect((await runAction(inputs, folder(), env)).code).toBe(1);
  expect((await runAction({ command: 'report', matrix: outputs.matrix }, folder(), env)).summary).toContain(
    'SHA-256 is not the one',
  );
});

test('index-url serves the setup, and reaches neither the program nor the log', async () => {
  const wheels = folder();
  await wheel(wheels, 'dep', '1.0');
  const { index, env } = await serveIndex(wheels, 'me:hunter2');
  const pyz = await packScript('import dep, os\nprint(os.environ)\nexit("hunter2" in str(os.environ))', {
    dependencies: ['dep'],
  });
  const { code, stdout, commands } = await runAction({ ...SMOKE, pyz, 'index-url': index }, folder(), {
    ...env,
    PIP_INDEX_URL: await closedPort(),
  });
  expect([code, stdout.replace(/^::add-mask::.*/gm, '').includes('hunter2')]).toEqual([0, false]);
  expect(commands).toContain('::add-mask::hunter2');
});

test('a Python that is not there is refused', async () => {
  const result = await runAction({ command: 'smoke', python: 'no-such-python', pyz: await packScript('') });
  expect(result).toMatchObject({
    code: 1,
    outputs: { passed: 'false' },
    errors: [expect.stringContaining('no such program')],
  });
});
