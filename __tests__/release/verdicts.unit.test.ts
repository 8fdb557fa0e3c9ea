// Whether a release will reach its users, as docs/action.md has the rules.
import { randomUUID } from 'node:crypto';
import { describe, expect, test } from '@jest/globals';
import type { Release } from '../../src/release/api.js';
import { releaseAhead } from '../../src/release/latest.js';
import type { Survey } from '../../src/release/survey.js';
import { type Candidate, type CandidateProgram, judgeRelease } from '../../src/release/verdict.js';

/** Each has bytes of its own, unless `more` gives a digest. */
function program(version: string | undefined, more: Partial<CandidateProgram> = {}): CandidateProgram {
  const { name = 'app' } = more;
  const outlet = { kind: 'here' as const, releasesUrl: '' };
  const install = { posix: '', windows: '' };
  return {
    name,
    version,
    asset: `${name}.json`,
    sha256: randomUUID(),
    tested: 'Python 3.12',
    heedsLocalPart: true,
    install,
    url: '',
    outlet,
    ...more,
  };
}

/** The programs of each release that is out, by its tag, the newest first. */
type Released = Record<string, CandidateProgram[]>;

function surveyOf(tag: string, released: Released, ofOwn: Partial<Release>): Survey {
  const survey: Survey = { own: undefined, others: [], offers: [] };
  for (const [tag_name, programs] of Object.entries(released)) {
    const assets = programs.flatMap(({ name }) => [{ name: `${name}.json` }, { name: `${name}-install.sh` }]);
    const release = { tag_name, draft: false, prerelease: false, assets } as Release;
    if (tag_name === tag) survey.own = Object.assign(release, ofOwn);
    else survey.others.push(release);
    survey.offers.push(...programs.map((manifest) => ({ release, asset: manifest.asset, manifest })));
  }
  return survey;
}

function judge(
  tag: string,
  programs: CandidateProgram[],
  released: Released,
  more: Partial<Candidate> = {},
  ofOwn = {},
) {
  const candidate = { tag, programs, prerelease: undefined, allowsSameVersion: false, isPrivate: false, ...more };
  return judgeRelease(candidate, surveyOf(tag, released, ofOwn));
}

const AT_ONE = { 'v1.0': [program('1.0')] };
const warnsOf = (text: string) => [expect.stringContaining(text)];

test.each([
  ['v1.1', '1.0', 'they are up to date. Raise the version'],
  ['v1.1', '0.9', 'they are up to date. Raise the version'],
  ['friday', '1.0', 'they are up to date. Raise the version'],
  ['v1.1', '1.1rc1', 'If that comes from another tag on this commit'],
])('after 1.0, %s at version %s is refused, unless it is allowed', (tag, version, message) => {
  expect(() => judge(tag, [program(version)], AT_ONE)).toThrow(new RegExp(`${message}.*allow-same-version`));
  expect(judge(tag, [program(version)], AT_ONE, { allowsSameVersion: true })).toEqual([]);
});

test('a rise behind the "+" alone is refused while users have a pack whose update ignores that part', () => {
  const released = { 'v1.0': [program('1.0+build.9', { heedsLocalPart: false })] };
  expect(() => judge('v1.1', [program('1.0+build.10')], released)).toThrow('they are up to date');
});

test.each<[string, string, string | undefined, Partial<Candidate>]>([
  ['a version that has risen', 'v1.1', '1.1', {}],
  ['a version that has risen behind its "+"', 'v1.1', '1.0+build.1', {}],
  ['a prerelease by its tag', 'v1.1rc1', '1.0', {}],
  ['a nightly', 'nightly', '1.0', {}],
  ['a prerelease by its input', 'v1.1', '1.0', { prerelease: true }],
  ['a fix for an older line', 'v0.9.1', '0.9.1', {}],
  ['a pack with no version', 'friday', undefined, {}],
])('after 1.0, %s goes out without a word', (_, tag, version, more) => {
  expect(judge(tag, [program(version)], AT_ONE, more)).toEqual([]);
});

test.each<[string, Partial<Release>, boolean]>([
  ['a draft', { draft: true }, true],
  ['a draft of a prerelease', { draft: true, prerelease: true }, false],
  ['a prerelease', { prerelease: true }, false],
])('if the tag has %s already, it is %j that the same version is refused', (_, own, isRefused) => {
  const verdict = () => judge('v1.1', [program('1.0')], { 'v1.1': [], ...AT_ONE }, {}, own);
  if (isRefused) expect(verdict).toThrow('up to date');
  else expect(verdict()).toEqual([]);
});

test('a draft is a prerelease if its tag says so, and one that is out only if it is marked', () => {
  const verdict = (draft: boolean) => judge('v1.1rc1', [program('1.0')], { 'v1.1rc1': [], ...AT_ONE }, {}, { draft });
  expect([verdict(true), verdict(false)]).toEqual([[], warnsOf('up to date')]);
});

test.each([
  [['v3.0', 'v2.0', 'v1.0'], 'v3.0'],
  [['v2.0', 'v10.0', 'v1.0'], 'v10.0'],
  [['viewer-v3.0', 'v1.0'], undefined],
])('of the releases %j, the one ahead of v1.1 is %s', (tags, ahead) => {
  const survey = surveyOf('v1.1', Object.fromEntries(tags.map((tag) => [tag, []])), {});
  expect(releaseAhead('v1.1', [], survey)?.tag_name).toBe(ahead);
});

test('a re-run with the same bytes gets no word', () => {
  expect(judge('v1.0', AT_ONE['v1.0'], AT_ONE)).toEqual([]);
});

describe('the same version is only a warning', () => {
  test('under a tag that is released again', () => {
    expect(judge('stable', [program('1.0')], { stable: [program('1.0')] })).toEqual(warnsOf('up to date'));
  });

  test('for a nightly that is made a full release', () => {
    expect(judge('nightly-2', [program('1.0')], AT_ONE, { prerelease: false })).toEqual(warnsOf('up to date'));
  });

  test('for a pack that is published in a folder', () => {
    expect(judge('v1.1', [program('1.0', { outlet: { kind: 'folder' } })], AT_ONE)).toEqual(warnsOf('up to date'));
  });

  test('for a program that shares its releases, and not even that if it is unchanged', () => {
    const viewer = program('1.0', { name: 'viewer' });
    const both = { 'v1.0': [program('1.0'), viewer] };
    expect(judge('v1.1', [program('1.1'), program('1.0', { name: 'viewer' })], both)).toEqual(warnsOf('up to date'));
    expect(judge('v1.1', [program('1.1'), viewer], both)).toEqual([]);
  });
});

test.each<[CandidateProgram['outlet'], boolean, unknown[]]>([
  [{ kind: 'here', releasesUrl: '' }, false, []],
  [{ kind: 'here', releasesUrl: '' }, true, warnsOf('will give users a 404')],
  [{ kind: 'folder' }, true, []],
  [{ kind: 'elsewhere', repository: 'octo/other' }, false, warnsOf('look there, and will not find this release')],
])('a program that is published %j, from a repository that is private: %j', (outlet, isPrivate, warnings) => {
  expect(judge('v1.0', [program('1.0', { outlet })], {}, { isPrivate })).toEqual(warnings);
});

describe('a program of the last release that this one lacks', () => {
  test('is taken to be renamed', () => {
    expect(judge('v1.1', [program('1.1', { name: 'better' })], AT_ONE)).toEqual(
      warnsOf('Set "name" to "app" to keep them'),
    );
  });

  test('is no matter if the new one has tags of its own', () => {
    expect(judge('viewer-v1.0', [program('1.0', { name: 'viewer' })], AT_ONE)).toEqual([]);
  });

  test('is named if its pack looks only at the latest release, unless this is a fix for an older line', () => {
    const viewer = (version: string) => [program(version, { name: 'viewer' })];
    const released = { 'v1.0': [program('1.0', { tested: undefined })], 'viewer-v2.0': viewer('2.0') };
    expect(judge('viewer-v2.1', viewer('2.1'), released)).toEqual(warnsOf('Release it once more'));
    expect(judge('viewer-v1.9', viewer('1.9'), released)).toEqual([]);
  });
});
