import { readFileSync } from 'node:fs';
import path from 'node:path';
import { sha256 } from '../../src/system/sha256.js';
import { PLATFORMS } from '../../src/system/targets.js';
import { folder, type Tree } from './files.js';
import { program, PYTHON } from './host.js';
import { type Exchange, serve } from './http.js';
import { output } from './processes.js';

const WRITE_ARCHIVE = `
import io, json, sys, tarfile, zipfile
kind, path, members = json.load(sys.stdin)
if kind == "zip":
    with zipfile.ZipFile(path, "w") as archive:
        for name, content, sort in members:
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = 3, {"link": 0o120777, "plain": 0o100644}.get(sort, 0o100755) << 16
            archive.writestr(member, content)
else:
    with tarfile.open(path, "w:" + kind) as archive:
        for name, content, sort in members:
            member = tarfile.TarInfo(name)
            member.mode = 0o755
            if sort:
                member.type, member.linkname = {"link": tarfile.SYMTYPE, "hard": tarfile.LNKTYPE}[sort], content
            else:
                member.size = len(content)
            archive.addfile(member, io.BytesIO(content.encode()))`;

export type ArchiveMember = [name: string, content: string, sort?: 'link' | 'hard' | 'plain'];

export async function archive(kind: string, members: ArchiveMember[]): Promise<Buffer> {
  const file = path.join(folder(), 'archive');
  const rows = members.map(([name, content, sort]) => [name, content, sort ?? '']);
  await output([PYTHON, '-c', WRITE_ARCHIVE], { input: JSON.stringify([kind, file, rows]) });
  return readFileSync(file);
}

export function forAllPlatforms(url: string, content: Buffer, more: object = {}) {
  return Object.fromEntries(PLATFORMS.map((platform) => [platform, { url, sha256: sha256(content), ...more }]));
}

/** Serves `content` behind a redirect. Each of `faults` answers one request first. */
export async function serveDownload(content: Buffer, faults: ((exchange: Exchange) => unknown)[] = []) {
  const requests: string[] = [];
  const { url } = await serve((exchange) => {
    const { url: asked, response, request } = exchange;
    if (asked.pathname === '/start') return response.writeHead(302, { location: '/file' }).end();
    requests.push(request.url ?? '');
    return (faults.shift() ?? (() => response.writeHead(200, { 'content-length': content.length }).end(content)))(
      exchange,
    );
  });
  return { address: url, requests, download: (more: object = {}) => forAllPlatforms(`${url}/start`, content, more) };
}

/** What an installer or a launcher needs of the system, and no Python. */
export function utilitiesOnly(): string {
  const names = 'curl dirname gzip head mkdir mktemp mv rm sed sh sha256sum tar uname unzip'.split(' ');
  const tree: Tree = Object.fromEntries(names.filter(program).map((name) => [name, { link: program(name) as string }]));
  // macOS has this in place of sha256sum. It looks for its real script beside the path that it was started by.
  if (program('shasum')) tree.shasum = { executable: `#!/bin/sh\nexec '${program('shasum')}' "$@"\n` };
  return folder(tree);
}

export function cutConnection({ response }: Exchange): void {
  response.writeHead(200, { 'content-length': 100_000 }).write('half', () => response.destroy());
}

/** Archives with the layout of a real distribution, whose interpreter is a script around a real one. */
export function pythonArchive(kind: 'standalone' | 'pybi', executable: string): Promise<Buffer> {
  const script = `#!/bin/sh\nexec '${executable}' "$@"\n`;
  if (kind === 'standalone')
    return archive('gz', [
      ['python/bin/python3.x', script],
      ['python/bin/python3', 'python3.x', 'link'],
    ]);
  const metadata = 'Name: cpython\nPybi-Paths: {"stdlib": "lib", "scripts": "local/bin"}\n';
  return archive('zip', [
    ['pybi-info/METADATA', metadata],
    ['local/bin/real', script],
    ['local/bin/python', 'real', 'link'],
  ]);
}
