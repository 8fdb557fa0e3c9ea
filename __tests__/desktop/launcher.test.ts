import { expect, test } from '@jest/globals';
import { forAllPlatforms, pythonArchive, serveDownload } from '../support/downloads.js';
import { folder, listAll, read } from '../support/files.js';
import { needingCurl, pathWith } from '../support/home.js';
import { onLinux, PYTHON, USUAL_PYTHON } from '../support/host.js';
import { until } from '../support/processes.js';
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

    test('shows its failure in a dialog, unless PYEMPAQ_GUI is off', async () => {
      const { launch } = await launcher({});
      const tools = folder({ zenity: { executable: '#!/bin/sh\necho "$MARK" >>"$0.shown"' }, 'zenity.shown': '' });
      const env = { PATH: `${pathWith()}:${tools}`, DISPLAY: 'none' };
      await launch({ ...env, MARK: 'off', PYEMPAQ_GUI: '0' });
      await launch({ ...env, MARK: 'usual', PYEMPAQ_GUI: undefined });
      await until(() => read(tools, 'zenity.shown').includes('usual'));
      expect(read(tools, 'zenity.shown')).toBe('usual\n');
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
