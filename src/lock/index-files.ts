// Asking the indexes ourselves, through python-packtime/index_files.py.
import { PackError } from '../problems.js';
import { ask, Unavailable } from '../python/toolbox.js';
import { withVariables } from '../system/job-secrets.js';
import { count } from '../text.js';
import type { OfferedFile } from './allowances.js';
import { indexOptions, onlyIndexesOf } from './index-options.js';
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

function askIndexes<Answer>(question: string, request: object, job: LockJob): Promise<Answer> {
  const options = indexOptions(job).map(({ option, value }) => ({ option, value: withVariables(value) }));
  return ask(job.toolbox.python, question, { ...request, options, folder: job.basedir }, 'index_files.py');
}

/** One listing for each name. */
export async function listFiles(names: string[], job: LockJob): Promise<Listing[]> {
  const packages = names.map((name) => ({ name, indexes: onlyIndexesOf(name, job).map(withVariables) }));
  return packages.length > 0 ? askIndexes('list-files', { packages }, job) : [];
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
  const answers = await askIndexes<string[][]>('hash-files', { urls }, job).catch((error: unknown) => {
    throw error instanceof PackError ? new Unavailable(error.problems) : error;
  });
  for (const [index, file] of files.entries()) {
    file.hashes = answers[index] ?? [];
    job.knownHashes.set(sha256Of(file), file.hashes);
  }
}
