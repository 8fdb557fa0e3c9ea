import { expect, test } from '@jest/globals';
import { runActionHere } from '../support/action-in-process.js';
import { folder } from '../support/files.js';
import { serve } from '../support/http.js';
import { addRelease, type Hub, latestOf, type Release, serveReleases } from '../support/release-service.js';

type Earlier = Partial<Release> & { tag_name: string };

async function repository(earlier: Earlier[], beforePublishing: (hub: Hub) => unknown = () => undefined) {
  const { hub, faults, handle, releases } = await serveReleases();
  for (const fields of earlier) addRelease(hub, fields);
  const { url } = await serve((exchange) => {
    if (exchange.body.includes('"draft":false')) beforePublishing(hub);
    return handle(exchange);
  });
  async function release(tag: string, inputs = {}) {
    const env = { GITHUB_API_URL: url, GITHUB_REF: `refs/tags/${tag}` };
    const { code, commands } = await runActionHere(
      { command: 'release', files: '*', ...inputs },
      folder({ a: 'a' }),
      env,
    );
    const warnings = commands.filter((line) => line.startsWith('::warning'));
    return { code, warnings, latest: latestOf(hub)?.tag_name };
  }
  return { release, faults, releases };
}

const marked = (tag_name: string): Earlier => ({ tag_name });
/** As our earlier versions left theirs. */
const unmarked = (tag_name: string): Earlier => ({ tag_name, make_latest: 'legacy' });
const quietly = (latest: string) => ({ code: 0, warnings: [], latest });

test.each<[string, Earlier[], string, string]>([
  ['v1.0.10', [unmarked('v1.0.9')], 'true', 'v1.0.10'],
  ['v1.9.1', [marked('v2.0')], 'false', 'v2.0'],
  ['v1.9.1', [marked('release-2.0')], 'false', 'release-2.0'],
  ['v1.9.1', [marked('v2.0'), marked('docs')], 'false', 'docs'],
  [
    'v1.9.1',
    [
      { tag_name: 'v2.0rc1', prerelease: true },
      { tag_name: 'v3.0', draft: true },
    ],
    'true',
    'v1.9.1',
  ],
  ['v1.1', [marked('v1.0'), marked('viewer-v3.0')], 'true', 'v1.1'],
  ['friday', [marked('v2.0')], 'true', 'friday'],
  // GitHub's own choice then falls on the fix, and is mended.
  ['v9.1', [unmarked('v10.0')], 'false', 'v10.0'],
  ['v9.1', [unmarked('v10.0'), unmarked('app-v1.0')], 'false', 'v10.0'],
  ['b-9.1', [unmarked('b-10.0'), unmarked('b-2.0')], 'false', 'b-10.0'],
  ['b-9.1', [{ ...unmarked('b-10.0'), day: -1 }, unmarked('a-1.0')], 'false', 'a-1.0'],
])('%s after %j sends "%s", and the latest is %s', async (tag, earlier, sent, latest) => {
  const { release, releases } = await repository(earlier);
  expect([await release(tag), releases.at(-1)?.make_latest]).toEqual([quietly(latest), sent]);
});

test('a prerelease that becomes a full release takes the mark', async () => {
  const { release } = await repository([marked('v1.0'), { tag_name: 'v1.1', prerelease: true }]);
  expect(await release('v1.1', { prerelease: 'false', overwrite: 'true' })).toEqual(quietly('v1.1'));
});

test("a higher tag's run that publishes in the same moment keeps the mark", async () => {
  const { release } = await repository([marked('v1.0')], (hub) => addRelease(hub, marked('v1.2')));
  expect(await release('v1.1')).toEqual(quietly('v1.2'));
});

test.each([
  [{ mark: [200] }, quietly('v1.1')],
  [{ mark: [200, 200] }, { code: 0, warnings: [expect.stringContaining('Set "v1.1" as the latest')], latest: 'v1.0' }],
  [
    { mark: [200, 200], publish: [200, 403] },
    { code: 0, warnings: [expect.stringContaining('cannot make sure')], latest: 'v1.0' },
  ],
])('a mark that GitHub ignores is set again, or else warned of (%j)', async (faults, expected) => {
  const github = await repository([marked('v1.0')]);
  Object.assign(github.faults, faults);
  expect(await github.release('v1.1')).toEqual(expected);
});

test.each<[Earlier[], string[]]>([
  [[marked('v1.0'), marked('v1.1')], []],
  [[marked('v1.1'), marked('v1.2')], []],
  [[marked('v1.1'), marked('viewer-v1.0')], []],
  [[marked('v1.2'), marked('v1.1')], ['Set "v1.2" as the latest again']],
  [[marked('v1.1'), marked('v1.0')], ['Set "v1.1" as the latest']],
])('for a v1.1 that was published before, the mark of %j stays, with the warnings %j', async (earlier, warnings) => {
  expect(await (await repository(earlier)).release('v1.1')).toEqual({
    code: 0,
    warnings: warnings.map((text) => expect.stringContaining(text)),
    latest: earlier[1].tag_name,
  });
});
