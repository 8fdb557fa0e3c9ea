import path from 'node:path';
import * as core from '@actions/core';
import { compare, valid } from '@renovatebot/pep440';
import { readConfigText } from '../formats/documents/read-text.js';
import { readTag } from '../formats/versions/tags.js';
import { annotate, logText, warn } from '../github/log.js';
import { markdown, markdownTable } from '../github/markup.js';
import { rateLimitSeconds, statusOf, withRetries } from '../github/retries.js';
import { writeSummary } from '../github/summaries.js';
import { readManifest } from '../pack/companions/installers.js';
import { type LocalAsset, type Release, type ReleaseApi, releaseApi } from '../release/api.js';
import { toLocalAsset } from '../release/assets.js';
import { MAX_NOTES_CHARACTERS, prefacesOfNeeds } from '../release/notes.js';
import { publishRelease } from '../release/publish.js';
import { outletOf, surveyReleases } from '../release/survey.js';
import { type Candidate, type CandidateProgram, judgeRelease } from '../release/verdict.js';
import { statOf } from '../system/paths.js';
import { messageOf, UserError } from '../system/problems.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { count, formatSize, quote } from '../system/text.js';
import { givenFiles } from './given-files.js';
import { badInput, flagInput, pushedTag, sha256Input, textInput } from './inputs.js';
import { downloadSignedFiles, signedArtifactIds } from './signed-files.js';

// GitHub answers with 404 for what a token may not see.
const NOT_PERMITTED = [401, 403, 404];
const MAX_ANSWER_CHARACTERS = 300;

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
  const tag = textInput('tag')?.replace(/^refs\/tags\//, '') ?? pushedTag();
  if (!tag) throw new UserError('this run was not started by a tag. Set "tag", or run the release on "push: tags".');
  const token = textInput('token');
  if (!token) throw new UserError('input "token" is empty.');
  return {
    tag,
    token,
    expected: sha256Input(),
    signedIds: signedArtifactIds(),
    draft: flagInput('draft', false),
    overwrite: flagInput('overwrite', false),
    allowsSameVersion: flagInput('allow-same-version', false),
    prerelease: prereleaseInput(),
    title: textInput('title'),
    notes: notesInput(),
  };
}

function adviceAfter(error: unknown, status: number): string {
  if (rateLimitSeconds(error) !== undefined) return ' That is a rate limit. Run this job again later.';
  return NOT_PERMITTED.includes(status) ? ' The job needs "permissions: contents: write".' : '';
}

function explainApiError(error: unknown, tag: string): unknown {
  const status = statusOf(error);
  if (status === undefined) return error;
  const answer = messageOf(error).slice(0, MAX_ANSWER_CHARACTERS);
  return new UserError(
    `cannot release ${quote(tag)}: GitHub answered ${status} (${answer}).${adviceAfter(error, status)}`,
  );
}

function warnOfOtherVersion(tag: string, version = ''): void {
  const tagged = readTag(tag)?.version;
  if (!tagged || !valid(version) || compare(tagged, version) === 0) return;
  const message = `The tag is ${tag}, but the pack's version is ${version}. Users get an update only when that version rises.`;
  warn(message);
}

/** Returns the published programs among the files. Throws if no user would get them. */
async function checkReach(
  api: ReleaseApi,
  assets: LocalAsset[],
  inputs: Omit<Candidate, 'programs' | 'isPrivate'>,
): Promise<CandidateProgram[]> {
  const { tag } = inputs;
  const programs: CandidateProgram[] = [];
  for (const { file, name } of assets) {
    const manifest = readManifest(file);
    if (manifest) programs.push({ ...manifest, asset: name, outlet: await outletOf(api, manifest) });
  }
  if (programs.length === 0) return [];
  const survey = await withRetries(() => surveyReleases(api, tag, programs));
  const isPrivate = await withRetries(() => api.isPrivate());
  const warnings = judgeRelease({ ...inputs, programs, isPrivate }, survey);
  for (const { version } of programs) warnOfOtherVersion(tag, version);
  for (const message of warnings) warn(message);
  return programs;
}

/** The given files, with each signed one in the place of the packed one. */
async function assetsToAttach(signedIds: number[], work: string): Promise<LocalAsset[]> {
  const files = await givenFiles('files', work);
  const names = files.map((file) => path.basename(file));
  const packed = await Promise.all(files.map(toLocalAsset));
  const signedFiles = await downloadSignedFiles(signedIds, names, work);
  const signed = await Promise.all(signedFiles.map(toLocalAsset));
  return packed.map((asset) => {
    const replacement = signed.find(({ name }) => name === asset.name);
    if (replacement?.sha256 === asset.sha256) {
      warn(`the signed ${quote(asset.name)} has the packed file's bytes, so it is not signed.`);
    }
    return replacement ?? asset;
  });
}

async function tellOutcome({ draft, html_url: url }: Release, tag: string, assets: LocalAsset[]): Promise<void> {
  if (draft) {
    annotate('notice', {
      message: `${quote(tag)} is left as a draft, which no user sees until it is published: ${url}`,
    });
  } else {
    logText(`Released ${url}`);
  }
  core.setOutput('release-url', url);
  const heading = `### ${draft ? 'Drafted' : 'Released'} [${markdown(tag)}](<${url}>)`;
  const rows = assets.map(({ name, size, sha256 }) => [markdown(name), formatSize(size), `\`${sha256}\``]);
  await writeSummary([heading, markdownTable(['File', 'Size', 'SHA-256'], rows)]);
}

export async function releaseCommand(): Promise<void> {
  const { token, expected, signedIds, ...inputs } = readInputs();
  const { tag } = inputs;
  const [owner = '', repo = ''] = (process.env.GITHUB_REPOSITORY ?? '').split('/');
  await withTemporaryFolder(async (work) => {
    const assets = await assetsToAttach(signedIds, work);
    if (expected && !assets.some((asset) => asset.sha256 === expected)) {
      throw new UserError(`no file has the tested SHA-256 ${expected}. Nothing was released.`);
    }
    const api = releaseApi(token, { owner, repo });
    const run = { commit: process.env.GITHUB_SHA, isPushedTag: pushedTag() === tag };
    let release: Release;
    try {
      const programs = await checkReach(api, assets, inputs);
      const needs = await prefacesOfNeeds(assets);
      release = await publishRelease(api, { ...inputs, ...run, programs, needs, assets, work });
    } catch (error) {
      throw explainApiError(error, tag);
    }
    await tellOutcome(release, tag, assets);
  });
}
