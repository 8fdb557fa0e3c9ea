// Whether a release will reach the users of the published programs in it. docs/action.md gives the rules.
import { compare, explain, valid } from '@renovatebot/pep440';
import { UserError } from '../problems.js';
import { quote } from '../text.js';
import { readTag, subjectOf } from '../versions/tags.js';
import type { Release, ReleaseApi } from './release-api.js';
import {
  compareTags,
  newestWith,
  type Offer,
  offerIn,
  type Outlet,
  type Program,
  programsIn,
} from './release-survey.js';

const WAY_OUT = 'Nothing was uploaded. To release it as it is, set "allow-same-version: true".';

export interface Candidate {
  tag: string;
  programs: (Program & { outlet: Outlet })[];
  /** As it is asked for. Undefined: as the tag, or a release that exists, says. */
  prerelease: boolean | undefined;
  isEarlyTag: boolean;
  allowsSameVersion: boolean;
}

export interface Verdict {
  warnings: string[];
  /** A higher version is out, and must stay the latest. */
  isBackport: boolean;
}

/** The repository's releases, as they bear on the candidate. */
interface Surroundings {
  /** The tag's own release, if it has one. */
  own: Release | undefined;
  /** The other full releases, newest first. */
  others: Release[];
  latest: Release | undefined;
}

/** As `update` sees it, to which the part behind a "+" means nothing. Undefined if the two cannot be compared. */
function hasRisen(version = '', before = ''): boolean | undefined {
  const [now = '', then = ''] = [version.split('+')[0], before.split('+')[0]];
  return valid(now) && valid(then) ? compare(now, then) > 0 : undefined;
}

function isCandidateForTag(version = '', tag: string): boolean {
  const [ours, tagged] = [explain(version), explain(readTag(tag)?.version ?? '')];
  if (!ours || !tagged || !ours.pre?.length || tagged.is_prerelease) return false;
  return compare(ours.base_version, tagged.base_version) === 0;
}

/** `current` is what users have now. */
function whyNoUserGetsIt({ name, version }: Program, tag: string, current: Offer | undefined): string | undefined {
  if (current && hasRisen(version, current.manifest.version) === false) {
    return (
      `the version of ${quote(name)} is ${version}, and the release ${quote(current.release.tag_name)} has ` +
      `${current.manifest.version}, so "update" will tell its users that they are up to date. ` +
      'Raise the version, or take it from the tag with "version: {from: tag}", and tag again.'
    );
  }
  if (!isCandidateForTag(version, tag)) return undefined;
  return (
    `the tag is ${tag}, but the version of ${quote(name)} is ${version}. If that comes from another tag on this commit, ` +
    `delete that tag, or put ${tag} on a new commit. Otherwise raise the version.`
  );
}

function warnOfOutlet({ name, outlet }: Candidate['programs'][number], isPrivate: boolean): string[] {
  if (outlet.kind === 'elsewhere') {
    return [
      `${quote(name)} has "publish: ${outlet.repository}", so its install line and "update" look there, and will not find ` +
        'this release. Name this repository in "publish", or copy the files to a release there.',
    ];
  }
  if (outlet.kind === 'folder' || !isPrivate) return [];
  return [
    `this repository is private, so the install line and "update" of ${quote(name)} will give users a 404. ` +
      'Make it public, or copy the files to a folder and give its URL in "publish".',
  ];
}

function isSameSeries(a: string, b: string): boolean {
  const [first, second] = [readTag(a), readTag(b)];
  return !first || !second || subjectOf(first) === subjectOf(second);
}

/** The programs of the latest release that this one lacks. */
async function warnOfLeftBehind(
  api: ReleaseApi,
  { tag, programs }: Candidate,
  { own, others }: Surroundings,
): Promise<string[]> {
  const [last] = others.filter((release) => programsIn(release).length > 0);
  const staying = [...programs.map(({ asset }) => asset), ...(own ? programsIn(own) : [])];
  const newcomer = programs.find(({ asset }) => !newestWith(others, asset));
  const warnings: string[] = [];
  for (const asset of last ? programsIn(last).filter((name) => !staying.includes(name)) : []) {
    const offer = await offerIn(api, last, asset);
    if (!offer) continue;
    const before = quote(offer.manifest.name);
    if (newcomer && isSameSeries(tag, offer.release.tag_name)) {
      warnings.push(
        `the last release holds ${before}, and this one ${quote(newcomer.name)}. If the program was renamed, its users get ` +
          `no update, and the new one will not find their data. Set "name" to ${before} to keep them.`,
      );
    } else if (!offer.manifest.tested) {
      warnings.push(
        `${before} looks for updates only in the latest release, so its users get a 404 while this one is that. ` +
          'Release it once more, and it will look further.',
      );
    }
  }
  return warnings;
}

/** Throws if no user would get the program. Where it may be meant, that is only a warning. */
async function judgeVersion(
  api: ReleaseApi,
  candidate: Candidate,
  program: Candidate['programs'][number],
  around: Surroundings,
): Promise<Verdict> {
  const { tag } = candidate;
  const attached = around.own?.draft ? undefined : await offerIn(api, around.own, program.asset);
  const offer = await offerIn(api, newestWith(around.others, program.asset), program.asset);
  if (
    offer &&
    (compareTags(tag, offer.release.tag_name) ?? 0) < 0 &&
    hasRisen(program.version, offer.manifest.version) !== true
  ) {
    const isMarked = around.latest !== undefined && around.latest.id === around.own?.id;
    const warning = `this release is marked as the latest, so new users get it in place of ${offer.manifest.version}. Set ${quote(offer.release.tag_name)} as the latest again.`;
    return { warnings: isMarked ? [warning] : [], isBackport: true };
  }

  const isRerun = attached?.manifest.sha256 === program.sha256;
  const problem = isRerun ? undefined : whyNoUserGetsIt(program, tag, attached ?? offer);
  if (!problem || candidate.allowsSameVersion) return { warnings: [], isBackport: false };
  // A program that shares its releases with another comes along unchanged whenever that one is released.
  if (candidate.programs.length > 1 || (offer && programsIn(offer.release).length > 1)) {
    return { warnings: offer?.manifest.sha256 === program.sha256 ? [] : [problem], isBackport: false };
  }
  // A rolling tag and a nightly often keep their version, and a pack that is published elsewhere may be ahead there.
  const mayBeMeant = attached !== undefined || candidate.isEarlyTag || program.outlet.kind !== 'here';
  if (mayBeMeant) return { warnings: [problem], isBackport: false };
  throw new UserError(`${problem} ${WAY_OUT}`);
}

function willBePrerelease({ prerelease, isEarlyTag }: Candidate, own: Release | undefined): boolean {
  if (prerelease !== undefined) return prerelease;
  return own && !own.draft ? own.prerelease : isEarlyTag || Boolean(own?.prerelease);
}

export async function judgeRelease(api: ReleaseApi, candidate: Candidate): Promise<Verdict> {
  const [releases, latest, isPrivate] = [await api.list(), await api.latest(), await api.isPrivate()];
  const own = releases.find(({ tag_name }) => tag_name === candidate.tag);
  const others = releases.filter(
    ({ tag_name, draft, prerelease }) => tag_name !== candidate.tag && !draft && !prerelease,
  );
  const warnings = candidate.programs.flatMap((program) => warnOfOutlet(program, isPrivate));
  if (willBePrerelease(candidate, own)) return { warnings, isBackport: false };

  const verdicts: Verdict[] = [];
  for (const program of candidate.programs)
    verdicts.push(await judgeVersion(api, candidate, program, { own, others, latest }));
  const isBackport = verdicts.every((verdict) => verdict.isBackport);
  warnings.push(...verdicts.flatMap((verdict) => verdict.warnings));
  if (!isBackport) warnings.push(...(await warnOfLeftBehind(api, candidate, { own, others, latest })));
  return { warnings, isBackport };
}
