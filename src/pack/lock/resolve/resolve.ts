// Finds the pins: the versions in the project's own lock as far as they still fit, and only the files that it allows.
import { withMarker } from '../../../formats/requirements/requirement.js';
import { ensureUv } from '../../../python-tools/toolbox.js';
import { PackError } from '../../../system/problems.js';
import type { Version } from '../../../system/targets.js';
import { firstFew, quote } from '../../../system/text.js';
import { addTie, tieByPattern } from '../../dependencies/ties.js';
import { isAllowed } from '../allowed/allowances.js';
import {
  keepAllowedFiles,
  warnOfReplacedFiles,
  warnOfUnhashed,
  warnOfUnlistedFiles,
} from '../allowed/allowed-files.js';
import { writeAllowedIndex } from '../allowed/allowed-index.js';
import { checkUrls, isInLockFile, refuseFaults, type Surveyed, surveyIndexes } from '../allowed/survey.js';
import type { LockJob } from '../job.js';
import { howToOmit } from '../omit.js';
import { type Pin, type ResolvedPin, wheelsOf } from '../pins.js';
import { constraintsOn, packagesInTheWay } from './own-versions.js';
import { type Answer, NoSolution, runUv } from './run-uv.js';
import { comparesIndexes, type Question } from './uv-request.js';

// uv names this option when a later index might have had the package.
const STOPPED_AT_FIRST_INDEX = /--index-strategy/;

export interface Resolution {
  pins: Pin[];
  /** The oldest Python that the pins serve. */
  floor: Version;
}

/** Whether the pack can do with this pin, though it has no wheel. */
export type CanDoWithoutWheel = (pin: Pin, floor: Version) => Promise<boolean>;

/** Asks uv again for as long as its answer shows that the question has to change. */
class Resolver {
  /** The packages that have been let go from the project's own lock. */
  private readonly freed = new Set<string>();
  /** Dependencies of dependencies that have a tie. uv follows one only for a package that is asked for by name. */
  private readonly tiedLater: Question['tiedLater'] = [];
  /** With it, uv stops at the first index that has a name. A package outside the lock may need a later one. */
  private usesAllowedIndex = true;

  constructor(
    private readonly uv: string,
    readonly survey: Surveyed[],
    readonly job: LockJob,
  ) {}

  /** `withWheels` are the packages of which only a release with wheels will do. Nothing is loosened for their sake. */
  async solve(withWheels: string[]): Promise<Resolution> {
    while (true) {
      const question = this.nextQuestion(withWheels);
      let answer: Answer;
      try {
        answer = await runUv(this.uv, question, this.job);
      } catch (error) {
        const mayLoosen = error instanceof NoSolution && withWheels.length === 0;
        if (mayLoosen && this.loosen(question, error)) continue;
        throw error;
      }
      const { pins, floor } = answer;
      const names = pins.map(({ name }) => name);
      refuseFaults(names, this.survey);
      if (this.addTiesByPattern(pins)) continue;
      if (this.usesAllowedIndex && this.isBetterWithoutAllowedIndex(pins)) {
        this.usesAllowedIndex = false;
        continue;
      }
      return { pins: await keepAllowedFiles(pins, this.job), floor };
    }
  }

  private heldReleases(): Surveyed[] {
    return this.survey.filter(({ name }) => !this.freed.has(name));
  }

  private nextQuestion(withWheels: string[]): Question {
    const { ownLock } = this.job;
    const held = this.heldReleases();
    const names = new Set(held.filter(isInLockFile).map(({ name }) => name));
    const heldTo = ownLock ? [...names].flatMap((name) => constraintsOn(name, ownLock)) : [];
    const allowedIndex = this.usesAllowedIndex ? writeAllowedIndex(held, this.job) : undefined;
    return { heldTo, allowedIndex, tiedLater: this.tiedLater, withWheels };
  }

  /** Frees the packages that stand in the way, or else does without the allowed index. False if neither can help. */
  private loosen(question: Question, { explanation }: NoSolution): boolean {
    const inTheWay = packagesInTheWay(explanation, this.heldReleases(), this.job);
    if (inTheWay.length > 0) {
      for (const name of inTheWay) this.freed.add(name);
      return true;
    }
    if (question.allowedIndex && STOPPED_AT_FIRST_INDEX.test(explanation)) {
      this.usesAllowedIndex = false;
      return true;
    }
    return false;
  }

  /** False if these pins bring no new tie. */
  private addTiesByPattern(pins: ResolvedPin[]): boolean {
    const { ties, project } = this.job;
    const untied = pins.filter(({ name, location, repository }) => !ties.has(name) && !location && !repository);
    let hasNewTie = false;
    for (const { name, marker } of untied) {
      const tie = tieByPattern(name, project);
      if (!tie) continue;
      addTie(ties, name, tie);
      this.tiedLater.push({ name, line: withMarker(name, marker) });
      hasNewTie = true;
    }
    return hasNewTie;
  }

  /** A package outside the lock should get its best version on any index. That is safe if there is nothing to hide. */
  private isBetterWithoutAllowedIndex(pins: ResolvedPin[]): boolean {
    const needed = this.heldReleases().filter(({ name }) => pins.some((pin) => pin.name === name));
    const hasOutsider = pins.some((pin) => !pin.location && !needed.some(({ name }) => name === pin.name));
    const hidesFiles = needed.some(({ offered = [], allowances }) =>
      offered.some((file) => !isAllowed(file, allowances)),
    );
    return needed.length > 0 && hasOutsider && !hidesFiles && comparesIndexes(this.job);
  }
}

/** The one that gives way may be a package that needs `pin`, and not `pin` itself. */
function describeOlderReleases(pin: Pin, before: Pin[], after: Pin[], job: LockJob): string {
  const problem = `${pin.name} ${pin.version} has no wheel, and none for all systems can be built`;
  if (after.some(({ name }) => name === pin.name)) return `${problem}, so the bundle takes an older release.`;
  const isNew = ({ name, version }: Pin): boolean =>
    !before.some((old) => old.name === name && old.version === version);
  const older = after.filter((now) => isNew(now) && before.some(({ name }) => name === now.name));
  const changes = older.map(({ name, version }) => {
    const wanted = before.findLast((old) => old.name === name)?.version;
    return `${name} ${version} in place of ${wanted}`;
  });
  return `${problem}, so all systems get ${firstFew(changes)}. ${howToOmit(pin.name, job)}`;
}

/** A package that has no wheel and cannot be bundled gives way to an older release, unless the project has locked it. */
async function solveWithOlderReleases(resolver: Resolver, canDoWithoutWheel: CanDoWithoutWheel): Promise<Resolution> {
  const settled = new Set(resolver.survey.map(({ name }) => name));
  const mayGiveWay = (pin: Pin): boolean =>
    wheelsOf(pin).length === 0 && !pin.location && !pin.repository && !settled.has(pin.name);
  const withWheels: string[] = [];
  let resolution = await resolver.solve(withWheels);
  while (true) {
    const pin = resolution.pins.find(mayGiveWay);
    if (!pin) return resolution;
    settled.add(pin.name);
    if (await canDoWithoutWheel(pin, resolution.floor)) continue;
    const before = resolution;
    try {
      resolution = await resolver.solve([...withWheels, pin.name]);
    } catch (error) {
      if (error instanceof NoSolution) continue;
      throw error;
    }
    withWheels.push(pin.name);
    resolver.job.reporter.warn({ message: describeOlderReleases(pin, before.pins, resolution.pins, resolver.job) });
  }
}

/** A name that the dependencies do not bring is most likely mistyped. Only a resolution with nothing omitted can tell. */
async function warnOfIdleOmissions(uv: string, survey: Surveyed[], job: LockJob): Promise<void> {
  if (job.omitted.length === 0) return;
  let pins: Pin[];
  try {
    ({ pins } = await new Resolver(uv, survey, { ...job, omitted: [] }).solve([]));
  } catch (error) {
    if (error instanceof PackError) return; // That may be the very reason for omitting.
    throw error;
  }
  for (const name of job.omitted.filter((omitted) => !pins.some((pin) => pin.name === omitted))) {
    job.reporter.warn({ message: `"omit" names ${quote(name)}, which is not among the dependencies.` });
  }
}

export async function resolve(job: LockJob, canDoWithoutWheel: CanDoWithoutWheel): Promise<Resolution> {
  const uv = await ensureUv(job.toolbox, job.work, job.reporter);
  job.reporter.info('Resolving the dependencies for all systems');
  await checkUrls(job);
  const survey = await surveyIndexes(job);
  await warnOfIdleOmissions(uv, survey, job);
  const resolution = await solveWithOlderReleases(new Resolver(uv, survey, job), canDoWithoutWheel);
  warnOfReplacedFiles(resolution.pins, survey, job);
  warnOfUnhashed(resolution.pins, job);
  warnOfUnlistedFiles(resolution.pins, job);
  return resolution;
}
