import path from 'node:path';
import { expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { serveArtifacts } from '../support/artifact-service.js';
import { needing, supportedPythons } from '../support/extras.js';
import { folder, writeTree } from '../support/files.js';
import { ONLINE, sourceOf } from './pypi.js';

const pythons = supportedPythons().filter(({ minor }) => minor >= 10);

const HTTPIE = `name: httpie
exec: {module: httpie}
include: [httpie]
dependencies: [charset_normalizer, defusedxml, "requests[socks]", Pygments, requests-toolbelt, multidict, rich, setuptools]
`;
const YT_DLP = `name: yt-dlp
exec: {module: yt_dlp, cwd: caller}
include: [yt_dlp]
dependencies: [requests, mutagen]
`;

needing('two Pythons from 3.10', pythons.length > 1)('a real project with a few lines of pyempaq.yaml', () => {
  test.each([
    ['httpie==3.2.4', HTTPIE, '3.2.4'],
    ['yt-dlp==2025.10.22', YT_DLP, '2025.10.22'],
  ])('%s is packed, uploaded, downloaded, and prints its version', async (requirement, config, version) => {
    const workspace = writeTree(await sourceOf(requirement), { 'pyempaq.yaml': config });
    const env = { ...ONLINE, ...(await serveArtifacts()).env, PYEMPAQ_INSTALLER: 'pip' };
    const packed = await runAction({}, workspace, env);
    expect(packed.errors).toEqual([]);

    // Otherwise httpie asks its own site for updates.
    const settings = folder({ 'config.json': '{"disable_update_warnings": true}' });
    const inputs = {
      command: 'smoke',
      'artifact-id': packed.outputs['artifact-id'],
      sha256: packed.outputs.sha256,
      python: [pythons[0], pythons[pythons.length - 1]].map(({ executable }) => executable).join(),
      cases: JSON.stringify([
        { args: ['--version'], env: { HTTPIE_CONFIG_DIR: path.resolve(settings) }, stdout: { equals: version } },
      ]),
    };
    const { outputs } = await runAction(inputs, folder(), env);
    expect(JSON.parse(outputs.results)).toMatchObject([{ status: 'passed' }, { status: 'passed' }]);
  });
});
