// The project's own lock file, such as uv.lock.
import path from 'node:path';
import type { LockFile } from '../../project/declared/project.js';
import type { Source } from '../../project/source.js';
import { displayPath } from '../../system/paths.js';
import type { Reporter } from '../../system/problems.js';
import type { Release } from './allowed/allowances.js';

/** The releases that a lock file pins on an index, in all groups. */
export function releasesFromIndexes(lock: LockFile | undefined): Release[] {
  const releases: Release[] = [];
  for (const { name, version, isFromIndex } of lock?.packages ?? []) {
    if (version && isFromIndex) releases.push({ name, version });
  }
  return releases;
}

export function asksForLock({ lock, bundle, standalone, omit }: Source['settings']): boolean {
  return Boolean(lock || bundle || standalone || omit?.length);
}

/** The lock file that the pack is to follow, if there is one. */
export function chooseOwnLock({ settings, project }: Source, reporter: Reporter): LockFile | undefined {
  if (settings.lock === false) return undefined;
  const warn = ({ file }: LockFile, message: string): void => reporter.warn({ file: displayPath(file), message });
  const ofDependencies = project.lockFiles.filter(({ goesWith }) => goesWith.includes(project.file));
  // One that locks the file with the dependencies comes before the others.
  const [first, ...others] = new Set([...ofDependencies, ...project.lockFiles]);
  if (!first) return undefined;

  const isImplied = ofDependencies.length > 0 && !settings.dependencies;
  if (!asksForLock(settings) && !isImplied) {
    const lines = [settings.dependencies ?? [], settings.requirements ?? [], project.dependencies].flat();
    const advice = 'Set "lock" to true to keep its versions, or to false.';
    if (lines.length > 0) warn(first, `this is not used, since the dependencies are listed elsewhere. ${advice}`);
    return undefined;
  }
  const rival = others.find(({ mayBeExport }) => !mayBeExport);
  if (rival) warn(rival, `this is not used, since ${path.basename(first.file)} is.`);
  if (!first.whyUnreadable) return first;
  warn(first, `this cannot be read (${first.whyUnreadable}), so the pack may get other versions.`);
  return undefined;
}
