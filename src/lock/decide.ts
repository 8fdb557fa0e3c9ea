// Whether a pack is locked, and what is said when the project's wishes and the outcome differ.
import path from 'node:path';
import type { Project } from '../config/project.js';
import type { Plan } from '../plan/plan.js';
import { PackError, type Reporter, UserError } from '../problems.js';
import { isInstallerOption } from '../requirements/line.js';
import { displayPath } from '../system/paths.js';
import { SYSTEMS } from '../targets.js';
import { firstFew, indent } from '../text.js';
import type { Declarations } from './job.js';
import { lockPlan } from './lock-plan.js';
import { Namesake } from './own-versions.js';

/** pip alone would take these from whichever index has the highest version. */
function whatOnlyLockingHonours({ ties, origins }: Declarations): string | undefined {
  if (ties.size > 0) return `ties ${firstFew([...ties.keys()])} to an index`;
  const further = origins.indexes.find(({ role, url }) => url && (role === 'first' || role === 'last'));
  return further && `declares a further index, ${further.url}`;
}

function warnOfUnfollowed(
  project: Project,
  { origins, ownLock }: Declarations,
  isLocked: boolean,
  reporter: Reporter,
): void {
  const file = displayPath(project.declared?.file ?? project.file);
  const rules = [...origins.constraints, ...origins.overrides, ...origins.excludes];
  if (!isLocked && rules.length > 0) {
    reporter.warn({ file, message: `the project's rules for ${firstFew(rules)} apply only if "lock" is true.` });
  }
  if (!(isLocked && ownLock) && origins.unfollowed.length > 0) {
    reporter.warn({
      file,
      message: `${firstFew(origins.unfollowed)} is not followed. A lock file in the project would be.`,
    });
  }
}

async function lockedOrNot(
  project: Project,
  plan: Plan,
  declarations: Declarations,
  work: string,
  reporter: Reporter,
): Promise<Plan> {
  const { lock, bundle } = project.settings;
  const reason = whatOnlyLockingHonours(declarations);
  if (reason && lock === false) {
    const message = `the project ${reason}. Only a lock keeps a namesake on another index out, so "lock" cannot be false.`;
    throw new PackError({ ...project.locate(['lock']), message });
  }
  const locking = (): Promise<Plan> => lockPlan(project, plan, declarations, work, reporter);
  if (lock || bundle || reason) return locking();
  const { ownLock } = declarations;
  if (!ownLock) return plan;
  return locking().catch((error: unknown) => {
    if (!(error instanceof UserError) || error instanceof Namesake) throw error;
    const message = `${path.basename(ownLock.file)} cannot be used, so users get the newest versions that fit:\n${indent(error.message)}`;
    reporter.warn({ file: displayPath(ownLock.file), message });
    return plan;
  });
}

export async function lockIfDue(
  project: Project,
  plan: Plan,
  declarations: Declarations,
  work: string,
  reporter: Reporter,
): Promise<Plan> {
  const installs = SYSTEMS.some((system) =>
    plan.requirements[system].some((line) => !line.isConstraint && !isInstallerOption(line)),
  );
  if (!installs) return plan;
  const result = await lockedOrNot(project, plan, declarations, work, reporter);
  warnOfUnfollowed(project, declarations, result.description.locked, reporter);
  return result;
}
