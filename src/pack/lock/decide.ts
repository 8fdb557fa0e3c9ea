// Whether a pack is locked, and what is said when the project's wishes and the outcome differ.
import path from 'node:path';
import { isInstallerOption } from '../../formats/requirements/line.js';
import type { CompleteSource } from '../../project/source.js';
import { Unavailable } from '../../python-tools/toolbox.js';
import { displayPath } from '../../system/paths.js';
import { PackError, UserError } from '../../system/problems.js';
import { SYSTEMS } from '../../system/targets.js';
import { firstFew, indent } from '../../system/text.js';
import type { Contents } from '../contents/contents.js';
import { furtherIndexes, type Ties } from '../dependencies/ties.js';
import { NotAllowed } from './allowed/allowances.js';
import { lockContents, type LockedContents, type LockRequest } from './lock-contents.js';
import { asksForLock } from './own-lock.js';

function warnOfUnfollowed({ project }: CompleteSource, isLocked: boolean, { ownLock, reporter }: LockRequest): void {
  const warn = (message: string): void => reporter.warn({ file: displayPath(project.file), message });
  const rules = [...project.constraints, ...project.overrides, ...project.excludes];
  const further = furtherIndexes(project).map(({ url = '' }) => url);
  if (!isLocked && rules.length > 0) warn(`the project's rules for ${firstFew(rules)} apply only if "lock" is true.`);
  if (!isLocked && further.length > 0) {
    warn(
      `only a locked pack asks ${firstFew(further)}. With "lock" set to false, the usual index serves every package.`,
    );
  }
  const followsOwnLock = isLocked && ownLock !== undefined;
  if (!followsOwnLock && project.unfollowed.length > 0) {
    warn(`${firstFew(project.unfollowed)} is not followed. A lock file in the project would be.`);
  }
}

/** A lock file alone does not make a project fail that packs without it, unless a server or a file is at fault. */
async function lockedIfPossible(
  source: CompleteSource,
  contents: Contents,
  file: string,
  request: LockRequest,
): Promise<LockedContents> {
  try {
    return await lockContents(source, contents, request);
  } catch (error) {
    if (!(error instanceof UserError) || error instanceof NotAllowed) throw error;
    if (error instanceof Unavailable) {
      const message = `Try again once the server answers. To pack without ${path.basename(file)}, set "lock" to false.`;
      throw new Unavailable([...error.problems, { message }]);
    }
    const message = `${path.basename(file)} cannot be used, so users get the newest versions that fit:\n${indent(error.message)}`;
    request.reporter.warn({ file: displayPath(file), message });
    return contents;
  }
}

/** The packages that are tied to another index than the usual one. */
function namesTiedElsewhere(ties: Ties): string[] {
  const names: string[] = [];
  for (const [name, ofPackage] of ties) {
    if (ofPackage.some(({ index }) => index.role !== 'default')) names.push(name);
  }
  return names;
}

async function lockedOrNot(source: CompleteSource, contents: Contents, request: LockRequest): Promise<LockedContents> {
  const tied = namesTiedElsewhere(request.ties);
  if (source.settings.lock === false) {
    if (tied.length === 0) return contents;
    const message = `the project ties ${firstFew(tied)} to an index. Only a lock keeps a namesake on another index out, so "lock" cannot be false.`;
    throw new PackError({ ...source.locate(['lock']), message });
  }
  // pip alone would take a package from whichever index has the highest version.
  const hasSeveralIndexes = tied.length > 0 || furtherIndexes(source.project).length > 0;
  if (asksForLock(source.settings) || hasSeveralIndexes) return lockContents(source, contents, request);
  return request.ownLock ? lockedIfPossible(source, contents, request.ownLock.file, request) : contents;
}

export async function lockIfDue(
  source: CompleteSource,
  contents: Contents,
  request: LockRequest,
): Promise<LockedContents> {
  const installsPackages = SYSTEMS.some((system) =>
    contents.requirements[system].some((line) => !line.isConstraint && !isInstallerOption(line)),
  );
  if (!installsPackages && source.settings.omit?.length) {
    const message = '"omit" has no effect, since there are no dependencies. "exclude" leaves out files of the project.';
    request.reporter.warn({ ...source.locate(['omit'], 'key'), message });
  }
  if (!installsPackages) return contents;
  const result = await lockedOrNot(source, contents, request);
  warnOfUnfollowed(source, result.description.locked, request);
  return result;
}
