// The table of the Pythons that GitHub's hosted runners have, from the manifest that setup-python reads.
import * as z from 'zod/mini';
import { DEFAULT_RUNNERS, OLDEST_PYTHON, parseVersion, platformOfRunner } from '../../src/system/targets.js';
import type { RunnerTable } from '../../src/formats/versions/runner-pythons.js';
import { type Change, jsonText, readText } from './change.js';
import { get, parseJson } from './package-index.js';

export const MANIFEST_URL = 'https://raw.githubusercontent.com/actions/python-versions/main/versions-manifest.json';
const TABLE_FILE = 'src/formats/versions/runner-pythons.json';
const [, OLDEST_MINOR = 0] = OLDEST_PYTHON;

const buildSchema = z.object({ platform: z.string(), arch: z.string(), platform_version: z.optional(z.string()) });
const releaseSchema = z.object({ version: z.string(), stable: z.boolean(), files: z.array(buildSchema) });
type Release = z.output<typeof releaseSchema>;

/** Undefined for a build that no hosted runner takes by default, such as a 32-bit one. */
function kindOf({ platform, arch, platform_version: ubuntu }: z.output<typeof buildSchema>): string | undefined {
  if (arch !== 'x64' && arch !== 'arm64') return undefined;
  if (platform === 'darwin') return `macos-${arch}`;
  if (platform === 'win32') return `windows-${arch}`;
  if (platform !== 'linux') return undefined;
  return arch === 'arm64' ? `ubuntu-${ubuntu}-arm` : `ubuntu-${ubuntu}`;
}

/** `releases` are those of one runner. The workflow takes a prerelease of a version that has no release yet. */
function patchesByMinor(releases: Release[]): Record<string, string> {
  const versions = releases.map(({ version, stable }) => ({ numbers: parseVersion(version), stable }));
  const newestMinor = Math.max(...versions.map(({ numbers: [, minor = 0] }) => minor));
  const row: Record<string, string> = {};
  for (let minor = OLDEST_MINOR; minor <= newestMinor; minor++) {
    const all = versions.filter(({ numbers }) => numbers[0] === 3 && numbers[1] === minor);
    const stable = all.filter((version) => version.stable);
    const patches = (stable.length > 0 ? stable : all).map(({ numbers: [, , patch = 0] }) => patch);
    if (patches.length > 0) row[`3.${minor}`] = `${Math.min(...patches)}-${Math.max(...patches)}`;
  }
  return row;
}

/** `releases` are newest first. GitHub builds nothing for a runner that it has retired, so the newest tells which exist. */
function tableOf(releases: Release[]): RunnerTable {
  const newest = releases.find(({ stable }) => stable);
  const kinds = (newest?.files ?? []).map(kindOf).filter((kind) => kind !== undefined);
  const table: RunnerTable = {};
  for (const kind of kinds.sort()) {
    table[kind] = patchesByMinor(releases.filter(({ files }) => files.some((build) => kindOf(build) === kind)));
  }
  return table;
}

export async function refreshRunners(root: string, manifestUrl: string): Promise<Change[]> {
  const table = tableOf(parseJson(await get(manifestUrl), z.array(releaseSchema), manifestUrl));
  const platforms = Object.keys(table).map((kind) => (kind.startsWith('ubuntu') ? platformOfRunner(kind) : kind));
  const missing = Object.values(DEFAULT_RUNNERS).find((platform) => !platforms.includes(platform));
  if (missing) throw new Error(`the newest Python in ${manifestUrl} has no build for ${missing}. Try again later.`);
  if (jsonText(table) === readText(root, TABLE_FILE)) return [];
  const summary = `The runners have other Pythons. Those runners are ${Object.keys(table).join(', ')}.`;
  return [{ summary, files: { [TABLE_FILE]: jsonText(table) } }];
}
