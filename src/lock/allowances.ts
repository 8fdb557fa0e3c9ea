// The files that the project allows: those in its lock file, and those whose hashes its requirement lines give.
import { eq, valid } from '@renovatebot/pep440';
import { PackError, type Position } from '../problems.js';
import { fileNameIn } from '../project/places.js';
import type { LockedFile } from '../project/project.js';
import type { RequirementLine } from '../requirements/line.js';
import { exactVersion } from '../requirements/requirement.js';
import { displayPath } from '../system/paths.js';
import { valuesOf } from './input.js';
import type { LockJob } from './job.js';

/** What one place in the project says of one release. A file must pass every allowance of its release. */
export interface Allowance {
  position: Position;
  isFromLockFile: boolean;
  /** Empty if the place names no files, and so allows any. */
  files: LockedFile[];
}

export interface Release {
  name: string;
  version: string;
  /** A URL, or a path in the project, for a package that comes from no index. */
  location?: string;
}

export interface OfferedFile {
  name: string;
  url?: string;
  /** Those that are known so far, as "sha256:…". */
  hashes: string[];
}

/** "unknown" until the file is hashed with the algorithm that the project has used. */
export type Verdict = 'allowed' | 'forbidden' | 'unknown';

/** Unlike a lock that merely cannot be made, this never gives way to a plain pack. */
export class NotAllowed extends PackError {}

export function isSameVersion(a: string, b: string | undefined): boolean {
  if (b === undefined) return false;
  return valid(a) && valid(b) ? eq(a, b) : a === b;
}

/** As "==2.1" also admits 2.1+cpu. */
export function matchesPin(version: string, pinned: string): boolean {
  return isSameVersion(version, pinned) || isSameVersion(version.split('+')[0] ?? '', pinned);
}

function isLineOf({ name, version, location }: Release, { requirement, value }: RequirementLine): boolean {
  if (!requirement) return location !== undefined && fileNameIn(value.replace(/\[.*]$/, '')) === fileNameIn(location);
  if (requirement.name !== name) return false;
  if (requirement.url) return location !== undefined && fileNameIn(requirement.url) === fileNameIn(location);
  // A line that pins no version is still held to its hashes.
  return matchesPin(version, exactVersion(requirement) ?? version);
}

/** Lines for different systems or markers each add their hashes. */
function ofLines(release: Release, lines: RequirementLine[]): Allowance[] {
  const hashed = lines.filter((line) => valuesOf(line, 'hash').length > 0 && isLineOf(release, line));
  const files = hashed.flatMap((line) => valuesOf(line, 'hash')).map((hash) => ({ hashes: [hash] }));
  return hashed[0] ? [{ position: hashed[0].position, isFromLockFile: false, files }] : [];
}

/** Without what may differ between the project's own line and its lock: a login, a query and a fragment. */
export function addressOf(url: string | undefined): string | undefined {
  if (!url || !URL.canParse(url)) return undefined;
  const { host, pathname } = new URL(url);
  return host + pathname;
}

function ofLockFile({ name, version, location }: Release, { ownLock }: LockJob): Allowance[] {
  // A file in the project is the author's own. Another URL or version is a lock that has gone stale.
  const entries = (ownLock?.packages ?? []).filter((item) => {
    if (item.name !== name) return false;
    if (location === undefined) return item.isFromIndex && isSameVersion(version, item.version);
    return item.url !== undefined && addressOf(item.url) !== undefined && addressOf(item.url) === addressOf(location);
  });
  if (!ownLock || entries.length === 0) return [];
  const files = entries.flatMap((item) => item.files);
  return [{ position: { file: displayPath(ownLock.file) }, isFromLockFile: true, files }];
}

export function allowancesOf(release: Release, job: LockJob): Allowance[] {
  const { requirements, constraints } = job.input;
  return [...ofLockFile(release, job), ...ofLines(release, requirements), ...ofLines(release, constraints)];
}

function algorithmOf(hash: string): string {
  return hash.slice(0, hash.indexOf(':'));
}

/** Empty for a file on this machine. */
function hostOf(url: string | undefined): string {
  return addressOf(url)?.split('/')[0] ?? '';
}

export function verdictOf(file: OfferedFile, { files }: Allowance): Verdict {
  const hashesOf = (listed: LockedFile): string[] => listed.hashes.map((hash) => hash.toLowerCase());
  if (files.length === 0 || files.flatMap(hashesOf).some((hash) => file.hashes.includes(hash))) return 'allowed';
  const candidates = files.filter(({ name }) => name === undefined || name === file.name);
  // Where the index gave the lock no hash, all that tells a file from a namesake is its server.
  const isFromSameServer = ({ hashes, url }: LockedFile): boolean =>
    hashes.length === 0 && hostOf(url) === hostOf(file.url);
  if (candidates.some(isFromSameServer)) return 'allowed';
  const known = file.hashes.map(algorithmOf);
  const listed = candidates.flatMap(hashesOf).map(algorithmOf);
  return listed.some((algorithm) => !known.includes(algorithm)) ? 'unknown' : 'forbidden';
}

export function isAllowed(file: OfferedFile, allowances: Allowance[]): boolean {
  return allowances.every((allowance) => verdictOf(file, allowance) === 'allowed');
}

export function isUndecided(file: OfferedFile, allowances: Allowance[]): boolean {
  return allowances.some((allowance) => verdictOf(file, allowance) === 'unknown');
}

/** Whether the project lists a file of this name with another hash. */
export function isReplaced(file: OfferedFile, allowances: Allowance[]): boolean {
  const isListed = allowances.some(({ files }) => files.some(({ name }) => name === file.name));
  return isListed && !isAllowed(file, allowances);
}

/** For a release of which none of the `offered` files is allowed. */
export function refusalOf(release: Release, offered: OfferedFile[], allowances: Allowance[]): NotAllowed {
  const objector = allowances.find((allowance) => !offered.some((file) => isAllowed(file, [allowance])));
  const { position, isFromLockFile } = objector ?? allowances[0] ?? {};
  const what = `${release.name} ${release.version}`.trim();
  let problem = `${what} on the index is a different package: none of its files has a hash that is listed here.`;
  if (offered.length === 0) problem = `${what} is on none of the indexes that it may come from.`;
  if (release.location) problem = `${release.location} is not the file whose hash is listed here.`;
  const elsewhere = release.location
    ? ''
    : ' If it comes from another index, declare that in the project, or give it to pip.';
  const renewal = isFromLockFile ? 'lock the project again' : 'write the new hashes';
  return new NotAllowed({ ...position, message: `${problem}${elsewhere} If the change is meant, ${renewal}.` });
}
