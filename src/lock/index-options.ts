// The project's indexes as pip's options, for the pack and for whatever reads an index while packing.
import path from 'node:path';
import { furtherIndexes, type Tie, tieByPattern } from '../origins/ties.js';
import type { Index } from '../project/project.js';
import { type Option, optionLine } from '../requirements/options.js';
import { relativeInside } from '../system/paths.js';
import { PLATFORMS } from '../targets.js';
import { releasedMinors } from '../versions/python-range.js';
import { isNeeded } from './bundle-targets.js';
import type { LockJob } from './job.js';
import type { Pin } from './pins.js';

export function tiesOf(name: string, { ties, project }: LockJob): Tie[] {
  const byPattern = tieByPattern(name, project);
  return ties.get(name) ?? (byPattern ? [byPattern] : []);
}

/** The URLs of these ties. Empty if one of them is to the usual index or to a list of links. */
function urlsOf(ties: Tie[]): string[] {
  const urls = ties.map(({ index }) => (index.isFlat ? undefined : index.url));
  return urls.every((url) => url !== undefined) ? urls : [];
}

/** Empty if some version of it may come from any index. */
export function onlyIndexesOf(name: string, job: LockJob): string[] {
  return urlsOf(tiesOf(name, job).filter(({ marker }) => !marker));
}

/** Empty if a machine that needs this pin may take it from any index. */
export function onlyIndexesOfPin({ name, marker }: Pin, job: LockJob): string[] {
  const ties = tiesOf(name, job);
  if (ties.every((tie) => !tie.marker)) return urlsOf(ties);
  const pythons = releasedMinors(job.range).map((minor) => minor.join('.'));
  const targets = PLATFORMS.flatMap((platform) => pythons.map((python) => ({ platform, python })));
  const tiesByTarget = targets
    .filter((target) => isNeeded(marker, target, job.range))
    .map((target) => ties.find((tie) => isNeeded(tie.marker, target, job.range) === true));
  return tiesByTarget.every((tie) => tie !== undefined) ? urlsOf([...new Set(tiesByTarget)]) : [];
}

function optionOf({ url = '', isFlat }: Index, basedir: string): Option {
  const inProject = path.isAbsolute(url) && isFlat ? relativeInside(basedir, url) : undefined;
  return { option: isFlat ? 'find-links' : 'extra-index-url', value: inProject ? `./${inProject}` : url };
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
