// Which index a package must come from.
import { either, type Marker } from '../../formats/requirements/markers.js';
import type { Index, Project } from '../../project/declared/project.js';
import { normalizeName } from '../../system/text.js';
import { compileWildcard } from '../../system/wildcard.js';

export const PYPI_URL = 'https://pypi.org/simple/';
const USUAL_INDEX: Index = { name: 'pypi', role: 'default', isFlat: false, claims: [], withholds: [] };

/** With `marker`, it holds only there. An index whose role is "default" is the usual one, wherever that is. */
export interface Tie {
  index: Index;
  marker?: Marker;
}

/** By the package's name. */
export type Ties = Map<string, Tie[]>;

/** The indexes that are asked for every package, besides the usual one. */
export function furtherIndexes({ indexes }: Project): Index[] {
  return indexes.filter(({ role, url }) => url && role !== 'default' && role !== 'explicit');
}

/** Undefined if the package would come from there anyway. `index` may be declared by a library of the project. */
export function tieTo(index: Index, marker: Marker | undefined, project: Project): Tie | undefined {
  const usualUrl = project.indexes.find(({ role }) => role === 'default')?.url;
  if (index.url !== usualUrl) return { index: { ...index, url: index.url ?? PYPI_URL, role: 'explicit' }, marker };
  const hasRival = furtherIndexes(project).some(({ isFlat }) => !isFlat);
  return hasRival ? { index: { ...index, role: 'default' }, marker } : undefined;
}

/** Two ties to one index become one, which holds where either did. */
export function addTie(ties: Ties, name: string, tie: Tie): void {
  const known = ties.get(name) ?? [];
  const same = known.find(({ index }) => index.url === tie.index.url);
  if (same) same.marker = either(same.marker, tie.marker);
  else ties.set(name, [...known, { ...tie }]);
}

/** The tie that the indexes' own patterns make, which also holds for a dependency of a dependency. */
export function tieByPattern(name: string, project: Project): Tie | undefined {
  const matches = (patterns: string[]): boolean =>
    patterns.some((pattern) => compileWildcard(normalizeName(pattern))(name));
  const claimant = project.indexes.find(({ claims }) => matches(claims));
  if (claimant) return tieTo(claimant, undefined, project);

  const hasDefault = project.indexes.some(({ role }) => role === 'default');
  const all = hasDefault ? project.indexes : [...project.indexes, USUAL_INDEX];
  if (all.length === 1) return undefined;
  // A package that all indexes but one withhold is tied to that one.
  const serving = all.filter(({ withholds }) => !matches(withholds));
  const [only] = serving;
  return only && serving.length === 1 ? tieTo(only, undefined, project) : undefined;
}
