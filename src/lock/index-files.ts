// Asking the indexes ourselves, through python-packtime/index_files.py.
import { PackError } from '../problems.js';
import { ask, Unavailable } from '../python/toolbox.js';
import type { Option } from '../requirements/options.js';
import { withVariables } from '../system/job-secrets.js';
import { count } from '../text.js';
import type { OfferedFile, Release } from './allowances.js';
import { commonOptions, indexOptions, onlyIndexesOf, optionsOfTies, tiesOf } from './index-options.js';
import type { LockJob } from './job.js';

export interface IndexFile extends OfferedFile {
  url: string;
  /** Those of its link that a resolver needs. */
  attributes: Record<string, string>;
}

/** `files` is absent where only uv can tell, as behind a keyring, or where `fault` says that a server has failed. */
export interface Listing {
  files?: IndexFile[];
  fault?: string | null;
}

function filledIn(options: Option[]): Option[] {
  return options.map(({ option, value }) => ({ option, value: withVariables(value) }));
}

function askIndexes<Answer>(question: string, options: Option[], request: object, job: LockJob): Promise<Answer> {
  const whole = { ...request, options: filledIn(options), folder: job.basedir };
  return ask(job.toolbox.python, question, whole, 'index_files.py');
}

/** One listing for each name. It has at least the files of those versions. */
export async function listFiles(names: string[], releases: Release[], job: LockJob): Promise<Listing[]> {
  const packages = names.map((name) => ({
    name,
    versions: releases.filter((release) => release.name === name).map(({ version }) => version),
    onlyIndexes: onlyIndexesOf(name, job).map(withVariables),
    options: filledIn(optionsOfTies(tiesOf(name, job), job)),
  }));
  return packages.length > 0 ? askIndexes('list-files', commonOptions(job), { packages }, job) : [];
}

export function sha256Of({ hashes }: OfferedFile): string {
  return hashes.find((hash) => hash.startsWith('sha256:'))?.slice('sha256:'.length) ?? '';
}

/** Downloads these files, and gives each the hashes that it really has. */
export async function hashFiles(files: OfferedFile[], job: LockJob): Promise<void> {
  if (files.length === 0) return;
  const remote = files.filter(({ url }) => !url?.startsWith('file:'));
  if (remote.length > 0) job.reporter.info(`Downloading ${count(remote.length, 'file')} to hash them`);
  const urls = files.map(({ url = '' }) => withVariables(url));
  const answers = await askIndexes<string[][]>('hash-files', indexOptions(job), { urls }, job).catch(
    (error: unknown) => {
      throw error instanceof PackError ? new Unavailable(error.problems) : error;
    },
  );
  for (const [index, file] of files.entries()) {
    file.hashes = answers[index] ?? [];
    job.knownHashes.set(sha256Of(file), file.hashes);
  }
}
