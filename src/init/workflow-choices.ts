// Decides where the workflow that `init` writes goes, what starts a release in it, and which tags are the project's.
import path from 'node:path';
import { isForProject, isForWholeRepository, slugOf, subjectOf, type VersionTag } from '../formats/versions/tags.js';
import { relativeInside } from '../system/paths.js';
import {
  findTaggingStep,
  findWaitingForRelease,
  isOurs,
  type Repository,
  sourcesIn,
  type TaggingStep,
  type Workflow,
  WORKFLOWS,
} from './repository.js';

const USUAL_FILE = `${WORKFLOWS}/pack.yml`;
// No character that GitHub's filters, YAML or a shell would read.
const PLAIN_PREFIX = /^[\w./@-]*$/;

export type Trigger = { kind: 'tag' } | { kind: 'release'; because: string } | { kind: 'call'; step: TaggingStep };

export interface WorkflowChoices {
  /** From the top of the repository, as is `source`. */
  file: string;
  title: string;
  source: string;
  trigger: Trigger;
  /** What stands in front of the version in the project's tags. */
  prefix: string;
  /** The project's tags so far. */
  tags: VersionTag[];
}

function sourceWithin({ root }: Repository, source: string): string {
  return relativeInside(root, source) || '.';
}

export function findPackingWorkflow(repository: Repository, source: string): Workflow | undefined {
  const inner = sourceWithin(repository, source);
  return repository.workflows.find((workflow) => sourcesIn(workflow).includes(inner));
}

/** The workflow that leaves no room for a new one: it packs this project, or is a stranger's with our usual name. */
export function findObstacle(repository: Repository, source: string): Workflow | undefined {
  const usual = repository.workflows.find(({ file }) => file === USUAL_FILE);
  if (!usual) return undefined;
  if (!isOurs(usual)) return usual;
  return findPackingWorkflow(repository, source);
}

/** The tag's prefix, with `slug` in place of the project that it names. */
function prefixInStyleOf(sibling: VersionTag, slug: string): string {
  const subject = subjectOf(sibling);
  const start = sibling.prefix.lastIndexOf(subject);
  return sibling.prefix.slice(0, start) + slug + sibling.prefix.slice(start + subject.length);
}

/** Where a project stands in its repository. */
interface Standing {
  isAtTop: boolean;
  /** Whether a workflow packs another project already. */
  isSecond: boolean;
}

function prefixFor(tags: VersionTag[], names: string[], { isAtTop, isSecond }: Standing): string {
  const own = tags.find((tag) => isForProject(tag, names));
  if (own) return own.prefix;
  const general = isAtTop ? tags[0] : tags.find(isForWholeRepository);
  if (general && !isSecond) return general.prefix;
  // In a monorepo the project gets tags of its own, in the style of the others.
  const slug = slugOf(names[0] ?? '');
  const sibling = tags.find((tag) => !isForWholeRepository(tag));
  if (sibling) return prefixInStyleOf(sibling, slug);
  return isSecond ? `${slug}-v` : 'v';
}

function triggerFor(repository: Repository): Trigger {
  const step = findTaggingStep(repository);
  if (step) return { kind: 'call', step };
  const waiting = findWaitingForRelease(repository);
  return waiting ? { kind: 'release', because: waiting.file } : { kind: 'tag' };
}

/** `source` is the project's folder, or its one script. `name` is the pack's, if that is known. */
export function chooseWorkflow(repository: Repository, source: string, name: string | undefined): WorkflowChoices {
  const inner = sourceWithin(repository, source);
  const folderName = path.basename(source).replace(/\.pyw?$/, '');
  const names = [name ?? folderName, folderName];
  const isSecond = repository.workflows.flatMap(sourcesIn).some((other) => other !== inner);
  const usable = repository.tags.filter(({ prefix }) => PLAIN_PREFIX.test(prefix));
  const prefix = prefixFor(usable, names, { isAtTop: inner === '.', isSecond });
  const slug = slugOf(name ?? folderName);
  const isUsualTaken = repository.workflows.some(({ file }) => file === USUAL_FILE);
  return {
    file: isUsualTaken ? `${WORKFLOWS}/pack-${slug}.yml` : USUAL_FILE,
    title: isUsualTaken ? `Pack ${slug}` : 'Pack',
    source: inner,
    trigger: triggerFor(repository),
    prefix,
    tags: usable.filter((tag) => prefixesLike(prefix).includes(tag.prefix)),
  };
}

export function isUsualPrefix(prefix: string): boolean {
  return prefix === '' || prefix === 'v';
}

/** With or without a "v", since people forget which it was. */
export function prefixesLike(prefix: string): string[] {
  return isUsualPrefix(prefix) ? ['v', ''] : [prefix];
}
