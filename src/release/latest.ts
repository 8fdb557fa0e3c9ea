// Which release is the latest. GitHub's own choice goes by date and then by tags as text, and "false" does not always hold.
import { logText, warn } from '../github/log.js';
import { withRetries } from '../github/retries.js';
import { messageOf } from '../system/problems.js';
import { quote } from '../system/text.js';
import type { Release, ReleaseApi } from './api.js';
import {
  currentOffer,
  hasHigherVersion,
  isBackportTo,
  isSameSeries,
  type Program,
  type Survey,
  surveyCurrentOffers,
} from './survey.js';

/** Where a full release stands among the others. */
interface Standing {
  /** A release that is newer by its version, which makes this one a fix for an older line. */
  ahead: Release | undefined;
  /** The one that has GitHub's mark now. */
  latest: Release | undefined;
}

function outranks(tag: string, other: string): boolean {
  return isSameSeries(tag, other) && hasHigherVersion(tag, other);
}

/** The highest of the releases that outrank `tag`. */
function aheadByTag(tag: string, others: Release[]): Release | undefined {
  let highest: Release | undefined;
  for (const release of others) {
    if (outranks(release.tag_name, highest?.tag_name ?? tag)) highest = release;
  }
  return highest;
}

/** Install lines lead to the latest release. So only releases that hold the programs count, and each program must be behind. */
function aheadByPrograms(tag: string, programs: Program[], survey: Survey): Release | undefined {
  let ahead: Release | undefined;
  for (const program of programs) {
    const offer = currentOffer(survey, program);
    if (!offer || !isBackportTo(offer, program, tag)) return undefined;
    ahead = offer.release;
  }
  return ahead;
}

/** `programs` are the published ones among the release's files. */
export function releaseAhead(tag: string, programs: Program[], survey: Survey): Release | undefined {
  return programs.length > 0 ? aheadByPrograms(tag, programs, survey) : aheadByTag(tag, survey.others);
}

export function standingOf(api: ReleaseApi, tag: string, programs: Program[]): Promise<Standing> {
  return withRetries(async () => {
    const survey = await surveyCurrentOffers(api, tag, programs);
    return { ahead: releaseAhead(tag, programs, survey), latest: await api.latest() };
  });
}

/** The release that should have the mark and lacks it. Undefined if all is well. */
function lackingMark(
  own: Release,
  { ahead, latest }: Standing,
  markedBefore: Release | undefined,
): Release | undefined {
  const isMarked = latest?.id === own.id;
  if (!ahead) return isMarked ? undefined : own;
  if (!isMarked) return undefined;
  // A fix for an older line leaves the mark where it was, which may be on another project's release.
  return markedBefore && !outranks(ahead.tag_name, markedBefore.tag_name) ? markedBefore : ahead;
}

async function readBackAndMend(
  api: ReleaseApi,
  own: Release,
  programs: Program[],
  markedBefore: Release | undefined,
): Promise<void> {
  // Decided anew, since the run of another tag may have published meanwhile.
  const now = await standingOf(api, own.tag_name, programs);
  if (now.ahead) logText(`This release is not to be the latest, since ${quote(now.ahead.tag_name)} is newer.`);
  const due = lackingMark(own, now, markedBefore);
  if (!due) return;
  logText(`GitHub has marked another release as the latest. Marking ${quote(due.tag_name)}.`);
  await withRetries(() => api.update(due, { make_latest: 'true' }));
  const latest = await withRetries(() => api.latest());
  if (latest?.id === due.id) return;
  warn(`GitHub keeps another release as the latest, so new users get that. Set ${quote(due.tag_name)} as the latest.`);
}

/** After publishing. The release is out by then, so a fault is only a warning. */
export async function mendLatest(
  api: ReleaseApi,
  own: Release,
  programs: Program[],
  markedBefore: Release | undefined,
): Promise<void> {
  try {
    await readBackAndMend(api, own, programs, markedBefore);
  } catch (error) {
    warn(`cannot make sure that the right release is the latest (${messageOf(error)}). Check that on GitHub.`);
  }
}

/** For a release that was published before this step. A person may have chosen the mark, so it stays. */
export function whyLatestIsWrong({ id, tag_name: tag }: Release, { ahead, latest }: Standing): string | undefined {
  if (ahead && latest?.id === id) {
    return `this release is marked as the latest, so new users get it in place of a newer one. Set ${quote(ahead.tag_name)} as the latest again.`;
  }
  if (!ahead && latest && outranks(tag, latest.tag_name)) {
    return `${quote(latest.tag_name)} is marked as the latest, so new users get that. Set ${quote(tag)} as the latest.`;
  }
  return undefined;
}
