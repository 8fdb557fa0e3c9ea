// The folder "published" holds a release of format 2 with its installers, from before mirrors. Never rebuild it.
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import type { Check } from '../../src/smoke/results.js';
import { folder } from '../support/files.js';
import { home, installerLine, needingCurl } from '../support/home.js';
import { serveFolder } from '../support/http.js';
import { succeeded } from '../support/packs.js';
import { servePublished } from '../support/releases.js';
import { usersPath } from '../support/system.js';
import { smokeAsUser } from '../support/users-smoke.js';
import { wheel } from '../support/wheels.js';

const RELEASED = path.join(import.meta.dirname, 'published');
const PYZ = path.join(RELEASED, 'app.pyz');

describe('a released program', () => {
  needingCurl('that was published', () => {
    test("updates to today's pack with its data, and rolls back", async () => {
      // Its address is a closed port on loopback, so a proxy stands in for its server.
      let latest = RELEASED;
      const proxy = await serveFolder(() => latest);
      // Under Wine, curl's stand-in would insist on an option that this installer does not give yet.
      const user = home({}, { http_proxy: proxy.url, OLD_CURL: '1' });
      await user.type(installerLine(RELEASED));
      expect(await user.type('app a')).toEqual(succeeded('1.0 a a\n'));
      latest = (await (await servePublished()).publish('2.0')).out;
      expect(await user.type('app --pyempaq-action=update')).toEqual(succeeded('You now have app 2.0.\n'));
      expect(await user.type('app b')).toEqual(succeeded('2.0 ab ab\n'));
      expect(await user.type('app --pyempaq-action=rollback')).toEqual(succeeded('You now have app 1.0.\n'));
      expect(await user.type('app')).toEqual(succeeded('1.0 a ab\n'));
    });

    test.each(['format-1.pyz', 'format-2.pyz'])('is tested against %s, which was never published', async (name) => {
      const wheels = folder();
      await wheel(wheels, 'dep', '1.0');
      const tree = { 'main.py': 'import os\nassert not os.path.exists("saved"), "carried over"' };
      const { pyz } = await (await servePublished()).publish('3', { name: 'released', keep: ['saved'] }, tree);
      const previous = ['--previous', usersPath(path.join(import.meta.dirname, name))];
      expect((await smokeAsUser(pyz, previous, { PIP_FIND_LINKS: usersPath(wheels) })).causes).toEqual([
        expect.stringMatching(/^after an update from .*: AssertionError: carried over/),
      ]);
    });

    test('serves as the previous release in a smoke test', async () => {
      const script = 'import os\nassert not os.path.exists("notes.txt"), open("notes.txt").read()';
      const { pyz } = await (await servePublished()).publish('2.0', {}, { 'main.py': script });
      expect((await smokeAsUser(pyz, ['--previous', usersPath(PYZ)])).causes).toEqual([
        'after an update from 1.0: AssertionError: old',
      ]);
    });
  });

  test('passes its own smoke test, in which its installer is skipped with a word', async () => {
    const { code, checks } = await smokeAsUser(PYZ);
    expect([code, checks.filter((check: Check) => check.status === 'skipped')]).toMatchObject([
      0,
      [{ name: 'the install line works', note: expect.stringContaining('made by an earlier pyempaq') }],
    ]);
    expect(checks).toContainEqual(expect.objectContaining({ name: 'the linked command works', status: 'passed' }));
  });
});
