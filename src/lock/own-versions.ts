// Holding a resolution to the versions in the project's own lock file.
import { compare, satisfies, valid } from '@renovatebot/pep440';
import type { Reporter } from '../problems.js';
import type { LockedPackage, LockFile } from '../project/project.js';
import { Unavailable } from '../python/toolbox.js';
import { parseMarker, withMarker } from '../requirements/requirement.js';
import { displayPath } from '../system/paths.js';
import { firstFew } from '../text.js';
import { isSameVersion, refusalOf, type Release } from './allowances.js';
import type { LockJob } from './job.js';
import type { Pin } from './pins.js';
import { isWithdrawn, type Surveyed } from './survey.js';

type Released = LockedPackage & { version: string };

function releasesOf({ packages }: LockFile, name: string): Released[] {
  return packages.filter((item): item is Released => item.name === name && valid(item.version ?? '') !== null);
}

/** The lines that hold a package to its locked versions. */
export function constraintsOn(name: string, lock: LockFile): string[] {
  const releases = releasesOf(lock, name).sort((a, b) => compare(a.version, b.version));
  const [oldest, newest] = [releases[0]?.version, releases.at(-1)?.version];
  if (oldest === newest) return oldest ? [`${name}==${oldest}`] : [];
  // A file with several versions says by markers where each applies.
  const exact = releases.flatMap(({ version, marker: text }) => {
    const marker = text && !/\bextras?\b/.test(text) ? parseMarker(text) : undefined;
    return marker ? [withMarker(`${name}==${version}`, marker)] : [];
  });
  return [`${name}>=${oldest?.split('+')[0]},<=${newest?.split('+')[0]}`, ...exact];
}

function isRuledOutByProject({ name, version }: Release, { input }: LockJob): boolean {
  const requirements = input.requirements.flatMap(({ requirement }) => (requirement?.name === name ? requirement : []));
  const admitting = requirements.filter(
    ({ url, versions }) =>
      !url && (versions.length === 0 || satisfies(version, versions.join(), { prereleases: true })),
  );
  return requirements.length > 0 && admitting.length === 0;
}

/**
 * The locked packages that uv blames for finding no solution. They may leave their versions, since the lock has gone
 * stale. If it is the index that has changed, or that has failed, this throws.
 */
export function packagesInTheWay(explanation: string, survey: Surveyed[], job: LockJob): string[] {
  const words = new Set(explanation.match(/[a-z\d]+(-[a-z\d]+)*/g));
  const blamed = survey.filter(({ name }) => words.has(name));
  for (const release of blamed) {
    if (release.fault) throw new Unavailable(`cannot lock the dependencies: ${release.fault}.`);
    if (isWithdrawn(release) && !isRuledOutByProject(release, job)) {
      throw refusalOf(release, release.offered ?? [], release.allowances);
    }
  }
  const ofLockFile = blamed.filter(({ allowances }) => allowances.some(({ isFromLockFile }) => isFromLockFile));
  return ofLockFile.map(({ name }) => name);
}

function differenceOf({ name, version, repository, location }: Pin, lock: LockFile): string | undefined {
  const named = lock.packages.filter((item) => item.name === name);
  if (location?.startsWith('./')) return undefined;
  if (named.every((item) => item.isFromIndex && !item.version)) return `${name} ${version} is not in it`;
  if (repository) {
    const isSameCommit = named.some(({ commit }) => commit === repository.commit);
    return isSameCommit ? undefined : `${name} is at ${repository.commit.slice(0, 7)}, another commit`;
  }
  const same = named.filter((item) => isSameVersion(version, item.version));
  if (same.length > 0 || location) {
    const isFromSameKindOfPlace = (same.length > 0 ? same : named).some((item) => item.isFromIndex === !location);
    return isFromSameKindOfPlace ? undefined : `${name} comes from another place`;
  }
  return `${name} is ${version}, not ${named.map((item) => item.version).join(' or ')}`;
}

export function warnOfStaleLock(pins: Pin[], lock: LockFile, reporter: Reporter): void {
  const differences = [...new Set(pins.flatMap((pin) => differenceOf(pin, lock) ?? []))];
  if (differences.length === 0) return;
  const message = `the pack differs from this file: ${firstFew(differences, 30)}. Lock the project again to end that.`;
  reporter.warn({ file: displayPath(lock.file), message });
}
