// What the indexes offer of the releases that the project has locked. It comes before any resolution, since the
// resolver would build a source distribution, and believe a wheel's dependencies, without looking at their hashes.
import { fileNameIn } from '../project/places.js';
import type { RequirementLine } from '../requirements/line.js';
import { exactVersion } from '../requirements/requirement.js';
import {
  type Allowance,
  allowancesOf,
  isAllowed,
  isSameVersion,
  isUndecided,
  refusalOf,
  type Release,
} from './allowances.js';
import { hashFiles, type IndexFile, listFiles } from './index-files.js';
import { valuesOf } from './input.js';
import type { LockJob } from './job.js';

export interface Surveyed extends Release {
  allowances: Allowance[];
  /** Absent if the indexes could not be read. */
  offered?: IndexFile[];
  fault?: string | null;
}

function hashedReleases(lines: RequirementLine[]): Release[] {
  return lines.flatMap((line) => {
    const version = line.requirement && exactVersion(line.requirement);
    const isHashed = valuesOf(line, 'hash').length > 0;
    return line.requirement && version && isHashed ? [{ name: line.requirement.name, version }] : [];
  });
}

function lockedReleases({ ownLock, input }: LockJob): Release[] {
  const ofLockFile = (ownLock?.packages ?? []).flatMap(({ name, version, isFromIndex }) =>
    version && isFromIndex ? [{ name, version }] : [],
  );
  const all = [...ofLockFile, ...hashedReleases([...input.requirements, ...input.constraints])];
  return [...new Map(all.map((release) => [`${release.name} ${release.version}`, release])).values()];
}

/** In a file's name, the package's name may be spelled in other ways, but it has as many words. */
function isOfRelease(fileName: string, { name, version }: Release): boolean {
  const packageName = new RegExp(`^${name.split('-').join('[-_.]+')}-`, 'i');
  const rest = fileName.replace(packageName, '');
  const written = rest.endsWith('.whl') ? rest.split('-')[0] : rest.replace(/\.(zip|tgz|tar(\.\w+)?)$/i, '');
  return isSameVersion(version, written);
}

/** An index that seems to have no allowed file at all may only be wrong about its hashes. */
function filesToHash({ offered = [], allowances }: Surveyed): IndexFile[] {
  const hasAllowedFile = offered.some((file) => isAllowed(file, allowances));
  return hasAllowedFile ? offered.filter((file) => isUndecided(file, allowances)) : offered;
}

export async function surveyIndexes(job: LockJob): Promise<Surveyed[]> {
  const releases = lockedReleases(job);
  const names = [...new Set(releases.map(({ name }) => name))];
  const listings = await listFiles(names, releases, job);
  const surveyed = releases.map((release): Surveyed => {
    const { files, fault } = listings[names.indexOf(release.name)] ?? {};
    const offered = files?.filter(({ name }) => isOfRelease(name, release));
    return { ...release, allowances: allowancesOf(release, job), offered, fault };
  });
  await hashFiles(surveyed.flatMap(filesToHash), job);
  return surveyed;
}

/** True if the indexes were read, and have no file of it that the project allows. */
export function isWithdrawn({ offered, allowances }: Surveyed): boolean {
  return offered !== undefined && !offered.some((file) => isAllowed(file, allowances));
}

/** Refuses a file behind a URL that is not the one whose hash the project gives. */
export async function checkUrls(job: LockJob): Promise<void> {
  for (const { requirement, value, option } of job.input.requirements) {
    const url = requirement ? requirement.url : value;
    if (option || !url || !/^https?:/i.test(url)) continue;
    const release = { name: requirement?.name ?? '', version: '', location: url };
    const allowances = allowancesOf(release, job);
    const file = { name: fileNameIn(url), url, hashes: [] };
    if (isUndecided(file, allowances)) await hashFiles([file], job);
    if (!isAllowed(file, allowances)) throw refusalOf(release, [file], allowances);
  }
}
