// `python: true`: a python-build-standalone from the table that scripts/refresh/pythons.ts writes.
import { describeRange, fits } from '../../formats/versions/python-range.js';
import type { CompleteSource } from '../../project/source.js';
import type { Reporter } from '../../system/problems.js';
import { parseVersion, type Platform, PLATFORMS, platformsThatRunOn } from '../../system/targets.js';
import { type Description, type Download, isTested, pythonsOf } from '../pyz/metadata.js';
import type { Contents } from './contents.js';
import { pythonSettings } from './desktop-parts.js';
import { hasOwnWheel } from './own-wheel-pythons.js';
import table from './standalone-pythons.json' with { type: 'json' };

interface Build {
  version: string;
  files: Partial<Record<Platform, { path: string; sha256: string }>>;
}

interface BuiltInPython {
  version: string;
  download: Download;
  /** How many of the locked packages lack a wheel for it. */
  gaps: number;
}

function minorOf({ version }: Build): string {
  return parseVersion(version).slice(0, 2).join('.');
}

/** Those that pass the test, or all of them if none does. */
function preferring(builds: Build[], test: (build: Build) => boolean): Build[] {
  const passing = builds.filter(test);
  return passing.length > 0 ? passing : builds;
}

export function tableDownload(version: string, platform: Platform): Download | undefined {
  const builds: Build[] = table.builds;
  const file = builds.find((build) => build.version === version)?.files[platform];
  return file && { url: `${table.url}/${file.path}`, ...file };
}

/**
 * The newest that fits and has the project's own wheel. One that the lock has wheels for comes first,
 * then one that the bundle has wheels for, then one that is tested.
 */
export function builtInPython(
  platform: Platform,
  { description, wheelGaps, ownWheelPythons }: Contents,
): BuiltInPython | undefined {
  const targetOf = (build: Build): string => `${platform} ${minorOf(build)}`;
  const countGaps = (build: Build): number => wheelGaps[targetOf(build)]?.length ?? 0;
  const bundledTargets = description.bundle?.targets ?? {};

  const newestFirst: Build[] = table.builds;
  const usable = newestFirst
    .filter((build) => build.files[platform] !== undefined)
    .filter((build) => fits(parseVersion(build.version), pythonsOf(description)))
    .filter((build) => hasOwnWheel(ownWheelPythons, platform, minorOf(build)));
  const fewestGaps = Math.min(...usable.map(countGaps));
  const withMostWheels = usable.filter((build) => countGaps(build) === fewestGaps);
  const bundled = preferring(withMostWheels, (build) => targetOf(build) in bundledTargets);
  const [best] = preferring(bundled, ({ version }) => isTested(parseVersion(version), description['tested-pythons']));

  const download = best && tableDownload(best.version, platform);
  return download && { version: best.version, download, gaps: fewestGaps };
}

/** On Windows for ARM that is the x64 one, if only that has the wheels. */
function bestOnMachine(platform: Platform, contents: Contents): BuiltInPython | undefined {
  const candidates = platformsThatRunOn(platform).flatMap((runnable) => builtInPython(runnable, contents) ?? []);
  return candidates.toSorted((a, b) => a.gaps - b.gaps)[0];
}

/** Where this machine gets it from. Only a Python from the table follows PYEMPAQ_PYTHON_MIRROR. */
export function pythonUrl({ url = '', path }: Download): string {
  const mirror = process.env.PYEMPAQ_PYTHON_MIRROR?.replace(/\/+$/, '');
  return mirror && path ? `${mirror}/${path}` : url;
}

/** Comes after locking, which may raise the minimum and make a bundle. */
export function withBuiltInPython(source: CompleteSource, contents: Contents, reporter: Reporter): Description {
  const { description } = contents;
  if (pythonSettings(source)?.download !== 'auto' || !description.python) return description;
  const download: Partial<Record<Platform, Download>> = {};
  for (const platform of PLATFORMS) {
    const python = bestOnMachine(platform, contents);
    if (python) download[platform] = python.download;
  }
  if (Object.keys(download).length === 0) {
    const message = `no Python in the built-in table is ${describeRange(pythonsOf(description))}, so users must bring one. "python.download" can name another.`;
    reporter.warn({ ...source.locate(['python']), message });
  }
  return { ...description, python: { ...description.python, download } };
}
