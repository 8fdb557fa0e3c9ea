// The one conductor of packing: settings, wheel, file selection, plan, lock, .pyz, launchers.
import path from 'node:path';
import type { LoadedSource, Project } from './config/project.js';
import { launcherName } from './launchers/names.js';
import { writeLaunchers } from './launchers/write-launchers.js';
import { lockPlan } from './lock/lock-plan.js';
import { collectDesktopParts } from './plan/desktop-parts.js';
import { type Plan, planPack } from './plan/plan.js';
import { describeSystemError, PackError, type Reporter, systemErrorCode } from './problems.js';
import type { Description } from './pyz/metadata.js';
import { payloadZip } from './pyz/payload.js';
import { runtimeMembers } from './pyz/runtime-files.js';
import { writePyz, type Written } from './pyz/write.js';
import { addWithParents, type Entry } from './select/entries.js';
import { privateKeyWarning, warnOfFirst, warnOfNames } from './select/file-warnings.js';
import { checkedSize } from './select/limits.js';
import { selectFiles } from './select/select-files.js';
import { statOf } from './system/paths.js';
import { withTemporaryFolder } from './system/temporary.js';
import { SYSTEMS } from './targets.js';
import { byName } from './text.js';
import { buildPackage, type BuiltPackage } from './wheel/build-package.js';

export interface PackResult extends Written {
  path: string;
  description: Description;
  entries: Entry[];
  launchers: string[];
}

async function write(plan: Plan, file: string, reporter: Reporter): Promise<Omit<PackResult, 'launchers'>> {
  const entries = [...plan.entries.values()].sort(byName);
  const total = checkedSize(entries);
  warnOfNames(entries, reporter);
  const keyWarnings: string[] = [];
  let done = 0;
  const payload = payloadZip(entries, total, (entry, piece, first) => {
    if (entry.kind !== 'file') return;
    reporter.progress((done += piece.length), total);
    if (!first) return;
    reporter.debug(`Adding ${entry.name}`);
    const warning = privateKeyWarning(entry.name, piece);
    if (warning) keyWarnings.push(warning);
  });
  const members = [...runtimeMembers(), ...plan.members, { name: 'orig.zip', content: payload }];
  const written = await writePyz(file, members, plan.description);
  warnOfFirst(keyWarnings, reporter);
  return { ...written, path: file, description: plan.description, entries };
}

async function packProject(project: Project, folder: string, reporter: Reporter, built?: BuiltPackage) {
  const { name, lock, bundle, launchers } = project.settings;
  const file = path.join(folder, `${name}.pyz`);
  if (statOf(file)?.isDirectory()) throw new PackError(`cannot write ${file}: a folder has that name.`);
  const desktopParts = await collectDesktopParts(project);
  const names = [`${name}.pyz`, ...SYSTEMS.map((system) => launcherName(name, system))];
  const entries = selectFiles(project, { folder, names }, desktopParts.carriedFiles, reporter);
  for (const entry of built?.entries.values() ?? []) addWithParents(entries, entry);
  checkedSize(entries.values());
  const plan = planPack(project, entries, desktopParts, built?.info ?? null, reporter);

  let packed;
  if (lock || bundle) {
    packed = await withTemporaryFolder(async (work) =>
      write(await lockPlan(project, plan, work, reporter), file, reporter),
    );
  } else {
    packed = await write(plan, file, reporter);
  }
  if (!launchers) return { ...packed, launchers: [] };
  return { ...packed, launchers: await writeLaunchers(file, packed.description, plan.members) };
}

/** Writes `<name>.pyz`, and any launchers, to `outputFolder`. */
export async function pack(source: LoadedSource, outputFolder: string, reporter: Reporter): Promise<PackResult> {
  const folder = path.resolve(outputFolder);
  try {
    if (statOf(folder)?.isDirectory() === false) throw new PackError(`cannot write to ${folder}: it is not a folder.`);
    if (source.kind === 'project') return await packProject(source, folder, reporter);
    return await withTemporaryFolder(async (work) => {
      const built = await buildPackage(source, work, reporter);
      return packProject(built.project, folder, reporter, built);
    });
  } catch (error) {
    if (systemErrorCode(error)) throw new PackError(`cannot pack: ${describeSystemError(error)}`);
    throw error;
  }
}
