// The resolver's answer, which is a pylock.toml, as pins.
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { unescape } from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parse } from 'smol-toml';
import { tablesAt, textAt } from '../../formats/documents/document.js';
import { isUrl } from '../../formats/requirements/line.js';
import {
  compare,
  type Comparison,
  formatMarker,
  type Marker,
  pythonEnvironment,
  reduce,
} from '../../formats/requirements/markers.js';
import { parseMarker, withMarker } from '../../formats/requirements/requirement.js';
import { fittingMinors, fittingPatches, type PythonRange } from '../../formats/versions/python-range.js';
import { lockedFileOf } from '../../project/declared/places.js';
import { relativeInside } from '../../system/paths.js';
import { PackError } from '../../system/problems.js';
import { quote } from '../../system/text.js';
import type { Entry } from '../select/entries.js';
import type { OfferedFile } from './allowed/allowances.js';
import type { LockJob } from './job.js';

// Of a range with no end, a marker is tried under so many Pythons, and under the very last.
const MINORS_TRIED = 20;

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

/** Whether a pin's location is a file among the project's own. */
export function isProjectPath(location: string | undefined): location is `./${string}` {
  return location !== undefined && location.startsWith('./');
}

function whatToInstall({ name, version, location }: Pin): string {
  if (!location) return `${name}==${version}`;
  return isUrl(location) ? `${name} @ ${location}` : location;
}

export function pinLine(pin: Pin): string {
  const hashOptions = pin.hashes.map((hash) => `--hash=${hash}`);
  return [withMarker(whatToInstall(pin), pin.marker), ...hashOptions].join(' ');
}

/** Answers the comparisons that come out the same under every Python in the range. */
function decideWithin(range: PythonRange): (comparison: Comparison) => boolean | undefined {
  const bounds = { ...range, excluded: [] };
  const minors = fittingMinors(bounds);
  const tried = [...minors.slice(0, MINORS_TRIED), ...minors.slice(-1)];
  const versions = tried.flatMap((minor) => fittingPatches(minor, bounds));

  function commonVerdict(comparison: Comparison): boolean | undefined {
    const verdicts = versions.map((version) => compare(comparison, pythonEnvironment(version)));
    const [first] = verdicts;
    return verdicts.every((verdict) => verdict === first) ? first : undefined;
  }

  const known = new Map<string, boolean | undefined>();
  return (comparison) => {
    const text = formatMarker(comparison);
    if (!text.includes('python_')) return undefined;
    if (!known.has(text)) known.set(text, commonVerdict(comparison));
    return known.get(text);
  };
}

/** Undefined for a file on a server. */
function pathOnThisMachine(table: unknown, url: string | undefined, job: LockJob): string | undefined {
  if (url?.startsWith('file:')) return fileURLToPath(url);
  const relative = textAt(table, 'path');
  return relative ? path.resolve(job.work, relative) : undefined;
}

function fileOf(table: unknown, job: LockJob): ResolvedFile {
  const { name = '', url, hashes } = lockedFileOf(table);
  const file = pathOnThisMachine(table, url, job);
  if (!file) return { name, url, hashes };
  return { name: path.basename(file), url: pathToFileURL(file).href, hashes, file };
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
  const carried = [...job.entries.values()].find(isCarried);
  const relative = carried?.name ?? relativeInside(realpathSync(job.basedir), real);
  if (relative === undefined) throw new PackError(`cannot lock ${quote(name)}: it is a path on this machine.`);
  return `./${relative}`;
}

function pinOf(table: Record<string, unknown>, job: LockJob): ResolvedPin {
  const name = textAt(table, 'name') ?? '';
  const version = textAt(table, 'version') ?? '';
  if (table.vcs) {
    const repository = {
      url: textAt(table, 'vcs', 'url') ?? '',
      commit: textAt(table, 'vcs', 'commit-id') ?? '',
      subdirectory: textAt(table, 'vcs', 'subdirectory'),
    };
    return { name, version, repository, offered: [] };
  }
  const fileTables = ['wheels', 'sdist', 'archive'].flatMap((key) => tablesAt(table, key));
  const offered = fileTables.map((item) => fileOf(item, job));
  const [first] = offered;
  const location = table.archive && first ? locationOf(first, job) : undefined;
  return { name, version, location, offered };
}

function markerOf(table: Record<string, unknown>): Marker | undefined {
  const text = textAt(table, 'marker');
  if (text === undefined) return undefined;
  const marker = parseMarker(text);
  if (!marker) throw new PackError(`cannot lock: the marker ${quote(text)} cannot be read.`);
  return marker;
}

/** Markers lose what `range` settles, and a pin that no Python in it needs is dropped. */
export function parsePins(pylock: string, range: PythonRange, job: LockJob): ResolvedPin[] {
  const decide = decideWithin(range);
  const pins: ResolvedPin[] = [];
  for (const table of tablesAt(parse(pylock), 'packages')) {
    const written = markerOf(table);
    const rest = written ? reduce(written, decide) : true;
    if (rest === false) continue;
    pins.push({ ...pinOf(table, job), marker: rest === true ? undefined : rest });
  }
  return pins;
}
