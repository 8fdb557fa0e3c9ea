// Asking uv again when its answer shows that a package should come from another index.
import { withMarker } from '../../formats/requirements/requirement.js';
import { addTie, tieByPattern } from '../dependencies/ties.js';
import { isAllowed } from './allowances.js';
import { keepAllowedFiles } from './allowed-files.js';
import type { ResolvedPin } from './pins.js';
import { heldReleases, type Resolution, type Resolver } from './resolver.js';
import type { Answer } from './run-uv.js';
import { refuseFaults } from './survey.js';
import { comparesIndexes } from './uv-request.js';

/** False if these pins bring no new tie. */
function addTiesByPattern({ job, tiedLater }: Resolver, pins: ResolvedPin[]): boolean {
  const untied = pins.filter(({ name, location, repository }) => !job.ties.has(name) && !location && !repository);
  let hasNewTie = false;
  for (const { name, marker } of untied) {
    const tie = tieByPattern(name, job.project);
    if (!tie) continue;
    addTie(job.ties, name, tie);
    tiedLater.push({ name, line: withMarker(name, marker) });
    hasNewTie = true;
  }
  return hasNewTie;
}

/** A package outside the lock should get its best version on any index. That is safe if there is nothing to hide. */
function isBetterWithoutAllowedIndex(resolver: Resolver, pins: ResolvedPin[]): boolean {
  const needed = heldReleases(resolver).filter(({ name }) => pins.some((pin) => pin.name === name));
  const hasOutsider = pins.some((pin) => !pin.location && !needed.some(({ name }) => name === pin.name));
  const hidesFiles = needed.some(({ offered = [], allowances }) =>
    offered.some((file) => !isAllowed(file, allowances)),
  );
  return needed.length > 0 && hasOutsider && !hidesFiles && comparesIndexes(resolver.job);
}

/** `ask` puts the resolver's next question to uv. Of the last answer, only the allowed files are kept. */
export async function resolveOnRightIndexes(resolver: Resolver, ask: () => Promise<Answer>): Promise<Resolution> {
  const { pins, floor } = await ask();
  const names = pins.map(({ name }) => name);
  refuseFaults(names, resolver.survey);
  const hasNewTie = addTiesByPattern(resolver, pins);
  if (hasNewTie) return resolveOnRightIndexes(resolver, ask);
  if (resolver.usesAllowedIndex && isBetterWithoutAllowedIndex(resolver, pins)) {
    resolver.usesAllowedIndex = false;
    return resolveOnRightIndexes(resolver, ask);
  }
  return { pins: await keepAllowedFiles(pins, resolver.job), floor };
}
