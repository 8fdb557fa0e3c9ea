import { statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { ENDINGS, SUMS } from '../formats/release-files.js';
import { logText } from '../github/log.js';
import { assetName } from '../system/file-names.js';
import { UserError } from '../system/problems.js';
import { sha256OfFile, sha256OfStream } from '../system/sha256.js';
import { quote } from '../system/text.js';
import type { Asset, LocalAsset, Release, ReleaseApi } from './api.js';

// A line of that file is a digest, a space, a space or "*", and a name.
const SUM_LINE = /^[\da-f]{64} /i;
const BEFORE_NAME = /^\S+ [ *]?/;
// Added to the name of a file that is uploaded to replace another.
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
  if (typeof remote.digest === 'string') return remote.digest.replace('sha256:', '') === local.sha256;
  const downloaded = await sha256OfStream(await api.download(remote));
  return downloaded === local.sha256;
}

function findUploaded(assets: Asset[], name: string): Asset | undefined {
  return assets.find((asset) => asset.name === name && asset.state === 'uploaded');
}

/** Lines for other files are kept, so that several packs can share a release. */
async function mergedSums(api: ReleaseApi, existing: Asset | undefined, request: AssetRequest): Promise<LocalAsset> {
  const earlier = existing ? await text(await api.download(existing)) : '';
  const lines = earlier.split(/\r?\n/).filter(Boolean);
  const sumLines = lines.filter((line) => SUM_LINE.test(line));
  if (!request.overwrite && sumLines.length < lines.length) {
    throw new UserError(`the release has a ${SUMS} in another format. Set "overwrite: true" to replace it.`);
  }
  const lineByName = new Map<string, string>();
  for (const line of sumLines) lineByName.set(line.replace(BEFORE_NAME, ''), line);
  for (const { name, sha256 } of request.assets) lineByName.set(name, `${sha256}  ${name}`);
  const names = [...lineByName.keys()].sort();
  const file = path.join(request.work, SUMS);
  writeFileSync(file, names.map((name) => `${lineByName.get(name)}\n`).join(''));
  return toLocalAsset(file);
}

/** New bytes go up under another name first, so that a failed upload loses nothing. */
async function put(api: ReleaseApi, release: Release, local: LocalAsset, all: Asset[]): Promise<void> {
  const old = findUploaded(all, local.name);
  // An upload that broke off leaves an asset that holds its name, but is not in the state "uploaded".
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
  const earlierSums = findUploaded(all, SUMS) ?? findUploaded(all, SUMS + STAND_IN);
  const sums = await mergedSums(api, earlierSums, request);

  // Every refusal comes before the first change.
  const pending: LocalAsset[] = [];
  for (const local of [...request.assets, sums]) {
    const remote = findUploaded(all, local.name);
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
  const isLate = (local: LocalAsset): boolean => local === sums || local.name.endsWith(ENDINGS.manifest);
  const early = pending.filter((local) => !isLate(local));
  const late = pending.filter(isLate);
  for (const local of [...early, ...late]) await put(api, release, local, all);
}

export function checkAssetNames(assets: LocalAsset[]): void {
  const names = [SUMS, ...assets.map(({ name }) => name)];
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) throw new UserError(`two files would both be attached as ${quote(twice)}.`);
}
