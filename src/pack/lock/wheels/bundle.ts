// Puts every wheel that a target may need into the pack, or says why it cannot.
import { statSync } from 'node:fs';
import { syntaxOf } from '../../../project/settings/syntax.js';
import type { Source } from '../../../project/source.js';
import { firstOfEach } from '../../../system/distinct.js';
import { PackError, type Reporter } from '../../../system/problems.js';
import { byName, count, firstFew, formatSize, indent } from '../../../system/text.js';
import type { Description } from '../../pyz/metadata.js';
import type { Member } from '../../pyz/write.js';
import type { LockJob } from '../job.js';
import type { Pin } from '../pins.js';
import type { Target } from '../targets.js';
import { fetchForTargets, isInPayload, type LocalWheel, packageOfWheel, packagesIn } from './fetch-wheels.js';
import { checkHoles, describeTargets, type Hole, howToUpgrade } from './holes.js';

const MOST_HOLES_NAMED = 20;
const LARGE_BUNDLE_BYTES = 50_000_000;

function distinct(targets: Target[], key: 'platform' | 'python'): string[] {
  return [...new Set(targets.map((target) => target[key]))];
}

/** The setting for a bundle of these targets, as the maintainer would type it. */
function settingFor(targets: Target[], { file }: Source): string {
  const list = (key: 'platform' | 'python'): string => JSON.stringify(distinct(targets, key)).replaceAll(',', ', ');
  const syntax = syntaxOf(file);
  if (syntax === 'yaml') return `bundle: {platforms: ${list('platform')}, python-versions: ${list('python')}}`;
  const line = `bundle = { platforms = ${list('platform')}, python-versions = ${list('python')} }`;
  return syntax === 'script' ? `# ${line}` : line;
}

/** First without the platforms on which no Python has all wheels, then without the Pythons that still lack some. */
function targetsWithoutHoles(targets: Target[], holes: Hole[]): Target[] {
  const lacking = holes.flatMap((hole) => hole.targets);
  const whole = targets.filter((target) => !lacking.includes(target));
  const platforms = distinct(whole, 'platform');
  const lackingThere = lacking.filter(({ platform }) => platforms.includes(platform));
  const lackingPythons = distinct(lackingThere, 'python');
  const remaining = whole.filter(({ python }) => !lackingPythons.includes(python));
  if (remaining.length > 0) return remaining;
  // The platforms have no Python in common, so only the first stays.
  return whole.filter(({ platform }) => platform === platforms[0]);
}

export function refusalOfHoles(holes: Hole[], targets: Target[], source: Source, job: LockJob): PackError {
  const problems = holes.slice(0, MOST_HOLES_NAMED).map(({ pin, targets: lacking }) => {
    const problem = `cannot bundle ${pin.name}==${pin.version}: it has no wheel for ${describeTargets(lacking)}.`;
    return `${problem} ${howToUpgrade(pin.name, job)}`;
  });
  const rest = targetsWithoutHoles(targets, holes);
  const advice =
    rest.length > 0
      ? `To bundle only what has all its wheels, write this in place of your "bundle":\n${indent(settingFor(rest, source))}`
      : 'No target has all its wheels. With "lock" in place of "bundle", users would build what is missing.';
  return new PackError([...problems, advice].map((message) => ({ message })));
}

/** Those of the newest Python. If they all have one Python, the first alone. */
function fewerTargets(targets: Target[]): Target[] {
  const newestPython = targets.at(-1)?.python;
  const ofNewest = targets.filter(({ python }) => python === newestPython);
  return ofNewest.length < targets.length ? ofNewest : targets.slice(0, 1);
}

/** `files` are the paths of the bundled wheels. */
function warnOfSize(files: string[], targets: Target[], source: Source, reporter: Reporter): void {
  const sizes = new Map<string, number>();
  for (const file of files) {
    const name = packageOfWheel(file);
    sizes.set(name, (sizes.get(name) ?? 0) + statSync(file).size);
  }
  const total = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  if (total < LARGE_BUNDLE_BYTES) return;
  const largest = [...sizes].sort(([, a], [, b]) => b - a).map(([name, size]) => `${name} (${formatSize(size)})`);
  const facts = `bundle has ${formatSize(total)} of wheels for ${count(targets.length, 'target')}. The largest packages are ${firstFew(largest, 5)}`;
  if (targets.length === 1) return reporter.info(`The ${facts}`);

  const advice = `With "lock" in place of "bundle", each user downloads only their own. Fewer targets also shrink it:`;
  const message = `the ${facts}. ${advice}\n${indent(settingFor(fewerTargets(targets), source))}`;
  reporter.warn({ ...source.locate(['bundle'], 'key'), message });
}

export interface Bundle {
  description: Description['bundle'];
  members: Member[];
}

export function wheelMember({ name, file }: LocalWheel): Member {
  return { name: `wheels/${name}`, content: file };
}

export async function bundleWheels(targets: Target[], pins: Pin[], source: Source, job: LockJob): Promise<Bundle> {
  await checkHoles(targets, pins, job, (holes) => refusalOfHoles(holes, targets, source, job));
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
