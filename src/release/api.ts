import { createReadStream } from 'node:fs';
import { getOctokit } from '@actions/github';
import { statusOf } from '../github/retries.js';

export interface Release {
  id: number;
  tag_name: string;
  name?: string | null;
  body?: string | null;
  draft: boolean;
  prerelease: boolean;
  immutable?: boolean;
  html_url: string;
  upload_url: string;
  target_commitish: string;
  assets: Asset[];
}

/** What can be set of a release, by the API's names. */
export interface ReleaseFields {
  name?: string;
  body?: string;
  draft?: boolean;
  prerelease?: boolean;
  make_latest?: 'true' | 'false';
  target_commitish?: string;
  generate_release_notes?: boolean;
}

export interface Asset {
  id: number;
  name: string;
  size: number;
  state: string;
  digest?: string | null;
}

export interface LocalAsset {
  name: string;
  file: string;
  size: number;
  sha256: string;
}

interface RepositoryName {
  owner: string;
  repo: string;
}

async function unlessMissing<T>(request: Promise<{ data: T }>): Promise<T | undefined> {
  try {
    return (await request).data;
  } catch (error) {
    if (statusOf(error) === 404) return undefined;
    throw error;
  }
}

export function releaseApi(token: string, repository: RepositoryName) {
  // The toolkit reads this variable only once, as it is loaded.
  const baseUrl = process.env.GITHUB_API_URL || 'https://api.github.com';
  const octokit = getOctokit(token, { baseUrl, log: { debug() {}, info() {}, warn() {}, error() {} } });
  const { git, repos } = octokit.rest;
  const paged = { ...repository, per_page: 100 };
  const fullName = ({ owner, repo }: RepositoryName): string => `${owner}/${repo}`.toLowerCase();
  const list = (): Promise<Release[]> => octokit.paginate(repos.listReleases, paged);
  return {
    /** Newest first, with the drafts. */
    list,

    latest(): Promise<Release | undefined> {
      return unlessMissing(repos.getLatestRelease({ ...repository }));
    },

    async isPrivate(): Promise<boolean> {
      return (await unlessMissing(repos.get({ ...repository })))?.private ?? false;
    },

    /** A repository that was renamed or moved still answers to its old name. */
    async isThisRepository(other: RepositoryName): Promise<boolean> {
      if (fullName(other) === fullName(repository)) return true;
      const found = await repos.get({ ...other }).catch(() => undefined);
      return found?.data.full_name.toLowerCase() === fullName(repository);
    },

    /** Get-by-tag does not find drafts. */
    async find(tag: string): Promise<Release | undefined> {
      const published = await unlessMissing(repos.getReleaseByTag({ ...repository, tag }));
      if (published) return published;
      const drafts = (await list()).filter((release) => release.tag_name === tag);
      const [oldest] = drafts.sort((a, b) => a.id - b.id);
      return oldest;
    },

    /** Undefined if there is no such tag yet. */
    async commitOfTag(tag: string): Promise<string | undefined> {
      let found: { object: { type: string; sha: string } } | undefined;
      found = await unlessMissing(git.getRef({ ...repository, ref: `tags/${tag}` }));
      // An annotated tag is an object of its own, which points to the commit or to another tag.
      while (found?.object.type === 'tag') {
        found = await unlessMissing(git.getTag({ ...repository, tag_sha: found.object.sha }));
      }
      return found?.object.sha;
    },

    async createDraft(tag: string, fields: ReleaseFields): Promise<Release> {
      return (await repos.createRelease({ ...repository, ...fields, tag_name: tag, draft: true })).data;
    },

    /** GitHub takes a draft off its tag unless the request names that again. */
    async update({ id, tag_name }: Release, fields: ReleaseFields): Promise<Release> {
      return (await repos.updateRelease({ ...repository, ...fields, tag_name, release_id: id })).data;
    },

    assets({ id }: Release): Promise<Asset[]> {
      return octokit.paginate(repos.listReleaseAssets, { ...paged, release_id: id });
    },

    async download({ id }: Asset): Promise<AsyncIterable<Uint8Array>> {
      const options = { headers: { accept: 'application/octet-stream' }, request: { parseSuccessResponseBody: false } };
      const { data } = await repos.getReleaseAsset({ ...repository, asset_id: id, ...options });
      return data as unknown as AsyncIterable<Uint8Array>;
    },

    async upload(release: Release, { file, size }: LocalAsset, name: string): Promise<Asset> {
      const headers = { 'content-type': 'application/octet-stream', 'content-length': size };
      // GitHub gives a template, which ends in "{?name,label}".
      const endpoint = release.upload_url.replace(/\{.*/, '');
      const url = `${endpoint}?name=${encodeURIComponent(name)}`;
      return (await octokit.request({ method: 'POST', url, headers, data: createReadStream(file) })).data as Asset;
    },

    async rename({ id }: Asset, name: string): Promise<void> {
      await repos.updateReleaseAsset({ ...repository, asset_id: id, name });
    },

    async remove({ id }: Asset): Promise<void> {
      await repos.deleteReleaseAsset({ ...repository, asset_id: id });
    },
  };
}

export type ReleaseApi = ReturnType<typeof releaseApi>;
