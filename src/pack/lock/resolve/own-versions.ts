// Holding a resolution to the versions in the project's own lock file.
import { compare, satisfies, valid } from '@renovatebot/pep440';
import { parseMarker, type Requirement, withMarker } from '../../../formats/requirements/requirement.js';
import { isSameVersion, withoutLocalPart } from '../../../formats/versions/compare.js';
import type { LockedPackage, LockFile } from '../../../project/declared/project.js';
import { Unavailable } from '../../../python-tools/toolbox.js';
import { displayPath } from '../../../system/paths.js';
import type { Reporter } from '../../../system/problems.js';
import { firstFew } from '../../../system/text.js';
import { addressOf, refusalOf, type Release } from '../allowed/allowances.js';
import { isInLockFile, isWithdrawn, refuseFaults, type Surveyed } from '../allowed/survey.js';
import type { LockJob } from '../job.js';
import { isProjectPath, type Pin } from '../pins.js';

// In uv's explanation, a package's name stands before a version, a marker, extras or "was not found",
// or else behind "version of".
const NAME_OF_PACKAGE = /[a-z\d][a-z\d-]*(?=[=<>!~{[]| was not found)|(?<=versions? of )[a-z\d-]+/g;
const SPEAKS_OF_EXTRAS = /\bextras?\b/;

type Released = LockedPackage & { version: string };

function releasesOf({ packages }: LockFile, name: string): Released[] {
  return packages.filter((item): item is Released => item.name === name && valid(item.version ?? '') !== null);
}

/** The lines that hold a package to its locked versions. */
export function constraintsOn(name: string, lock: LockFile): string[] {
  const releases = releasesOf(lock, name).sort((a, b) => compare(a.version, b.version));
  const oldest = releases[0]?.version;
  const newest = releases.at(-1)?.version;
  if (!oldest || !newest) return [];
  if (oldest === newest) return [`${name}==${oldest}`];
  const lines = [`${name}>=${withoutLocalPart(oldest)},<=${withoutLocalPart(newest)}`];
  // A file with several versions says by markers where each applies.
  for (const { version, marker: text } of releases) {
    if (!text || SPEAKS_OF_EXTRAS.test(text)) continue;
    const marker = parseMarker(text);
    if (marker) lines.push(withMarker(`${name}==${version}`, marker));
  }
  return lines;
}

function admits({ url, versions }: Requirement, version: string): boolean {
  if (url) return false;
  return versions.length === 0 || satisfies(version, versions.join(), { prereleases: true });
}

function isRuledOutByProject({ name, version }: Release, { input }: LockJob): boolean {
  const all = input.requirements.map((line) => line.requirement).filter((requirement) => requirement !== undefined);
  const ofPackage = all.filter((requirement) => requirement.name === name);
  return ofPackage.length > 0 && !ofPackage.some((requirement) => admits(requirement, version));
}

/** Where we could not read the index, uv's word is taken for it. */
function isGone(release: Surveyed, explanation: string): boolean {
  if (release.offered) return isWithdrawn(release);
  const { name, version } = release;
  return [`no version of ${name}==${version} `, ` ${name} was not found`].some((words) => explanation.includes(words));
}

/** Such as torch's "2.1+cpu" beside "2.1+cu121", of which an extra chooses one, and with it the index. */
function hasOtherBuild({ name, version }: Surveyed, survey: Surveyed[]): boolean {
  const builds = survey.filter(
    (other) => other.name === name && withoutLocalPart(other.version) === withoutLocalPart(version),
  );
  return builds.some((other) => other.version !== version && !isWithdrawn(other));
}

/**
 * The locked packages that uv blames for finding no solution. They may leave their versions, since the lock has gone
 * stale. If it is the index that has changed, or that has failed, this throws.
 */
export function packagesInTheWay(explanation: string, survey: Surveyed[], job: LockJob): string[] {
  const names = new Set(explanation.match(NAME_OF_PACKAGE));
  const blamed = survey.filter(({ name }) => names.has(name));
  refuseFaults([...names], survey);
  for (const release of blamed) {
    if (!isGone(release, explanation) || isRuledOutByProject(release, job) || hasOtherBuild(release, survey)) continue;
    if (release.refusal) throw new Unavailable(`cannot lock the dependencies: ${release.refusal}.`);
    throw refusalOf(release, release.offered ?? [], release.allowances);
  }
  return blamed.filter(isInLockFile).map(({ name }) => name);
}

function differenceOf({ name, version, repository, location }: Pin, lock: LockFile): string | undefined {
  const named = lock.packages.filter((item) => item.name === name);
  if (isProjectPath(location)) return undefined;
  if (named.every((item) => item.isFromIndex && !item.version)) return `${name} ${version} is not in it`;
  if (repository) {
    const isSameCommit = named.some(({ commit }) => commit === repository.commit);
    return isSameCommit ? undefined : `${name} is at ${repository.commit.slice(0, 7)}, another commit`;
  }
  if (location) {
    const isSameUrl = named.some(({ url }) => url && addressOf(url) === addressOf(location));
    return isSameUrl ? undefined : `${name} comes from another URL`;
  }
  const same = named.filter((item) => isSameVersion(version, item.version));
  if (same.length === 0) return `${name} is ${version}, not ${named.map((item) => item.version).join(' or ')}`;
  return same.some(({ isFromIndex }) => isFromIndex) ? undefined : `${name} comes from an index`;
}

export function warnOfStaleLock(pins: Pin[], lock: LockFile, reporter: Reporter): void {
  const found = pins.map((pin) => differenceOf(pin, lock)).filter((difference) => difference !== undefined);
  const differences = [...new Set(found)];
  if (differences.length === 0) return;
  const message = `the pack differs from this file: ${firstFew(differences, 30)}. Lock the project again to end that.`;
  reporter.warn({ file: displayPath(lock.file), message });
}
