// The one resolution, by uv, for all systems and all Pythons that fit.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { stringify } from 'smol-toml';
import { PackError } from '../problems.js';
import { ensureUv, toolFailure } from '../python/toolbox.js';
import { runProgram } from '../system/run-program.js';
import { effectiveMinimum, OLDEST_PYTHON, type Version } from '../targets.js';
import type { LockJob } from './job.js';
import { constraintsFrom } from './own-versions.js';
import { parsePins, type Pin, wheelsOf } from './pins.js';
import { uvRequest, writeListing } from './uv-request.js';

const NEWEST_MINOR_TRIED = 15;
const ANSWER = 'pylock.toml';

export interface Resolution {
  pins: Pin[];
  /** The oldest Python that the pins serve. */
  floor: Version;
}

interface Attempt {
  /** Whether the versions in the project's own lock are demanded, or only preferred. */
  isStrict: boolean;
  /** Packages of which only a release with wheels will do. */
  withWheels: string[];
}

/** uv prefers the versions that it finds in its output file. */
function writePreferences(job: LockJob): void {
  const packages = (job.ownLock?.packages ?? []).flatMap(({ name, version, index }) =>
    version && index ? [{ name, version }] : [],
  );
  if (packages.length === 0) rmSync(path.join(job.work, ANSWER), { force: true });
  else writeListing(job, ANSWER, [stringify({ 'lock-version': '1.0', 'created-by': 'pyempaq', packages })]);
}

/** Without a stated minimum, it starts at the oldest Python that the requirements allow. */
async function attempt(uv: string, job: LockJob, { isStrict, withWheels }: Attempt): Promise<Resolution> {
  const { args, input, env } = await uvRequest(job);
  args.push('--output-file', path.join(job.work, ANSWER), ...withWheels.map((name) => `--only-binary=${name}`));
  if (isStrict && job.ownLock)
    args.push('--constraints', writeListing(job, 'locked.txt', constraintsFrom(job.ownLock)));
  const { minimum, maximum } = job.range;

  for (let floor = effectiveMinimum(minimum); ; floor = [3, (floor[1] ?? 0) + 1]) {
    writePreferences(job);
    const command = [uv, ...args, '--python-version', floor.slice(0, 3).join('.')];
    const result = await runProgram(command, { cwd: job.basedir, env, input });
    if (result.ok) return { pins: parsePins(result.stdout, { ...job.range, minimum: floor }, job), floor };
    const needsNewerPython = /Python\s*>=?\s*3|matching Python (version|ABI) tag/.test(result.output);
    if (minimum.length === 0 && needsNewerPython && (floor[1] ?? 0) < (maximum[1] ?? NEWEST_MINOR_TRIED)) continue;
    const advice = needsNewerPython && floor !== OLDEST_PYTHON ? '. Raising the minimum Python version may help' : '';
    throw toolFailure(`cannot lock the dependencies for Python ${floor.join('.')} and later${advice}`, result);
  }
}

function unlessUnsolvable(error: unknown): undefined {
  if (!(error instanceof PackError)) throw error;
}

/** With `wantsWheels`, a release that has none gives way to an older one that has. */
export async function resolve(job: LockJob, wantsWheels: boolean): Promise<Resolution> {
  const uv = await ensureUv(job.toolbox, job.work, job.reporter);
  job.reporter.info('Resolving the dependencies for all systems');
  const strict = job.ownLock && (await attempt(uv, job, { isStrict: true, withWheels: [] }).catch(unlessUnsolvable));
  let resolution = strict ?? (await attempt(uv, job, { isStrict: false, withWheels: [] }));

  const tried = new Set(job.ownLock?.packages.map(({ name }) => name));
  const withWheels: string[] = [];
  while (wantsWheels) {
    const pin = resolution.pins.find(
      (item) => wheelsOf(item).length === 0 && !item.location && !item.repository && !tried.has(item.name),
    );
    if (!pin) break;
    tried.add(pin.name);
    const better = await attempt(uv, job, { isStrict: Boolean(strict), withWheels: [...withWheels, pin.name] }).catch(
      unlessUnsolvable,
    );
    if (!better) continue;
    job.reporter.warn({
      message: `${pin.name} ${pin.version} has no wheel, so the bundle takes an older release that has one.`,
    });
    withWheels.push(pin.name);
    resolution = better;
  }
  return resolution;
}
