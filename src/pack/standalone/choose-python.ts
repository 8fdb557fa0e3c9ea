// The Python in a platform's standalone file: the one that "python.download" names, or else the built-in table's.
import { describeRange, fittingPatches, releasedPythons } from '../../formats/versions/python-range.js';
import type { Source } from '../../project/source.js';
import { PackError, type Reporter } from '../../system/problems.js';
import { minorOfSpelling, type Platform, systemOf } from '../../system/targets.js';
import { builtInPython } from '../contents/built-in-python.js';
import type { Contents } from '../contents/contents.js';
import { hasOwnWheel } from '../contents/own-wheel-pythons.js';
import type { Target } from '../lock/targets.js';
import { type Download, pythonsOf } from '../pyz/metadata.js';
import { interpreterPath, namesInTar, versionAmong } from './python-archive.js';
import { cachedPython } from './python-cache.js';

export interface ChosenPython {
  platform: Platform;
  /** As in "3.14.11" or, for one that the project names, "3.14" and "3.14t". */
  version: string;
  download: Download;
}

/** What the steps towards a standalone file take. */
export interface StandaloneJob {
  source: Source;
  contents: Contents;
  /** A folder for temporary files. */
  work: string;
  reporter: Reporter;
}

export function targetOf({ platform, version }: ChosenPython): Target {
  return { platform, python: minorOfSpelling(version).join('.'), isFreeThreaded: version.endsWith('t') };
}

export async function archiveOf(download: Download, platform: Platform, job: StandaloneJob): Promise<string> {
  const inProject = job.contents.members.find(({ name }) => name === download.member)?.content;
  if (typeof inProject === 'string') return inProject;
  return cachedPython(download, `the Python for ${platform}`, job.work, job.reporter);
}

async function versionOfNamed(download: Download, platform: Platform, job: StandaloneJob): Promise<string> {
  const refuse = (message: string): PackError =>
    new PackError({ ...job.source.locate(['python', 'download', platform, 'url']), message });
  const interpreter = interpreterPath(systemOf(platform));
  const names = await namesInTar(await archiveOf(download, platform, job));
  if (!names?.includes(interpreter)) {
    throw refuse(
      `"standalone" needs a .tar.gz or a .tar that holds ${interpreter}, as python-build-standalone's install_only archives do. This file is none.`,
    );
  }
  const range = pythonsOf(job.contents.description);
  const fitting = releasedPythons(range);
  const onlyFitting = fitting.length === 1 ? fitting[0] : undefined;
  const version = versionAmong(names) ?? onlyFitting;
  if (!version) {
    throw refuse(
      'the names in this archive do not tell its version of Python, which decides the wheels. Let "unpack-restrictions" admit only that version.',
    );
  }
  if (fittingPatches(minorOfSpelling(version), range).length === 0) {
    throw refuse(`this is Python ${version}, and the project needs ${describeRange(range)}.`);
  }
  if (!hasOwnWheel(job.contents.ownWheelPythons, platform, targetOf({ platform, version, download }).python)) {
    throw refuse(`this is Python ${version}, for which the project has no wheel on ${platform}.`);
  }
  return version;
}

export async function choosePython(platform: Platform, job: StandaloneJob): Promise<ChosenPython> {
  const { source, contents } = job;
  const named = contents.description.python?.download[platform];
  if (named) return { platform, version: await versionOfNamed(named, platform, job), download: named };
  const builtIn = builtInPython(platform, contents);
  if (builtIn) return { platform, version: builtIn.version, download: builtIn.download };
  const needs = describeRange(pythonsOf(contents.description));
  throw new PackError({
    ...source.locate(['standalone']),
    message: `the built-in table has no Python for ${platform} that suits the project, which needs ${needs}. Name one under "python.download", or leave that platform out of "standalone".`,
  });
}
