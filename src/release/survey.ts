// What is out there for a published program's users, before its new release is made.
import { text } from 'node:stream/consumers';
import { compare, valid } from '@renovatebot/pep440';
import { manifestsAmong } from '../formats/release-files.js';
import { withoutLocalPart } from '../formats/versions/compare.js';
import { isForWholeRepository, readTag, subjectOf } from '../formats/versions/tags.js';
import { LARGEST_MANIFEST, type Manifest, parseManifest } from '../pack/companions/installers.js';
import type { Release, ReleaseApi } from './api.js';

const LATEST = /^(https?:\/\/.*\/releases)\/latest\/download$/;
const ON_GITHUB = /^https:\/\/github\.com\/([^/]+)\/([^/]+)\/releases$/;

/** A published program among the files to attach. */
export interface Program extends Manifest {
  /** Its manifest's name in a release. */
  asset: string;
}

/** A release that holds a program's files. */
export interface Offer {
  release: Release;
  /** Its manifest's name there. */
  asset: string;
  manifest: Manifest;
}

/** The repository's releases, as they bear on one tag and the published programs that it is to hold. */
export interface Survey {
  /** The tag's own release, if it has one. */
  own: Release | undefined;
  /** The other full releases, newest first. */
  others: Release[];
  /** Of the releases that a verdict may turn on. */
  offers: Offer[];
}

/** Where a program's users look for it: in this repository's releases, in another's, or in a folder. */
export type Outlet =
  { kind: 'here'; releasesUrl: string } | { kind: 'elsewhere'; repository: string } | { kind: 'folder' };

export async function outletOf(api: ReleaseApi, { url }: Manifest): Promise<Outlet> {
  const releasesUrl = LATEST.exec(url)?.[1];
  if (!releasesUrl) return { kind: 'folder' };
  const [, owner, repo] = ON_GITHUB.exec(releasesUrl) ?? [];
  // On another server than github.com, the address is taken to be this repository's.
  if (!owner || !repo) return { kind: 'here', releasesUrl };
  if (await api.isThisRepository({ owner, repo })) return { kind: 'here', releasesUrl };
  return { kind: 'elsewhere', repository: `${owner}/${repo}` };
}

/** By the names of their manifests. */
export function programsIn({ assets }: Release): string[] {
  return manifestsAmong(assets.map(({ name }) => name));
}

async function readOffer(api: ReleaseApi, release: Release, asset: string): Promise<Offer | undefined> {
  const found = release.assets.find(
    ({ name, state, size }) => name === asset && state === 'uploaded' && size <= LARGEST_MANIFEST,
  );
  if (!found) return undefined;
  const manifest = parseManifest(await text(await api.download(found)));
  return manifest ? { release, asset, manifest } : undefined;
}

export function offerIn({ offers }: Survey, release: Release | undefined, asset: string): Offer | undefined {
  return offers.find((offer) => offer.release === release && offer.asset === asset);
}

/** What `update` gives a program's users today. */
export function currentOffer(survey: Survey, { asset }: Program): Offer | undefined {
  return offerIn(survey, newestWith(survey.others, asset), asset);
}

export function lastWithPrograms(others: Release[]): Release | undefined {
  return others.find((release) => programsIn(release).length > 0);
}

/** False unless both tags hold a version. */
export function hasHigherVersion(tag: string, other: string): boolean {
  const ours = readTag(tag);
  const theirs = readTag(other);
  if (!ours || !theirs) return false;
  return compare(ours.version, theirs.version) > 0;
}

/** As the `update` of the pack that users have sees it. Undefined if the two cannot be compared. */
export function hasRisen({ version = '' }: Manifest, users: Manifest): boolean | undefined {
  const before = users.version ?? '';
  if (!valid(version) || !valid(before)) return undefined;
  if (users.heedsLocalPart) return compare(version, before) > 0;
  return compare(withoutLocalPart(version), withoutLocalPart(before)) > 0;
}

/** The offer has the higher tag, and the program's own version has not risen above it either. */
export function isBackportTo(offer: Offer, program: Program, tag: string): boolean {
  return hasHigherVersion(offer.release.tag_name, tag) && hasRisen(program, offer.manifest) !== true;
}

/** False only if the two tags name different projects in front of their versions. */
export function isSameSeries(a: string, b: string): boolean {
  const first = readTag(a);
  const second = readTag(b);
  if (!first || !second) return true;
  return subjectOf(first) === subjectOf(second) || (isForWholeRepository(first) && isForWholeRepository(second));
}

/** Only such a release can be the latest. */
export function isFull({ draft, prerelease }: Release): boolean {
  return !draft && !prerelease;
}

/** Of full releases in GitHub's order, the one that `update` would take: the highest tag, or else the newest. */
export function newestWith(releases: Release[], asset: string): Release | undefined {
  const holding = releases.filter((release) => release.assets.some(({ name }) => name === asset));
  let best: Release | undefined;
  for (const release of holding) {
    if (!best || hasHigherVersion(release.tag_name, best.tag_name)) best = release;
  }
  return best;
}

async function addOffer(api: ReleaseApi, survey: Survey, release: Release | undefined, asset: string): Promise<void> {
  if (!release || offerIn(survey, release, asset)) return;
  const offer = await readOffer(api, release, asset);
  if (offer) survey.offers.push(offer);
}

/** Reads only what each program's users get today, which is enough to tell whether a release is ahead. */
export async function surveyCurrentOffers(api: ReleaseApi, tag: string, programs: Program[]): Promise<Survey> {
  const releases = await api.list();
  const own = releases.find((release) => release.tag_name === tag);
  const others = releases.filter((release) => release.tag_name !== tag && isFull(release));
  const survey: Survey = { own, others, offers: [] };
  for (const { asset } of programs) await addOffer(api, survey, newestWith(others, asset), asset);
  return survey;
}

/** A verdict also needs what the tag's own release offers, and every program of the last one. */
export async function surveyReleases(api: ReleaseApi, tag: string, programs: Program[]): Promise<Survey> {
  const survey = await surveyCurrentOffers(api, tag, programs);
  if (!survey.own?.draft) {
    for (const { asset } of programs) await addOffer(api, survey, survey.own, asset);
  }
  const last = lastWithPrograms(survey.others);
  if (last) {
    for (const asset of programsIn(last)) await addOffer(api, survey, last, asset);
  }
  return survey;
}
