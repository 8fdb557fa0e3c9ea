// Dependencies in git repositories. A locked pack carries their wheels, so that its users need no git.
import path from 'node:path';
import type { Requirement } from '../../../formats/requirements/requirement.js';
import { sha256OfFile } from '../../../system/sha256.js';
import { buildRequirement } from '../../wheel/build.js';
import { carryFile, portableBuild } from '../../wheel/carried.js';
import type { LockJob } from '../job.js';
import type { Pin } from '../pins.js';

// The address, then what follows the "@" in its path, then the fragment.
const GIT_URL = /^(git\+\w+:\/\/[^/]*[^@#]*)@?([^#]*)(.*)$/s;

/** At the commit in the project's lock, unless the project has asked for another branch or tag since. */
export function atLockedCommit(requirement: Requirement, { ownLock }: LockJob): Requirement {
  const [, address, reference, fragment] = GIT_URL.exec(requirement.url ?? '') ?? [];
  const locked = ownLock?.packages.find(({ name, commit }) => name === requirement.name && commit);
  if (!locked || !address) return requirement;
  const asksForAnother = locked.reference !== undefined && locked.reference !== reference;
  if (asksForAnother) return requirement;
  return { ...requirement, url: `${address}@${locked.commit}${fragment}` };
}

export async function withCarriedRepository(pin: Pin, job: LockJob): Promise<Pin> {
  if (!pin.repository) return pin;
  const { url, commit, subdirectory } = pin.repository;
  // The resolver's answer has lost the credentials of the author's own line.
  const written = job.input.requirements.find(({ requirement }) => requirement?.name === pin.name && requirement.url);
  const [, address = `git+${url}`] = GIT_URL.exec(written?.requirement?.url ?? '') ?? [];
  job.reporter.info(`Building the wheel of ${pin.name} at ${commit.slice(0, 7)}`);
  let line = `${address}@${commit}#egg=${pin.name}`;
  if (subdirectory) line += `&subdirectory=${subdirectory}`;
  const wheel = await buildRequirement(pin.name, [line], job);
  const file = await portableBuild(wheel, job.work);
  const sha256 = await sha256OfFile(file);
  return {
    ...pin,
    version: wheel.version ?? pin.version,
    location: carryFile(file, job.entries),
    files: [{ name: path.basename(file), sha256, file }],
    hashes: [`sha256:${sha256}`],
  };
}
