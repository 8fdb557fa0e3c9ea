// Holding a resolution to the versions in the project's own lock file.
import { compare, eq, valid } from '@renovatebot/pep440';
import type { LockedPackage } from '../declared/lock-files.js';
import type { OwnLock } from '../declared/own-lock.js';
import { PackError, type Reporter } from '../problems.js';
import { parseMarker, withMarker } from '../requirements/requirement.js';
import { displayPath } from '../system/paths.js';
import { firstFew } from '../text.js';
import type { Pin } from './pins.js';

type Released = LockedPackage & { version: string };

function releasesOf({ packages }: OwnLock, name: string): Released[] {
  return packages.filter((item): item is Released => item.name === name && valid(item.version ?? '') !== null);
}

export function constraintsFrom(lock: OwnLock): string[] {
  const names = new Set(lock.packages.filter(({ index }) => index).map(({ name }) => name));
  return [...names].flatMap((name) => {
    const releases = releasesOf(lock, name).sort((a, b) => compare(a.version, b.version));
    const [oldest, newest] = [releases[0]?.version, releases.at(-1)?.version];
    if (oldest === newest) return oldest ? [`${name}==${oldest}`] : [];
    // A file with several versions says by markers where each applies.
    const exact = releases.flatMap(({ version, marker: text }) => {
      const marker = text && !/\bextras?\b/.test(text) ? parseMarker(text) : undefined;
      return marker ? [withMarker(`${name}==${version}`, marker)] : [];
    });
    return [`${name}>=${oldest?.split('+')[0]},<=${newest?.split('+')[0]}`, ...exact];
  });
}

function differenceOf(pin: Pin, lock: OwnLock): string | undefined {
  const { name, version, repository } = pin;
  const named = lock.packages.filter((item) => item.name === name);
  if (pin.location?.startsWith('./')) return undefined;
  if (named.length === 0) return `${name} ${version} is not in it`;
  if (repository) {
    return named.some(({ commit }) => commit === repository.commit)
      ? undefined
      : `${name} is at ${repository.commit.slice(0, 7)}, another commit`;
  }
  const same = releasesOf(lock, name).filter((item) => eq(item.version, version));
  if (same.length === 0)
    return pin.location ? undefined : `${name} is ${version}, not ${named.map((item) => item.version).join(' or ')}`;
  const hashes = same.flatMap((item) => item.hashes).filter((hash) => hash.startsWith('sha256:'));
  if (hashes.length === 0 || hashes.some((hash) => pin.hashes.includes(hash))) return undefined;
  if (same.every(({ index }) => index !== 'other')) return `${name} ${version} has other files`;
  const message = `${name} ${version} was locked from another index, and the one found here is a different package. Declare that index in the project, or give it to pip.`;
  throw new Namesake({ file: displayPath(lock.file), message });
}

/** Unlike a lock that merely cannot be used, this is never passed over. */
export class Namesake extends PackError {}

export function warnOfStaleLock(pins: Pin[], lock: OwnLock, reporter: Reporter): void {
  const differences = [...new Set(pins.flatMap((pin) => differenceOf(pin, lock) ?? []))];
  if (differences.length === 0) return;
  const message = `the pack differs from this file: ${firstFew(differences, 30)}. Lock the project again to end that.`;
  reporter.warn({ file: displayPath(lock.file), message });
}
