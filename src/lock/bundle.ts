import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PackError, type Problem } from '../problems.js';
import { ask, runPip, type Toolbox, toolFailure } from '../python/toolbox.js';
import type { Description } from '../pyz/metadata.js';
import type { Member } from '../pyz/write.js';
import { byName } from '../text.js';
import { licenceOf, readWheel } from '../wheel/read.js';
import { markerEnvironment, pipTargetOptions, type Target } from './bundle-targets.js';
import { type Pin, pinLine } from './resolve.js';

const PARALLEL_DOWNLOADS = 4;

export interface BundleRequest {
  targets: Target[];
  pins: Pin[];
  optionLines: string[];
  basedir: string;
  work: string;
}

/** Resolves to the wheels' paths, or to the problem if one is missing. */
async function downloadFor(target: Target, pins: Pin[], request: BundleRequest, toolbox: Toolbox) {
  const folder = path.join(request.work, `${target.platform}-${target.python}`);
  const missing = (pin: string): Problem => ({
    message: `cannot bundle ${pin}: it has no wheel for ${target.platform} and Python ${target.python}.`,
  });
  mkdirSync(folder);
  if (pins.length === 0) return [];
  const lines = pins.map((pin) => pinLine({ ...pin, marker: '' }));
  const listing = `${folder}.txt`;
  writeFileSync(listing, [...request.optionLines, ...lines].join('\n'));
  const flags = ['--no-deps', '--require-hashes', '--only-binary=:all:', '--ignore-requires-python'];
  const args = ['download', ...flags, ...pipTargetOptions(target), '-r', listing, '-d', folder];
  const result = await runPip(toolbox, args, { cwd: request.basedir, env: { PIP_CONSTRAINT: undefined } });
  if (!result.ok) {
    const [, pin, file] =
      /No matching distribution found for (\S+)|(\S+) is not a supported wheel/.exec(result.output) ?? [];
    if ((pin ?? file) && !result.output.includes('Retrying')) return missing(pin ?? file ?? '');
    throw toolFailure(`cannot fetch the wheels for ${target.platform} and Python ${target.python}`, result);
  }
  const names = readdirSync(folder).sort();
  const source = names.find((name) => !name.endsWith('.whl'));
  return source ? missing(source) : names.map((name) => path.join(folder, name));
}

export async function bundleWheels(
  request: BundleRequest,
  toolbox: Toolbox,
): Promise<{ bundle: Description['bundle']; members: Member[] }> {
  const { targets, pins } = request;
  const applies = await ask<boolean[][]>(toolbox.python, 'evaluate-markers', {
    markers: pins.map((pin) => pin.marker),
    environments: targets.map(markerEnvironment),
  });

  const outcomes: (string[] | Problem)[] = [];
  const queue = targets.entries();
  const workers = Array.from({ length: PARALLEL_DOWNLOADS }, async () => {
    for (const [index, target] of queue) {
      const needed = pins.filter((_, pin) => applies[index]?.[pin]);
      outcomes[index] = await downloadFor(target, needed, request, toolbox);
    }
  });
  for (const worker of await Promise.allSettled(workers)) if (worker.status === 'rejected') throw worker.reason;
  const problems = outcomes.filter((outcome): outcome is Problem => !Array.isArray(outcome));
  if (problems.length > 0) {
    const advice = 'Narrow "bundle.platforms" or "bundle.python-versions", or choose a version that has these wheels.';
    throw new PackError([...problems, { message: advice }]);
  }

  const wheels = outcomes as string[][];
  const files = new Map(wheels.flat().map((file) => [path.basename(file), file]));
  const members = [...files].map(([name, content]) => ({ name: `wheels/${name}`, content })).sort(byName);
  const packages = new Map<string, { name: string; version: string; licence: string }>();
  for (const { content } of members) {
    const wheel = await readWheel(content);
    const [name = '', version = ''] = [wheel.field('Name')[0], wheel.field('Version')[0]];
    packages.set(`${name} ${version}`, { name, version, licence: licenceOf(wheel) });
  }
  const byTarget = targets.map(({ platform, python }, index): [string, string[]] => [
    `${platform} ${python}`,
    (wheels[index] ?? []).map((file) => path.basename(file)),
  ]);
  return { bundle: { targets: Object.fromEntries(byTarget), packages: [...packages.values()] }, members };
}
