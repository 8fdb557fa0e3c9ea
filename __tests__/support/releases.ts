import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Tree } from './files.js';
import { TESTED_HERE } from './host.js';
import { type Exchange, serve } from './http.js';
import { tryPack } from './packs.js';
import type { Env } from './processes.js';
import { project } from './projects.js';
import { hasWindows } from './system.js';

/** Appends its arguments to a kept file and to one in its data folder, and prints its version and both. */
const notesProgram = (version: string) => `import os, sys
texts = []
for name in "notes.txt", os.path.join(os.environ["PYEMPAQ_DATA_DIR"], "data.txt"):
    with open(name, "a+") as file:
        file.write("".join(sys.argv[1:]))
        file.seek(0)
        texts.append(file.read())
print("${version}", *texts)`;

/** A project's releases on loopback. As on GitHub, "latest" leads to a tag, and that to another host. */
export async function servePublished(common: object = {}) {
  const state = { out: '', fault: undefined as undefined | ((exchange: Exchange) => unknown) };
  const storage = await serve((exchange) => {
    const name = decodeURIComponent(exchange.url.searchParams.get('name') ?? '');
    if (state.fault && name.endsWith('.pyz')) return state.fault(exchange);
    const content = readFileSync(path.join(state.out, name));
    return exchange.response.writeHead(200, { 'content-length': content.length }).end(content);
  });
  const site = await serve(({ url, response }) => {
    const name = url.pathname.split('/').at(-1) ?? '';
    const location = url.pathname.includes('/latest/')
      ? `/releases/download/v/${name}`
      : `${storage.url}/blob?name=${name}`;
    response.writeHead(302, { location }).end();
  });

  const url = `${site.url}/releases/latest/download`;

  async function publish(version: string, settings: object = {}, tree: Tree = {}, env: Env = {}) {
    const own = { version, publish: url, keep: ['notes.txt'], python: false, ...TESTED_HERE };
    const packed = await tryPack(
      project({ ...own, ...common, ...settings }, { 'main.py': notesProgram(version), ...tree }),
      env,
    );
    if (packed.code !== 0) throw new Error(packed.stderr);
    state.out = packed.out;
    const manifest = packed.pyz.replace(/pyz$/, 'json');
    const lines = JSON.parse(readFileSync(manifest, 'utf8')).install;
    const line: string = hasWindows ? lines.windows : lines.posix;
    return { pyz: packed.pyz, out: packed.out, manifest, lines, line };
  }
  return { publish, state, url, server: site.server };
}
