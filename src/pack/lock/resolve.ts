// Finds the pins: the versions in the project's own lock as far as they still fit, and only the files that it allows.
import { ensureUv } from '../../python-tools/toolbox.js';
import { warnOfReplacedFiles, warnOfUnhashed, warnOfUnlistedFiles } from './allowed-files.js';
import type { LockJob } from './job.js';
import type { Resolution, Resolver } from './resolver.js';
import { resolveOnRightIndexes } from './retry-indexes.js';
import { type CanDoWithoutWheel, withOlderReleases } from './retry-older.js';
import { askUntilSolved } from './retry-unsolved.js';
import { checkUrls, surveyIndexes } from './survey.js';

export async function resolve(job: LockJob, canDoWithoutWheel: CanDoWithoutWheel): Promise<Resolution> {
  const uv = await ensureUv(job.toolbox, job.work, job.reporter);
  job.reporter.info('Resolving the dependencies for all systems');
  await checkUrls(job);
  const survey = await surveyIndexes(job);
  const resolver: Resolver = { uv, survey, job, freed: new Set(), tiedLater: [], usesAllowedIndex: true };
  const first = await resolveOnRightIndexes(resolver, () => askUntilSolved(resolver));
  const resolution = await withOlderReleases(first, resolver, canDoWithoutWheel);
  warnOfReplacedFiles(resolution.pins, survey, job);
  warnOfUnhashed(resolution.pins, job);
  warnOfUnlistedFiles(resolution.pins, job);
  return resolution;
}
