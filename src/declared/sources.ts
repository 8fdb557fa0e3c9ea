// Makes each dependency come from where the project says, and never from a namesake on the index.
import path from 'node:path';
import { unescape } from 'node:querystring';
import { type Project, settingsFor } from '../config/project.js';
import { PackError, type Reporter } from '../problems.js';
import { collectRequirements } from '../requirements/files.js';
import { both, type Marker } from '../requirements/markers.js';
import { optionLine } from '../requirements/options.js';
import {
  formatExtras,
  formatRequirement,
  parseRequirement,
  type Requirement,
  withMarker,
} from '../requirements/requirement.js';
import type { Entries } from '../select/entries.js';
import { displayPath, statOf } from '../system/paths.js';
import { perSystem, SYSTEMS } from '../targets.js';
import { normalizeName, quote } from '../text.js';
import { buildFolder, PROJECT_ROOT_URL } from '../wheel/build.js';
import { carryFile, portableBuild } from '../wheel/carried.js';
import { linesWithExtras } from './dependencies.js';
import type { Index } from './indexes.js';
import { type Origin, type Origins, readOrigins } from './origins.js';

/** The indexes that a package may come from, each where its marker holds. */
export type Ties = Map<string, { index: Index; marker?: Marker }[]>;

export interface Sourced {
  /** With lines added that name the carried wheels, URLs and indexes. */
  project: Project;
  ties: Ties;
}

/** The project whose dependency is being followed. */
interface Asker {
  file: string;
  origins: Origins;
  extras: string[];
}

function ownPathIn({ url }: Requirement): string | undefined {
  const prefix = [PROJECT_ROOT_URL, '{root:uri}/'].find((item) => url?.startsWith(item));
  return prefix && unescape(url?.slice(prefix.length).replace(/#.*/, '') ?? '');
}

function originsOf(requirement: Requirement, asker: Asker): Origin[] {
  const isMachinePath = requirement.url?.startsWith('file:');
  const own = ownPathIn(requirement);
  if (requirement.url && !isMachinePath && own === undefined) return [];
  const declared = asker.origins.byName.get(requirement.name);
  const extras = asker.extras.map(normalizeName);
  if (declared) return declared.filter(({ extra }) => !extra || extras.includes(normalizeName(extra)));
  return own === undefined ? [] : [{ path: path.resolve(path.dirname(asker.file), own) }];
}

class Follower {
  readonly ties: Ties = new Map();
  private readonly carried = new Map<string, { location: string; dependencies: string[] }>();

  constructor(
    private readonly ownName: string | undefined,
    private readonly entries: Entries,
    private readonly work: string,
    private readonly reporter: Reporter,
  ) {}

  /** The lines that pin a requirement, and what it needs in turn, to their origins. */
  async linesFor(requirement: Requirement, asker: Asker, chain: string[] = []): Promise<string[]> {
    const { name, extras } = requirement;
    const step = name + formatExtras(extras);
    if (chain.includes(step) || name === this.ownName) return [];
    const lines: string[] = [];
    for (const origin of originsOf(requirement, asker)) {
      const marker = both(requirement.marker, origin.marker);
      if ('refusal' in origin) throw this.refusal(name, asker, origin.refusal);
      if ('url' in origin) lines.push(formatRequirement({ ...requirement, url: origin.url, marker }));
      else if ('index' in origin) {
        const others = (this.ties.get(name) ?? []).filter(({ index }) => index.url !== origin.index.url);
        this.ties.set(name, [...others, origin]);
        if (chain.length > 0) lines.push(formatRequirement(requirement));
      } else {
        const { location, dependencies } = await this.carry(name, origin.path, asker);
        lines.push(withMarker(location + formatExtras(extras), marker));
        const file = path.join(origin.path, 'pyproject.toml');
        const inner = { file, origins: readOrigins(file), extras };
        for (const needed of linesWithExtras(name, dependencies, extras).flatMap(
          (line) => parseRequirement(line) ?? [],
        )) {
          lines.push(
            ...(await this.linesFor({ ...needed, marker: both(marker, needed.marker) }, inner, [...chain, step])),
          );
        }
      }
    }
    return lines;
  }

  private refusal(name: string, asker: Asker, reason: string): PackError {
    return new PackError({
      file: displayPath(asker.file),
      message: `cannot take ${quote(name)} from its source: ${reason}.`,
    });
  }

  private async carry(name: string, place: string, asker: Asker) {
    const known = this.carried.get(place);
    if (known) return known;
    const stats = statOf(place);
    if (!stats) throw this.refusal(name, asker, `${displayPath(place)} does not exist`);
    let carried = { location: '', dependencies: [] as string[] };
    if (stats.isDirectory()) {
      const wheel = await buildFolder(
        { file: path.join(place, 'pyproject.toml'), basedir: place },
        this.work,
        this.reporter,
      );
      const built = normalizeName(wheel.field('Name')[0] ?? '');
      if (built !== name) throw this.refusal(name, asker, `${displayPath(place)} holds the package ${quote(built)}`);
      carried = {
        location: carryFile(await portableBuild(wheel, this.work), this.entries),
        dependencies: wheel.dependencies,
      };
    } else {
      carried.location = carryFile(place, this.entries);
    }
    this.carried.set(place, carried);
    return carried;
  }
}

/** A line that names a path gives way to the carried wheel, so only the name stays. */
function withoutPath(line: string, project: Project, origins: Origins): string {
  const requirement = parseRequirement(line);
  if (!requirement?.url || !/^(file:|\{root)/.test(requirement.url)) return line;
  if (ownPathIn(requirement) !== undefined || origins.byName.has(requirement.name)) {
    return formatRequirement({ ...requirement, url: undefined });
  }
  if (!requirement.url.startsWith('file:///') || !project.declared?.dependencies.includes(line)) return line;
  throw new PackError(
    `the dependency ${quote(requirement.name)} is a path on this machine. Name its folder under [tool.uv.sources], ` +
      'relative to the project.',
  );
}

function indexLines({ indexes }: Origins): string[] {
  const { url } = indexes.find(({ role }) => role === 'default') ?? {};
  return url ? [optionLine({ option: 'index-url', value: url })] : [];
}

/** Adds the wheels that it builds to `entries`. `ownName` is that of a package, which is never its own dependency. */
export async function followSources(
  project: Project,
  { origins, ownName }: { origins: Origins; ownName: string | undefined },
  entries: Entries,
  work: string,
  reporter: Reporter,
): Promise<Sourced> {
  const { settings, declared } = project;
  const follower = new Follower(ownName, entries, work, reporter);
  const asker = { file: declared?.file ?? project.file, origins, extras: settings.extras ?? [] };
  const added = perSystem(() => new Set<string>());
  let needsIndex = false;
  for (const system of SYSTEMS) {
    for (const { requirement, isConstraint } of collectRequirements(project, settingsFor(project, system), entries)) {
      if (!requirement || isConstraint) continue;
      needsIndex = true;
      for (const line of await follower.linesFor(requirement, asker)) added[system].add(line);
    }
  }
  const own = (settings.dependencies ?? []).map((line) => withoutPath(line, project, origins));
  const dependencies = [...own, ...(needsIndex ? indexLines(origins) : [])];
  // The added lines come first: an older pip asks the index for a name before it has seen the lines behind it.
  const platforms = perSystem((system) => ({
    ...settings.platforms?.[system],
    dependencies: [...added[system], ...dependencies, ...(settings.platforms?.[system]?.dependencies ?? [])],
  }));
  const changes = SYSTEMS.some((system) => added[system].size > 0) ? { dependencies: [], platforms } : { dependencies };
  return { project: { ...project, settings: { ...settings, ...changes } }, ties: follower.ties };
}
