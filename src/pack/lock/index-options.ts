// The project's indexes as pip's options, for the pack and for whatever reads an index while packing.
import path from 'node:path';
import { type Option, optionLine } from '../../formats/requirements/options.js';
import { releasedPythons } from '../../formats/versions/python-range.js';
import type { Index } from '../../project/declared/project.js';
import { firstOfEach } from '../../system/distinct.js';
import { relativeInside } from '../../system/paths.js';
import { PLATFORMS } from '../../system/targets.js';
import { furtherIndexes, type Tie, tieByPattern } from '../dependencies/ties.js';
import type { LockJob } from './job.js';
import type { Pin } from './pins.js';
import { mayHold, surelyHolds, targetsOf } from './targets.js';

export function tiesOf(name: string, { ties, project }: LockJob): Tie[] {
  const known = ties.get(name);
  if (known) return known;
  const byPattern = tieByPattern(name, project);
  return byPattern ? [byPattern] : [];
}

/** An index in the project travels in the pack, so its path must hold on any machine. */
function placeOf(url: string, basedir: string): string {
  const inProject = path.isAbsolute(url) ? relativeInside(basedir, url) : undefined;
  return inProject ? `./${inProject}` : url;
}

/** Empty if one of the ties is to the usual index or to a list of links. */
function placesOf(ties: Tie[], { basedir }: LockJob): string[] {
  const places: string[] = [];
  for (const { index } of ties) {
    if (!index.url || index.isFlat) return [];
    places.push(placeOf(index.url, basedir));
  }
  return places;
}

/** Empty if a machine that needs this pin may take it from any index. */
export function onlyIndexesOf({ name, marker }: Pin, job: LockJob): string[] {
  const ties = tiesOf(name, job);
  if (ties.every((tie) => !tie.marker)) return placesOf(ties, job);
  const applying = new Set<Tie>();
  for (const target of targetsOf(PLATFORMS, releasedPythons(job.range))) {
    if (!mayHold(marker, target, job.range)) continue;
    const tie = ties.find((item) => surelyHolds(item.marker, target, job.range));
    if (!tie) return [];
    applying.add(tie);
  }
  return placesOf([...applying], job);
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
  const allTies = [...job.ties.values()].flat();
  const options = [...commonOptions(job), ...optionsOfTies(allTies, job)];
  return firstOfEach(options, optionLine);
}
