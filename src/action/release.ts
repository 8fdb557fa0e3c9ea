import * as core from '@actions/core';
import { compare, valid } from '@renovatebot/pep440';
import { readConfigText } from '../config/read-text.js';
import { annotate, logText } from '../github/log.js';
import { markdown, markdownTable } from '../github/markup.js';
import { releaseApi } from '../github/release-api.js';
import { toLocalAsset } from '../github/release-assets.js';
import { publishRelease } from '../github/release.js';
import { rateLimitSeconds, statusOf } from '../github/retries.js';
import { installBlocks, writeSummary } from '../github/summaries.js';
import { type Manifest, readManifest } from '../launchers/installers.js';
import { messageOf, UserError } from '../problems.js';
import { statOf } from '../system/paths.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { count, formatSize, quote } from '../text.js';
import { givenFiles } from './given-files.js';
import { badInput, flagInput, sha256Input, textInput } from './inputs.js';

const MAX_NOTES_CHARACTERS = 125_000;

function prereleaseInput(): boolean | undefined {
  const value = textInput('prerelease')?.toLowerCase() ?? 'auto';
  if (!['auto', 'true', 'false'].includes(value)) throw badInput('prerelease', 'auto, true or false');
  return value === 'auto' ? undefined : value === 'true';
}

function notesInput(): string | undefined {
  const file = textInput('notes');
  if (file === undefined) return undefined;
  if (!statOf(file)?.isFile()) throw badInput('notes', 'the path of a file in the workspace');
  const notes = readConfigText(file);
  if (notes.length <= MAX_NOTES_CHARACTERS) return notes;
  throw new UserError({ file, message: `GitHub takes notes of at most ${count(MAX_NOTES_CHARACTERS, 'character')}.` });
}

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
    prerelease: prereleaseInput(),
    title: textInput('title'),
    notes: notesInput(),
  };
}

function explainApiError(error: unknown, tag: string): unknown {
  const status = statusOf(error);
  if (status === undefined) return error;
  let advice = [401, 403, 404].includes(status) ? ' The job needs "permissions: contents: write".' : '';
  if (rateLimitSeconds(error) !== undefined) advice = ' That is a rate limit. Run this job again later.';
  return new UserError(
    `cannot release ${quote(tag)}: GitHub answered ${status} (${messageOf(error).slice(0, 300)}).${advice}`,
  );
}

function warnOfOtherVersion(tag: string, version = ''): void {
  if (!valid(tag) || !valid(version) || compare(tag, version) === 0) return;
  const message = `The tag is ${tag}, but the pack's version is ${version}. Users get an update only when that version rises.`;
  annotate('warning', { message });
}

function prefaceOf({ install, tested }: Manifest): string[] {
  return [...installBlocks(install), ...(tested ? [`Tested on ${markdown(tested)}.`] : [])];
}

export async function releaseCommand(): Promise<void> {
  const { token, expected, ...inputs } = readInputs();
  const { tag } = inputs;
  const [owner = '', repo = ''] = (process.env.GITHUB_REPOSITORY ?? '').split('/');
  await withTemporaryFolder(async (work) => {
    const assets = await Promise.all((await givenFiles('files', work)).map(toLocalAsset));
    if (expected && !assets.some((asset) => asset.sha256 === expected)) {
      throw new UserError(`no file has the tested SHA-256 ${expected}. Nothing was released.`);
    }
    const manifests = assets.flatMap(({ file }) => readManifest(file) ?? []);
    for (const { version } of manifests) warnOfOtherVersion(tag, version);
    const request = {
      ...inputs,
      commit: process.env.GITHUB_SHA,
      isPushedTag: process.env.GITHUB_REF === `refs/tags/${tag}`,
      preface: manifests.flatMap(prefaceOf).join('\n\n'),
      assets,
      work,
    };
    const url = await publishRelease(releaseApi(token, { owner, repo }), request).catch((error: unknown) => {
      throw explainApiError(error, tag);
    });
    logText(`Released ${url}`);
    core.setOutput('release-url', url);
    const rows = assets.map(({ name, size, sha256 }) => [markdown(name), formatSize(size), `\`${sha256}\``]);
    await writeSummary([`### Released [${markdown(tag)}](<${url}>)`, markdownTable(['File', 'Size', 'SHA-256'], rows)]);
  });
}
