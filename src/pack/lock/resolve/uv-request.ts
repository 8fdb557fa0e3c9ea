// What uv is asked: its input files and its options.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { stringify } from 'smol-toml';
import { localPathOf, type RequirementLine } from '../../../formats/requirements/line.js';
import { formatMarker } from '../../../formats/requirements/markers.js';
import { optionLine } from '../../../formats/requirements/options.js';
import { formatRequirement, withMarker } from '../../../formats/requirements/requirement.js';
import type { Index } from '../../../project/declared/project.js';
import { withVariables } from '../../../system/job-secrets.js';
import { SYSTEMS } from '../../../system/targets.js';
import { furtherIndexes, PYPI_URL } from '../../dependencies/ties.js';
import { lookUp } from '../../select/entries.js';
import type { AllowedIndex } from '../allowed/allowed-index.js';
import { valuesOf } from '../input.js';
import { type LockJob, writeListing } from '../job.js';
import { SYSTEM_VARIABLES } from '../system-markers.js';
import { atLockedCommit } from './repositories.js';

const OPTIONS_FOR_UV = ['no-index', 'find-links', 'only-binary', 'no-binary'];
const EXTRAS_AT_END = /\[[^[]*]$/;

interface NamedLine {
  name: string;
  line: string;
}

/** What differs from one resolution of a project to the next. */
export interface Question {
  /** Constraints, from the project's own lock. */
  heldTo: string[];
  allowedIndex: AllowedIndex | undefined;
  /** Packages that are asked for only so that their ties hold. */
  tiedLater: NamedLine[];
  /** Packages of which only a release with wheels will do. */
  withWheels: string[];
  isForThreeSystems?: boolean;
}

/** A line that names a packed file, with that file's place on this machine: a carried wheel is not in the project. */
function withFileUrl(line: RequirementLine, { entries }: LockJob): string {
  const local = localPathOf(line);
  if (!local) return line.value;
  const entry = lookUp(entries, local);
  if (entry?.kind !== 'file' || typeof entry.content !== 'string') return line.value;
  const url = pathToFileURL(entry.content).href;
  const extras = EXTRAS_AT_END.exec(line.value)?.[0] ?? '';
  if (!local.endsWith('.whl')) return url + extras;
  const [name] = path.basename(local).split('-');
  return `${name}${extras} @ ${url}`;
}

function lineForUv(line: RequirementLine, job: LockJob): string {
  if (line.option) return line.text;
  const { requirement, marker } = line;
  if (!requirement) return withMarker(withFileUrl(line, job), marker);
  if (requirement.url?.startsWith('git+')) return formatRequirement({ ...atLockedCommit(requirement, job), marker });
  return withMarker(line.value, marker);
}

function usualIndexUrl({ input, toolbox }: LockJob): string {
  return valuesOf(input, 'index-url').at(-1) ?? toolbox.uvEnv.UV_DEFAULT_INDEX ?? PYPI_URL;
}

/** uv ties a package to an index only in a pyproject.toml, so those packages get one of their own. */
function writeTies(tied: NamedLine[], job: LockJob): string {
  const sources: Record<string, object[]> = {};
  const indexes = new Map<string, object>();
  for (const { name } of tied) {
    const ofPackage: object[] = [];
    for (const { index, marker } of job.ties.get(name) ?? []) {
      const indexName = index.name || 'pyempaq-usual';
      const url = index.role === 'default' ? usualIndexUrl(job) : index.url;
      indexes.set(indexName, { name: indexName, url, explicit: true, format: index.isFlat ? 'flat' : 'simple' });
      ofPackage.push(marker ? { index: indexName, marker: formatMarker(marker) } : { index: indexName });
    }
    sources[name] = ofPackage;
  }
  const project = { name: 'pyempaq-lock', version: '0', dependencies: tied.map(({ line }) => line) };
  const text = stringify({ project, tool: { uv: { sources, index: [...indexes.values()] } } });
  return writeListing(job, 'ties/pyproject.toml', [withVariables(text)]);
}

/**
 * In the order in which uv is to ask them. It takes a release's files from the first index that has it, so the usual
 * one comes before an extra one, which may mirror only one wheel of a release.
 */
function indexUrls(allowedIndex: AllowedIndex | undefined, job: LockJob): string[] {
  const { input, project, toolbox } = job;
  const usual = usualIndexUrl(job);
  const hasOwnDefault = project.indexes.some(({ role, url }) => role === 'default' && url);
  // PyPI has no URL in a project. The user's own index serves in its place, unless the project has replaced that.
  const forPyPI = hasOwnDefault ? PYPI_URL : usual;
  const inRole = (role: Index['role']): string[] =>
    project.indexes.filter((index) => index.role === role && !index.isFlat).map(({ url }) => url ?? forPyPI);

  const urls: string[] = [];
  if (allowedIndex) urls.push(allowedIndex.url);
  urls.push(...inRole('first'), usual);
  const usersExtras = toolbox.uvEnv.UV_INDEX?.split(' ') ?? [];
  // As in pip, an index that the project names replaces the user's.
  if (valuesOf(input, 'index-url').length === 0) urls.push(...usersExtras);
  urls.push(...valuesOf(input, 'extra-index-url'), ...inRole('beside'), ...inRole('last'));
  return [...new Set(urls)];
}

function indexLines(question: Question, job: LockJob): string[] {
  const lists = furtherIndexes(job.project).filter(({ isFlat }) => isFlat);
  const urls = indexUrls(question.allowedIndex, job);
  // uv asks its main index last.
  const main = urls.pop();
  return [
    ...lists.map(({ url = '' }) => optionLine({ option: 'find-links', value: url })),
    ...urls.map((url) => `--extra-index-url ${url}`),
    `--index-url ${main}`,
  ];
}

/** Empty for all machines. */
function environmentsOf({ isForThreeSystems }: Question, { range }: LockJob): string[] {
  const upperEnd: string[] = [];
  if (range.maximum.length >= 2) upperEnd.push(`python_version <= '${range.maximum.slice(0, 2).join('.')}'`);
  if (!isForThreeSystems) return upperEnd;
  return SYSTEMS.map((system) => {
    const onSystem = `sys_platform == '${SYSTEM_VARIABLES[system].sys_platform}'`;
    return [onSystem, ...upperEnd].join(' and ');
  });
}

/** uv resolves for every system and every Python from the lowest on, and takes limits only from a project's settings. */
function withinLimits(question: Question, job: LockJob): { args: string[]; env: NodeJS.ProcessEnv } {
  const environments = environmentsOf(question, job);
  if (environments.length === 0) return { args: ['--no-config'], env: {} };
  const file = writeListing(job, 'bounds/pyproject.toml', [stringify({ tool: { uv: { environments } } })]);
  const folder = path.dirname(file);
  // With settings turned on, the user's own are kept out of its sight.
  return { args: ['--project', folder], env: { XDG_CONFIG_HOME: folder, APPDATA: folder, UV_NO_SYSTEM_CONFIG: '1' } };
}

function ruleArguments({ heldTo, withWheels }: Question, job: LockJob): string[] {
  const { input, project, ownName, omitted } = job;
  const ofInput = input.constraints.map((line) => withMarker(line.value, line.marker));
  const listings = {
    constraints: [...ofInput, ...project.constraints, ...heldTo],
    overrides: project.overrides,
    excludes: [...project.excludes, ...omitted, ...(ownName ? [ownName] : [])],
  };
  const args = withWheels.map((name) => `--only-binary=${name}`);
  for (const [name, lines] of Object.entries(listings)) {
    if (lines.length > 0) args.push(`--${name}`, writeListing(job, `${name}.txt`, lines));
  }
  if (valuesOf(input, 'pre').length > 0) args.push('--prerelease=allow');
  return [...args, ...valuesOf(input, 'trusted-host').map((host) => `--allow-insecure-host=${host}`)];
}

/** How uv is to choose among the project's and the user's indexes. */
function strategyOf({ project }: LockJob): string {
  const roles = furtherIndexes(project)
    .filter(({ isFlat }) => !isFlat)
    .map(({ role }) => role);
  // Stopping at the first index that has a name is what keeps a namesake out.
  if (roles.includes('first')) return 'first-index';
  // Otherwise pip's way holds: the highest version on any of them.
  return roles.includes('last') ? 'unsafe-first-match' : 'unsafe-best-match';
}

/** Whether a later index can serve a package that an earlier one has too. */
export function comparesIndexes(job: LockJob): boolean {
  return strategyOf(job) !== 'first-index' && indexUrls(undefined, job).length > 1;
}

/** The arguments that the user's pip settings call for, with our own strategy in place of theirs. */
function settingArguments({ allowedIndex }: Question, job: LockJob): string[] {
  const options = job.toolbox.uvOptions.filter((option) => !/^--(no-config|index-strategy)/.test(option));
  const strategy = allowedIndex ? 'first-index' : strategyOf(job);
  return [...options, `--index-strategy=${strategy}`];
}

/** `input` goes to standard input. */
export function uvRequest(question: Question, job: LockJob): { args: string[]; input: string; env: NodeJS.ProcessEnv } {
  const { input, toolbox, ties } = job;
  const lines = input.requirements.map((line) => ({ name: line.requirement?.name ?? '', line: lineForUv(line, job) }));
  // The allowed index has its files from where they are tied already.
  const needsTie = ({ name }: NamedLine): boolean => ties.has(name) && !question.allowedIndex?.names.has(name);
  const tied = [...lines, ...question.tiedLater].filter(needsTie);
  const untied = lines.filter((line) => !needsTie(line));
  const limits = withinLimits(question, job);
  const args = ['pip', 'compile', '-'];
  if (tied.length > 0) args.push(writeTies(tied, job));
  args.push('--universal', '--generate-hashes', '--no-header', '--python', toolbox.python);
  args.push(...settingArguments(question, job), ...limits.args, ...ruleArguments(question, job));
  const options = input.options.filter(({ option }) => OPTIONS_FOR_UV.includes(option)).map(optionLine);
  return {
    args,
    env: { ...toolbox.uvEnv, UV_DEFAULT_INDEX: undefined, UV_INDEX: undefined, ...limits.env },
    input: [...indexLines(question, job), ...options, ...untied.map(({ line }) => line)].join('\n'),
  };
}
