// The conductor of locking: resolve, carry repositories, bundle, and write the lock into the pack's contents.
import { type Option, optionLine } from '../../formats/requirements/options.js';
import { describeRange, type PythonRange } from '../../formats/versions/python-range.js';
import type { LockFile } from '../../project/declared/project.js';
import { type CompleteSource, pythonRange } from '../../project/source.js';
import { openToolbox } from '../../python-tools/toolbox.js';
import { withoutLogins } from '../../system/credentials.js';
import { variablesNamedIn } from '../../system/job-secrets.js';
import { PackError, type Reporter } from '../../system/problems.js';
import { isOlder, OLDEST_PYTHON, perSystem, type Version } from '../../system/targets.js';
import { count } from '../../system/text.js';
import { type Contents, venvKey } from '../contents/contents.js';
import { hasOwnWheel } from '../contents/own-wheel-pythons.js';
import { scrubSources, withoutSecrets } from '../contents/secrets.js';
import { standalonePlatforms } from '../contents/standalone-files.js';
import { type Matrix, matrixPythons } from '../contents/tested-pythons.js';
import type { Ties } from '../dependencies/ties.js';
import type { Description } from '../pyz/metadata.js';
import type { PinList } from '../pyz/pin-list.js';
import type { Member } from '../pyz/write.js';
import { indexOptions, onlyIndexesOf } from './index-options.js';
import { mergeSystems } from './input.js';
import type { LockJob } from './job.js';
import { omittedPackages, omittedPatterns } from './omit.js';
import { type Pin, pinLine, wheelsOf } from './pins.js';
import { warnOfStaleLock } from './resolve/own-versions.js';
import { withCarriedRepository } from './resolve/repositories.js';
import { resolve } from './resolve/resolve.js';
import { bundleTargets, mayHold, type Target, testedTargets } from './targets.js';
import { BuiltWheels, withWheel } from './wheels/built-wheels.js';
import { type Bundle, bundleWheels, wheelMember } from './wheels/bundle.js';
import { fetchForTargets, type LocalWheel } from './wheels/fetch-wheels.js';
import { describeTargets, nameHoles, pythonsWithWheels, wheelGaps } from './wheels/holes.js';
import { warnOfIdlePatterns } from './wheels/trim.js';
import { warnOfUpperBounds } from './wheels/upper-bounds.js';

/** What locking takes besides the source and the pack's contents. */
export interface LockRequest {
  ties: Ties;
  ownLock: LockFile | undefined;
  matrix: Matrix;
  /** A folder for temporary files. */
  work: string;
  reporter: Reporter;
}

/** The outcome of locking, from which further wheels can be fetched. */
export interface Lock {
  pins: Pin[];
  job: LockJob;
}

export interface LockedContents extends Contents {
  /** Undefined if the pack is not locked. */
  lock?: Lock;
}

function listOf(pins: Pin[], options: Option[], job: LockJob): PinList {
  return {
    options,
    pins: pins.map((pin) => ({
      name: pin.name,
      version: pin.version,
      marker: pin.marker ?? null,
      location: pin.location ?? null,
      indexes: onlyIndexesOf(pin, job),
      wheels: Object.fromEntries(wheelsOf(pin).map(({ name, sha256 }) => [name, sha256])),
    })),
  };
}

async function openJob(source: CompleteSource, contents: Contents, request: LockRequest): Promise<LockJob> {
  const { project, basedir } = source;
  const { ties, ownLock, work, reporter } = request;
  const input = mergeSystems(contents.requirements, basedir);
  const range = pythonRange(source);
  const tools = await openToolbox(source.settings.bundle ? '"bundle"' : 'locking', range);
  const written = [...input.requirements, ...input.options].map(({ value }) => value);
  const indexUrls = project.indexes.map(({ url }) => url).filter((url) => url !== undefined);
  const named = variablesNamedIn([...written, ...indexUrls]);
  const toolbox = { ...tools, pipEnv: { ...tools.pipEnv, ...named }, uvEnv: { ...tools.uvEnv, ...named } };
  const ownName = contents.description.package?.name;
  const entries = new Map(contents.entries);
  return {
    project,
    settingsFile: source.file,
    ties,
    ownLock,
    input,
    range,
    ownName,
    omitted: omittedPackages(source.settings),
    basedir,
    entries,
    work,
    toolbox,
    reporter,
    knownHashes: new Map(),
  };
}

/** If the project states no minimum, the resolution's floor becomes one. */
function rangeFrom(floor: Version, range: PythonRange): PythonRange {
  const raisesMinimum = range.minimum.length === 0 && isOlder(OLDEST_PYTHON, floor);
  return raisesMinimum ? { ...range, minimum: floor } : range;
}

/** Where the project itself has no wheel, its dependencies need none. */
function withOwnWheel(targets: Target[], { ownWheelPythons }: Contents): Target[] {
  return targets.filter(({ platform, python }) => hasOwnWheel(ownWheelPythons, platform, python));
}

/** The machines that are to install with no network: those of a bundle, and of the standalone files. */
function offlineTargets({ settings }: CompleteSource, range: PythonRange): Target[] {
  const ofBundle = settings.bundle ? bundleTargets(settings.bundle, range) : [];
  const ofStandalone = bundleTargets({ platforms: standalonePlatforms(settings) }, range);
  return [...ofBundle, ...ofStandalone];
}

/** For use with no network, pins without a wheel get one where it can be built. */
async function findPins(
  source: CompleteSource,
  contents: Contents,
  job: LockJob,
): Promise<{ pins: Pin[]; built: LocalWheel[] }> {
  const builds = new BuiltWheels(job);
  function lacksNeededWheel(pin: Pin, range: PythonRange): boolean {
    if (wheelsOf(pin).length > 0) return false;
    const targets = withOwnWheel(offlineTargets(source, range), contents);
    return targets.some((target) => mayHold(pin.marker, target, range));
  }
  async function canDoWithoutWheel(pin: Pin, floor: Version): Promise<boolean> {
    if (!lacksNeededWheel(pin, rangeFrom(floor, job.range))) return true;
    return builds.canBeBuilt(pin);
  }

  const resolution = await resolve(job, canDoWithoutWheel);
  const range = rangeFrom(resolution.floor, job.range);
  if (range !== job.range) {
    job.range = range;
    job.reporter.info(`The dependencies need Python ${resolution.floor.join('.')}, so that is the pack's minimum`);
  }
  if (job.ownLock) warnOfStaleLock(resolution.pins, job.ownLock, job.reporter);
  const pins: Pin[] = [];
  const built: LocalWheel[] = [];
  for (const resolved of resolution.pins) {
    const pin = await withCarriedRepository(resolved, job);
    const wheel = lacksNeededWheel(pin, range) ? await builds.build(pin) : undefined;
    pins.push(wheel ? withWheel(pin, wheel) : pin);
    if (wheel) built.push(wheel);
  }
  return { pins, built };
}

/** A wheel that was built for the standalone files is on no index, so the pack takes it to those who update. */
function builtMembers({ settings }: CompleteSource, built: LocalWheel[], bundle: Bundle): Member[] {
  if (!settings.standalone) return [];
  return built.map(wheelMember).filter(({ name }) => !bundle.members.some((member) => member.name === name));
}

async function bundleFor(source: CompleteSource, contents: Contents, pins: Pin[], job: LockJob): Promise<Bundle> {
  if (!source.settings.bundle) return { description: null, members: [] };
  const listed = bundleTargets(source.settings.bundle, job.range);
  if (listed.length === 0) {
    const message = `no Python that "bundle" lists fits the project, which needs ${describeRange(job.range)}.`;
    throw new PackError({ ...source.locate(['bundle']), message });
  }
  const targets = withOwnWheel(listed, contents);
  const unserved = listed.filter((target) => !targets.includes(target));
  if (unserved.length > 0) {
    const message = `"bundle" leaves out what the project has no wheel for: none is for ${describeTargets(unserved)}.`;
    if (targets.length === 0) throw new PackError({ ...source.locate(['bundle']), message });
    if (source.settings.bundle !== true) job.reporter.warn({ ...source.locate(['bundle']), message });
  }
  job.reporter.info(`Fetching wheels for ${count(targets.length, 'target')}`);
  return bundleWheels(targets, pins, source, job);
}

/** Standalone files check the patterns against their own wheels. Any other pack fetches some for that alone. */
async function checkPatterns(source: CompleteSource, pins: Pin[], job: LockJob): Promise<void> {
  if (source.settings.standalone || omittedPatterns(source.settings).length === 0) return;
  const all = bundleTargets(source.settings.bundle, job.range);
  const ofNewestPython = all.filter(({ python }) => python === all.at(-1)?.python);
  const wheels = await fetchForTargets(ofNewestPython, pins, job);
  await warnOfIdlePatterns(wheels.flat(), source, job.reporter);
}

/** The machines of the test matrix on which the project itself can run. */
function matrixTargets(source: CompleteSource, contents: Contents, matrix: Matrix, range: PythonRange): Target[] {
  const statesMinimum = pythonRange(source).minimum.length > 0;
  const spellings = matrixPythons(matrix.pythons, range, statesMinimum);
  return withOwnWheel(testedTargets(spellings, matrix.platforms, range), contents);
}

/** The lock in both its forms: `lines` for pip or uv, and `list` for the runtime. */
function lockMembers(lines: string[], list: PinList): Member[] {
  const scrub = (_key: string, value: unknown): unknown => (typeof value === 'string' ? withoutLogins(value) : value);
  return [
    { name: 'lock.txt', content: Buffer.from(`${lines.join('\n')}\n`) },
    { name: 'pins.json', content: Buffer.from(JSON.stringify(list, scrub)) },
  ];
}

function lockedSystems(description: Description, lines: string[], options: Option[]): Description['systems'] {
  return perSystem((system) => ({
    ...description.systems[system],
    dependencies: description.systems[system].dependencies.map(withoutSecrets).filter((line) => line !== ''),
    'venv-key': venvKey([...lines, ...description['omitted-files']], description.package),
    'installer-options': options.length > 0,
  }));
}

/** Replaces the pack's requirements with exact pins and, for `bundle`, adds their wheels. */
export async function lockContents(
  source: CompleteSource,
  contents: Contents,
  request: LockRequest,
): Promise<LockedContents> {
  const job = await openJob(source, contents, request);
  const { pins, built } = await findPins(source, contents, job);
  const options = indexOptions(job);
  const bundle = await bundleFor(source, contents, pins, job);
  await checkPatterns(source, pins, job);
  await warnOfUpperBounds(pins, listOf(pins, options, job), job);
  nameHoles(matrixTargets(source, contents, request.matrix, job.range), pins, job);
  const gaps = wheelGaps(pins, job.range);

  // Nothing is left of an option that names an index on this machine.
  const shipped = options.filter((option) => withoutSecrets(optionLine(option)) !== '');
  const lines = [...shipped.map(optionLine), ...pins.map(pinLine)].map(withoutLogins);
  const members = [
    ...contents.members,
    ...lockMembers(lines, listOf(pins, shipped, job)),
    ...bundle.members,
    ...builtMembers(source, built, bundle),
  ];
  const withOmissions = { ...contents.description, 'omitted-files': omittedPatterns(source.settings) };
  const systems = lockedSystems(withOmissions, lines, shipped);
  const pinned = pins.map(({ name, version }) => ({ name, version }));
  const description = {
    ...withOmissions,
    'minimum-python': job.range.minimum,
    systems,
    locked: true,
    pinned,
    'pythons-with-wheels': pythonsWithWheels(pins, gaps, job.range, contents.ownWheelPythons),
    bundle: bundle.description,
  };
  const locked = { ...contents, entries: job.entries, members, description, wheelGaps: gaps, lock: { pins, job } };
  scrubSources(source, locked, job.reporter);
  return locked;
}
