// Asking the indexes ourselves, through python-packtime/index_files.py.
import type { Option } from '../../../formats/requirements/options.js';
import { ask } from '../../../python-tools/toolbox.js';
import { withVariables } from '../../../system/job-secrets.js';
import { count } from '../../../system/text.js';
import { commonOptions, indexOptions, optionsOfTies, tiesOf } from '../index-options.js';
import type { LockJob } from '../job.js';
import type { OfferedFile, Release } from './allowances.js';

export interface IndexFile extends OfferedFile {
  url: string;
  /** Those of its link that a resolver needs. */
  attributes: Record<string, string>;
}

interface Listing {
  /** Absent if a server has failed, or if only uv can read the index, as behind a keyring. */
  files?: IndexFile[];
  /** How a server has failed. */
  fault?: string;
  /** How a server has refused us. `files` has those of the others. */
  refusal?: string;
}

interface Hashing {
  hashes?: string[];
  fault?: string;
}

const SCHEME_AND_LOGIN = /^(https?:\/\/)([^/]*@)?/i;

/** With the login that uv would take from its variables for an index of that name. */
function withLogin(url: string, { project, ties, toolbox }: LockJob): string {
  const tied = [...ties.values()].flat().map(({ index }) => index);
  const name = [...project.indexes, ...tied].find((index) => index.url === url)?.name ?? '';
  const prefix = `UV_INDEX_${name.toUpperCase().replace(/[^A-Z\d]/g, '_')}`;
  const username = toolbox.uvEnv[`${prefix}_USERNAME`] ?? '';
  const password = toolbox.uvEnv[`${prefix}_PASSWORD`] ?? '';
  if (!username && !password) return url;
  const login = `${encodeURIComponent(username)}:${encodeURIComponent(password)}`;
  return url.replace(SCHEME_AND_LOGIN, (_, scheme: string) => `${scheme}${login}@`);
}

function filledIn(options: Option[], job: LockJob): Option[] {
  return options.map(({ option, value }) => ({ option, value: withVariables(withLogin(value, job)) }));
}

function askIndexes<Answer>(question: string, options: Option[], request: object, job: LockJob): Promise<Answer> {
  const whole = { ...request, options: filledIn(options, job), folder: job.basedir };
  return ask(job.toolbox.python, ['index_files.py', question], whole);
}

/** One listing for each name. It has at least the files of those versions. */
export async function listFiles(names: string[], releases: Release[], job: LockJob): Promise<Listing[]> {
  const packages = names.map((name) => ({
    name,
    versions: releases.filter((release) => release.name === name).map(({ version }) => version),
    isTiedEverywhere: tiesOf(name, job).some(({ index, marker }) => !marker && index.role !== 'default'),
    options: filledIn(optionsOfTies(tiesOf(name, job), job), job),
  }));
  return packages.length > 0 ? askIndexes('list-files', commonOptions(job), { packages }, job) : [];
}

export function sha256Of({ hashes }: OfferedFile): string {
  return hashes.find((hash) => hash.startsWith('sha256:'))?.slice('sha256:'.length) ?? '';
}

/** Downloads these files, and gives each the hashes that it really has. Returns what went wrong with any of them. */
export async function hashFiles(files: OfferedFile[], job: LockJob): Promise<Map<OfferedFile, string>> {
  const faults = new Map<OfferedFile, string>();
  if (files.length === 0) return faults;
  const remote = files.filter(({ url }) => !url?.startsWith('file:'));
  if (remote.length > 0) job.reporter.info(`Hashing ${count(remote.length, 'file')} from the network`);
  const urls = files.map(({ url = '' }) => withVariables(url));
  const answers = await askIndexes<Hashing[]>('hash-files', indexOptions(job), { urls }, job);
  for (const [index, file] of files.entries()) {
    const { hashes, fault = '' } = answers[index] ?? {};
    if (hashes) {
      file.hashes = hashes;
      job.knownHashes.set(sha256Of(file), hashes);
    } else {
      faults.set(file, fault);
    }
  }
  return faults;
}
