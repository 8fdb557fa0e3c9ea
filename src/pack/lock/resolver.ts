// What the attempts at one resolution share. Each retry changes something here, and so the next question to uv.
import type { Version } from '../../system/targets.js';
import { writeAllowedIndex } from './allowed-index.js';
import type { LockJob } from './job.js';
import { constraintsOn } from './own-versions.js';
import type { Pin } from './pins.js';
import { isInLockFile, type Surveyed } from './survey.js';
import type { Question } from './uv-request.js';

export interface Resolver {
  readonly uv: string;
  readonly survey: Surveyed[];
  readonly job: LockJob;
  /** The packages that have been let go from the project's own lock. */
  readonly freed: Set<string>;
  /** Dependencies of dependencies that have a tie. uv follows one only for a package that is asked for by name. */
  readonly tiedLater: Question['tiedLater'];
  /** With it, uv stops at the first index that has a name. A package outside the lock may need a later one. */
  usesAllowedIndex: boolean;
}

export interface Resolution {
  pins: Pin[];
  /** The oldest Python that the pins serve. */
  floor: Version;
}

export function heldReleases({ survey, freed }: Resolver): Surveyed[] {
  return survey.filter(({ name }) => !freed.has(name));
}

/** `withWheels` are the packages of which only a release with wheels will do. */
export function nextQuestion(resolver: Resolver, withWheels: string[]): Question {
  const { job, tiedLater, usesAllowedIndex } = resolver;
  const { ownLock } = job;
  const held = heldReleases(resolver);
  const names = new Set(held.filter(isInLockFile).map(({ name }) => name));
  const heldTo = ownLock ? [...names].flatMap((name) => constraintsOn(name, ownLock)) : [];
  const allowedIndex = usesAllowedIndex ? writeAllowedIndex(held, job) : undefined;
  return { heldTo, allowedIndex, tiedLater, withWheels };
}
