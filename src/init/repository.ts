// What `init` needs to know of a repository, so that its workflow fits.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { entriesAt, tablesAt, textAt, textsAt, valueAt } from '../formats/documents/document.js';
import { readConfigText } from '../formats/documents/read-text.js';
import { readTag, type VersionTag } from '../formats/versions/tags.js';
import { gitLines } from '../system/git.js';
import { namesIn, statOf } from '../system/paths.js';

export const WORKFLOWS = '.github/workflows';

/**
 * The tools that make tags with the job's token, so that the tags start no workflow.
 * `tag` is an expression that gives the new tag, or nothing. In it, OUTPUTS stands for the outputs of the tool's step.
 */
const TAGGING_TOOLS = [
  { name: 'release-please', uses: /\/release-please-action@/, tag: 'OUTPUTS.tag_name' },
  {
    name: 'python-semantic-release',
    uses: /\/python-semantic-release@/,
    tag: "OUTPUTS.released == 'true' && OUTPUTS.tag || ''",
  },
];
const MAKES_RELEASES = /action-gh-release@|\/release-action@|\/create-release@|\bgh release create\b/;
const NAME_IN_REMOTE = /github\.com[:/](?<name>[\w-]+\/[\w.-]+?)(\.git)?\/?$/;
// A "source" that is such a file stands for the project in its folder.
const PROJECT_FILE = /\.(ya?ml|toml|cfg)$|(^|\/)setup\.py$/;

export interface Workflow {
  /** From the top of the repository. */
  file: string;
  text: string;
  /** Undefined if it cannot be read as YAML. */
  data: unknown;
}

/** The step that runs a tagging tool. */
export interface TaggingStep {
  tool: (typeof TAGGING_TOOLS)[number];
  file: string;
  job: string;
  id: string | undefined;
  /** What starts its workflow. */
  events: string[];
}

export interface Repository {
  root: string;
  /** OWNER/REPO, if "origin" is on GitHub. */
  name: string | undefined;
  mainBranch: string;
  /** Newest first. */
  tags: VersionTag[];
  workflows: Workflow[];
  hasSubmodules: boolean;
  usesLfs: boolean;
}

function readWorkflow(root: string, file: string): Workflow {
  let text = '';
  try {
    text = readConfigText(path.join(root, file));
    return { file, text, data: parse(text, { logLevel: 'error' }) };
  } catch {
    return { file, text, data: undefined };
  }
}

async function mainBranchOf(root: string): Promise<string> {
  const [remote] = await gitLines(root, 'symbolic-ref', '--short', 'refs/remotes/origin/HEAD');
  if (remote) return remote.replace(/^origin\//, '');
  const [usual] = await gitLines(
    root,
    'branch',
    '--list',
    '--no-column',
    '--format=%(refname:short)',
    'main',
    'master',
  );
  const [current] = await gitLines(root, 'symbolic-ref', '--short', 'HEAD');
  return usual ?? current ?? 'main';
}

/** Workflows lie at the top of the repository, though the project may lie further down. */
export async function readRepository(folder: string): Promise<Repository> {
  const [upwards = ''] = await gitLines(folder, 'rev-parse', '--show-cdup');
  const root = path.resolve(folder, upwards);
  const [origin = ''] = await gitLines(root, 'config', 'remote.origin.url');
  const tags = await gitLines(root, 'tag', '--no-column', '--sort=-creatordate');
  const attributes = path.join(root, '.gitattributes');
  return {
    root,
    name: NAME_IN_REMOTE.exec(origin)?.groups?.name,
    mainBranch: await mainBranchOf(root),
    tags: tags.map((name) => readTag(name)).filter((tag) => tag !== undefined),
    workflows: namesIn(path.join(root, WORKFLOWS))
      .filter((name) => /\.ya?ml$/.test(name))
      .map((name) => readWorkflow(root, `${WORKFLOWS}/${name}`)),
    hasSubmodules: statOf(path.join(root, '.gitmodules')) !== undefined,
    usesLfs: Boolean(statOf(attributes)?.isFile()) && readFileSync(attributes, 'latin1').includes('filter=lfs'),
  };
}

export function isOurs({ text }: Workflow): boolean {
  return text.includes('pyempaq/action');
}

function isPackingCall(jobOrStep: unknown): boolean {
  const uses = textAt(jobOrStep, 'uses') ?? '';
  if (!uses.startsWith('pyempaq/action') || uses.includes('/test.yml@')) return false;
  const command = textAt(jobOrStep, 'with', 'command') ?? 'pack';
  return command === 'pack';
}

function sourceOf(jobOrStep: unknown): string {
  const given = path.posix.normalize(textAt(jobOrStep, 'with', 'source') ?? '.');
  const source = PROJECT_FILE.test(given) ? path.posix.dirname(given) : given;
  return source.replace(/\/$/, '');
}

/** The projects that a workflow packs, each as its folder or script from the top of the repository. */
export function sourcesIn({ data }: Workflow): string[] {
  const jobsAndSteps = entriesAt(data, 'jobs').flatMap(([, job]) => [job, ...tablesAt(job, 'steps')]);
  return jobsAndSteps.filter(isPackingCall).map(sourceOf);
}

function eventsOf(data: unknown): string[] {
  return [...textsAt(data, 'on'), ...entriesAt(data, 'on').map(([event]) => event)];
}

export function findTaggingStep({ workflows }: Repository): TaggingStep | undefined {
  for (const { file, data } of workflows) {
    for (const [job, definition] of entriesAt(data, 'jobs')) {
      for (const step of tablesAt(definition, 'steps')) {
        const tool = TAGGING_TOOLS.find(({ uses }) => uses.test(textAt(step, 'uses') ?? ''));
        const isDryRun = String(valueAt(step, ['with', 'no_operation_mode'])) === 'true';
        if (tool && !isDryRun) return { tool, file, job, id: textAt(step, 'id'), events: eventsOf(data) };
      }
    }
  }
  return undefined;
}

/** A release that we published with the job's token would not start such a workflow. */
export function findWaitingForRelease({ workflows }: Repository): Workflow | undefined {
  return workflows.find(({ data }) => eventsOf(data).includes('release'));
}

export function findMakingReleases({ workflows }: Repository): Workflow | undefined {
  return workflows.find(({ text }) => MAKES_RELEASES.test(text));
}
