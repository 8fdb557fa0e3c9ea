// One resolution by uv, for all systems and all Pythons that fit.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { stringify } from 'smol-toml';
import { toolFailure, Unavailable } from '../../../python-tools/toolbox.js';
import { PackError } from '../../../system/problems.js';
import { type ProgramResult, runProgram } from '../../../system/run-program.js';
import { effectiveMinimum, isOlder, NEWEST_PYTHON, OLDEST_PYTHON, type Version } from '../../../system/targets.js';
import { type LockJob, writeListing } from '../job.js';
import { releasesFromIndexes } from '../own-lock.js';
import { parsePins, type ResolvedPin } from '../pins.js';
import { forThreeSystems } from '../system-markers.js';
import { type Question, uvRequest } from './uv-request.js';

const ANSWER = 'pylock.toml';
const NO_SOLUTION = /No solution found/;
const NEEDS_NEWER_PYTHON = /Python\s*>=?\s*3|matching Python (version|ABI) tag/;

export interface Answer {
  pins: ResolvedPin[];
  /** The oldest Python that the pins serve. */
  floor: Version;
}

/** The indexes have answered, and no set of versions fits. */
export class NoSolution extends PackError {
  constructor(
    failure: PackError,
    readonly explanation: string,
  ) {
    super(failure.problems);
  }
}

/** uv prefers the versions that it finds in its output file. */
function writePreferences(job: LockJob): void {
  const packages = releasesFromIndexes(job.ownLock);
  if (packages.length === 0) rmSync(path.join(job.work, ANSWER), { force: true });
  else writeListing(job, ANSWER, [stringify({ 'lock-version': '1.0', 'created-by': 'pyempaq', packages })]);
}

function run(uv: string, question: Question, floor: Version, job: LockJob): Promise<ProgramResult> {
  const { args, input, env } = uvRequest(question, job);
  writePreferences(job);
  const output = ['--output-file', path.join(job.work, ANSWER), '--python-version', floor.slice(0, 3).join('.')];
  return runProgram([uv, ...args, ...output], { cwd: job.basedir, env, input });
}

function failureOf(result: ProgramResult, floor: Version): PackError {
  const mayHelp = NEEDS_NEWER_PYTHON.test(result.output) && isOlder(OLDEST_PYTHON, floor);
  const advice = mayHelp ? '. Raising the minimum Python version may help' : '';
  const failure = toolFailure(`cannot lock the dependencies for Python ${floor.join('.')} and later${advice}`, result);
  const isUnsolvable = NO_SOLUTION.test(result.output) && !(failure instanceof Unavailable);
  return isUnsolvable ? new NoSolution(failure, result.output) : failure;
}

/** An index may lack the wheels for a system that we never test, such as Emscripten. That system then gets Linux's pins. */
async function answerFrom(uv: string, question: Question, floor: Version, job: LockJob): Promise<Answer> {
  const range = { ...job.range, minimum: floor };
  const forAll = await run(uv, question, floor, job);
  if (forAll.ok) return { pins: parsePins(forAll.stdout, range, job), floor };
  const failure = failureOf(forAll, floor);
  const isAboutSystems = /sys_platform|platform_system|os_name/.test(forAll.output);
  if (!(failure instanceof NoSolution) || !isAboutSystems) throw failure;

  const forThree = await run(uv, { ...question, isForThreeSystems: true }, floor, job);
  if (!forThree.ok) throw failureOf(forThree, floor);
  const pins = parsePins(forThree.stdout, range, job);
  return { pins: pins.map((pin) => ({ ...pin, marker: forThreeSystems(pin.marker) })), floor };
}

function minorOf([, minor = 0]: Version): number {
  return minor;
}

/** Without a stated minimum, it starts at the oldest Python that the requirements allow. */
export async function runUv(uv: string, question: Question, job: LockJob): Promise<Answer> {
  const { minimum, maximum } = job.range;
  const lastMinor = maximum[1] ?? minorOf(NEWEST_PYTHON);
  let floor = effectiveMinimum(minimum);
  while (true) {
    try {
      return await answerFrom(uv, question, floor, job);
    } catch (error) {
      const needsNewerPython = error instanceof NoSolution && NEEDS_NEWER_PYTHON.test(error.explanation);
      const mayRise = minimum.length === 0 && minorOf(floor) < lastMinor;
      if (!needsNewerPython || !mayRise) throw error;
      floor = [3, minorOf(floor) + 1];
    }
  }
}
