// Gathers what each standalone file holds besides the pack. Downloads fail here, before a file is written.
import { standaloneName } from '../../formats/release-files.js';
import { PackError } from '../../system/problems.js';
import { allOrFirstFailure } from '../../system/side-by-side.js';
import type { Platform } from '../../system/targets.js';
import { count, quote } from '../../system/text.js';
import type { Contents } from '../contents/contents.js';
import { standalonePlatforms } from '../contents/standalone-files.js';
import type { Lock } from '../lock/lock-contents.js';
import { wheelMember } from '../lock/wheels/bundle.js';
import { chooseWheels } from '../lock/wheels/choose-wheels.js';
import { fetchForTargets, isInPayload, type LocalWheel, packagesIn } from '../lock/wheels/fetch-wheels.js';
import { checkHoles } from '../lock/wheels/holes.js';
import { trimmedWheel, warnOfIdlePatterns } from '../lock/wheels/trim.js';
import type { BundledPackage, StandaloneFile, SystemNeeds } from '../pyz/metadata.js';
import { type Surveyed, surveyStandaloneFiles } from '../survey/survey.js';
import { readWheel } from '../wheel/read.js';
import { type Bytecode, compileAhead } from './bytecode.js';
import { archiveOf, choosePython, type ChosenPython, type StandaloneJob, targetOf } from './choose-python.js';
import { refusalOfHoles } from './lacking-wheels.js';
import { namesInTar } from './python-archive.js';

export interface StandaloneParts {
  described: StandaloneFile;
  python: ChosenPython;
  /** The path of that Python's archive. */
  archive: string;
  /** Those that the pack does not hold already, without the files that are omitted. */
  wheels: LocalWheel[];
  packages: BundledPackage[];
  bytecode?: Bytecode;
}

export interface Gathered {
  files: StandaloneParts[];
  /** As in the survey. */
  offer: string;
}

function servedPlatforms({ source, contents, reporter }: StandaloneJob): Platform[] {
  const listed = standalonePlatforms(source.settings);
  const unserved = listed.filter((platform) => contents.ownWheelPythons[platform]?.length === 0);
  if (unserved.length === 0) return listed;
  const message = `there is no standalone file for ${unserved.join(', ')}, since the project has no wheel for that.`;
  const problem = { ...source.locate(['standalone']), message };
  if (unserved.length === listed.length) throw new PackError(problem);
  reporter.warn(problem);
  return listed.filter((platform) => !unserved.includes(platform));
}

function warnOfOtherSettings(platforms: Platform[], { source, contents, reporter }: StandaloneJob): void {
  const warn = (key: string, message: string): void => reporter.warn({ ...source.locate([key], 'key'), message });
  const { tools, bundle, python } = contents.description;
  for (const { command, download } of tools) {
    if (platforms.some((platform) => download[platform]?.url)) {
      warn(
        'tools',
        `the standalone files do not hold ${quote(command)}, so a user who lacks it needs a network once. A download that is a file in the project would travel along.`,
      );
    }
  }
  if (bundle) {
    warn(
      'bundle',
      'each standalone file holds the pack, and so the whole bundle. Without "bundle" they are smaller, and still need no network.',
    );
  }
  if (Object.values(python?.download ?? {}).some(({ member }) => member)) {
    warn(
      'python',
      'a Python that is a file in the project travels in the pack, and so a second time in a standalone file. Give its URL.',
    );
  }
}

/** One list for each of the Pythons, in their order. */
async function fetchWheels(pythons: ChosenPython[], job: StandaloneJob, lock: Lock): Promise<LocalWheel[][]> {
  const targets = pythons.map(targetOf);
  await checkHoles(targets, lock.pins, lock.job, (holes) => refusalOfHoles(holes, targets, job, lock));
  job.reporter.info(`Fetching wheels for ${count(targets.length, 'standalone file')}`);
  const lists = await fetchForTargets(targets, lock.pins, lock.job);
  if (job.contents.description['omitted-files'].length > 0) {
    await warnOfIdlePatterns(lists.flat(), job.source, job.reporter);
  }
  return lists;
}

/** The path of the project's own wheel for this Python, if that travels whole. */
function ownWheelFor(python: ChosenPython, { description, members }: Contents): string[] {
  const wheels = description['own-wheels'].map(({ file }) => ({ name: file, sha256: '' }));
  const [choice] = chooseWheels(wheels, targetOf(python));
  const content = members.find(({ name }) => name === `own-wheels/${choice?.wheel.name}`)?.content;
  return typeof content === 'string' ? [content] : [];
}

async function holdingsOf(python: ChosenPython, wheels: LocalWheel[], job: StandaloneJob): Promise<Surveyed> {
  const archive = await archiveOf(python.download, python.platform, job);
  const files = [...wheels.map(({ file }) => file), ...ownWheelFor(python, job.contents)];
  return {
    platform: python.platform,
    target: targetOf(python),
    python: { archive, names: (await namesInTar(archive)) ?? [] },
    wheels: await allOrFirstFailure(files.map(readWheel)),
    payload: job.contents.entries,
  };
}

/** What has been worked out from a file's holdings. */
interface Findings {
  archive: string;
  needs: SystemNeeds;
  bytecode: Bytecode | undefined;
}

async function partsFor(
  python: ChosenPython,
  wheels: LocalWheel[],
  { archive, needs, bytecode }: Findings,
  job: StandaloneJob,
  lock: Lock | undefined,
): Promise<StandaloneParts> {
  const { description, members } = job.contents;
  const { platform, version } = python;
  const isInPack = (wheel: LocalWheel): boolean =>
    isInPayload(wheel, lock?.pins ?? []) || members.some(({ name }) => name === wheelMember(wheel).name);
  const file = standaloneName(description.name, platform, description.desktop !== null);
  const carried = wheels.filter((wheel) => !isInPack(wheel));
  return {
    described: { platform, file, python: version, needs },
    python,
    archive,
    wheels: await allOrFirstFailure(
      carried.map((wheel) => trimmedWheel(wheel, description['omitted-files'], job.work)),
    ),
    packages: await packagesIn(wheels),
    bytecode,
  };
}

export async function gatherStandaloneParts(job: StandaloneJob, lock: Lock | undefined): Promise<Gathered> {
  const platforms = servedPlatforms(job);
  if (platforms.length === 0) return { files: [], offer: '' };
  warnOfOtherSettings(platforms, job);
  const pythons = await allOrFirstFailure(platforms.map((platform) => choosePython(platform, job)));
  const wheelLists = lock ? await fetchWheels(pythons, job, lock) : [];
  const holdings = await allOrFirstFailure(
    pythons.map((python, index) => holdingsOf(python, wheelLists[index] ?? [], job)),
  );
  const [{ needs, offer }, bytecode] = await Promise.all([
    surveyStandaloneFiles(holdings, { ...job, description: job.contents.description }),
    compileAhead(holdings, pythons, job),
  ]);
  const findings = holdings.map(({ platform, python }, index) => ({
    archive: python.archive,
    needs: needs[index] as SystemNeeds,
    bytecode: bytecode.get(platform),
  }));
  const files = await allOrFirstFailure(
    pythons.map((python, index) => partsFor(python, wheelLists[index] ?? [], findings[index] as Findings, job, lock)),
  );
  return { files, offer };
}
