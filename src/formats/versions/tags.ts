// What a git tag says of a version, and of the project that it is for.
import { compare, valid } from '@renovatebot/pep440';
import { normalizeName } from '../../system/text.js';

const EARLY = 'a|b|c|rc|alpha|beta|pre|preview|dev|nightly|snapshot|canary|edge|next';
const EARLY_WORD = new RegExp(`^[-._]?(${EARLY})(?![a-z])`, 'i');
/** "viewer-v1.2" has the prefix "viewer-v" and the version "1.2". */
export interface VersionTag {
  name: string;
  prefix: string;
  version: string;
}

const NAMES_NO_PROJECT = ['', 'r', 'rel', 'release', 'releases', 'ver', 'version'];
const LONGEST_TAG = 250;
const POSSIBLE_START_OF_VERSION = /(?<![\d.])\d/g;

/** Undefined for a tag such as "nightly". */
export function readTag(name: string): VersionTag | undefined {
  if (name.length > LONGEST_TAG) return undefined;
  for (const { index } of name.matchAll(POSSIBLE_START_OF_VERSION)) {
    const prefix = name.slice(0, index);
    const version = name.slice(index);
    const isDotted = /^\d+\.\d/.test(version);
    const followsWord = !/^v?$/i.test(prefix);
    // Behind a word, a lone number is more likely a date or a count of builds.
    if (followsWord && !isDotted) continue;
    if (valid(version)) return { name, prefix, version };
  }
  return undefined;
}

/** The part of the prefix that may name a project: "viewer" for "apps/viewer-v", and nothing for "v". */
export function subjectOf({ prefix }: VersionTag): string {
  const withoutV = prefix.replace(/(^|[-_/@.])v$/i, '');
  const withoutSeparator = withoutV.replace(/[-_/@.]$/, '');
  return withoutSeparator.split('/').at(-1) ?? '';
}

export function isForWholeRepository(tag: VersionTag): boolean {
  return NAMES_NO_PROJECT.includes(subjectOf(tag).toLowerCase());
}

/** A name as it can stand in a tag, and in a file's name. */
export function slugOf(name: string): string {
  const withoutAccents = name.normalize('NFKD').replace(/\p{M}/gu, '');
  const dashed = normalizeName(withoutAccents.replace(/\W+/g, '-'));
  const slug = dashed.replace(/^-|-$/g, '');
  return slug || 'app';
}

export function isForProject(tag: VersionTag, names: string[]): boolean {
  return subjectOf(tag) !== '' && names.map(slugOf).includes(slugOf(subjectOf(tag)));
}

/** Those that spell one of the project's names. If there are none, those that name no project. */
export function tagsOfProject(tags: VersionTag[], names: string[]): VersionTag[] {
  const named = tags.filter((tag) => isForProject(tag, names));
  return named.length > 0 ? named : tags.filter(isForWholeRepository);
}

export function highestOf(tags: VersionTag[]): VersionTag | undefined {
  return tags.toSorted((a, b) => compare(b.version, a.version))[0];
}

/** True of v2.1.0rc1 and app/2.1-beta.3, and of a tag such as "nightly" that has no dotted version. */
export function isPrereleaseTag(tag: string): boolean {
  const version = /\d+(\.\d+)+/.exec(tag) ?? /^v?\d+/.exec(tag);
  const afterVersion = version ? tag.slice(version.index + version[0].length) : tag;
  return EARLY_WORD.test(afterVersion);
}
