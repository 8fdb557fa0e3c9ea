// Makes each dependency come from where the project says, and never from a namesake on the index.
import path from 'node:path';
import { unescape } from 'node:querystring';
import { both, type Marker } from '../../formats/requirements/markers.js';
import { optionLine } from '../../formats/requirements/options.js';
import {
  formatExtras,
  formatRequirement,
  parseRequirement,
  type Requirement,
  withMarker,
} from '../../formats/requirements/requirement.js';
import { linesWithExtras } from '../../project/declared/lines.js';
import type { Origin, Project } from '../../project/declared/project.js';
import { readLibrary } from '../../project/declared/read.js';
import { type CompleteSource, settingsFor } from '../../project/source.js';
import { displayPath, statOf } from '../../system/paths.js';
import { PackError, type Reporter } from '../../system/problems.js';
import { perSystem, type System, SYSTEMS } from '../../system/targets.js';
import { normalizeName, quote } from '../../system/text.js';
import { collectRequirements } from '../contents/requirement-files.js';
import type { Entries } from '../select/entries.js';
import { buildFolder, PROJECT_ROOT_URL } from '../wheel/build.js';
import { carryFile, portableBuild } from '../wheel/carried.js';
import { addTie, type Tie, tieByPattern, type Ties, tieTo } from './ties.js';

// How PDM and Hatch start the URL of a path in the project.
const PROJECT_ROOTS = [PROJECT_ROOT_URL, '{root:uri}/'];

type Settings = CompleteSource['settings'];

interface Followed {
  /** With lines added that name the carried wheels, URLs and indexes. */
  source: CompleteSource;
  ties: Ties;
}

/** The project whose dependency is being followed, and the extras that it has. */
interface Asker {
  project: Project;
  extras: string[];
}

/** A wheel or a source distribution in the pack, and the project that it was built from here, if it was. */
interface Carried {
  location: string;
  library?: Project;
}

/** The path from the project's root that a requirement's URL names, if it names one. */
function ownPathIn({ url = '' }: Requirement): string | undefined {
  const root = PROJECT_ROOTS.find((prefix) => url.startsWith(prefix));
  if (!root) return undefined;
  const withoutFragment = url.slice(root.length).replace(/#.*/, '');
  return unescape(withoutFragment);
}

function originsOf(requirement: Requirement, asker: Asker): Origin[] {
  const { url } = requirement;
  const own = ownPathIn(requirement);
  const isPath = own !== undefined || url?.startsWith('file:');
  // Any other URL says by itself where the package comes from.
  if (url && !isPath) return [];
  const declared = asker.project.origins.get(requirement.name);
  const extras = asker.extras.map(normalizeName);
  if (declared) return declared.filter(({ extra }) => !extra || extras.includes(normalizeName(extra)));
  return own === undefined ? [] : [{ path: path.resolve(path.dirname(asker.project.file), own) }];
}

/** The indexes' own patterns count only for a package whose place nothing else names. */
function tiesFor({ name, url }: Requirement, origins: Origin[], root: Project): Tie[] {
  if (origins.length === 0 && !url) {
    const byPattern = tieByPattern(name, root);
    return byPattern ? [byPattern] : [];
  }
  const onIndexes = origins.filter((origin) => 'index' in origin);
  return onIndexes.map(({ index, marker }) => tieTo(index, marker, root)).filter((tie) => tie !== undefined);
}

function refusal(name: string, asker: Asker, reason: string): PackError {
  const message = `cannot take ${quote(name)} from its source: ${reason}.`;
  return new PackError({ file: displayPath(asker.project.file), message });
}

class Follower {
  readonly ties: Ties = new Map();
  private readonly carried = new Map<string, Carried>();

  constructor(
    private readonly root: Project,
    private readonly ownName: string | undefined,
    private readonly entries: Entries,
    private readonly work: string,
    private readonly reporter: Reporter,
  ) {}

  /** The lines that pin a requirement, and what it needs in turn, to their origins. `chain` has those that led to it. */
  async linesFor(requirement: Requirement, asker: Asker, chain: string[] = []): Promise<string[]> {
    const { name, extras } = requirement;
    const step = name + formatExtras(extras);
    if (chain.includes(step) || name === this.ownName) return [];
    const origins = originsOf(requirement, asker);
    const lines: string[] = [];
    for (const origin of origins) {
      const marker = both(requirement.marker, origin.marker);
      if ('refusal' in origin) throw refusal(name, asker, origin.refusal);
      if ('url' in origin) lines.push(formatRequirement({ ...requirement, url: origin.url, marker }));
      if ('path' in origin) {
        const { location, library } = await this.carry(name, origin.path, asker);
        lines.push(withMarker(location + formatExtras(extras), marker));
        if (!library) continue;
        const ofLibrary = await this.linesOfLibrary({ project: library, extras }, marker, [...chain, step]);
        lines.push(...ofLibrary);
      }
    }
    const ties = tiesFor(requirement, origins, this.root);
    for (const tie of ties) addTie(this.ties, name, tie);
    const isIndirect = chain.length > 0;
    // The resolver follows a tie only for a package that is asked for by name.
    if (ties.length > 0 && isIndirect) lines.push(formatRequirement(requirement));
    return lines;
  }

  private async linesOfLibrary(library: Asker, marker: Marker | undefined, chain: string[]): Promise<string[]> {
    const { name = '', dependencies } = library.project;
    const lines: string[] = [];
    for (const line of linesWithExtras(name, dependencies, library.extras)) {
      const needed = parseRequirement(line);
      if (!needed) continue;
      const ofNeeded = await this.linesFor({ ...needed, marker: both(marker, needed.marker) }, library, chain);
      lines.push(...ofNeeded);
    }
    return lines;
  }

  private async carry(name: string, place: string, asker: Asker): Promise<Carried> {
    const known = this.carried.get(place);
    if (known) return known;
    const stats = statOf(place);
    if (!stats) throw refusal(name, asker, `${displayPath(place)} does not exist`);
    const carried = stats.isDirectory()
      ? await this.build(name, place, asker)
      : { location: carryFile(place, this.entries) };
    this.carried.set(place, carried);
    return carried;
  }

  private async build(name: string, basedir: string, asker: Asker): Promise<Carried> {
    const project = readLibrary(basedir);
    const wheel = await buildFolder({ file: project.file, basedir, project, settings: {} }, this.work, this.reporter);
    const built = normalizeName(wheel.name ?? '');
    if (built !== name) throw refusal(name, asker, `${displayPath(basedir)} holds the package ${quote(built)}`);
    const location = carryFile(await portableBuild(wheel, this.work), this.entries);
    return { location, library: { ...project, name, dependencies: wheel.dependencies } };
  }
}

/** A line that names a path gives way to the carried wheel, so only the name stays. */
function withoutPath(line: string, project: Project): string {
  const requirement = parseRequirement(line);
  if (!requirement?.url || !/^(file:|\{root)/.test(requirement.url)) return line;
  if (ownPathIn(requirement) !== undefined || project.origins.has(requirement.name)) {
    return formatRequirement({ ...requirement, url: undefined });
  }
  if (!requirement.url.startsWith('file:///') || !project.dependencies.includes(line)) return line;
  throw new PackError(
    `the dependency ${quote(requirement.name)} is a path on this machine. Name its folder under [tool.uv.sources], ` +
      'relative to the project.',
  );
}

function indexLines({ indexes }: Project): string[] {
  const url = indexes.find(({ role }) => role === 'default')?.url;
  return url ? [optionLine({ option: 'index-url', value: url })] : [];
}

/** The settings with these `dependencies`, and with the lines that are `added` for each system. */
function withLines(settings: Settings, dependencies: string[], added: Record<System, Set<string>>): Settings {
  if (SYSTEMS.every((system) => added[system].size === 0)) return { ...settings, dependencies };
  const platforms = perSystem((system) => {
    const section = settings.platforms?.[system];
    const ofSection = section?.dependencies ?? [];
    // The added lines come first: an older pip asks the index for a name before it has seen the lines behind it.
    return { ...section, dependencies: [...added[system], ...dependencies, ...ofSection] };
  });
  return { ...settings, dependencies: [], platforms };
}

/** Adds the wheels that it builds to `entries`. `ownName` is that of a package, which is never its own dependency. */
export async function followOrigins(
  source: CompleteSource,
  ownName: string | undefined,
  entries: Entries,
  work: string,
  reporter: Reporter,
): Promise<Followed> {
  const { settings, project } = source;
  const follower = new Follower(project, ownName, entries, work, reporter);
  const asker = { project, extras: settings.extras ?? [] };
  const added = perSystem(() => new Set<string>());
  let needsIndex = false;
  for (const system of SYSTEMS) {
    const lines = collectRequirements(source, settingsFor(source, system), entries);
    for (const { requirement, isConstraint } of lines) {
      if (!requirement || isConstraint) continue;
      needsIndex = true;
      for (const line of await follower.linesFor(requirement, asker)) added[system].add(line);
    }
  }
  const dependencies = (settings.dependencies ?? []).map((line) => withoutPath(line, project));
  if (needsIndex) dependencies.push(...indexLines(project));
  return { source: { ...source, settings: withLines(settings, dependencies, added) }, ties: follower.ties };
}
