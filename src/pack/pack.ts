// The one conductor of packing. `packInto` lists the steps in their order.
import path from 'node:path';
import { fileName, launcherName, possibleStandaloneNames } from '../formats/release-files.js';
import { runnerWith } from '../formats/versions/runner-pythons.js';
import { type CompleteSource, type LoadedSource, pythonRange } from '../project/source.js';
import { masked } from '../system/credentials.js';
import { statOf } from '../system/paths.js';
import { describeSystemError, PackError, type Reporter, systemErrorCode, warnOfFirst } from '../system/problems.js';
import { allOrFirstFailure } from '../system/side-by-side.js';
import { platformOfRunner, runnersOrDefault, SYSTEMS } from '../system/targets.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { byName, count, formatSize } from '../system/text.js';
import { manifestPath, writeInstallers } from './companions/installers.js';
import { plistMembers } from './companions/macos-app.js';
import { launcherMembers } from './companions/scripts.js';
import { stubMembers } from './companions/stubs.js';
import { versionMembers } from './companions/windows-resources.js';
import { writeLaunchers } from './companions/write-launchers.js';
import { iconAmong, warnOfMenuWithoutCommand } from './contents/appearance.js';
import { withBuiltInPython } from './contents/built-in-python.js';
import { type Contents, gatherContents } from './contents/contents.js';
import { withDependencies } from './contents/dependencies.js';
import { collectDesktopParts, type DesktopParts } from './contents/desktop-parts.js';
import { warnOfCredentials } from './contents/secrets.js';
import { versionOf } from './contents/tag-version.js';
import { isWorthTesting, type Matrix, matrixPythons, testedPythons } from './contents/tested-pythons.js';
import { servingSettingsOf, warnOfUnserved } from './contents/unserved.js';
import { followOrigins } from './dependencies/follow.js';
import { warnOfMistakes } from './imports/warn-of-mistakes.js';
import { warnOfUnprovided } from './imports/warn.js';
import { lockIfDue } from './lock/decide.js';
import type { LockedContents } from './lock/lock-contents.js';
import { chooseOwnLock } from './lock/own-lock.js';
import { pythonsWithOwnWheel, warnOfUnservedTargets } from './lock/wheels/holes.js';
import { type BundledPackage, describeUnknownCommands, pythonsOf } from './pyz/metadata.js';
import { payloadZip } from './pyz/payload.js';
import { runtimeMembers } from './pyz/runtime-files.js';
import { writePyz } from './pyz/write.js';
import { addWithParents, type Entries, type Entry } from './select/entries.js';
import { contentWarning, warnOfNames } from './select/file-warnings.js';
import { type GitView, readGitView } from './select/git-view.js';
import { checkedSize } from './select/limits.js';
import { selectFiles } from './select/select-files.js';
import { type Gathered, gatherStandaloneParts, type StandaloneParts } from './standalone/gather.js';
import { describeStandalone } from './standalone/report.js';
import { writeStandalone, type WrittenPack } from './standalone/write.js';
import { buildIfPackage, type Built } from './wheel/build-if-package.js';
import type { WholeWheels } from './wheel/package.js';

/** What only a workflow, or `init`, knows. */
interface PackOptions {
  /** The matrix's Pythons as they were listed. The default matrix is taken if there are none. */
  pythons?: string[];
  /** The labels of the matrix's runners, likewise. */
  runners?: string[];
  pushedTag?: string;
  /** The caller reads the program's code itself, and says what it finds. */
  isTrial?: boolean;
}

export interface PackResult extends WrittenPack {
  entries: Entry[];
  /** All that is written beside the pack: launchers, installers and standalone files. */
  companions: string[];
  standalonePackages: BundledPackage[];
  /** Of the standalone files: a paragraph on the size and needs of each, and any lines that would shrink them. */
  standaloneNotes: string[];
  matrixPythons: string[];
  ownWheelPythons: Contents['ownWheelPythons'];
}

/** What stays the same from the first step to the last. */
interface PackJob {
  outputFolder: string;
  /** A folder for temporary files. */
  work: string;
  matrix: Matrix;
  pushedTag: string | undefined;
  isTrial: boolean;
  reporter: Reporter;
}

function matrixOf({ pythons = [], runners: listed = [] }: PackOptions): Matrix {
  const runners = runnersOrDefault(listed);
  const platforms = runners.map((label) => platformOfRunner(label)).filter((platform) => platform !== undefined);
  return { pythons, runners, platforms: [...new Set(platforms)] };
}

function packPath({ settings }: CompleteSource, { outputFolder }: PackJob): string {
  const file = path.join(outputFolder, fileName(settings.name, 'pack'));
  if (statOf(file)?.isDirectory()) throw new PackError(`cannot write ${file}: a folder has that name.`);
  return file;
}

/** The names that this run, or an earlier one, may have given to its outputs. */
function outputNames({ settings: { name, publish, standalone } }: CompleteSource): string[] {
  const names = [fileName(name, 'pack'), ...SYSTEMS.map((system) => launcherName(name, system))];
  if (publish) names.push(fileName(name, 'sh'), fileName(name, 'cmd'));
  if (standalone) names.push(...possibleStandaloneNames(name));
  return names;
}

/** The files that the settings select, and those of the package's wheel. */
function selectPayload(
  source: CompleteSource,
  built: Built,
  desktopParts: DesktopParts,
  git: GitView,
  { outputFolder, reporter }: PackJob,
): Entries {
  const carried = [...desktopParts.carriedFiles, ...(built.givenFiles ?? [])];
  if (source.settings.publish) carried.push(manifestPath(outputFolder, source.settings.name));
  const entries = selectFiles(source, { folder: outputFolder, names: outputNames(source), carried }, git, reporter);
  for (const entry of built.entries.values()) addWithParents(entries, entry);
  checkedSize(entries.values()); // Fails before the slow steps.
  return entries;
}

function withWholeWheels(contents: Contents, { described, members }: WholeWheels): Contents {
  const served = pythonsWithOwnWheel(described, pythonsOf(contents.description));
  const description = { ...contents.description, 'own-wheels': described, 'pythons-with-wheels': served };
  return { ...contents, members: [...contents.members, ...members], description, ownWheelPythons: served };
}

async function contentsBeforeLocking(
  source: CompleteSource,
  { info, whole }: Built,
  desktopParts: DesktopParts,
  entries: Entries,
  { matrix, pushedTag, reporter }: PackJob,
): Promise<Contents> {
  const version = await versionOf(source, pushedTag, reporter);
  if (!whole) return gatherContents(source, version, entries, desktopParts, info, reporter);

  // The files in whole wheels count when the program is checked, but they stay out of the payload.
  const allFiles = new Map([...entries, ...whole.outline]);
  const checked = gatherContents(source, version, allFiles, desktopParts, info, reporter);
  const contents = withWholeWheels({ ...checked, entries }, whole);
  warnOfUnservedTargets(source, contents.ownWheelPythons, matrix, reporter);
  return contents;
}

/** Warns of what the program's code shows to be lacking. The smoke test is told of a server that nothing starts. */
async function withCodeChecked(
  source: CompleteSource,
  contents: LockedContents,
  { whole }: Built,
  { work, isTrial, reporter }: PackJob,
): Promise<LockedContents> {
  const { description, entries } = contents;
  warnOfFirst(describeUnknownCommands(description.smoke, description), reporter);
  warnOfMenuWithoutCommand(source, description, reporter);
  if (isTrial) return contents;
  const allFiles = whole ? new Map([...entries, ...whole.outline]) : entries;
  await warnOfUnprovided(contents, allFiles, { basedir: source.basedir, work, reporter });
  const serving = servingSettingsOf(source, description);
  warnOfUnserved(source, serving, reporter);
  // A dependency's URL may hold a password, and the reasons are only for the warning.
  const stored = serving.map(({ key, value }) => ({ key, value: Array.isArray(value) ? value.map(masked) : value }));
  return { ...contents, description: { ...description, 'serving-settings': stored } };
}

/** The matrix's Pythons, less those that are worth testing on none of its platforms. */
function pythonsToTest(
  source: CompleteSource,
  { description, ownWheelPythons }: Contents,
  { pythons: listed, platforms }: Matrix,
): string[] {
  const statesMinimum = pythonRange(source).minimum.length > 0;
  const pythons = matrixPythons(listed, pythonsOf(description), statesMinimum);
  if (platforms.length === 0) return pythons;
  return pythons.filter((python) =>
    platforms.some((platform) => isWorthTesting({ platform, python }, { listed, pythons }, ownWheelPythons)),
  );
}

function withTestedPythons(contents: LockedContents, pythons: string[], { runners }: Matrix): LockedContents {
  const available = pythons.filter((python) => runners.some((runner) => runnerWith(python, runner) !== undefined));
  const tested = testedPythons(available, pythonsOf(contents.description));
  return { ...contents, description: { ...contents.description, 'tested-pythons': tested } };
}

function withStandaloneFiles(contents: LockedContents, standalone: StandaloneParts[]): LockedContents {
  const files = standalone.map(({ described }) => described);
  return { ...contents, description: { ...contents.description, standalone: files } };
}

async function writePack(
  contents: Contents,
  file: string,
  reporter: Reporter,
): Promise<WrittenPack & { entries: Entry[] }> {
  const { description } = contents;
  const entries = [...contents.entries.values()].sort(byName);
  const totalBytes = checkedSize(entries);
  warnOfNames(entries, reporter);

  const warnings: string[] = [];
  let bytesRead = 0;
  const payload = payloadZip(entries, totalBytes, (entry, piece, isFirstPiece) => {
    if (entry.kind !== 'file') return;
    bytesRead += piece.length;
    reporter.progress(bytesRead, totalBytes);
    if (!isFirstPiece) return;
    reporter.debug(`Adding ${entry.name}`);
    const warning = contentWarning(entry.name, piece);
    if (warning) warnings.push(warning);
  });
  const members = [
    ...runtimeMembers(description),
    ...launcherMembers(description),
    ...stubMembers(description),
    ...versionMembers(description),
    ...plistMembers(description),
    ...contents.members,
    { name: 'orig.zip', content: payload },
  ];
  const written = await writePyz(file, members, description);
  warnOfFirst(warnings, reporter);
  return { ...written, path: file, description, entries };
}

/** The launchers and the installers. Returns their paths. */
async function writeScripts(
  { settings }: CompleteSource,
  { description, members }: Contents,
  written: WrittenPack,
  { outputFolder }: PackJob,
): Promise<string[]> {
  const { publish } = description;
  const launchers = settings.launchers ? await writeLaunchers(written.path, description, members) : [];
  const installers = publish ? await writeInstallers(outputFolder, description, publish, written) : [];
  return [...launchers, ...installers];
}

async function writeStandaloneFiles(
  { files, offer }: Gathered,
  { members }: Contents,
  written: WrittenPack,
  { work, reporter }: PackJob,
): Promise<{ paths: string[]; notes: string[] }> {
  const icon = iconAmong(members);
  const paths = await allOrFirstFailure(files.map((parts) => writeStandalone(parts, written, icon, work)));
  const notes = files.map((parts, index) => describeStandalone(parts, paths[index] ?? ''));
  if (offer) notes.push(offer);
  for (const note of notes) reporter.info(note);
  return { paths, notes };
}

async function packInto(loaded: LoadedSource, job: PackJob): Promise<PackResult> {
  const { work, matrix, reporter } = job;

  // Settle the source, and choose its files.
  const git = await readGitView(loaded.basedir, reporter);
  const built = await buildIfPackage(loaded, git, work, reporter);
  let source = withDependencies(built.source, reporter);
  const file = packPath(source, job);
  const desktopParts = await collectDesktopParts(source, reporter);
  const entries = selectPayload(source, built, desktopParts, git, job);
  const origins = await followOrigins(source, built.info?.name, entries, work, reporter);
  source = origins.source;

  // Gather all that goes into the pack, and lock it.
  let contents: LockedContents = await contentsBeforeLocking(source, built, desktopParts, entries, job);
  warnOfMistakes(contents, source, reporter);
  const ownLock = chooseOwnLock(built.source, reporter);
  contents = await lockIfDue(source, contents, { ties: origins.ties, ownLock, matrix, work, reporter });
  warnOfCredentials(source, contents, reporter);
  contents = await withCodeChecked(source, contents, built, job);

  // Choose Pythons. This comes after locking, which may raise the minimum.
  const pythons = pythonsToTest(source, contents, matrix);
  contents = withTestedPythons(contents, pythons, matrix);
  const standalone = await gatherStandaloneParts({ source, contents, work, reporter }, contents.lock);
  contents = { ...contents, description: withBuiltInPython(source, contents, reporter) };
  contents = withStandaloneFiles(contents, standalone.files);

  // Write the pack, and the files beside it.
  const written = await writePack(contents, file, reporter);
  const scripts = await writeScripts(source, contents, written, job);
  const { paths, notes } = await writeStandaloneFiles(standalone, contents, written, job);
  return {
    ...written,
    companions: [...scripts, ...paths],
    standalonePackages: standalone.files.flatMap(({ packages }) => packages),
    standaloneNotes: notes,
    matrixPythons: pythons,
    ownWheelPythons: contents.ownWheelPythons,
  };
}

/** Writes `<name>.pyz`, and any launchers, installers and standalone files, to `outputFolder`. */
export async function pack(
  source: LoadedSource,
  outputFolder: string,
  reporter: Reporter,
  options: PackOptions = {},
): Promise<PackResult> {
  const folder = path.resolve(outputFolder);
  try {
    const existing = statOf(folder);
    if (existing && !existing.isDirectory()) throw new PackError(`cannot write to ${folder}: it is not a folder.`);
    const { pushedTag, isTrial = false } = options;
    const job = { outputFolder: folder, matrix: matrixOf(options), pushedTag, isTrial, reporter };
    return await withTemporaryFolder((work) => packInto(source, { ...job, work }));
  } catch (error) {
    if (systemErrorCode(error)) throw new PackError(`cannot pack: ${describeSystemError(error)}`);
    throw error;
  }
}

/** As in "3 files, 140 kB". */
export function describeSize({ entries, size, description }: PackResult): string {
  const files = entries.filter((entry) => entry.kind !== 'folder').length;
  const wheels = description['own-wheels'].length;
  const parts: string[] = [];
  if (wheels > 0) parts.push(count(wheels, 'wheel'));
  if (files > 0 || wheels === 0) parts.push(count(files, 'file'));
  parts.push(formatSize(size));
  return parts.join(', ');
}
