// The project's indexes as pip's options, for the pack and for whatever reads an index while packing.
import path from 'node:path';
import { furtherIndexes, type Tie, tieByPattern } from '../origins/ties.js';
import type { Index } from '../project/project.js';
import { type Option, optionLine } from '../requirements/options.js';
import { relativeInside } from '../system/paths.js';
import type { LockJob } from './job.js';

export function tiesOf(name: string, { ties, project }: LockJob): Tie[] {
  const byPattern = tieByPattern(name, project);
  return ties.get(name) ?? (byPattern ? [byPattern] : []);
}

/** Empty if it may come from any index. A tie that holds only under a marker leaves the others for other machines. */
export function onlyIndexesOf(name: string, job: LockJob): string[] {
  return tiesOf(name, job).flatMap(({ index, marker }) => (marker || index.isFlat ? [] : (index.url ?? [])));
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
