// What uv is asked: its input files and its options.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { stringify } from 'smol-toml';
import type { Index } from '../declared/indexes.js';
import { ask } from '../python/toolbox.js';
import { localPathOf, type RequirementLine } from '../requirements/line.js';
import { formatMarker } from '../requirements/markers.js';
import { optionLine } from '../requirements/options.js';
import { formatRequirement, withMarker } from '../requirements/requirement.js';
import { lookUp } from '../select/entries.js';
import { withVariables } from '../system/job-secrets.js';
import { valuesOf } from './input.js';
import type { LockJob } from './job.js';
import { atLockedCommit } from './repositories.js';

const OPTIONS_FOR_UV = ['no-index', 'find-links', 'only-binary', 'no-binary'];

export function writeListing({ work }: LockJob, name: string, lines: string[]): string {
  const file = path.join(work, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, lines.join('\n'));
  return file;
}

function lineForUv(line: RequirementLine, job: LockJob): string {
  if (line.option) return line.text;
  const { requirement, marker } = line;
  if (requirement?.url?.startsWith('git+')) return formatRequirement({ ...atLockedCommit(requirement, job), marker });
  const local = requirement ? undefined : localPathOf(line);
  const entry = local === undefined ? undefined : lookUp(job.entries, local);
  // A carried wheel is not in the project's folder.
  if (!local || entry?.kind !== 'file' || typeof entry.content !== 'string') return withMarker(line.value, marker);
  const url = pathToFileURL(entry.content).href;
  const [name, extras = ''] = [path.basename(local).split('-')[0], /\[[^[]*]$/.exec(line.value)?.[0]];
  return withMarker(local.endsWith('.whl') ? `${name}${extras} @ ${url}` : url + extras, marker);
}

/** uv ties a package to an index only in a pyproject.toml, so those packages get one of their own. */
function writeTies(lines: RequirementLine[], job: LockJob): string {
  const indexes = new Set([...job.ties.values()].flat().map(({ index }) => index));
  const sources = [...job.ties].map(([name, ties]) => [
    name,
    ties.map(({ index, marker }) => ({ index: index.name, ...(marker && { marker: formatMarker(marker) }) })),
  ]);
  const index = [...new Map([...indexes].map((item) => [item.name, item])).values()].map(({ name, url, isFlat }) => ({
    name,
    url,
    explicit: true,
    format: isFlat ? 'flat' : 'simple',
  }));
  const project = { name: 'pyempaq-lock', version: '0', dependencies: lines.map((line) => lineForUv(line, job)) };
  const text = stringify({ project, tool: { uv: { sources: Object.fromEntries(sources) as object, index } } });
  return writeListing(job, 'ties/pyproject.toml', [withVariables(text)]);
}

/**
 * uv takes a release's files from the first index that has it, and asks the main index last. An extra
 * index that mirrors one wheel of a release would then leave the lock without the other platforms' hashes.
 */
async function indexLines({ input, origins, toolbox }: LockJob): Promise<string[]> {
  const declared = (role: Index['role'], isFlat = false): string[] =>
    origins.indexes.flatMap((index) => (index.role === role && index.isFlat === isFlat ? (index.url ?? []) : []));
  const flat = [...declared('first', true), ...declared('last', true)].map((value) =>
    optionLine({ option: 'find-links', value }),
  );
  const own = valuesOf(input, 'index-url').at(-1);
  const main = own ?? toolbox.uvEnv.UV_DEFAULT_INDEX;
  // As in pip, an index that the project names replaces the user's.
  const usersExtras = own ? [] : (toolbox.uvEnv.UV_INDEX?.split(' ') ?? []);
  const [before, after] = [
    declared('first'),
    [...usersExtras, ...valuesOf(input, 'extra-index-url'), ...declared('last')],
  ];
  if (!main && before.length + after.length === 0) return flat;
  const urls = [...before, main ?? (await ask<string>(toolbox.python, 'default-index')), ...after];
  return [...flat, ...urls.map((url, index) => `--${index === urls.length - 1 ? '' : 'extra-'}index-url ${url}`)];
}

/** uv resolves for every Python from the lowest on, and takes an upper end only from a project's settings. */
function withinMaximum(job: LockJob): { args: string[]; env: NodeJS.ProcessEnv } {
  const { maximum } = job.range;
  if (maximum.length < 2) return { args: ['--no-config'], env: {} };
  const environments = [`python_version <= '${maximum.slice(0, 2).join('.')}'`];
  const folder = path.dirname(
    writeListing(job, 'bounds/pyproject.toml', [stringify({ tool: { uv: { environments } } })]),
  );
  // With settings turned on, the user's own are kept out of its sight.
  return { args: ['--project', folder], env: { XDG_CONFIG_HOME: folder, APPDATA: folder, UV_NO_SYSTEM_CONFIG: '1' } };
}

/** What stays the same through all attempts. `input` goes to standard input. */
export async function uvRequest(job: LockJob): Promise<{ args: string[]; input: string; env: NodeJS.ProcessEnv }> {
  const { input, origins, toolbox, ties } = job;
  const tied = input.requirements.filter(({ requirement }) => requirement && ties.has(requirement.name));
  const untied = input.requirements.filter((line) => !tied.includes(line));
  const constraints = [...input.constraints.map((line) => withMarker(line.value, line.marker)), ...origins.constraints];
  const listings = {
    constraints,
    overrides: origins.overrides,
    excludes: [...origins.excludes, ...(job.ownName ? [job.ownName] : [])],
  };
  // The project's own tool stops at the first index that has a name. That is what keeps a namesake out.
  const isOrdered = origins.indexes.some(({ role, url }) => role === 'first' && url);
  const bound = withinMaximum(job);
  const args = [
    ...['pip', 'compile', '-', ...(tied.length > 0 ? [writeTies(tied, job)] : [])],
    ...['--universal', '--generate-hashes', '--no-header', '--python', toolbox.python],
    ...toolbox.uvOptions.filter(
      (option) => option !== '--no-config' && !(isOrdered && option.startsWith('--index-strategy')),
    ),
    ...bound.args,
    ...Object.entries(listings).flatMap(([name, lines]) =>
      lines.length > 0 ? [`--${name}`, writeListing(job, `${name}.txt`, lines)] : [],
    ),
    ...valuesOf(input, 'pre')
      .slice(0, 1)
      .map(() => '--prerelease=allow'),
    ...valuesOf(input, 'trusted-host').map((host) => `--allow-insecure-host=${host}`),
  ];
  const options = input.options.filter(({ option }) => OPTIONS_FOR_UV.includes(option)).map(optionLine);
  return {
    args,
    env: { ...toolbox.uvEnv, UV_DEFAULT_INDEX: undefined, UV_INDEX: undefined, ...bound.env },
    input: [...(await indexLines(job)), ...options, ...untied.map((line) => lineForUv(line, job))].join('\n'),
  };
}
