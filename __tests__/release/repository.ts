import { expect } from '@jest/globals';
import type { runAction } from '../support/action.js';
import type { tryPack } from '../support/packs.js';
import { project } from '../support/projects.js';
import { type Release, serveReleases } from '../support/release-service.js';

export type Inputs = Record<string, string>;

/** A repository whose releases are made by the action, and downloaded from loopback. */
export async function repositoryOf(runStep: typeof runAction, packStep: typeof tryPack, settingsOfAll: object = {}) {
  const github = await serveReleases();
  const publish = `${github.address}/octo/app/releases/latest/download`;
  let packs = 0;

  async function pack(version: string | undefined, settings: object = {}): Promise<string> {
    const all = { version, publish, python: false, ...settingsOfAll, ...settings };
    return (await packStep(project(all, { 'main.py': `print("${version}") # ${packs++}` }))).out;
  }
  async function attach(tag: string, files: string, inputs: Inputs = {}) {
    const env = { GITHUB_API_URL: github.address, GITHUB_REF: `refs/tags/${tag}`, GITHUB_SHA: 'c0ffee' };
    const { code, errors, commands } = await runStep({ command: 'release', files: '*', ...inputs }, files, env);
    // That the tag is not the pack's version has a test of its own.
    return { code, errors, warnings: commands.filter((line) => /^::warning::(?!The tag is)/.test(line)) };
  }
  const release = async (tag: string, version: string | undefined, inputs: Inputs = {}, settings: object = {}) =>
    attach(tag, await pack(version, settings), inputs);
  const of = (tag: string) => github.releases.find(({ tag_name }) => tag_name === tag) as Release;
  return { ...github, pack, attach, release, of };
}

export const QUIETLY = { code: 0, errors: [], warnings: [] };

export const warned = (text: string) => ({ code: 0, errors: [], warnings: [expect.stringContaining(text)] });
