import { expect, test } from '@jest/globals';
import { needingTwoPythons, NEWEST, OLDEST } from '../support/extras.js';
import { folder } from '../support/files.js';
import { onPosix } from '../support/host.js';
import { spyingPackage } from '../support/packages.js';
import { packSource } from '../support/packs.js';

onPosix('on POSIX', () => {
  needingTwoPythons('the Python that builds', () => {
    test('is one that fits the project', async () => {
      const settings = `[project]\nrequires-python = ">=${NEWEST.version}"`;
      const { source, seen } = spyingPackage('sys.version_info[1]', settings);
      const links = { python3: { link: OLDEST.executable }, [`python${NEWEST.version}`]: { link: NEWEST.executable } };
      await packSource(source, { PATH: folder(links) });
      expect(seen()).toBe(String(NEWEST.minor));
    });
  });
});
