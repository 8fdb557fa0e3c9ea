// `version: {from: tag}`. docs/publishing.md gives the rules.
import path from 'node:path';
import { valid } from '@renovatebot/pep440';
import { withoutLocalPart } from '../../formats/versions/compare.js';
import {
  highestOf,
  isForProject,
  isForWholeRepository,
  readTag,
  tagsOfProject,
  type VersionTag,
} from '../../formats/versions/tags.js';
import type { CompleteSource } from '../../project/source.js';
import { git, gitLines } from '../../system/git.js';
import type { Reporter } from '../../system/problems.js';
import { count, quote } from '../../system/text.js';

const BEFORE_ANY_TAG = '0.dev0';

/** A pushed tag does not count if another commit is checked out, or if it is another project's. */
async function isMeant(pushed: VersionTag, own: VersionTag[], names: string[], folder: string): Promise<boolean> {
  const [tagged, head] = await gitLines(folder, 'rev-parse', `refs/tags/${pushed.name}^{commit}`, 'HEAD');
  if (tagged !== head) return false;
  return own.length === 0 || isForWholeRepository(pushed) || isForProject(pushed, names);
}

/** Of several on one commit, git would take an annotated "v1.1rc1" before a plain "v1.1". */
async function nearestOf(own: VersionTag[], all: string[], folder: string): Promise<VersionTag | undefined> {
  const prefixes = [...new Set(own.map(({ prefix }) => prefix))];
  const matchesPattern = (name: string): boolean =>
    prefixes.some((prefix) => name.startsWith(prefix) && /^\d/.test(name.slice(prefix.length)));
  // git's patterns would also take these, though they are no versions of the project.
  const lookalikes = all.filter((name) => matchesPattern(name) && !own.some((tag) => tag.name === name));
  const filters = [
    ...prefixes.map((prefix) => `--match=${prefix}[0-9]*`),
    ...lookalikes.map((name) => `--exclude=${name}`),
  ];
  const [nearest] = await gitLines(folder, 'describe', '--tags', '--abbrev=0', ...filters);
  if (!nearest) return undefined;
  const sameCommit = await gitLines(folder, 'tag', '--no-column', '--points-at', `refs/tags/${nearest}^{commit}`);
  return highestOf(own.filter(({ name }) => sameCommit.includes(name)));
}

async function whyNoTag(folder: string): Promise<string> {
  const isShallow = (await git(folder, 'rev-parse', '--is-shallow-repository'))?.trim();
  if (isShallow === undefined) return 'the project is in no git repository, or git is not installed';
  if (isShallow === 'true') return 'this clone is shallow and has no tag. Give actions/checkout "fetch-depth: 0"';
  return 'the history has no tag such as v1.0 yet';
}

/** The version of a commit that is `distance` commits past a tagged one. */
function versionPast(tagged: string, distance: number, commit: string): string {
  const asPostRelease = `${tagged}.post${distance}+${commit}`;
  if (valid(asPostRelease)) return asPostRelease;
  // PEP 440 allows no ".post" behind a ".post" or a ".dev".
  return `${withoutLocalPart(tagged)}+${distance}.${commit}`;
}

async function versionFromTag(
  source: CompleteSource,
  pushedTag: string | undefined,
  reporter: Reporter,
): Promise<string> {
  const folder = source.basedir;
  const names = [source.settings.name, path.basename(folder)];
  const all = await gitLines(folder, 'tag', '--no-column', '--merged', 'HEAD');
  const versionTags = all.map(readTag).filter((tag) => tag !== undefined);
  const own = tagsOfProject(versionTags, names);
  const pushed = pushedTag === undefined ? undefined : readTag(pushedTag);
  if (pushed && (await isMeant(pushed, own, names, folder))) return pushed.version;

  const tag = own.length > 0 ? await nearestOf(own, all, folder) : undefined;
  if (!tag) {
    const message = `the version is ${BEFORE_ANY_TAG}, since ${await whyNoTag(folder)}.`;
    reporter.warn({ ...source.locate(['version']), message });
    return BEFORE_ANY_TAG;
  }
  const distance = Number(await git(folder, 'rev-list', '--count', `refs/tags/${tag.name}..HEAD`));
  if (distance === 0) return tag.version;
  const head = await git(folder, 'rev-parse', 'HEAD');
  const version = versionPast(tag.version, distance, `g${head?.slice(0, 7)}`);
  reporter.info(`This is ${count(distance, 'commit')} past the tag ${quote(tag.name)}, so the version is ${version}`);
  return version;
}

export async function versionOf(
  source: CompleteSource,
  pushedTag: string | undefined,
  reporter: Reporter,
): Promise<string | null> {
  const { version } = source.settings;
  if (typeof version === 'object') return versionFromTag(source, pushedTag, reporter);
  return version ?? source.project.version ?? null;
}
