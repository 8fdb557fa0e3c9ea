import { expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { home, needingCurl } from '../support/home.js';
import { TESTED_HERE } from '../support/host.js';
import { succeeded, tryPack } from '../support/packs.js';
import { addRelease } from '../support/release-service.js';
import { hasWindows, isUnderWine } from '../support/system.js';
import { QUIETLY, repositoryOf } from './repository.js';

const UPDATE = 'app --pyempaq-action=update';
const INSTALL_LINE = hasWindows ? /^cmd .*/m : /^curl .*/m;

async function repository() {
  const github = await repositoryOf(runAction, tryPack, TESTED_HERE);
  return { ...github, lineOf: (tag: string) => INSTALL_LINE.exec(github.of(tag).body ?? '')?.[0] as string };
}

test('a release that no user would get is refused before any change, unless it is allowed', async () => {
  const { release, writes } = await repository();
  await release('v1.0', '1.0');
  writes.length = 0;
  expect([await release('v1.1', '1.0'), writes]).toEqual([
    { code: 1, errors: [expect.stringMatching('they are up to date.*allow-same-version')], warnings: [] },
    [],
  ]);
  expect(await release('v1.1', '1.0', { 'allow-same-version': 'true' })).toEqual(QUIETLY);
});

needingCurl('a user', () => {
  test('gets the very release whose notes they copy the line from', async () => {
    const { release, lineOf } = await repository();
    // A plus is %2B in a URL. Wine's cmd expands a variable's value a second time, and so takes the %2 for an argument.
    const first = isUnderWine ? '1.0' : '1.0+a';
    const tags = { [`app/${first}`]: first, 'v1.1': '1.1', 'v2.0b1': '2.0b1' };
    for (const [tag, version] of Object.entries(tags)) await release(tag, version);
    for (const [tag, version] of Object.entries(tags)) {
      const user = home();
      await user.type(lineOf(tag));
      expect(await user.type('app')).toEqual(succeeded(`${version}\n`));
    }
  });

  test('updates to the highest release that has the files, and the API is asked only if the latest lacks them', async () => {
    const [{ release, lineOf, hub, anonymous, faults, of }, user] = [await repository(), home()];
    await release('v1.0', '1.0');
    await user.type(lineOf('v1.0'));
    expect([await user.type(UPDATE), anonymous]).toEqual([succeeded('app 1.0 is up to date.\n'), []]);

    for (const version of ['1.10', '1.9.1', '3.0b1', '4.0']) await release(`v${version}`, version);
    of('v4.0').assets = of('v4.0').assets.filter(({ name }) => name !== 'app.pyz');
    for (let count = 0; count < 100; count++) addRelease(hub, { tag_name: `viewer-v1.${count}` });
    faults.anonymous = [403];
    expect(await user.type(UPDATE)).toMatchObject({
      code: 68,
      stderr: expect.stringContaining('Try again in an hour'),
    });
    expect(await user.type(UPDATE)).toEqual(succeeded('You now have app 1.10.\n'));

    hub.isPrivate = true;
    expect(await user.type(UPDATE)).toMatchObject({
      code: 68,
      stderr: expect.stringMatching(/latest.*app.json.*404/),
    });
  });
});
