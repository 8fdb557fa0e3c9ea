// The resolver's answer, which is a pylock.toml, as pins.
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { unescape } from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parse } from 'smol-toml';
import { tablesAt, textAt } from '../documents/document.js';
import { PackError } from '../problems.js';
import { lockedFileOf } from '../project/places.js';
import { isUrl } from '../requirements/line.js';
import {
  compare,
  type Comparison,
  formatMarker,
  type Marker,
  pythonEnvironment,
  reduce,
} from '../requirements/markers.js';
import { parseMarker, withMarker } from '../requirements/requirement.js';
import type { Entry } from '../select/entries.js';
import { relativeInside } from '../system/paths.js';
import { quote } from '../text.js';
import { fittingMinors, fittingPatches, type PythonRange } from '../versions/python-range.js';
import type { OfferedFile } from './allowances.js';
import type { LockJob } from './job.js';

export interface PinnedFile {
  name: string;
  sha256: string;
  /** Where it lies on this machine, if it does. */
  file?: string;
}

export interface Pin {
  name: string;
  version: string;
  marker?: Marker;
  /** A URL, or a path in the project, for a package that comes from no index. */
  location?: string;
  repository?: { url: string; commit: string; subdirectory?: string };
  files: PinnedFile[];
  /** As "sha256:…". */
  hashes: string[];
}

type ResolvedFile = OfferedFile & Pick<PinnedFile, 'file'>;

/** A pin as the resolver gives it, with files that the project may not allow. */
export interface ResolvedPin extends Omit<Pin, 'files' | 'hashes'> {
  offered: ResolvedFile[];
}

export function wheelsOf({ files }: Pin): PinnedFile[] {
  return files.filter(({ name }) => name.endsWith('.whl'));
}

export function pinLine({ name, version, location, marker, hashes }: Pin): string {
  const what = !location ? `${name}==${version}` : isUrl(location) ? `${name} @ ${location}` : location;
  return [withMarker(what, marker), ...hashes.map((hash) => `--hash=${hash}`)].join(' ');
}

/** Answers the comparisons that come out the same under every Python in the range. */
function decideWithin(range: PythonRange): (comparison: Comparison) => boolean | undefined {
  const bounds = { ...range, excluded: [] };
  const minors = fittingMinors(bounds);
  const known = new Map<string, boolean | undefined>();
  return (comparison) => {
    const text = formatMarker(comparison);
    if (text.includes('python_') && !known.has(text)) {
      const versions = [...minors.slice(0, 20), ...minors.slice(-1)].flatMap((minor) => fittingPatches(minor, bounds));
      const [only, another] = new Set(versions.map((version) => compare(comparison, pythonEnvironment(version))));
      known.set(text, another === undefined ? only : undefined);
    }
    return known.get(text);
  };
}

function fileOf(table: unknown, job: LockJob): ResolvedFile {
  const { name = '', url, hashes } = lockedFileOf(table);
  const relative = textAt(table, 'path');
  const file = url?.startsWith('file:') ? fileURLToPath(url) : relative && path.resolve(job.work, relative);
  return file ? { name: path.basename(file), url: pathToFileURL(file).href, hashes, file } : { name, url, hashes };
}

function locationOf({ name, file, url }: ResolvedFile, job: LockJob): string | undefined {
  if (!file) {
    // As the author wrote it, with its ${VARIABLES}.
    const written = job.input.requirements.map((line) => line.requirement?.url ?? line.value);
    return written.find((text) => isUrl(text) && unescape(text).includes(`/${name}`)) ?? url;
  }
  const real = realpathSync(file);
  const isCarried = (entry: Entry): boolean =>
    entry.kind === 'file' &&
    entry.name.endsWith(`/${name}`) &&
    typeof entry.content === 'string' &&
    realpathSync(entry.content) === real;
  const relative = [...job.entries.values()].find(isCarried)?.name ?? relativeInside(realpathSync(job.basedir), real);
  if (relative === undefined) throw new PackError(`cannot lock ${quote(name)}: it is a path on this machine.`);
  return `./${relative}`;
}

function pinOf(table: Record<string, unknown>, job: LockJob): ResolvedPin {
  const [name = '', version = ''] = [textAt(table, 'name'), textAt(table, 'version')];
  if (table.vcs) {
    const [url = '', commit = '', subdirectory] = ['url', 'commit-id', 'subdirectory'].map((key) =>
      textAt(table, 'vcs', key),
    );
    return { name, version, repository: { url, commit, subdirectory }, offered: [] };
  }
  const offered = ['wheels', 'sdist', 'archive']
    .flatMap((key) => tablesAt(table, key))
    .map((item) => fileOf(item, job));
  return { name, version, location: table.archive && offered[0] ? locationOf(offered[0], job) : undefined, offered };
}

/** Markers lose what `range` settles, and a pin that no Python in it needs is dropped. */
export function parsePins(pylock: string, range: PythonRange, job: LockJob): ResolvedPin[] {
  const decide = decideWithin(range);
  return tablesAt(parse(pylock), 'packages').flatMap((table) => {
    const text = textAt(table, 'marker');
    const written = text === undefined ? undefined : parseMarker(text);
    if (text !== undefined && !written) throw new PackError(`cannot lock: the marker ${quote(text)} cannot be read.`);
    const marker = written ? reduce(written, decide) : true;
    return marker ? [{ ...pinOf(table, job), marker: marker === true ? undefined : marker }] : [];
  });
}
