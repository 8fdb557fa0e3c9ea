import { expect, test } from '@jest/globals';
import { forAllPlatforms, pythonArchive, serveDownload } from '../support/downloads.js';
import { listAll } from '../support/files.js';
import { needingCurl, pathWith } from '../support/home.js';
import { onLinux, PYTHON, USUAL_PYTHON } from '../support/host.js';
import { launcher, RAN, testDownloadedPython } from './launcher.js';

onLinux('on Linux', () => {
  needingCurl('the launcher, with no Python on PATH,', () => {
    test('says how to get one, and uses one that turns up', async () => {
      const { launch } = await launcher({});
      expect(await launch()).toMatchObject({
        code: 64,
        stderr: expect.stringMatching(/^It's \$\(año\): needs Python .*python.org/),
      });
      expect(await launch({ PATH: pathWith([`python${USUAL_PYTHON.version}`, PYTHON]) })).toEqual(RAN);
    });

    testDownloadedPython('standalone');

    test('refuses a wrong digest', async () => {
      const server = await serveDownload(await pythonArchive('standalone', PYTHON));
      const { launch, user } = await launcher({ python: { download: server.download({ sha256: 'f'.repeat(64) }) } });
      expect(await launch()).toMatchObject({ code: 68, stderr: expect.stringContaining('SHA-256 differs') });
      expect(listAll(user.base).filter((name) => /files|download/.test(name))).toEqual([]);
    });

    test('carries a Python that is a file in the project', async () => {
      const content = await pythonArchive('standalone', PYTHON);
      const { launch } = await launcher(
        { python: { download: forAllPlatforms('p.tgz', content) } },
        { 'p.tgz': content },
      );
      expect(await launch()).toEqual(RAN);
    });
  });
});
