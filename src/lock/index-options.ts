// The project's indexes as pip's options, for the pack and for whatever reads an index while packing.
import path from 'node:path';
import { furtherIndexes, type Tie, tieByPattern } from '../origins/ties.js';
import type { Index } from '../project/project.js';
import { type Option, optionLine } from '../requirements/options.js';
import { relativeInside } from '../system/paths.js';
import { PLATFORMS } from '../targets.js';
import { releasedPythons } from '../versions/python-range.js';
import { isNeeded } from './bundle-targets.js';
import type { LockJob } from './job.js';
import type { Pin } from './pins.js';

export function tiesOf(name: string, { ties, project }: LockJob): Tie[] {
  const byPattern = tieByPattern(name, project);
  return ties.get(name) ?? (byPattern ? [byPattern] : []);
}

/** An index in the project travels in the pack, so its path must hold on any machine. */
function placeOf(url: string, basedir: string): string {
  const inProject = path.isAbsolute(url) ? relativeInside(basedir, url) : undefined;
  return inProject ? `./${inProject}` : url;
}

/** Empty if one of the ties is to the usual index or to a list of links. */
function placesOf(ties: Tie[], { basedir }: LockJob): string[] {
  const places = ties.map(({ index }) => (index.url && !index.isFlat ? placeOf(index.url, basedir) : undefined));
  return places.every((place) => place !== undefined) ? places : [];
}

/** Empty if a machine that needs this pin may take it from any index. */
export function onlyIndexesOf({ name, marker }: Pin, job: LockJob): string[] {
  const ties = tiesOf(name, job);
  if (ties.every((tie) => !tie.marker)) return placesOf(ties, job);
  const pythons = releasedPythons(job.range);
  const targets = PLATFORMS.flatMap((platform) => pythons.map((python) => ({ platform, python })));
  const tiesByTarget = targets
    .filter((target) => isNeeded(marker, target, job.range))
    .map((target) => ties.find((tie) => isNeeded(tie.marker, target, job.range) === true));
  return tiesByTarget.every((tie) => tie !== undefined) ? placesOf([...new Set(tiesByTarget)], job) : [];
}

function optionOf({ url = '', isFlat }: Index, basedir: string): Option {
  return isFlat ? { option: 'find-links', value: placeOf(url, basedir) } : { option: 'extra-index-url', value: url };
}

function optionsOf(indexes: Index[], { basedir }: LockJob): Option[] {
  return indexes.map((index) => optionOf(index, basedir));
}

/** Those that serve every package. */
export function commonOptions(job: LockJob): Option[] {
  return [...job.input.options, ...optionsOf(furtherIndexes(job.project), job)];
}

export function optionsOfTies(ties: Tie[], job: LockJob): Option[] {
  const indexes = ties.map(({ index }) => index).filter(({ role }) => role !== 'default');
  return optionsOf(indexes, job);
}

/** For pip, which knows no ties and asks every index. There, the hashes keep a namesake out. */
export function indexOptions(job: LockJob): Option[] {
  const all = [...commonOptions(job), ...optionsOfTies([...job.ties.values()].flat(), job)];
  return [...new Map(all.map((option) => [optionLine(option), option])).values()];
}
