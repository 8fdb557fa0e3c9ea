// Gathers what each standalone file holds besides the pack. Downloads fail here, before a file is written.
import { standaloneName } from '../../formats/release-files.js';
import { example } from '../../project/settings/syntax.js';
import { PackError } from '../../system/problems.js';
import { allOrFirstFailure } from '../../system/side-by-side.js';
import { minorOfSpelling, type Platform } from '../../system/targets.js';
import { count, quote } from '../../system/text.js';
import { standalonePlatforms } from '../contents/standalone-files.js';
import type { Lock } from '../lock/lock-contents.js';
import type { Target } from '../lock/targets.js';
import { wheelMember } from '../lock/wheels/bundle.js';
import { fetchForTargets, isInPayload, type LocalWheel, packagesIn } from '../lock/wheels/fetch-wheels.js';
import { checkHoles, describeTargets, type Hole, howToUpgrade } from '../lock/wheels/holes.js';
import type { BundledPackage, StandaloneFile } from '../pyz/metadata.js';
import { archiveOf, choosePython, type ChosenPython, type StandaloneJob } from './choose-python.js';

export interface StandaloneParts {
  described: StandaloneFile;
  python: ChosenPython;
  /** The path of that Python's archive. */
  archive: string;
  /** Those that the pack does not hold already. */
  wheels: LocalWheel[];
  packages: BundledPackage[];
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

function refusalOfHoles(holes: Hole[], targets: Target[], { source }: StandaloneJob, lock: Lock): PackError {
  const problems = holes.map(
    ({ pin, targets: lacking }) =>
      `cannot put ${pin.name}==${pin.version} into a standalone file: it has no wheel for ${describeTargets(lacking)}. ${howToUpgrade(pin.name, lock.job)}`,
  );
  const lacking = holes.flatMap((hole) => hole.targets);
  const complete = targets.filter((target) => !lacking.includes(target)).map(({ platform }) => platform);
  const advice =
    complete.length > 0
      ? `To write only the files that have all their wheels, set ${example(source.file, ['standalone'], complete)}.`
      : 'No platform has all its wheels. With "lock" in place of "standalone", users would build what is missing.';
  return new PackError([...problems, advice].map((message) => ({ message })));
}

/** One list for each of the Pythons, in their order. */
async function fetchWheels(pythons: ChosenPython[], job: StandaloneJob, lock: Lock): Promise<LocalWheel[][]> {
  const targets = pythons.map(({ platform, version }) => ({ platform, python: minorOfSpelling(version).join('.') }));
  checkHoles(targets, lock.pins, lock.job, (holes) => refusalOfHoles(holes, targets, job, lock));
  job.reporter.info(`Fetching wheels for ${count(targets.length, 'standalone file')}`);
  return fetchForTargets(targets, lock.pins, lock.job);
}

async function partsFor(
  python: ChosenPython,
  wheels: LocalWheel[],
  job: StandaloneJob,
  lock: Lock | undefined,
): Promise<StandaloneParts> {
  const { description, members } = job.contents;
  const { platform, version, download } = python;
  const isInPack = (wheel: LocalWheel): boolean =>
    isInPayload(wheel, lock?.pins ?? []) || members.some(({ name }) => name === wheelMember(wheel).name);
  const file = standaloneName(description.name, platform, description.desktop !== null);
  return {
    described: { platform, file, python: version },
    python,
    archive: await archiveOf(download, platform, job),
    wheels: wheels.filter((wheel) => !isInPack(wheel)),
    packages: await packagesIn(wheels),
  };
}

export async function gatherStandaloneParts(job: StandaloneJob, lock: Lock | undefined): Promise<StandaloneParts[]> {
  const platforms = servedPlatforms(job);
  if (platforms.length === 0) return [];
  warnOfOtherSettings(platforms, job);
  const pythons = await allOrFirstFailure(platforms.map((platform) => choosePython(platform, job)));
  const wheelLists = lock ? await fetchWheels(pythons, job, lock) : [];
  return allOrFirstFailure(pythons.map((python, index) => partsFor(python, wheelLists[index] ?? [], job, lock)));
}
