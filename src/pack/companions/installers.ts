// What `publish` adds beside the pack: two installers, and the manifest that they and `update` read.
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { textAt } from '../../formats/documents/document.js';
import { ENDINGS, type FileKind, fileName } from '../../formats/release-files.js';
import { isOnGitHub } from '../../project/settings/publish.js';
import { assetName } from '../../system/file-names.js';
import { statOf } from '../../system/paths.js';
import { PackError } from '../../system/problems.js';
import { writeAtomically } from '../../system/temporary.js';
import { describeTested, type Description, type Published, pythonsOf } from '../pyz/metadata.js';
import type { Written } from '../pyz/write.js';
import { batchInstaller, savedInstallerName, shellInstaller } from './scripts.js';

export const LARGEST_MANIFEST = 100_000;
// The folder in a line such as "curl -LsSf FOLDER/app-install.sh | sh".
const FOLDER_IN_INSTALL_LINE = / (https?:\S+)\/\S+ /;

/** The line that a user pastes, for each kind of system. */
export interface InstallLines {
  posix: string;
  windows: string;
}

export function installLines(name: string, { url, sh, cmd }: Published): InstallLines {
  const saved = savedInstallerName(name);
  return {
    posix: `curl -LsSf ${url}/${sh} | sh`,
    // Through cmd, so that the same line works in PowerShell. A company's proxy often offers no list of revoked certificates.
    windows: `cmd /c "curl.exe --ssl-revoke-best-effort -fLo ${saved} ${url}/${cmd} && .\\${saved}"`,
  };
}

/** What is read back of `<name>.json`. */
export interface Manifest {
  name: string;
  install: InstallLines;
  /** The folder that the lines fetch from. */
  url: string;
  sha256: string;
  version?: string;
  /** The tested Pythons, in words. Absent for an older pack, whose installers know no mirror and only the latest release. */
  tested?: string;
  /** Whether the pack's `update` heeds the part of a version behind a "+". */
  heedsLocalPart: boolean;
}

/** The same lines for the files in another folder, which the installer is told to take as its mirror. */
export function linesForFolder({ install, url }: Manifest, folder: string): InstallLines {
  const mirror = `PYEMPAQ_RELEASE_MIRROR=${folder}`;
  return {
    posix: install.posix.replace(url, () => folder).replace(/ sh$/, () => ` ${mirror} sh`),
    // A space in front of the "&&" would become a part of the value.
    windows: install.windows.replace(url, () => folder).replace(' && ', () => ` && set ${mirror}&& `),
  };
}

/** Undefined unless the text is a manifest. */
export function parseManifest(text: string): Manifest | undefined {
  let manifest: unknown;
  try {
    manifest = JSON.parse(text);
  } catch {
    return undefined;
  }
  const posix = textAt(manifest, 'install', 'posix');
  const windows = textAt(manifest, 'install', 'windows');
  const url = FOLDER_IN_INSTALL_LINE.exec(posix ?? '')?.[1];
  const sha256 = textAt(manifest, 'sha256');
  if (!posix || !windows || !url || !sha256) return undefined;
  return {
    name: textAt(manifest, 'name') ?? '',
    install: { posix, windows },
    url,
    sha256,
    version: textAt(manifest, 'version'),
    tested: textAt(manifest, 'tested'),
    heedsLocalPart: Object.hasOwn(manifest as object, 'standalone'), // The two came with the same release of pyempaq.
  };
}

/** Undefined unless the file is a manifest. */
export function readManifest(file: string): Manifest | undefined {
  try {
    if (!file.endsWith(ENDINGS.manifest)) return undefined;
    const size = statOf(file)?.size ?? 0;
    if (size > LARGEST_MANIFEST) return undefined;
    return parseManifest(readFileSync(file, 'utf8'));
  } catch {
    return undefined;
  }
}

/** Fails if another file lies there, since `<name>.json` is a likely name for one of the project's own. */
export function manifestPath(folder: string, name: string): string {
  const file = path.join(folder, fileName(name, 'manifest'));
  if (!statOf(file) || readManifest(file)) return file;
  throw new PackError(
    `"publish" would overwrite ${file}, which is no release's description. Pack into another folder.`,
  );
}

/** By their platforms. GitHub changes some characters in the name of a release's file. */
function standaloneNames({ standalone }: Description, { url }: Published): Record<string, string> {
  const asPublished = (file: string): string => (isOnGitHub(url) ? assetName(file) : file);
  return Object.fromEntries(standalone.map(({ platform, file }) => [platform, asPublished(file)]));
}

/** Returns their paths. */
export function writeInstallers(
  folder: string,
  description: Description,
  publish: Published,
  written: Written,
): Promise<string[]> {
  const { name, version, modules } = description;
  const tested = description['tested-pythons'];
  const manifest = {
    name,
    version,
    file: decodeURIComponent(publish.pack),
    size: written.size,
    sha256: written.sha256,
    standalone: standaloneNames(description, publish),
    python: { ...pythonsOf(description), modules },
    tested: tested ? describeTested(tested) : null,
    install: installLines(name, publish),
  };
  async function write(kind: FileKind, text: string, mode = 0o644): Promise<string> {
    const file = path.join(folder, fileName(name, kind));
    await writeAtomically(file, (partial) => writeFile(partial, text, { mode }));
    return file;
  }
  return Promise.all([
    write('sh', shellInstaller(description, publish), 0o755),
    write('cmd', batchInstaller(description, publish)),
    write('manifest', `${JSON.stringify(manifest, null, 2)}\n`),
  ]);
}
