import * as core from '@actions/core';
import { logText } from '../github/log.js';
import { markdown, markdownTable } from '../github/markup.js';
import { releaseApi, statusOf } from '../github/release-api.js';
import { publishRelease, toLocalAsset } from '../github/release.js';
import { writeSummary } from '../github/summaries.js';
import { messageOf, UserError } from '../problems.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { formatSize, quote } from '../text.js';
import { givenFiles } from './given-files.js';
import { flagInput, sha256Input, textInput } from './inputs.js';

function readInputs() {
  const tag = (textInput('tag') ?? /^refs\/tags\/.*/.exec(process.env.GITHUB_REF ?? '')?.[0])?.replace(
    /^refs\/tags\//,
    '',
  );
  if (!tag) throw new UserError('this run was not started by a tag. Set "tag", or run the release on "push: tags".');
  const token = textInput('token');
  if (!token) throw new UserError('input "token" is empty.');
  return {
    tag,
    token,
    expected: sha256Input(),
    draft: flagInput('draft', false),
    overwrite: flagInput('overwrite', false),
  };
}

function explainApiError(error: unknown, tag: string): unknown {
  const status = statusOf(error);
  if (status === undefined) return error;
  const advice = [401, 403, 404].includes(status) ? ' The job needs "permissions: contents: write".' : '';
  return new UserError(
    `cannot release ${quote(tag)}: GitHub answered ${status} (${messageOf(error).slice(0, 300)}).${advice}`,
  );
}

export async function releaseCommand(): Promise<void> {
  const { tag, token, expected, draft, overwrite } = readInputs();
  const [owner = '', repo = ''] = (process.env.GITHUB_REPOSITORY ?? '').split('/');
  await withTemporaryFolder(async (work) => {
    const assets = await Promise.all((await givenFiles('files', work)).map(toLocalAsset));
    if (expected && !assets.some((asset) => asset.sha256 === expected)) {
      throw new UserError(`no file has the tested SHA-256 ${expected}. Nothing was released.`);
    }
    const request = { tag, commit: process.env.GITHUB_SHA, assets, draft, overwrite, work };
    const url = await publishRelease(releaseApi(token, { owner, repo }), request).catch((error: unknown) => {
      throw explainApiError(error, tag);
    });
    logText(`Released ${url}`);
    core.setOutput('release-url', url);
    const rows = assets.map(({ name, size, sha256 }) => [markdown(name), formatSize(size), `\`${sha256}\``]);
    await writeSummary([`### Released [${markdown(tag)}](<${url}>)`, markdownTable(['File', 'Size', 'SHA-256'], rows)]);
  });
}
