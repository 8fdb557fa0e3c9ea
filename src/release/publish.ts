import { isPrereleaseTag } from '../formats/versions/tags.js';
import { warn } from '../github/log.js';
import { statusOf, withRetries } from '../github/retries.js';
import { messageOf } from '../system/problems.js';
import { quote } from '../system/text.js';
import type { Release, ReleaseApi, ReleaseFields } from './api.js';
import { type AssetRequest, attach, checkAssetNames } from './assets.js';
import { mendLatest, standingOf, whyLatestIsWrong } from './latest.js';
import { MAX_NOTES_CHARACTERS, type Preface, prefaceOf, withPrefaces } from './notes.js';
import { isFull, type Program } from './survey.js';
import type { CandidateProgram } from './verdict.js';

const COMMIT_ID = /^[\da-f]{40}$/;

export interface ReleaseRequest extends AssetRequest {
  /** This run's commit. */
  commit: string | undefined;
  /** Whether the run was started by the tag. */
  isPushedTag: boolean;
  draft: boolean;
  /** Undefined: as the tag says. */
  prerelease: boolean | undefined;
  title: string | undefined;
  notes: string | undefined;
  /** The published programs among the files. */
  programs: CandidateProgram[];
  /** What the standalone files among them need. */
  needs?: Preface[];
}

/** These go in front of the notes, whoever writes them. */
function prefacesOf({ programs, tag, needs = [] }: ReleaseRequest): Preface[] {
  return [...programs.map((program) => prefaceOf(program, program.outlet, tag)), ...needs];
}

function bodyOf(request: ReleaseRequest): string | undefined {
  const prefaces = prefacesOf(request);
  return prefaces.length > 0 ? withPrefaces(request.notes ?? '', prefaces) : request.notes;
}

/** Where GitHub is to make the tag. Naming a commit for a tag that exists can be refused to a job's token. */
async function commitForNewTag(
  api: ReleaseApi,
  { tag, commit, isPushedTag }: ReleaseRequest,
): Promise<string | undefined> {
  if (isPushedTag) return undefined;
  const tagged = await api.commitOfTag(tag);
  if (tagged && tagged !== commit) {
    warn(
      `the tag ${quote(tag)} stays at ${tagged.slice(0, 7)}, while this run is at ${commit?.slice(0, 7)}. ` +
        "The release's source archives are those of the tag. To bring them along, move the tag before this step.",
    );
  }
  return tagged ? undefined : commit;
}

async function createDraft(api: ReleaseApi, request: ReleaseRequest, commit: string | undefined): Promise<Release> {
  const { tag, title, notes, prerelease = isPrereleaseTag(tag) } = request;
  const fields = { name: title ?? tag, body: bodyOf(request), prerelease, target_commitish: commit };
  try {
    return await api.createDraft(tag, { ...fields, generate_release_notes: notes === undefined });
  } catch (error) {
    const areNotesTooLong = statusOf(error) === 422 && messageOf(error).includes('too long');
    if (!areNotesTooLong) throw error;
    warn('the notes that GitHub generates are too long for it, so the release has none. Give a file in "notes".');
    return api.createDraft(tag, fields);
  }
}

/** Undefined if the release may stay as it is marked. */
function wantedPrerelease(release: Release, { prerelease, tag }: ReleaseRequest): boolean | undefined {
  if (prerelease !== undefined) return prerelease;
  return release.draft && isPrereleaseTag(tag) ? true : undefined;
}

/** What the request changes of a release that was there before. A published one is changed only with `overwrite`. */
function changesTo(release: Release, request: ReleaseRequest): ReleaseFields {
  const name = request.title;
  const body = request.notes ? bodyOf(request) : request.notes;
  const prerelease = wantedPrerelease(release, request);
  const changes: ReleaseFields = {};
  if (name !== undefined && name !== release.name) changes.name = name;
  if (body !== undefined && body !== release.body) changes.body = body;
  if (prerelease !== undefined && prerelease !== release.prerelease) changes.prerelease = prerelease;
  if (Object.keys(changes).length === 0 || release.draft || request.overwrite) return changes;
  warn(
    'the release is published already, so "title", "notes" and "prerelease" change nothing. Set "overwrite: true" to apply them.',
  );
  return {};
}

/** The notes as they are now, with the install lines if they lack them. A person may have edited them during the upload. */
async function notesWithPrefaces(
  api: ReleaseApi,
  release: Release,
  request: ReleaseRequest,
): Promise<string | undefined> {
  if (prefacesOf(request).length === 0) return undefined;
  const current = (await api.find(request.tag)) ?? release;
  const notes = current.body ?? '';
  const body = withPrefaces(notes, prefacesOf(request));
  if (body.length <= MAX_NOTES_CHARACTERS) return body === notes ? undefined : body;
  warn("the release's notes are too long to take the install line as well.");
  return undefined;
}

async function applyChanges(api: ReleaseApi, release: Release, changes: ReleaseFields): Promise<Release> {
  if (Object.keys(changes).length === 0) return release;
  return withRetries(() => api.update(release, changes));
}

/** For the changes that make a draft or a prerelease a full release. */
async function makeFull(
  api: ReleaseApi,
  release: Release,
  changes: ReleaseFields,
  programs: Program[],
): Promise<Release> {
  const before = await standingOf(api, release.tag_name, programs);
  const full = await applyChanges(api, release, { ...changes, make_latest: before.ahead ? 'false' : 'true' });
  await mendLatest(api, full, programs, before.latest);
  return full;
}

/** Draft, upload, publish: an immutable release takes no asset once it is out. Returns it as it is then. */
export async function publishRelease(api: ReleaseApi, request: ReleaseRequest): Promise<Release> {
  checkAssetNames(request.assets);
  const commit = await withRetries(() => commitForNewTag(api, request));
  const release = await withRetries(async () => (await api.find(request.tag)) ?? createDraft(api, request, commit));
  await withRetries(() => attach(api, release, request));

  const changes = changesTo(release, request);
  const body = changes.body ?? (await withRetries(() => notesWithPrefaces(api, release, request)));
  if (body !== undefined) changes.body = body;
  // A draft that names a branch would put its tag wherever that has moved to, and not on what was tested.
  const isDraftOnBranch = release.draft && !COMMIT_ID.test(release.target_commitish);
  if (isDraftOnBranch && commit && release.target_commitish !== commit) changes.target_commitish = commit;
  if (release.draft && !request.draft) changes.draft = false;

  const willBeFull = isFull({ ...release, ...changes });
  if (willBeFull && !isFull(release)) return makeFull(api, release, changes, request.programs);
  if (willBeFull) {
    const warning = whyLatestIsWrong(release, await standingOf(api, request.tag, request.programs));
    if (warning) warn(warning);
  } else if (changes.draft === false) {
    changes.make_latest = 'false'; // A prerelease is being published.
  }
  return applyChanges(api, release, changes);
}
