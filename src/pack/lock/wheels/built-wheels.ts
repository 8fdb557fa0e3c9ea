// A pure package that has only a source distribution is built once for use with no network, and not by every user.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { optionLine } from '../../../formats/requirements/options.js';
import { Unavailable } from '../../../python-tools/toolbox.js';
import { PackError } from '../../../system/problems.js';
import { sha256OfFile } from '../../../system/sha256.js';
import { buildRequirement } from '../../wheel/build.js';
import { repack } from '../../wheel/portable.js';
import { indexOptions } from '../index-options.js';
import type { LockJob } from '../job.js';
import { isProjectPath, type Pin, pinLine, type PinnedFile } from '../pins.js';

type BuiltWheel = Required<PinnedFile>;

/** A carried file is not in the project's folder, so pip is told where it lies on this machine. */
function locationForPip({ location, files }: Pin): string | undefined {
  const file = files[0]?.file;
  return file && isProjectPath(location) ? pathToFileURL(file).href : location;
}

/** Undefined if the wheel would run on one platform only. */
async function buildPure(pin: Pin, job: LockJob): Promise<BuiltWheel | undefined> {
  job.reporter.info(`Building the wheel of ${pin.name} ${pin.version}`);
  const line = pinLine({ ...pin, marker: undefined, location: locationForPip(pin) });
  const wheel = await buildRequirement(pin.name, [...indexOptions(job).map(optionLine), line], job);
  if (!wheel.isPure) return undefined;
  const file = await repack(wheel, job.work);
  return { name: path.basename(file), sha256: await sha256OfFile(file), file };
}

export class BuiltWheels {
  private readonly builds = new Map<string, Promise<BuiltWheel | undefined>>();

  constructor(private readonly job: LockJob) {}

  /** Each is built once. Undefined if its wheel is not pure. */
  build(pin: Pin): Promise<BuiltWheel | undefined> {
    const key = pin.hashes.join();
    const build = this.builds.get(key) ?? buildPure(pin, this.job);
    this.builds.set(key, build);
    return build;
  }

  async canBeBuilt(pin: Pin): Promise<boolean> {
    try {
      return (await this.build(pin)) !== undefined;
    } catch (error) {
      if (error instanceof PackError && !(error instanceof Unavailable)) return false;
      throw error;
    }
  }
}

export function withWheel(pin: Pin, wheel: BuiltWheel): Pin {
  return { ...pin, files: [...pin.files, wheel], hashes: [...pin.hashes, `sha256:${wheel.sha256}`] };
}
