import { expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { folder, type Tree } from '../support/files.js';
import { spyingPackage } from '../support/packages.js';

test("a build backend sees none of the job's tokens", async () => {
  const { source, seen } = spyingPackage('[name for name, value in os.environ.items() if "secret" in value]');
  const env = { ACTIONS_RUNTIME_TOKEN: 'secret', ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'secret', GITHUB_TOKEN: 'secret' };
  expect((await runAction({ upload: 'false' }, source, env)).errors).toEqual([]);
  expect(seen()).toBe('[]');
});

test("temporary files go to the runner's folder, ours and those of pip and a build backend alike", async () => {
  const { source, seen } = spyingPackage('os.getcwd() + "\\n" + __import__("tempfile").gettempdir()');
  const RUNNER_TEMP = folder();
  const { outputs } = await runAction({ upload: 'false' }, source, { RUNNER_TEMP });
  const places = [outputs.path, ...seen().split(/\r?\n/)];
  expect(places.map((place) => place.slice(0, RUNNER_TEMP.length))).toEqual([RUNNER_TEMP, RUNNER_TEMP, RUNNER_TEMP]);
});

test.each<[Tree, string]>([
  [{ 'pyproject.toml': '[project]\nrequires-python = ">=3.40"' }, '3.40'],
  [{ 'pyproject.toml': '[tool.poetry.dependencies]\npython = "^3.40"' }, '3.40'],
  [{ 'setup.py': 'setup(python_requires=">=3.40")' }, '3.40'],
  [{ 'pyproject.toml': '[project]\nrequires-python = ">=3.7"' }, ''],
  [{}, ''],
])('choose-python answers %j with "%s"', async (tree, version) => {
  expect(await runAction({ command: 'choose-python' }, folder(tree))).toMatchObject({
    code: 0,
    outputs: { 'python-version': version },
  });
});

test.each([
  ['ubuntu24', '3.8', []],
  ['ubuntu26', '', [expect.stringMatching(/has no Python 3.8.*set "runs-on: ubuntu-24.04/)]],
])('on %s, choose-python answers a project for 3.8 alone with "%s"', async (ImageOS, version, warnings) => {
  const workspace = folder({ 'pyproject.toml': '[project]\nrequires-python = "==3.8.*"' });
  const { outputs, commands } = await runAction({ command: 'choose-python' }, workspace, { ImageOS, PATH: folder() });
  expect([outputs['python-version'], commands.filter((line) => line.startsWith('::warning'))]).toEqual([
    version,
    warnings,
  ]);
});
