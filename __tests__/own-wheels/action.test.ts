import path from 'node:path';
import { expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { serveArtifacts } from '../support/artifact-service.js';
import { folder, ROOT } from '../support/files.js';
import { appWheel, THREE_SYSTEMS } from '../support/own-wheels.js';
import { inspect } from '../support/packs.js';
import { run } from '../support/processes.js';

const [LINUX, WINDOWS] = THREE_SYSTEMS;
const UPLOAD = `const [name, folder, ...files] = process.argv.slice(1);
await (await import('@actions/artifact')).default.uploadArtifact(name, files, folder);`;

async function runWithArtifacts() {
  const { env } = await serveArtifacts();
  const upload = (name: string, file: string) =>
    run([process.execPath, '--input-type=module', '-e', UPLOAD, name, path.dirname(file), file], {
      cwd: ROOT,
      env: { ...env, GITHUB_WORKSPACE: ROOT },
    });
  await upload('cibw-linux', await appWheel(folder(), `cp310-abi3-${LINUX}`));
  await upload('cibw-windows', await appWheel(folder(), `cp310-abi3-${WINDOWS}`));
  await upload('nightly', await appWheel(folder(), 'py3-none-any', { version: '2.0' }));
  await upload('docs', path.join(folder({ 'index.html': 'text' }), 'index.html'));
  return (pattern: string, settings: string) =>
    runAction({ 'wheel-artifacts': pattern, upload: 'false' }, folder({ 'pyempaq.yaml': settings }), env);
}

test('"wheel-artifacts" takes the wheels of the artifacts that match, as far as "wheels" names them', async () => {
  const pack = await runWithArtifacts();
  const packed = async (pattern: string, settings: string) =>
    (await inspect((await pack(pattern, settings)).outputs.path))['own-wheels'].map(
      ({ file }: { file: string }) => file,
    );
  const both = [LINUX, WINDOWS].map((platform) => `app-1.0-cp310-abi3-${platform}.whl`);
  expect(await packed('cibw-*', 'name: renamed')).toEqual(both);
  expect(await packed('*', 'wheels: [dist/app-1.0-*.whl]')).toEqual(both);

  for (const [pattern, settings, message] of [
    ['wheels-*', 'name: app', 'no artifact of this run matches "wheels-*". It has "cibw-linux", '],
    ['docs', 'name: app', 'the artifacts that match "docs" hold no wheel'],
    ['cibw-*', 'wheels: [other-*.whl]', 'and none of those in the artifacts: app-1.0-'],
  ]) {
    expect(await pack(pattern, settings)).toMatchObject({ code: 1, errors: [expect.stringContaining(message)] });
  }
});
