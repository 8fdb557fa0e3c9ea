import { statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { UserError } from '../problems.js';
import { assetName } from '../system/file-names.js';
import { sha256OfFile, sha256OfStream } from '../system/sha256.js';
import { byName, quote } from '../text.js';
import { logText } from './log.js';
import type { Asset, LocalAsset, Release, ReleaseApi } from './release-api.js';

const SUMS = 'SHA256SUMS';
const STAND_IN = '.uploading';

export interface AssetRequest {
  tag: string;
  assets: LocalAsset[];
  overwrite: boolean;
  /** A folder for temporary files. */
  work: string;
}

export async function toLocalAsset(file: string): Promise<LocalAsset> {
  return { name: assetName(file), file, size: statSync(file).size, sha256: await sha256OfFile(file) };
}

async function isSame(api: ReleaseApi, remote: Asset, local: LocalAsset): Promise<boolean> {
  if (remote.size !== local.size) return false;
  return (remote.digest?.replace('sha256:', '') ?? (await sha256OfStream(await api.download(remote)))) === local.sha256;
}

/** Lines for other files are kept, so that several packs can share a release. */
async function mergedSums(api: ReleaseApi, existing: Asset | undefined, request: AssetRequest): Promise<LocalAsset> {
  const lines = existing ? (await text(await api.download(existing))).split(/\r?\n/).filter(Boolean) : [];
  const earlier = lines.map((line) => ({ name: line.replace(/^\S+ [ *]?/, ''), line }));
  const own = request.assets.map(({ name, sha256 }) => ({ name, line: `${sha256}  ${name}` }));
  if (!request.overwrite && lines.some((line) => !/^[\da-f]{64} /i.test(line))) {
    throw new UserError(`the release has a ${SUMS} in another format. Set "overwrite: true" to replace it.`);
  }
  const merged = new Map(
    [...earlier.filter(({ line }) => /^[\da-f]{64} /i.test(line)), ...own].map((item) => [item.name, item]),
  );
  const file = path.join(request.work, SUMS);
  const sorted = [...merged.values()].sort(byName);
  writeFileSync(file, sorted.map(({ line }) => `${line}\n`).join(''));
  return toLocalAsset(file);
}

/** New bytes go up under another name first, so that a failed upload loses nothing. */
async function put(api: ReleaseApi, release: Release, local: LocalAsset, all: Asset[]): Promise<void> {
  const old = all.find(({ name, state }) => name === local.name && state === 'uploaded');
  // An upload that broke off leaves an asset in the "starter" state.
  const leftovers = all.filter((asset) => asset !== old && [local.name, local.name + STAND_IN].includes(asset.name));
  const uploadName = old ? local.name + STAND_IN : local.name;
  for (const asset of leftovers.filter(({ name }) => name === uploadName)) await api.remove(asset);
  const uploaded = await api.upload(release, local, uploadName);
  if (uploaded.digest && uploaded.digest !== `sha256:${local.sha256}`) {
    await api.remove(uploaded);
    throw new UserError(`${quote(local.name)} arrived with another SHA-256, and was removed. Run this step again.`);
  }
  if (old) {
    await api.remove(old);
    await api.rename(uploaded, local.name);
  }
  for (const asset of leftovers.filter(({ name }) => name !== uploadName)) await api.remove(asset);
  logText(`${old ? 'Replaced' : 'Attached'} ${local.name}`);
}

export async function attach(api: ReleaseApi, release: Release, request: AssetRequest): Promise<void> {
  const all = await api.assets(release);
  const uploaded = (name: string): Asset | undefined =>
    all.find((asset) => asset.name === name && asset.state === 'uploaded');
  const sums = await mergedSums(api, uploaded(SUMS) ?? uploaded(SUMS + STAND_IN), request);

  // Every refusal comes before the first change.
  const pending: LocalAsset[] = [];
  for (const local of [...request.assets, sums]) {
    const remote = uploaded(local.name);
    if (remote && (await isSame(api, remote, local))) continue;
    if (release.immutable && !release.draft) {
      throw new UserError(
        `the release ${quote(request.tag)} is published and immutable, so ${quote(local.name)} cannot be attached. ` +
          'Use a new tag, and leave publishing to this step.',
      );
    }
    if (remote && local !== sums && !request.overwrite) {
      throw new UserError(
        `the release already has ${quote(local.name)} with other contents. Set "overwrite: true" to replace it.`,
      );
    }
    pending.push(local);
  }
  // A manifest goes after the files that it describes, since users of a published release may be reading it already.
  const isLate = (local: LocalAsset): boolean => local === sums || local.name.endsWith('.json');
  for (const local of [...pending.filter((item) => !isLate(item)), ...pending.filter(isLate)])
    await put(api, release, local, all);
}

export function checkAssetNames(assets: LocalAsset[]): void {
  const names = [SUMS, ...assets.map(({ name }) => name)];
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) throw new UserError(`two files would both be attached as ${quote(twice)}.`);
}
