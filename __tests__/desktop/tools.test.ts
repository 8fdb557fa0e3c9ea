import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { archive, type ArchiveMember, cutConnection, forAllPlatforms, serveDownload } from '../support/downloads.js';
import { folder, list, listAll, remove, writeTree } from '../support/files.js';
import { onPosix } from '../support/host.js';
import { closedPort, type Exchange } from '../support/http.js';
import { inspect, machine, packScript, succeeded, tryPack } from '../support/packs.js';
import { project } from '../support/projects.js';

const RUNS_TOOL = 'import subprocess\nsubprocess.call(["gizmo"])';
const gizmo = (version: string) => `#!/bin/sh\necho "gizmo2 (build 7) version ${version}"\n`;
const says = (version: string) => succeeded(`gizmo2 (build 7) version ${version}\n`);
const BARE = Buffer.from(gizmo('5.0'));

function packWith(tool: object, tree = {}, script = RUNS_TOOL): Promise<string> {
  return packScript(
    script,
    { tools: [{ command: 'gizmo', 'minimum-version': '4.10', hint: 'Ask at the desk.', ...tool }] },
    tree,
  );
}

onPosix('tools', () => {
  test('the one on PATH is used while it is new enough, and the download after that', async () => {
    const [server, bin] = [await serveDownload(BARE), folder({ gizmo: { executable: gizmo('4.10.1') } })];
    const [pyz, user] = [await packWith({ download: server.download() }), machine(undefined, { PATH: bin })];
    expect([await user.run(pyz), server.requests]).toEqual([says('4.10.1'), []]);
    writeTree(bin, { gizmo: { executable: gizmo('4.9') } });
    expect(await user.run(pyz)).toEqual(says('5.0'));
  });

  test('without a download, exit 68 names the tool and gives the hint', async () => {
    const [pyz, user] = [await packWith({ 'version-pattern': 'build (\\d+)', 'minimum-version': '8' }), machine()];
    expect(await user.run(pyz)).toMatchObject({
      code: 68,
      stderr: 'app: needs the program "gizmo", but it is not on PATH. Ask at the desk.\n',
    });
    expect((await user.runWith(pyz, { PATH: folder({ gizmo: { executable: gizmo('9.0') } }) })).stderr).toContain(
      'is version 7, and 8',
    );
  });

  test.each<[string, ArchiveMember[], object]>([
    ['zip', [['x/bin/gizmo', gizmo('5.0'), 'plain']], {}],
    [
      'gz',
      [
        ['./x/real', gizmo('5.0')],
        ['./x/bin/gizmo', '../real', 'link'],
      ],
      { bin: 'x/bin' },
    ],
    [
      'xz',
      [
        ['a', gizmo('5.0')],
        ['gizmo-linux', 'a', 'hard'],
      ],
      { bin: 'gizmo-linux' },
    ],
    ['', [['gizmo', gizmo('5.0')]], {}],
  ])('an archive is told by its content (%s)', async (kind, members, more) => {
    const server = await serveDownload(await archive(kind, members));
    expect(await machine().run(await packWith({ download: server.download(more) }))).toEqual(says('5.0'));
  });

  test('a download serves later versions, is mended, and goes with uninstall', async () => {
    const [server, user] = [await serveDownload(BARE), machine()];
    const [first, second] = await Promise.all(
      [1, 2].map((n) => packWith({ download: server.download() }, {}, `${RUNS_TOOL} # ${n}`)),
    );
    await user.run(first);
    await user.act(second, 'prune');
    expect([await user.run(second), server.requests.length]).toEqual([says('5.0'), 1]);
    remove(user.base, listAll(user.base).find((name) => name.endsWith('/gizmo')) as string);
    expect([await user.run(second), server.requests.length]).toEqual([says('5.0'), 2]);
    await user.act(second, 'uninstall');
    expect(list(user.base)).toEqual([]);
  });

  test('a file in the project travels once, and its digest is checked when packing', async () => {
    const pyz = await packWith({ download: forAllPlatforms('vendor/g', BARE) }, { 'vendor/g': BARE });
    expect(await machine().run(pyz)).toEqual(says('5.0'));
    expect((await inspect(pyz)).files).toHaveLength(2);
    const tools = [{ command: 'gizmo', download: forAllPlatforms('main.py', BARE) }];
    expect(await tryPack(project({ tools }))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('the SHA-256 of "main.py" is'),
    });
  });

  describe('a download', () => {
    const answer =
      (status: number, body = '') =>
      ({ response }: Exchange) =>
        response.writeHead(status).end(body);

    test('is retried after a cut connection and a 503', async () => {
      const server = await serveDownload(BARE, [cutConnection, answer(503)]);
      expect(await machine().run(await packWith({ download: server.download() }))).toEqual(says('5.0'));
    });

    test('goes through the proxy', async () => {
      const [proxy, url] = [await serveDownload(BARE), `${await closedPort()}/gizmo`];
      const result = await machine().runWith(await packWith({ download: forAllPlatforms(url, BARE) }), {
        http_proxy: proxy.address,
      });
      expect([result, proxy.requests]).toEqual([says('5.0'), [url]]);
    });

    test.each([
      ['its SHA-256 is', Array(3).fill(answer(200, gizmo('6.6.6')))],
      ['the connection was cut', Array(3).fill(cutConnection)],
      ['the server answered 404', [answer(404)]],
    ])('fails with "%s", keeps nothing, and works next time', async (reason, faults) => {
      const [server, user] = [await serveDownload(BARE, faults), machine()];
      const pyz = await packWith({ download: server.download() });
      expect(await user.run(pyz)).toMatchObject({
        code: 68,
        stdout: '',
        stderr: expect.stringMatching(`gizmo.*${reason}.*Ask at the desk`),
      });
      expect(listAll(user.base).filter((name) => /download|files/.test(name))).toEqual([]);
      expect(await user.run(pyz)).toEqual(says('5.0'));
    });

    const outside = folder({ secret: 'mine' });
    test.each<[string, ArchiveMember[]]>([
      ['zip', [['../../../../escaped', 'x']]],
      ['gz', [[path.join(outside, 'escaped'), 'x']]],
      [
        'gz',
        [
          ['out', outside, 'link'],
          ['out/escaped', 'x'],
        ],
      ],
      ['gz', [['gizmo', path.join(outside, 'secret'), 'hard']]],
    ])('that reaches outside is refused (%s %j)', async (kind, members) => {
      const [server, user] = [await serveDownload(await archive(kind, members)), machine()];
      expect(await user.run(await packWith({ download: server.download() }))).toMatchObject({
        code: 68,
        stderr: expect.stringContaining('could not unpack the download of gizmo'),
      });
      expect([list(outside), listAll(user.base).filter((name) => /escaped|files/.test(name))]).toEqual([
        ['secret'],
        [],
      ]);
    });
  });
});
