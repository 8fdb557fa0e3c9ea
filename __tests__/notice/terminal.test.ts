import { readFileSync } from 'node:fs';
import type { IncomingHttpHeaders } from 'node:http';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { folder, list, read, remove, writeTree } from '../support/files.js';
import { onLinux, onPosix, PYTHON } from '../support/host.js';
import { type Exchange, serve } from '../support/http.js';
import { machine, tryPack } from '../support/packs.js';
import { cli, commandLines, type Env, run, until } from '../support/processes.js';
import { project } from '../support/projects.js';
import { servePublished } from '../support/releases.js';
import { packStandalone, POSIX, standaloneUser } from '../support/standalone.js';
import { DAY, hearsOnceAndUpdates, inTerminal, noticeIn, userOfFirstVersion } from './user.js';

const DESCRIBES_ITS_PROCESS = `import os, sys
def has_child():
    try: return bool(os.waitpid(-1, os.WNOHANG))
    except ChildProcessError: return False
status = [line for line in open("/proc/self/status") if line.startswith(("Name", "SigBlk", "SigIgn", "SigCgt"))]
modules = [name for name in sys.modules if name.startswith(("_pyempaq.", "subprocess", "json"))]
print(len(os.listdir("/proc/self/fd")), status, has_child(), modules, sys.argv, sys.path, sorted(os.environ))
sys.exit(7)`;

function hasNoLookLeft(withArgument: string): Promise<void> {
  const isLook = (line: string) => line.includes('notice.look') && line.includes(withArgument);
  return until(async () => !(await commandLines()).some(isLook));
}

test('it needs "publish"', async () => {
  expect(await tryPack(project({ 'update-notice': true }))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('"update-notice" needs "publish"'),
  });
});

onPosix('in a terminal', () => {
  test('a user is told once, updates, finds their data, and after a rollback hears only of the next version', async () => {
    const user = await userOfFirstVersion();
    const env = { ...user.env, PATH: `${user.bin}:/bin` };
    const type = async (line: string) => (await inTerminal(['/bin/sh', '-c', line], env)).shown;
    await hearsOnceAndUpdates(user, type);

    await type('app --pyempaq-action=rollback');
    user.notice.letPass();
    await type('app');
    await user.notice.hasFound('2.0');
    expect(await type('app')).toBe('1.0 ab ab\n');
    await user.publish('3.0');
    user.notice.letPass(-30 * DAY); // The clock is set back.
    await type('app');
    await user.notice.hasFound('3.0');
    // Off PATH, the command is given whole.
    const { shown } = await inTerminal([path.join(user.bin, 'app')], user.env);
    expect(shown).toContain(`3.0 is out, and you have 1.0. To update, run: ${user.bin}/app --pyempaq-action=update`);

    await type('app --pyempaq-action=uninstall');
    expect(list(path.join(user.base, '.shared'))).toEqual([]);
  });

  describe('a bare pack', () => {
    let pyz: string;
    let manifest: object;
    beforeAll(async () => {
      const first = await (await servePublished({ 'update-notice': true, keep: [] })).publish('1.0');
      pyz = first.pyz;
      manifest = JSON.parse(read(first.manifest));
    });

    async function userAsking(answer: (exchange: Exchange) => unknown, variables: Env = {}) {
      const requests: { path: string; headers: IncomingHttpHeaders }[] = [];
      const { url, server } = await serve((exchange) => {
        requests.push({ path: exchange.url.pathname + exchange.url.search, headers: exchange.request.headers });
        answer(exchange);
      });
      const mirror = `${url}/owner/app/releases/latest/download`;
      const user = machine(undefined, { PYEMPAQ_RELEASE_MIRROR: mirror, ...variables });
      const type = (line = '"$0" "$1"') => inTerminal(['/bin/sh', '-c', line, PYTHON, pyz], user.env);
      return { type, requests, mirror, server, notice: noticeIn(user.base) };
    }

    test("names the file to download, and shows the server's text as text", async () => {
      const hostile = { version: '2\x1b]0;x\x07\r\n\x9b', sha256: '0'.repeat(64), file: '\x1b[2J.pyz' };
      const user = await userAsking(({ json }) => json(200, { ...manifest, ...hostile }));
      await user.type();
      await user.notice.hasFound('2?]0;x????');
      expect((await user.type()).raw).toBe(
        'app: version 2?]0;x???? is out, and you have 1.0. ' +
          `Download it in place of this file: ${user.mirror}/%1B%5B2J.pyz\n1.0  \n`,
      );
    });

    test('does not look at a start that could not show the notice, or is not to', async () => {
      const user = await userAsking(({ json }) => json(200, manifest));
      const variables = ['CI=true', 'PYEMPAQ_NO_UPDATE_NOTICE=1', 'NO_UPDATE_NOTIFIER=1', 'PYEMPAQ_EPHEMERAL=1'];
      const lines = ['"$0" "$1" | cat', '"$0" "$1" 2>/dev/null', ...variables.map((set) => `${set} "$0" "$1"`)];
      for (const line of lines) {
        expect([line, (await user.type(line)).code, user.notice.hasHadTurn()]).toEqual([line, 0, false]);
      }
      await user.type('CI=false "$0" "$1"');
      await user.notice.hasFoundNothing();
    });

    test.each([404, 500])('asks once, with no login and no API, and is silent if the answer is %i', async (status) => {
      const NETRC = path.join(folder({ netrc: 'default login me password secret' }), 'netrc');
      const user = await userAsking(({ json }) => json(status, {}), { NETRC });
      await user.type();
      await hasNoLookLeft(pyz);
      expect(await user.type()).toMatchObject({ code: 0, shown: '1.0  \n' });
      const headers = { 'user-agent': 'pyempaq', 'accept-encoding': 'identity', connection: 'close' };
      expect(user.requests).toEqual([
        { path: '/owner/app/releases/latest/download/app.json', headers: { ...headers, host: expect.any(String) } },
      ]);
    });

    test('started fifty times at once, waits for no server, and makes one request', async () => {
      const user = await userAsking(() => undefined);
      await user.type('"$0" "$1" | cat');
      const { shown } = await user.type('for n in $(seq 50); do "$0" "$1" & done; wait');
      expect(shown.replace(/\s/g, '')).toBe('1.0'.repeat(50));
      await until(() => user.requests.length > 0);
      user.server.closeAllConnections();
      await hasNoLookLeft(pyz);
      expect(user.requests).toHaveLength(1);
    });

    test('is told to keep still in a smoke test', async () => {
      const smoke = [{ stdout: { equals: '1' } }];
      const tree = { 'main.py': 'import os\nprint(os.environ["PYEMPAQ_NO_UPDATE_NOTICE"], end="")' };
      expect((await cli(['smoke', project({ smoke }, tree)])).code).toBe(0);
    });
  });
});

onLinux("the program's process", () => {
  test("is the same after the notice's turn, and if that fails", async () => {
    const user = await userOfFirstVersion(undefined, {}, { 'main.py': DESCRIBES_ITS_PROCESS });
    for (const command of [[path.join(user.bin, 'app')], [PYTHON, user.first.pyz]]) {
      const afterTurn = await inTerminal(command, user.env);
      await hasNoLookLeft(user.base);
      expect(user.notice.remembered().looked_at).toBeGreaterThan(Date.now() / 1000 - DAY / 2);
      expect(afterTurn).toEqual({ ...(await inTerminal(command, user.env)), code: 7 });

      // Nothing can be saved, as on a full disk.
      user.notice.letPass();
      const obstacle = writeTree(path.join(user.base, '.shared/app/notice/memory.json.partial'), { file: '' });
      expect(await inTerminal(command, user.env)).toEqual(afterTurn);
      remove(obstacle);
      user.notice.letPass();
    }
  });
});

POSIX.describe('a standalone file', () => {
  test('that is portable names its successor for this machine, as does `check`', async () => {
    const { url, state } = await servePublished();
    const settings = { name: 'app', version: '1.0', publish: url, 'update-notice': true };
    const { file, out } = await packStandalone(POSIX, 'print("ran")', settings);
    const manifest = { ...JSON.parse(read(out, 'app.json')), version: '2.0' };
    state.out = folder({ 'app.json': JSON.stringify(manifest) });
    const stick = folder({ app: { executable: readFileSync(file) }, 'app-data/': '' });
    const env = { ...standaloneUser(POSIX).env, PYEMPAQ_UNPACK_BASE_PATH: undefined };
    const [command, successor] = [path.join(stick, 'app'), `${url}/${path.basename(file)}`];

    await inTerminal([command], env);
    await noticeIn(path.join(stick, 'app-data')).hasFound('2.0');
    expect((await inTerminal([command], env)).shown).toContain(`in place of this file: ${successor}\nran`);
    expect(JSON.parse((await run([command, '--pyempaq-action=check'], { env })).stdout).url).toBe(successor);
  });
});
