// Puts every wheel that a target may need into the pack.
import type { Source } from '../../project/source.js';
import { firstOfEach } from '../../system/distinct.js';
import { byName } from '../../system/text.js';
import type { Description } from '../pyz/metadata.js';
import type { Member } from '../pyz/write.js';
import { refusalOfHoles, warnOfSize } from './bundle-advice.js';
import type { Target } from './bundle-targets.js';
import type { LockJob } from './job.js';
import type { Pin } from './pins.js';
import { checkHoles, fetchForTargets, isInPayload, type LocalWheel, packagesIn } from './target-wheels.js';

export interface Bundle {
  description: Description['bundle'];
  members: Member[];
}

export function wheelMember({ name, file }: LocalWheel): Member {
  return { name: `wheels/${name}`, content: file };
}

export async function bundleWheels(targets: Target[], pins: Pin[], source: Source, job: LockJob): Promise<Bundle> {
  checkHoles(targets, pins, job, (holes) => refusalOfHoles(holes, targets, source, job));
  const fetched = await fetchForTargets(targets, pins, job);
  const all = firstOfEach(fetched.flat(), ({ name }) => name).sort(byName);
  const files = all.map(({ file }) => file);
  warnOfSize(files, targets, source, job.reporter);
  const namesByTarget: Record<string, string[]> = {};
  for (const [index, { platform, python }] of targets.entries()) {
    const wheels = fetched[index] ?? [];
    namesByTarget[`${platform} ${python}`] = wheels.map(({ name }) => name).sort();
  }
  return {
    description: { targets: namesByTarget, packages: await packagesIn(all) },
    members: all.filter((wheel) => !isInPayload(wheel, pins)).map(wheelMember),
  };
}
