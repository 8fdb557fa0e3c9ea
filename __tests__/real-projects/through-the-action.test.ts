import { expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { serveArtifacts } from '../support/artifact-service.js';
import { IP, LOOPBACK_ONLY, supportedPythons } from '../support/extras.js';
import { folder, writeTree } from '../support/files.js';
import { needing } from '../support/host.js';
import { sourceOf, wheelsFor } from './pypi.js';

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

needing('two Pythons from 3.10, and root', pythons.length > 1 && IP)(
  'a real project with a few lines of pyempaq.yaml',
  () => {
    test.each([
      ['httpie==3.2.4', HTTPIE, '3.2.4'],
      ['yt-dlp==2025.10.22', YT_DLP, '2025.10.22'],
    ])('%s is packed, uploaded, and prints its version', async (requirement, config, version) => {
      const workspace = writeTree(await sourceOf(requirement), { 'pyempaq.yaml': config });
      const { env, artifacts } = await serveArtifacts();
      const packed = await runAction({}, workspace, env);
      expect(packed.errors).toEqual([]);

      const ends = [pythons[0], pythons[pythons.length - 1]].map(({ executable }) => executable);
      const inputs = {
        command: 'smoke',
        pyz: '*.pyz',
        sha256: packed.outputs.sha256,
        python: ends.join(),
        cases: JSON.stringify([{ args: ['--version'], stdout: { equals: version } }]),
      };
      const downloaded = folder({ 'app.pyz': artifacts[0].content });
      const { outputs } = await runAction(
        inputs,
        downloaded,
        await wheelsFor(packed.outputs.path, ends),
        LOOPBACK_ONLY,
      );
      expect(JSON.parse(outputs.results)).toMatchObject([{ status: 'passed' }, { status: 'passed' }]);
    });
  },
);
