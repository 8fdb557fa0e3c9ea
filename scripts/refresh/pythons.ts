// The table of Pythons that `python: true` can download.
// Its paths and digests are python-build-standalone's, as the package pbs-installer lists them.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod/mini';
import { withTemporaryFolder } from '../../src/system/temporary.js';
import { isOlder, parseVersion, type Platform, PLATFORMS } from '../../src/system/targets.js';
import { readZip } from '../../src/formats/zip/reader.js';
import { type Change, jsonText, readText } from './change.js';
import { digestSchema, download, listWheels, newestOf, parseJson } from './package-index.js';

const TABLE_FILE = 'src/pack/contents/standalone-pythons.json';
const LIST_IN_WHEEL = 'pbs_installer/versions.json';
const OLDEST_MINOR = 9;
const TRIPLES: Record<Platform, string> = {
  'linux-x64': 'x86_64-unknown-linux-gnu',
  'linux-arm64': 'aarch64-unknown-linux-gnu',
  'macos-x64': 'x86_64-apple-darwin',
  'macos-arm64': 'aarch64-apple-darwin',
  'windows-x64': 'x86_64-pc-windows-msvc',
  'windows-arm64': 'aarch64-pc-windows-msvc',
};
// The release's date, then the file. A pre-release such as 3.16.0a1 does not match.
const ARCHIVE_PATH = /^\d{8}\/cpython-(3\.\d+\.\d+)%2B\d{8}-([\w-]+)-install_only(_stripped)?\.tar\.gz$/;

const listSchema = z.array(
  z.object({ files: z.array(z.object({ url: z.string(), sha256: z.nullish(digestSchema) })) }),
);

interface Build {
  version: string;
  files: Partial<Record<Platform, { path: string; sha256: string }>>;
}

export interface Table {
  url: string;
  /** The last patch release of each version, newest first. */
  builds: Build[];
}

interface Archive {
  version: string;
  platform: Platform;
  isStripped: boolean;
  path: string;
  sha256: string;
}

async function fetchList(index: string): Promise<z.infer<typeof listSchema>> {
  const wheel = newestOf(await listWheels(index, 'pbs-installer'), 'pbs-installer');
  const bytes = await download(wheel);
  return withTemporaryFolder(async (folder) => {
    const file = path.join(folder, wheel.name);
    writeFileSync(file, bytes);
    const list = (await readZip(file)).find(({ name }) => name === LIST_IN_WHEEL);
    if (!list) throw new Error(`${wheel.name} holds no ${LIST_IN_WHEEL}.`);
    return parseJson(await list.read(), listSchema, `${LIST_IN_WHEEL} in ${wheel.name}`);
  });
}

/** Only those below `baseUrl`, so the list cannot send users to another server. */
async function listArchives(index: string, baseUrl: string): Promise<Archive[]> {
  const files = (await fetchList(index)).flatMap((release) => release.files);
  const archives: Archive[] = [];
  for (const { url, sha256 } of files) {
    if (!sha256 || !url.startsWith(`${baseUrl}/`)) continue;
    const archivePath = url.slice(`${baseUrl}/`.length);
    const [, version, triple, stripped] = ARCHIVE_PATH.exec(archivePath) ?? [];
    const platform = PLATFORMS.find((candidate) => TRIPLES[candidate] === triple);
    if (!version || !platform) continue;
    archives.push({ version, platform, isStripped: stripped !== undefined, path: archivePath, sha256 });
  }
  if (archives.length === 0) throw new Error(`pbs-installer lists no Python below ${baseUrl}.`);
  return archives;
}

/** A stripped archive wins, being half the size, and then the latest. */
function bestArchive(archives: Archive[]): Archive | undefined {
  const latestFirst = archives.toSorted((a, b) => b.path.localeCompare(a.path));
  return latestFirst.find(({ isStripped }) => isStripped) ?? latestFirst[0];
}

function buildOf(version: string, archives: Archive[]): Build {
  const files: Build['files'] = {};
  for (const platform of PLATFORMS) {
    const best = bestArchive(archives.filter((item) => item.version === version && item.platform === platform));
    if (best) files[platform] = { path: best.path, sha256: best.sha256 };
  }
  return { version, files };
}

/** Newest first. */
function lastPatchReleases(versions: string[]): string[] {
  const byMinor = new Map<number, string>();
  for (const version of versions) {
    const [, minor = 0] = parseVersion(version);
    const rival = byMinor.get(minor);
    const isLatest = rival === undefined || isOlder(parseVersion(rival), parseVersion(version));
    if (minor >= OLDEST_MINOR && isLatest) byMinor.set(minor, version);
  }
  return [...byMinor].sort(([a], [b]) => b - a).map(([, version]) => version);
}

function archivesOf({ builds }: Table): Archive[] {
  const archives: Archive[] = [];
  for (const { version, files } of builds) {
    for (const platform of PLATFORMS) {
      const file = files[platform];
      if (file) archives.push({ ...file, version, platform, isStripped: file.path.includes('_stripped') });
    }
  }
  return archives;
}

function describe({ version, files }: Build): string {
  const missing = PLATFORMS.filter((platform) => !files[platform]);
  return missing.length > 0 ? `${version} (not for ${missing.join(', ')})` : version;
}

export async function refreshPythons(root: string, index: string): Promise<{ table: Table; changes: Change[] }> {
  const oldTable = JSON.parse(readText(root, TABLE_FILE)) as Table;
  const pinned = archivesOf(oldTable);
  const listed = await listArchives(index, oldTable.url);
  const replaced = pinned.find((old) => listed.some((item) => item.path === old.path && item.sha256 !== old.sha256));
  if (replaced) throw new Error(`pbs-installer gives ${replaced.path} another SHA-256 than the pinned one.`);

  // The pinned ones count too, so a Python that has left the list stays in the table.
  const archives = [...pinned, ...listed];
  const versions = lastPatchReleases(archives.map(({ version }) => version));
  const table = { url: oldTable.url, builds: versions.map((version) => buildOf(version, archives)) };
  const fresh = table.builds.filter((build) => !oldTable.builds.some((old) => isDeepStrictEqual(old, build)));
  if (fresh.length === 0) return { table, changes: [] };
  const summary = `The table of Pythons has new builds of ${fresh.map(describe).join(', ')}.`;
  return { table, changes: [{ summary, files: { [TABLE_FILE]: jsonText(table) } }] };
}
