// The conductor of locking: resolve, carry repositories, bundle, and write the lock into the plan.
import path from 'node:path';
import { type Project, pythonRange } from '../config/project.js';
import { describeRange } from '../config/python-range.js';
import { withoutLogins } from '../credentials.js';
import type { Index } from '../declared/indexes.js';
import { type Plan, venvKey } from '../plan/plan.js';
import { scrubSources, withoutSecrets } from '../plan/secrets.js';
import { PackError, type Reporter } from '../problems.js';
import { openToolbox } from '../python/toolbox.js';
import type { PinList } from '../pyz/pin-list.js';
import { type Option, optionLine } from '../requirements/options.js';
import { variablesNamedIn } from '../system/job-secrets.js';
import { relativeInside } from '../system/paths.js';
import { isOlder, OLDEST_PYTHON, perSystem } from '../targets.js';
import { count } from '../text.js';
import { bundleTargets } from './bundle-targets.js';
import { type Bundle, bundleWheels } from './bundle.js';
import { mergeSystems } from './input.js';
import type { Declarations, LockJob } from './job.js';
import { warnOfStaleLock } from './own-versions.js';
import { type Pin, pinLine, wheelsOf } from './pins.js';
import { withCarriedRepository } from './repositories.js';
import { resolve } from './resolve.js';
import { warnOfUpperBounds } from './upper-bounds.js';
import { wheelGaps } from './wheel-gaps.js';

/** The project's own options, and one for each further index. There, the hashes keep a namesake out. */
function optionsOf({ input, origins, ties, basedir }: LockJob): Option[] {
  const tied = [...ties.values()].flat().map(({ index }) => index);
  const further = [...origins.indexes.filter(({ role }) => role === 'first' || role === 'last'), ...tied];
  const ofIndex = ({ url = '', isFlat }: Index): Option => {
    const inProject = path.isAbsolute(url) && isFlat ? relativeInside(basedir, url) : undefined;
    return { option: isFlat ? 'find-links' : 'extra-index-url', value: inProject ? `./${inProject}` : url };
  };
  const all = [...input.options, ...further.filter(({ url }) => url).map(ofIndex)];
  return [...new Map(all.map((option) => [optionLine(option), option])).values()];
}

function listOf(pins: Pin[], options: Option[], { ties }: LockJob): PinList {
  return {
    options,
    pins: pins.map((pin) => ({
      name: pin.name,
      version: pin.version,
      marker: pin.marker ?? null,
      location: pin.location ?? null,
      // A tie that holds only under a marker leaves the usual index for the other machines.
      indexes: (ties.get(pin.name) ?? []).flatMap(({ index, marker }) =>
        marker || index.isFlat ? [] : (index.url ?? []),
      ),
      wheels: Object.fromEntries(wheelsOf(pin).map(({ name, sha256 }) => [name, sha256])),
    })),
  };
}

async function bundleFor(project: Project, pins: Pin[], options: Option[], job: LockJob): Promise<Bundle> {
  if (!project.settings.bundle) return { pins, description: null, members: [] };
  const targets = bundleTargets(project.settings.bundle, job.range);
  if (targets.length === 0) {
    const message = `no Python that "bundle" lists fits the project, which needs ${describeRange(job.range)}.`;
    throw new PackError({ ...project.locate(['bundle']), message });
  }
  job.reporter.info(`Fetching wheels for ${count(targets.length, 'target')}`);
  return bundleWheels(targets, pins, options.map(optionLine), job);
}

async function openJob(
  project: Project,
  plan: Plan,
  declarations: Declarations,
  work: string,
  reporter: Reporter,
): Promise<LockJob> {
  const input = mergeSystems(plan.requirements, project.basedir);
  const range = pythonRange(project);
  const tools = await openToolbox(project.settings.bundle ? '"bundle"' : 'locking', range);
  const written = [...input.requirements, ...input.options].map(({ value }) => value);
  const named = variablesNamedIn([...written, ...declarations.origins.indexes.flatMap(({ url }) => url ?? [])]);
  const toolbox = { ...tools, pipEnv: { ...tools.pipEnv, ...named }, uvEnv: { ...tools.uvEnv, ...named } };
  const ownName = plan.description.package?.name;
  return {
    ...declarations,
    input,
    range,
    ownName,
    basedir: project.basedir,
    entries: new Map(plan.entries),
    work,
    toolbox,
    reporter,
  };
}

/** Replaces the plan's requirements with exact pins and, for `bundle`, adds their wheels. */
export async function lockPlan(
  project: Project,
  plan: Plan,
  declarations: Declarations,
  work: string,
  reporter: Reporter,
): Promise<Plan> {
  const job = await openJob(project, plan, declarations, work, reporter);
  const resolution = await resolve(job, Boolean(project.settings.bundle));
  if (job.range.minimum.length === 0 && isOlder(OLDEST_PYTHON, resolution.floor)) {
    job.range = { ...job.range, minimum: resolution.floor };
    reporter.info(`The dependencies need Python ${resolution.floor.join('.')}, so that is the pack's minimum`);
  }
  if (job.ownLock) warnOfStaleLock(resolution.pins, job.ownLock, reporter);
  const carried: Pin[] = [];
  for (const pin of resolution.pins) carried.push(await withCarriedRepository(pin, job));
  const options = optionsOf(job);
  const { pins, ...bundle } = await bundleFor(project, carried, options, job);
  await warnOfUpperBounds(pins, listOf(pins, options, job), job);

  const shipped = options.filter((option) => withoutSecrets(optionLine(option)));
  const lines = [...shipped.map(optionLine), ...pins.map(pinLine)].map(withoutLogins);
  const list = listOf(pins, shipped, job);
  const listText = JSON.stringify(list, (_, value: unknown) =>
    typeof value === 'string' ? withoutLogins(value) : value,
  );
  const members = [
    ...plan.members,
    { name: 'lock.txt', content: Buffer.from(`${lines.join('\n')}\n`) },
    { name: 'pins.json', content: Buffer.from(listText) },
    ...bundle.members,
  ];
  const systems = perSystem((system) => ({
    ...plan.description.systems[system],
    dependencies: plan.description.systems[system].dependencies.map(withoutSecrets).filter(Boolean),
    'venv-key': venvKey(lines, plan.description.package),
    'installer-options': shipped.length > 0,
  }));
  const pinned = pins.map(({ name, version }) => ({ name, version }));
  const description = {
    ...plan.description,
    'minimum-python': job.range.minimum,
    systems,
    locked: true,
    pinned,
    bundle: bundle.description,
  };
  const locked = { ...plan, entries: job.entries, members, description, wheelGaps: wheelGaps(pins, job.range) };
  scrubSources(project, locked, reporter);
  return locked;
}
