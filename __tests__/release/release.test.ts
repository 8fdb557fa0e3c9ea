import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { sha256 } from '../../src/system/sha256.js';
import { runAction } from '../support/action.js';
import { serveArtifacts } from '../support/artifact-service.js';
import { folder } from '../support/files.js';
import { TESTED_HERE } from '../support/host.js';
import { packScript } from '../support/packs.js';
import { project } from '../support/projects.js';
import { serveReleases } from '../support/release-service.js';

test('the tested artifact and its launchers are attached byte for byte, to a draft that is then published', async () => {
  const [{ env }, { address, releases, writes }] = [await serveArtifacts(), await serveReleases({ immutable: true })];
  const { outputs } = await runAction({}, project({ launchers: true }), env);
  const ids = `${outputs['artifact-id']},${outputs['launcher-artifact-ids']}`;
  const github = { ...env, GITHUB_API_URL: address, GITHUB_REF: 'refs/tags/v1.0' };
  const inputs = { command: 'release', 'artifact-id': ids, sha256: outputs.sha256 };
  expect(await runAction(inputs, folder(), github)).toMatchObject({ code: 0, errors: [] });
  const files = [outputs.path, ...outputs.launchers.split('\n')];
  expect(releases[0].assets.slice(0, 4).map(({ content }) => sha256(content))).toEqual(
    files.map((file) => sha256(readFileSync(file))),
  );
  expect(writes).toEqual(['POST ', ...Array(5).fill('POST /N/assets'), 'PATCH /N']);
});

test('a release becomes the latest though a prerelease with a higher version is out', async () => {
  const { address, hub, releases } = await serveReleases();
  const settings = { publish: `${address}/octo/app/releases/latest/download`, python: false, ...TESTED_HERE };
  for (const version of ['1.0', '2.0b1', '1.1']) {
    const files = path.dirname(await packScript('', { version, ...settings }));
    const env = { GITHUB_API_URL: address, GITHUB_REF: `refs/tags/v${version}`, GITHUB_SHA: 'c0ffee' };
    expect(await runAction({ command: 'release', files: '*' }, files, env)).toMatchObject({ code: 0 });
  }
  expect(releases.find(({ id }) => id === hub.latestId)?.tag_name).toBe('v1.1');
});
