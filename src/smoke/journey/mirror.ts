// Serves a release's files on loopback, as far as this system's install line needs them.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { ENDINGS, type FileKind, fileName, installerFor } from '../../formats/release-files.js';
import { readManifest } from '../../pack/companions/installers.js';
import type { Published } from '../../pack/pyz/metadata.js';
import type { Python } from '../../python-tools/find-python.js';
import { toolPath } from '../../system/installation.js';
import { statOf } from '../../system/paths.js';
import { sha256OfFile } from '../../system/sha256.js';
import { hostSystem } from '../../system/targets.js';
import { withCleanUp } from '../../system/temporary.js';
import { lastLines } from '../../system/text.js';

/** Either each file's path by its published name, or why they cannot be tested. */
export type ReleaseFiles = { files: Record<string, string> } | { whyNot: string };

/** What follows the pack's name in the names of the installer and the manifest. */
export function publishedEndings(): string[] {
  return [ENDINGS[installerFor(hostSystem())], ENDINGS.manifest];
}

/** A file beside the pack, as packing names it or as a download from the release does. */
export function fileBeside(pyz: string, packedName: string, releasedName: string): string | undefined {
  const files = [packedName, releasedName].map((name) => path.resolve(path.dirname(pyz), name));
  return files.find((file) => statOf(file)?.isFile());
}

function isFromEarlierRelease(installer: string): boolean {
  const text = readFileSync(installer, 'latin1');
  return text.includes('--pyempaq-action=link') && !text.includes('PYEMPAQ_RELEASE_MIRROR');
}

export async function findReleaseFiles(pyz: string, name: string, publish: Published): Promise<ReleaseFiles> {
  const installerKind = installerFor(hostSystem());
  const releasedName = (kind: FileKind): string => decodeURIComponent(publish[kind]);
  const installer = fileBeside(pyz, fileName(name, installerKind), releasedName(installerKind));
  const manifest = fileBeside(pyz, fileName(name, 'manifest'), releasedName('manifest'));
  if (!installer) return { whyNot: `${fileName(name, installerKind)} did not come with the pack.` };
  if (!manifest) return { whyNot: `${fileName(name, 'manifest')} did not come with the pack.` };
  const isRenamed = ![fileName(name, 'pack'), releasedName('pack')].includes(path.basename(pyz));
  if (isRenamed && readManifest(manifest)?.sha256 !== (await sha256OfFile(pyz))) {
    return { whyNot: `the installer beside ${path.basename(pyz)} belongs to another pack.` };
  }
  if (isFromEarlierRelease(installer)) {
    return { whyNot: 'the installer was made by an earlier pyempaq, and would ask the real server. Pack again.' };
  }
  return {
    files: {
      [releasedName(installerKind)]: installer,
      [releasedName('manifest')]: manifest,
      [releasedName('pack')]: path.resolve(pyz),
    },
  };
}

export type Mirror = { url: string } | { whyNot: string };

/**
 * `work` gets the URL of a folder on loopback. `files` gives, for each name in that folder, the file to serve.
 * Python serves them, since Node has no sockets under Wine, where the Windows code is tested.
 */
export function withMirror<T>(
  python: Python,
  files: Record<string, string>,
  work: (mirror: Mirror) => Promise<T>,
): Promise<T> {
  const server = spawn(python.executable, ['-I', toolPath('python-packtime/serve_files.py')]);
  let errors = '';
  server.stderr.on('data', (chunk: Buffer) => {
    errors += chunk.toString();
  });
  // A server that cannot take its list has ended, which `fail` reports.
  server.stdin.on('error', () => undefined);
  server.stdin.write(`${JSON.stringify(files)}\n`);
  const started = new Promise<Mirror>((resolve) => {
    const fail = (): void => resolve({ whyNot: `nothing can be served on loopback here: ${lastLines(errors, 1)}` });
    server.once('error', fail).once('close', fail);
    let answer = '';
    server.stdout.on('data', (chunk: Buffer) => {
      answer += chunk.toString();
      const port = /^(\d+)\r?\n/m.exec(answer)?.[1];
      if (port) resolve({ url: `http://127.0.0.1:${port}` });
    });
  });
  // The server ends when its input does.
  return withCleanUp(
    () => void server.stdin.destroy(),
    async () => work(await started),
  );
}
