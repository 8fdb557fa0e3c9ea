// The last word on a resolution: each pin keeps only the files that the project allows, each with its SHA-256.
import path from 'node:path';
import { Unavailable } from '../../../python-tools/toolbox.js';
import { firstOfEach } from '../../../system/distinct.js';
import { displayPath } from '../../../system/paths.js';
import { PackError, warnOfFirst } from '../../../system/problems.js';
import { firstFew, quote } from '../../../system/text.js';
import { HASH_TAKEN_BY_PIP } from '../../contents/runnable.js';
import { isHashed } from '../input.js';
import type { LockJob } from '../job.js';
import { isProjectPath, type Pin, type ResolvedPin } from '../pins.js';
import {
  type Allowance,
  allowancesOf,
  isAllowed,
  isReplaced,
  isUndecided,
  listsFiles,
  type OfferedFile,
  refusalOf,
} from './allowances.js';
import { hashFiles, sha256Of } from './index-files.js';
import type { Surveyed } from './survey.js';

/** The author's own hashes stay even if our index lacks their files, since a user's may have them. */
function authorsHashes(allowances: Allowance[]): string[] {
  const ofLines = allowances.filter(({ isFromLockFile }) => !isFromLockFile);
  const hashes = ofLines.flatMap(({ files }) => files.flatMap((file) => file.hashes));
  return hashes.filter((hash) => HASH_TAKEN_BY_PIP.test(hash) && isAllowed({ name: '', hashes: [hash] }, allowances));
}

function withAllowedFiles({ offered, ...pin }: ResolvedPin, job: LockJob): Pin {
  if (pin.repository) return { ...pin, files: [], hashes: [] };
  if (offered.length === 0) throw new PackError(`cannot lock ${quote(pin.name)}: no file of it is known.`);
  const allowances = allowancesOf(pin, job);
  const allowed = offered.filter((file) => isAllowed(file, allowances));
  if (allowed.length === 0) throw refusalOf(pin, offered, allowances);
  const distinct = firstOfEach(allowed, ({ name }) => name);
  const files = distinct.map((file) => ({ name: file.name, sha256: sha256Of(file), file: file.file }));
  const hashes = [...files.map(({ sha256 }) => `sha256:${sha256}`), ...authorsHashes(allowances)];
  return { ...pin, files, hashes: [...new Set(hashes)].sort() };
}

/** Those that cannot be judged yet, and the allowed ones that lack a SHA-256. */
function filesToHash(pin: ResolvedPin, job: LockJob): OfferedFile[] {
  const allowances = allowancesOf(pin, job);
  const withoutSha256 = pin.offered.filter((file) => !sha256Of(file) && isAllowed(file, allowances));
  const undecided = pin.offered.filter((file) => isUndecided(file, allowances));
  return [...withoutSha256, ...undecided];
}

export async function keepAllowedFiles(pins: ResolvedPin[], job: LockJob): Promise<Pin[]> {
  for (const file of pins.flatMap(({ offered }) => offered)) {
    file.hashes = job.knownHashes.get(sha256Of(file)) ?? file.hashes;
  }
  const unhashed = pins.flatMap((pin) => filesToHash(pin, job));
  const faults = await hashFiles(unhashed, job);
  const [fault] = faults.values();
  if (fault) throw new Unavailable(`cannot lock the dependencies: ${fault}.`);
  return pins.map((pin) => withAllowedFiles(pin, job));
}

/** An index never changes a file for a good reason, so the maintainer should know, though other files are left. */
export function warnOfReplacedFiles(pins: Pin[], survey: Surveyed[], { ownLock, reporter }: LockJob): void {
  const lockName = path.basename(ownLock?.file ?? '');
  const warnings = new Set<string>();
  for (const { name, version, offered = [], allowances } of survey) {
    const pin = pins.find((item) => item.name === name && item.version === version);
    if (!pin) continue;
    for (const file of offered) {
      const isKept = pin.files.some((kept) => kept.name === file.name);
      if (isKept || !isReplaced(file, allowances)) continue;
      warnings.add(`${file.name} on the index is not the file that ${lockName} lists, so no user gets it.`);
    }
  }
  warnOfFirst([...warnings], reporter);
}

/** pip would refuse these, as it wants a hash for every package once one has it. */
export function warnOfUnhashed(pins: Pin[], job: LockJob): void {
  const hashed = job.input.requirements.find(isHashed);
  const isUnhashed = (pin: Pin): boolean =>
    !pin.repository && !isProjectPath(pin.location) && allowancesOf(pin, job).length === 0;
  const names = pins.filter(isUnhashed).map(({ name, version }) => `${name} ${version}`);
  if (!hashed || names.length === 0) return;
  const message = `the requirements give hashes, but none for ${firstFew(names)}. The pack takes what the index has now.`;
  job.reporter.warn({ ...hashed.position, message });
}

/** A lock that has files for its other packages was meant to have them for these too. */
export function warnOfUnlistedFiles(pins: Pin[], job: LockJob): void {
  const { ownLock, reporter } = job;
  if (!ownLock?.packages.some(({ files }) => files.length > 0)) return;
  const isUnlisted = (pin: Pin): boolean => {
    const allowances = allowancesOf(pin, job);
    return allowances.length > 0 && !allowances.some(listsFiles);
  };
  const names = pins.filter(isUnlisted).map(({ name, version }) => `${name} ${version}`);
  if (names.length === 0) return;
  const message = `this lists no files for ${firstFew(names)}, so the pack takes those that are offered now.`;
  reporter.warn({ file: displayPath(ownLock.file), message });
}
