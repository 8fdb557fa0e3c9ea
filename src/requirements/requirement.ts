// One requirement (PEP 508), such as `requests[socks]>=2 ; os_name == "nt"`.
import { validRange } from '@renovatebot/pep440';
import { parsePipRequirementsLine } from 'pip-requirements-js';
import { normalizeName } from '../text.js';
import { formatMarker, type Marker } from './markers.js';

export const MAX_REQUIREMENT_CHARACTERS = 4096;

export interface Requirement {
  /** Normalized. */
  name: string;
  extras: string[];
  /** Clauses such as ">=2". */
  versions: string[];
  url?: string;
  marker?: Marker;
  /** Only pip before 24.1 takes its versions, as with "==latest". */
  isLegacy: boolean;
}

// The library keeps to the letter of PEP 508's grammar. These are the places where pip does not.
const URL_PART = /^([^@;]*@[ \t]*)(\S+)/;
const OLD_VARIABLE = /"[^"]*"|'[^']*'|\b(?:os|sys|platform)\.\w+|\bpython_implementation\b/g;
const TRAILING_COMMA = /(?<=[\w*][ \t]*),(?=[ \t]*\)?[ \t]*$)/;

function withCurrentVariables(marker: string): string {
  return marker.replace(OLD_VARIABLE, (word) =>
    /^["']/.test(word) ? word : word.replace('.', '_').replace(/^python_/, 'platform_python_'),
  );
}

function parseStrictly(text: string) {
  try {
    const parsed = parsePipRequirementsLine(text);
    return parsed && 'name' in parsed ? parsed : undefined;
  } catch {
    return undefined;
  }
}

export function parseMarker(text: string): Marker | undefined {
  return parseStrictly(`any ; ${withCurrentVariables(text)}`)?.environmentMarkerTree;
}

/** Undefined if no pip takes it. */
export function parseRequirement(text: string): Requirement | undefined {
  if (text.length > MAX_REQUIREMENT_CHARACTERS) return undefined;
  const url = URL_PART.exec(text)?.[2];
  const [head = '', condition] = text.replace(URL_PART, '$1url').split(/;(.*)/s);
  if (/[^\t -~]|#/.test(head)) return undefined;
  // The library cannot read "===", so it gets "==" and a "!" in front of the version.
  const plainHead = head.replace(TRAILING_COMMA, '').replace(/===[ \t]*/g, '==!');
  const [parsed, marker] = [parseStrictly(plainHead), condition === undefined ? undefined : parseMarker(condition)];
  if (!parsed || (condition !== undefined && !marker)) return undefined;
  const versions = (parsed.type === 'ProjectName' ? (parsed.versionSpec ?? []) : []).map(({ operator, version }) =>
    (operator + version).replace('==!', '==='),
  );
  const invalid = versions.filter((clause) => !clause.startsWith('===') && !validRange(clause));
  if (invalid.some((clause) => clause.startsWith('~='))) return undefined;
  return {
    name: normalizeName(parsed.name),
    extras: parsed.extras ?? [],
    versions,
    url,
    marker,
    isLegacy: invalid.length > 0,
  };
}

export function withMarker(text: string, marker: Marker | undefined): string {
  return marker ? `${text} ; ${formatMarker(marker)}` : text;
}

export function formatExtras(extras: string[]): string {
  return extras.length > 0 ? `[${extras.join(',')}]` : '';
}

export function formatRequirement({ name, extras, versions, url, marker }: Requirement): string {
  return withMarker(name + formatExtras(extras) + (url ? ` @ ${url}` : versions.join(',')), marker);
}

/** The one version that it allows, if it names one. */
export function exactVersion({ versions }: Requirement): string | undefined {
  return versions.length === 1 ? /^===?([^*]+)$/.exec(versions[0] ?? '')?.[1] : undefined;
}
