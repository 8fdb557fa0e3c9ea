// What the indexes offer of the releases that the project has locked. It comes before any resolution, since the
// resolver would build a source distribution, and believe a wheel's dependencies, without looking at their hashes.
import type { RequirementLine } from '../../../formats/requirements/line.js';
import { exactVersion } from '../../../formats/requirements/requirement.js';
import { matchesPin } from '../../../formats/versions/compare.js';
import { fileNameIn } from '../../../project/declared/places.js';
import { Unavailable } from '../../../python-tools/toolbox.js';
import { firstOfEach } from '../../../system/distinct.js';
import { isHashed } from '../input.js';
import type { LockJob } from '../job.js';
import { releasesFromIndexes } from '../own-lock.js';
import {
  type Allowance,
  allowancesOf,
  isAllowed,
  isUndecided,
  type OfferedFile,
  refusalOf,
  type Release,
} from './allowances.js';
import { hashFiles, type IndexFile, listFiles } from './index-files.js';

const SOURCE_SUFFIX = /\.(zip|tgz|tar(\.\w+)?)$/i;

export interface Surveyed extends Release {
  allowances: Allowance[];
  /** Absent if the indexes could not be read, or refused to show its files. */
  offered?: IndexFile[];
  /** How a server has failed. */
  fault?: string;
  /** How a server has refused us, if no other has an allowed file. uv may still get in. */
  refusal?: string;
}

function hashedReleases(lines: RequirementLine[]): Release[] {
  const releases: Release[] = [];
  for (const { requirement } of lines.filter(isHashed)) {
    if (!requirement) continue;
    const version = exactVersion(requirement);
    if (version) releases.push({ name: requirement.name, version });
  }
  return releases;
}

function lockedReleases({ ownLock, input }: LockJob): Release[] {
  const all = [...releasesFromIndexes(ownLock), ...hashedReleases([...input.requirements, ...input.constraints])];
  return firstOfEach(all, ({ name, version }) => `${name} ${version}`);
}

/** In a file's name, the package's name may be spelled in other ways, but it has as many words. */
function isOfRelease(fileName: string, { name, version }: Release): boolean {
  const packageName = new RegExp(`^${name.split('-').join('[-_.]+')}-`, 'i');
  const rest = fileName.replace(packageName, '');
  const written = rest.endsWith('.whl') ? rest.split('-')[0] : rest.replace(SOURCE_SUFFIX, '');
  return matchesPin(written ?? '', version);
}

/** An index that seems to have no allowed file at all may only be wrong about its hashes. */
function filesToHash({ offered = [], allowances }: Surveyed): IndexFile[] {
  const hasAllowedFile = offered.some((file) => isAllowed(file, allowances));
  return hasAllowedFile ? offered.filter((file) => isUndecided(file, allowances)) : offered;
}

/** A fault counts only once the release is known to be needed, since most of a lock may be for development. */
function withFaultNoted(release: Surveyed, faults: Map<OfferedFile, string>): Surveyed {
  for (const file of release.offered ?? []) {
    const fault = faults.get(file);
    if (fault) return { ...release, offered: undefined, fault };
  }
  // The server that has refused us may have the allowed files that the others lack.
  if (release.refusal && isWithdrawn(release)) return { ...release, offered: undefined };
  return { ...release, refusal: undefined };
}

export async function surveyIndexes(job: LockJob): Promise<Surveyed[]> {
  const releases = lockedReleases(job);
  const names = [...new Set(releases.map(({ name }) => name))];
  const listings = await listFiles(names, releases, job);
  const surveyed = releases.map((release): Surveyed => {
    const { files, fault, refusal } = listings[names.indexOf(release.name)] ?? {};
    const offered = files?.filter(({ name }) => isOfRelease(name, release));
    return { ...release, allowances: allowancesOf(release, job), offered, fault, refusal };
  });
  const faults = await hashFiles(surveyed.flatMap(filesToHash), job);
  return surveyed.map((release) => withFaultNoted(release, faults));
}

/** Without the survey of a release that is needed, uv may have believed a file that is not allowed. */
export function refuseFaults(names: string[], survey: Surveyed[]): void {
  const fault = survey.find((release) => release.fault && names.includes(release.name))?.fault;
  if (fault) throw new Unavailable(`cannot lock the dependencies: ${fault}.`);
}

export function isInLockFile({ allowances }: Surveyed): boolean {
  return allowances.some(({ isFromLockFile }) => isFromLockFile);
}

/** True if the indexes were read, and have no file of it that the project allows. */
export function isWithdrawn({ offered, allowances }: Surveyed): boolean {
  return offered !== undefined && !offered.some((file) => isAllowed(file, allowances));
}

function isSourceOnTheWeb(url: string): boolean {
  return /^https?:/i.test(url) && !fileNameIn(url).endsWith('.whl');
}

/** Refuses a source distribution behind a URL before uv builds it. A wheel is checked afterwards, like every file. */
export async function checkUrls(job: LockJob): Promise<void> {
  for (const { requirement, value, option } of job.input.requirements) {
    const url = requirement ? requirement.url : value;
    if (option || !url || !isSourceOnTheWeb(url)) continue;
    const release = { name: requirement?.name ?? '', version: '', location: url };
    const allowances = allowancesOf(release, job);
    const file = { name: fileNameIn(url), url, hashes: [] };
    if (isUndecided(file, allowances)) {
      const faults = await hashFiles([file], job);
      // uv may be able to fetch what we could not, and its answer is checked too.
      if (faults.size > 0) continue;
    }
    if (!isAllowed(file, allowances)) throw refusalOf(release, [file], allowances);
  }
}
