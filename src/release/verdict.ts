// Whether a release will reach the users of the published programs in it. docs/action.md gives the rules.
import { compare, explain } from '@renovatebot/pep440';
import { isPrereleaseTag, readTag } from '../formats/versions/tags.js';
import { UserError } from '../system/problems.js';
import { quote } from '../system/text.js';
import type { Release } from './api.js';
import {
  currentOffer,
  hasRisen,
  isBackportTo,
  isSameSeries,
  lastWithPrograms,
  newestWith,
  type Offer,
  offerIn,
  type Outlet,
  type Program,
  programsIn,
  type Survey,
} from './survey.js';

const WAY_OUT = 'Nothing was uploaded. To release it as it is, set "allow-same-version: true".';

export interface CandidateProgram extends Program {
  outlet: Outlet;
}

/** The release that is about to be made. */
export interface Candidate {
  tag: string;
  programs: CandidateProgram[];
  /** As it is asked for. Undefined: as the tag, or a release that exists, says. */
  prerelease: boolean | undefined;
  allowsSameVersion: boolean;
  /** Whether the repository is. */
  isPrivate: boolean;
}

interface Verdict {
  warnings: string[];
  /** A higher version is out. */
  isBackport: boolean;
}

/** As 2.0rc1 is of the tag v2.0. */
function isPrereleaseOfTag(version = '', tag: string): boolean {
  const ours = explain(version);
  const tagged = explain(readTag(tag)?.version ?? '');
  if (!ours || !tagged) return false;
  if (!ours.pre?.length || tagged.is_prerelease) return false;
  return compare(ours.base_version, tagged.base_version) === 0;
}

/** `current` is what users have now. */
function whyNoUserGetsIt(program: Program, tag: string, current: Offer | undefined): string | undefined {
  const { name, version } = program;
  if (current && hasRisen(program, current.manifest) === false) {
    return (
      `the version of ${quote(name)} is ${version}, and the release ${quote(current.release.tag_name)} has ` +
      `${current.manifest.version}, so "update" will tell its users that they are up to date. ` +
      'Raise the version, or take it from the tag with "version: {from: tag}", and tag again.'
    );
  }
  if (!isPrereleaseOfTag(version, tag)) return undefined;
  return (
    `the tag is ${tag}, but the version of ${quote(name)} is ${version}. If that comes from another tag on this commit, ` +
    `delete that tag, or put ${tag} on a new commit. Otherwise raise the version.`
  );
}

function warnOfOutlet({ name, outlet }: CandidateProgram, isPrivate: boolean): string[] {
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

/** The programs of the latest release that this one lacks. */
function warnOfLeftBehind({ tag, programs }: Candidate, survey: Survey): string[] {
  const { own, others } = survey;
  const last = lastWithPrograms(others);
  if (!last) return [];
  const staying = programs.map(({ asset }) => asset);
  if (own) staying.push(...programsIn(own));
  const leftBehind = programsIn(last).filter((asset) => !staying.includes(asset));
  const newcomer = programs.find(({ asset }) => !newestWith(others, asset));
  const warnings: string[] = [];
  for (const asset of leftBehind) {
    const offer = offerIn(survey, last, asset);
    if (!offer) continue;
    const before = quote(offer.manifest.name);
    if (newcomer && isSameSeries(tag, offer.release.tag_name)) {
      warnings.push(
        `the last release holds ${before}, and this one ${quote(newcomer.name)}. If the program was renamed, its users get ` +
          `no update, and the new one will not find their data. Set "name" to ${before} to keep them.`,
      );
    } else if (!offer.manifest.tested) {
      // A manifest without "tested" is from a pyempaq whose `update` read no list of releases.
      warnings.push(
        `${before} looks for updates only in the latest release, so its users get a 404 while this one is that. ` +
          'Release it once more, and it will look further.',
      );
    }
  }
  return warnings;
}

/** Throws if no user would get the program. Where it may be meant, that is only a warning. */
function judgeVersion(candidate: Candidate, program: CandidateProgram, survey: Survey): Verdict {
  const { tag } = candidate;
  const attached = offerIn(survey, survey.own, program.asset);
  const offer = currentOffer(survey, program);
  if (offer && isBackportTo(offer, program, tag)) return { warnings: [], isBackport: true };

  const isRerun = attached?.manifest.sha256 === program.sha256;
  const problem = isRerun ? undefined : whyNoUserGetsIt(program, tag, attached ?? offer);
  if (!problem || candidate.allowsSameVersion) return { warnings: [], isBackport: false };
  // A program that shares its releases with another comes along unchanged whenever that one is released.
  const sharesReleases = candidate.programs.length > 1 || (offer !== undefined && programsIn(offer.release).length > 1);
  if (sharesReleases) {
    const isUnchanged = offer?.manifest.sha256 === program.sha256;
    return { warnings: isUnchanged ? [] : [problem], isBackport: false };
  }
  // A rolling tag and a nightly often keep their version, and a pack that is published elsewhere may be ahead there.
  const mayBeMeant = attached !== undefined || isPrereleaseTag(tag) || program.outlet.kind !== 'here';
  if (mayBeMeant) return { warnings: [problem], isBackport: false };
  throw new UserError(`${problem} ${WAY_OUT}`);
}

function willBePrerelease({ prerelease, tag }: Candidate, own: Release | undefined): boolean {
  if (prerelease !== undefined) return prerelease;
  if (!own) return isPrereleaseTag(tag);
  return own.draft ? own.prerelease || isPrereleaseTag(tag) : own.prerelease;
}

/** Returns what to warn of. Throws if no user would get the release. */
export function judgeRelease(candidate: Candidate, survey: Survey): string[] {
  const warnings = candidate.programs.flatMap((program) => warnOfOutlet(program, candidate.isPrivate));
  if (willBePrerelease(candidate, survey.own)) return warnings;

  const verdicts = candidate.programs.map((program) => judgeVersion(candidate, program, survey));
  const isBackport = verdicts.every((verdict) => verdict.isBackport);
  warnings.push(...verdicts.flatMap((verdict) => verdict.warnings));
  if (!isBackport) warnings.push(...warnOfLeftBehind(candidate, survey));
  return warnings;
}
