// What `update` takes, and what it refuses.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, list, read } from '../support/files.js';
import { serveFolder } from '../support/http.js';
import { succeeded } from '../support/packs.js';
import { filesOfCommand } from '../support/system.js';
import { otherProgram, second, serveRelease, userOfFirst } from './unversioned.js';

describe('an update', () => {
  test('of a pack with no version takes any other pack, and takes it once', async () => {
    const [user, { url }] = [await userOfFirst(), await serveRelease(second)];
    expect(await user.updateFrom(url)).toEqual(succeeded('You now have app.\n'));
    expect(await user.app()).toEqual(succeeded('second\n'));
    expect(await user.updateFrom(url)).toEqual(succeeded('app is up to date.\n'));
  });

  test("refuses another program's pack, though the manifest has its digest and its version", async () => {
    const release = folder({
      'app.json': read(path.dirname(otherProgram), 'other.json'),
      'other.pyz': readFileSync(otherProgram),
    });
    const [user, { url }] = [await userOfFirst(), await serveFolder(() => release)];
    expect(await user.updateFrom(url)).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('the download is not app'),
    });
    expect([list(user.bin), await user.app()]).toEqual([filesOfCommand('app'), succeeded('first\n')]);
  });

  test("refuses a manifest whose file lies outside the release's folder", async () => {
    const manifest = { ...JSON.parse(read(path.dirname(second), 'app.json')), file: '../elsewhere/app.pyz' };
    const release = folder({ 'app.json': JSON.stringify(manifest), 'app.pyz': readFileSync(second) });
    const [user, { url }] = [await userOfFirst(), await serveFolder(() => release)];
    expect(await user.updateFrom(url)).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('does not describe a release'),
    });
    expect(await user.app()).toEqual(succeeded('first\n'));
  });
});
