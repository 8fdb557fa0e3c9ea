// What the report and the release step conclude.
import { expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { serveArtifacts } from '../support/artifact-service.js';
import { folder } from '../support/files.js';
import { PYTHON, USUAL_PYTHON } from '../support/host.js';
import { project } from '../support/projects.js';
import { packingEnv, standaloneFor, THIS_SYSTEM } from '../support/standalone.js';

THIS_SYSTEM.describe('the report', () => {
  test('shows a standalone file as failed if it has failed in one cell and passed in another', async () => {
    const seesPython = 'import shutil\nprint("sees", bool(shutil.which("python3") or shutil.which("python")))';
    const source = project(await standaloneFor(THIS_SYSTEM), { 'main.py': seesPython });
    const env = { ...(await serveArtifacts()).env, ...packingEnv() };
    const { outputs } = await runAction({ os: 'one, two', 'python-versions': USUAL_PYTHON.version }, source, env);
    const [lenient, strict] = JSON.parse(outputs.matrix).include;
    const smoke = (cell: string, expected: string) => {
      const inputs = { python: PYTHON, 'artifact-id': outputs['artifact-id'], cell, 'expect-output': expected };
      return runAction({ command: 'smoke', ...inputs }, folder(), env);
    };
    const cells = await Promise.all([smoke(lenient.cell, 'sees'), smoke(strict.cell, 'sees True')]);
    expect(cells.map(({ code }) => code)).toEqual([0, 1]);

    const { summary } = await runAction({ command: 'report', matrix: outputs.matrix }, folder(), env);
    expect(summary.replaceAll('\\', '')).toMatch(new RegExp(`\\| app${THIS_SYSTEM.ending} \\| 3.\\d+ \\| ❌ failed`));
  });
});
