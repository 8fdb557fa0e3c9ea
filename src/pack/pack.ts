import path from 'node:path';
import type { LoadedSource, Project } from '../config/project.js';
import { launcherName } from '../launchers/names.js';
import { describeSystemError, PackError, type Reporter, systemErrorCode } from '../problems.js';
import { statOf } from '../system/paths.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { SYSTEMS } from '../targets.js';
import { byName, quote } from '../text.js';
import { addWithParents, type Entries, type Entry } from './entries.js';
import { collectExtras } from './extras.js';
import { privateKeyWarning, warnOfFirst, warnOfNames } from './file-warnings.js';
import { checkSize } from './limits.js';
import type { Description, PackageInfo } from './metadata.js';
import { payloadZip } from './payload-zip.js';
import { type Plan, planPack } from './plan.js';
import { runtimeMembers } from './runtime-files.js';
import { selectFiles } from './select-files.js';
import { writePyz, type Written } from './write-pyz.js';

export interface PackResult extends Written {
  path: string;
  description: Description;
  entries: Entry[];
  launchers: string[];
}

export interface BuiltPackage {
  project: Project;
  entries: Entries;
  info: PackageInfo;
}

function checkedSize(entries: Iterable<Entry>): number {
  let [total, largest] = [0, { name: '', size: 0 }];
  for (const entry of entries) {
    if (entry.kind !== 'file') continue;
    total += entry.size;
    if (entry.size > largest.size) largest = entry;
  }
  checkSize(total, quote(largest.name));
  return total;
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
  const members = [...runtimeMembers(plan.description, total), ...plan.members, { name: 'orig.zip', content: payload }];
  const written = await writePyz(file, members, plan.description);
  warnOfFirst(keyWarnings, reporter);
  return { ...written, path: file, description: plan.description, entries };
}

async function packProject(project: Project, folder: string, reporter: Reporter, built?: BuiltPackage) {
  const { name, lock, bundle, launchers } = project.settings;
  const file = path.join(folder, `${name}.pyz`);
  if (statOf(file)?.isDirectory()) throw new PackError(`cannot write ${file}: a folder has that name.`);
  const extras = await collectExtras(project);
  const names = [`${name}.pyz`, ...SYSTEMS.map((system) => launcherName(name, system))];
  const entries = selectFiles(project, { folder, names }, extras.carriedFiles, reporter);
  for (const entry of built?.entries.values() ?? []) addWithParents(entries, entry);
  checkedSize(entries.values());
  const plan = planPack(project, entries, extras, built?.info ?? null, reporter);

  let packed;
  if (lock || bundle) {
    const { lockPlan } = await import('../packaging/lock-plan.js');
    packed = await withTemporaryFolder(async (work) =>
      write(await lockPlan(project, plan, work, reporter), file, reporter),
    );
  } else {
    packed = await write(plan, file, reporter);
  }
  if (!launchers) return { ...packed, launchers: [] };
  const { writeLaunchers } = await import('../launchers/write-launchers.js');
  return { ...packed, launchers: await writeLaunchers(file, packed.description, plan.members) };
}

/** Writes `<name>.pyz`, and any launchers, to `outputFolder`. */
export async function pack(source: LoadedSource, outputFolder: string, reporter: Reporter): Promise<PackResult> {
  const folder = path.resolve(outputFolder);
  try {
    if (statOf(folder)?.isDirectory() === false) throw new PackError(`cannot write to ${folder}: it is not a folder.`);
    if (source.kind === 'project') return await packProject(source, folder, reporter);
    const { buildPackage } = await import('../packaging/build-package.js');
    return await withTemporaryFolder(async (work) => {
      const built = await buildPackage(source, work, reporter);
      return packProject(built.project, folder, reporter, built);
    });
  } catch (error) {
    if (systemErrorCode(error)) throw new PackError(`cannot pack: ${describeSystemError(error)}`);
    throw error;
  }
}
