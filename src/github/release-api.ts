import { createReadStream } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { getOctokit } from '@actions/github';

const ATTEMPTS = 4;
const FIRST_WAIT_MILLISECONDS = 500;

export interface Release {
  id: number;
  tag_name: string;
  draft: boolean;
  immutable?: boolean;
  html_url: string;
  upload_url: string;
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

export function statusOf(error: unknown): number | undefined {
  return (error as { status?: number }).status;
}

/** `work` must be safe to repeat: a request that failed may have taken effect all the same. */
export async function withRetries<T>(work: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      const status = statusOf(error) ?? 0;
      const lostRace = status === 422 && JSON.stringify((error as Error).message).includes('already_exists');
      if (attempt === ATTEMPTS || !(status >= 500 || status === 429 || lostRace)) throw error;
      await delay(FIRST_WAIT_MILLISECONDS * 2 ** (attempt - 1));
    }
  }
}

export function releaseApi(token: string, repository: { owner: string; repo: string }) {
  const octokit = getOctokit(token, { log: { debug() {}, info() {}, warn() {}, error() {} } });
  const { repos } = octokit.rest;
  const paged = { ...repository, per_page: 100 };
  return {
    /** Get-by-tag does not find drafts. */
    async find(tag: string): Promise<Release | undefined> {
      try {
        return (await repos.getReleaseByTag({ ...repository, tag })).data;
      } catch (error) {
        if (statusOf(error) !== 404) throw error;
      }
      const drafts = (await octokit.paginate(repos.listReleases, paged)).filter((release) => release.tag_name === tag);
      return drafts.sort((a, b) => a.id - b.id)[0];
    },

    async createDraft(tag: string, commit: string | undefined): Promise<Release> {
      const release = { tag_name: tag, name: tag, target_commitish: commit, draft: true, generate_release_notes: true };
      return (await repos.createRelease({ ...repository, ...release })).data;
    },

    async publish({ id }: Release): Promise<Release> {
      return (await repos.updateRelease({ ...repository, release_id: id, draft: false })).data;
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
      const url = `${release.upload_url.replace(/\{.*/, '')}?name=${encodeURIComponent(name)}`;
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
