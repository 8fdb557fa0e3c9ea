// The files that the project allows: those in its lock file, and those whose hashes its requirement lines give.
import type { RequirementLine } from '../../../formats/requirements/line.js';
import { exactVersion } from '../../../formats/requirements/requirement.js';
import { isSameVersion, matchesPin } from '../../../formats/versions/compare.js';
import { fileNameIn } from '../../../project/declared/places.js';
import type { LockedFile, LockedPackage } from '../../../project/declared/project.js';
import { displayPath } from '../../../system/paths.js';
import { PackError, type Position } from '../../../system/problems.js';
import { isHashed, valuesOf } from '../input.js';
import type { LockJob } from '../job.js';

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
type Verdict = 'allowed' | 'forbidden' | 'unknown';

/** Unlike a lock that merely cannot be made, this never gives way to a plain pack. */
export class NotAllowed extends PackError {}

export function listsFiles({ files }: Allowance): boolean {
  return files.length > 0;
}

function isLineOf({ name, version, location }: Release, { requirement, value }: RequirementLine): boolean {
  const namesSameFile = (written: string): boolean =>
    location !== undefined && fileNameIn(written) === fileNameIn(location);
  if (!requirement) {
    const withoutExtras = value.replace(/\[.*]$/, '');
    return namesSameFile(withoutExtras);
  }
  if (requirement.name !== name) return false;
  if (requirement.url) return namesSameFile(requirement.url);
  const pinned = exactVersion(requirement);
  // A line that pins no version is still held to its hashes.
  return pinned === undefined || matchesPin(version, pinned);
}

/** Lines for different systems or markers each add their hashes. */
function ofLines(release: Release, lines: RequirementLine[]): Allowance[] {
  const hashed = lines.filter((line) => isHashed(line) && isLineOf(release, line));
  const [first] = hashed;
  if (!first) return [];
  const files = hashed.flatMap((line) => valuesOf(line, 'hash')).map((hash) => ({ hashes: [hash] }));
  return [{ position: first.position, isFromLockFile: false, files }];
}

/** Without what may differ between the project's own line and its lock: a login, a query and a fragment. */
export function addressOf(url: string | undefined): string | undefined {
  if (!url || !URL.canParse(url)) return undefined;
  const { host, pathname } = new URL(url);
  return host + pathname;
}

/** A file in the project is the author's own, and has no entry. Another URL or version is a lock that has gone stale. */
function isEntryOf({ name, version, location }: Release, entry: LockedPackage): boolean {
  if (entry.name !== name) return false;
  if (location === undefined) return entry.isFromIndex && isSameVersion(version, entry.version);
  const address = addressOf(entry.url);
  return address !== undefined && address === addressOf(location);
}

function ofLockFile(release: Release, { ownLock }: LockJob): Allowance[] {
  if (!ownLock) return [];
  const entries = ownLock.packages.filter((entry) => isEntryOf(release, entry));
  if (entries.length === 0) return [];
  const files = entries.flatMap((entry) => entry.files);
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

function verdictOf(file: OfferedFile, { files }: Allowance): Verdict {
  const hashesOf = (listed: LockedFile): string[] => listed.hashes.map((hash) => hash.toLowerCase());
  if (files.length === 0) return 'allowed';
  if (files.flatMap(hashesOf).some((hash) => file.hashes.includes(hash))) return 'allowed';
  const candidates = files.filter(({ name }) => name === undefined || name === file.name);
  // Where the index gave the lock no hash, all that tells a file from a namesake is its server.
  const isFromSameServer = ({ hashes, url }: LockedFile): boolean =>
    hashes.length === 0 && hostOf(url) === hostOf(file.url);
  if (candidates.some(isFromSameServer)) return 'allowed';
  const knownAlgorithms = file.hashes.map(algorithmOf);
  const listedAlgorithms = candidates.flatMap(hashesOf).map(algorithmOf);
  return listedAlgorithms.every((algorithm) => knownAlgorithms.includes(algorithm)) ? 'forbidden' : 'unknown';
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

function describeMismatch({ name, version, location }: Release, offered: OfferedFile[]): string {
  if (location) return `${location} is not the file whose hash is listed here.`;
  const what = `${name} ${version}`.trim();
  const advice = 'If it comes from another index, declare that in the project, or give it to pip.';
  if (offered.length === 0) return `${what} is on none of the indexes that it may come from. ${advice}`;
  return `${what} on the index is a different package: none of its files has a hash that is listed here. ${advice}`;
}

/** For a release of which none of the `offered` files is allowed. */
export function refusalOf(release: Release, offered: OfferedFile[], allowances: Allowance[]): NotAllowed {
  const objector = allowances.find((allowance) => !offered.some((file) => isAllowed(file, [allowance])));
  const { position, isFromLockFile } = objector ?? allowances[0] ?? {};
  const renewal = isFromLockFile ? 'lock the project again' : 'write the new hashes';
  const message = `${describeMismatch(release, offered)} If the change is meant, ${renewal}.`;
  return new NotAllowed({ ...position, message });
}
