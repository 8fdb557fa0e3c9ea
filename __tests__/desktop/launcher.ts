import path from 'node:path';
import { expect, test } from '@jest/globals';
import { cutConnection, pythonArchive, serveDownload, utilitiesOnly } from '../support/downloads.js';
import { list, type Tree } from '../support/files.js';
import { PYTHON, USUAL_PYTHON } from '../support/host.js';
import { machine, succeeded, tryPack } from '../support/packs.js';
import { type Env, output, run } from '../support/processes.js';
import { project } from '../support/projects.js';

const NAME = "It's $(año)";
const SHOWS_PYTHON = 'import sys\nprint("%d.%d" % sys.version_info[:2], sys.argv[1:])';
export const RAN = succeeded(`${USUAL_PYTHON.version} ['a b']\n`);

/** The Linux launcher of a program that needs this machine's Python, and a user who has none on PATH. */
export async function launcher(settings: object, tree: Tree = {}) {
  const restrictions = { 'unpack-restrictions': { 'minimum-python-version': USUAL_PYTHON.version } };
  const source = project(
    { name: NAME, launchers: true, ...restrictions, ...settings },
    { 'main.py': SHOWS_PYTHON, ...tree },
  );
  const { out } = await tryPack(source);
  await output(['tar', '-xf', `${NAME}-linux.tar.gz`], { cwd: out });
  const user = machine(undefined, { PATH: utilitiesOnly() });
  const launch = (env: Env = {}) => run([path.join(out, NAME, `${NAME}.sh`), 'a b'], { env: { ...user.env, ...env } });
  return { user, launch };
}

export function testDownloadedPython(kind: 'standalone' | 'pybi'): void {
  test(`four starts at once fetch one (${kind})`, async () => {
    const server = await serveDownload(await pythonArchive(kind, PYTHON));
    const { launch } = await launcher({ python: { download: server.download() } });
    const results = await Promise.all(Array.from({ length: 4 }, () => launch({ PYTHONHOME: '/nowhere' })));
    expect([results, server.requests.length]).toEqual([Array(4).fill(RAN), 1]);
  });

  test(`fetches the pinned one (${kind}) once, and uninstall removes it`, async () => {
    const server = await serveDownload(await pythonArchive(kind, PYTHON), [cutConnection]);
    const { launch, user } = await launcher({ python: { download: server.download() } });
    expect((await launch()).stdout).toBe(RAN.stdout);
    expect([await launch(), server.requests.length]).toEqual([RAN, 2]);
    await launch({ PYEMPAQ_ACTION: 'uninstall' });
    expect(list(user.base)).toEqual([]);
  });
}
