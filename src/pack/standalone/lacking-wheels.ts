// What is said when a standalone file cannot be made for want of a wheel.
import { example } from '../../project/settings/syntax.js';
import { PackError } from '../../system/problems.js';
import { allOrFirstFailure } from '../../system/side-by-side.js';
import { firstFew } from '../../system/text.js';
import type { Lock } from '../lock/lock-contents.js';
import { howToOmit } from '../lock/omit.js';
import { wheelsOf } from '../lock/pins.js';
import type { Target } from '../lock/targets.js';
import { fetchForTargets } from '../lock/wheels/fetch-wheels.js';
import { describeTargets, type Hole, howToUpgrade } from '../lock/wheels/holes.js';
import { ownerOf, requiredBy } from '../survey/look.js';
import { readWheel } from '../wheel/read.js';
import type { StandaloneJob } from './choose-python.js';

/** For a package that only other packages ask for, which of them do and how to do without it. */
async function describeDependents(name: string, targets: Target[], { pins, job }: Lock): Promise<string> {
  if (job.input.requirements.some(({ requirement }) => requirement?.name === name)) return howToUpgrade(name, job);
  const files = new Set((await fetchForTargets(targets, pins, job)).flat().map(({ file }) => file));
  const wheels = await allOrFirstFailure([...files].map(readWheel));
  const dependents = new Set(wheels.filter((wheel) => requiredBy(wheel).includes(name)).map(ownerOf));
  if (dependents.size === 0) return howToUpgrade(name, job);
  return `It is needed by ${firstFew([...dependents])}. ${howToOmit(name, job)}`;
}

export async function refusalOfHoles(
  holes: Hole[],
  targets: Target[],
  { source }: StandaloneJob,
  lock: Lock,
): Promise<PackError> {
  const problems: string[] = [];
  for (const { pin, targets: lacking } of holes) {
    const hasOtherWheels = wheelsOf(pin).length > 0;
    const remedy = hasOtherWheels
      ? howToUpgrade(pin.name, lock.job)
      : await describeDependents(pin.name, lacking, lock);
    problems.push(
      `cannot put ${pin.name}==${pin.version} into a standalone file: it has no wheel for ${describeTargets(lacking)}. ${remedy}`,
    );
  }
  const lacking = holes.flatMap((hole) => hole.targets);
  const complete = targets.filter((target) => !lacking.includes(target)).map(({ platform }) => platform);
  const advice =
    complete.length > 0
      ? `To write only the files that have all their wheels, set ${example(source.file, ['standalone'], complete)}.`
      : 'No platform has all its wheels. With "lock" in place of "standalone", users would build what is missing.';
  return new PackError([...problems, advice].map((message) => ({ message })));
}
