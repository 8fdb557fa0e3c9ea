// One requirement (PEP 508), such as `requests[socks]>=2 ; os_name == "nt"`.
import { validRange } from '@renovatebot/pep440';
import { parsePipRequirementsLine } from 'pip-requirements-js';
import { normalizeName } from '../../system/text.js';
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
const URL_PART = /^(?<before>[^@;]*@[ \t]*)(?<url>\S+)/;
// Such as os.name. Quoted text is matched too, so that nothing inside it is taken for a variable.
const QUOTED_OR_OLD_VARIABLE = /"[^"]*"|'[^']*'|\b(?:os|sys|platform)\.\w+|\bpython_implementation\b/g;
// As in "a>=1," or "a (>=1,)".
const TRAILING_COMMA = /(?<=[\w*][ \t]*),(?=[ \t]*\)?[ \t]*$)/;
// The library cannot read "===", so it gets "==" and a "!" in front of the version.
const DISGUISED_TRIPLE_EQUALS = '==!';
const COMMENT_OR_NOT_PRINTABLE_ASCII = /#|[^\t -~]/;

function withCurrentVariables(marker: string): string {
  return marker.replace(QUOTED_OR_OLD_VARIABLE, (word) => {
    const isQuoted = /^["']/.test(word);
    if (isQuoted) return word;
    return word === 'python_implementation' ? 'platform_python_implementation' : word.replace('.', '_');
  });
}

function parseWithLibrary(text: string) {
  try {
    const parsed = parsePipRequirementsLine(text);
    return parsed && 'name' in parsed ? parsed : undefined;
  } catch {
    return undefined;
  }
}

// The library is slow, and each line is read for each of the three systems.
const parsedTexts = new Map<string, ReturnType<typeof parseWithLibrary>>();

function parseStrictly(text: string): ReturnType<typeof parseWithLibrary> {
  if (!parsedTexts.has(text)) parsedTexts.set(text, parseWithLibrary(text));
  return parsedTexts.get(text);
}

export function parseMarker(text: string): Marker | undefined {
  return parseStrictly(`any ; ${withCurrentVariables(text)}`)?.environmentMarkerTree;
}

/** Undefined if no pip takes it. */
export function parseRequirement(text: string): Requirement | undefined {
  if (text.length > MAX_REQUIREMENT_CHARACTERS) return undefined;
  const url = URL_PART.exec(text)?.groups?.url;
  // A URL may hold a ";" and much that the library refuses, so a plain word takes its place.
  const withoutUrl = text.replace(URL_PART, '$<before>url');
  const [head = '', condition] = withoutUrl.split(/;(.*)/s);
  if (COMMENT_OR_NOT_PRINTABLE_ASCII.test(head)) return undefined;

  const parsed = parseStrictly(head.replace(TRAILING_COMMA, '').replace(/===[ \t]*/g, DISGUISED_TRIPLE_EQUALS));
  if (!parsed) return undefined;
  const marker = condition === undefined ? undefined : parseMarker(condition);
  if (condition !== undefined && !marker) return undefined;

  const clauses = parsed.type === 'ProjectName' ? parsed.versionSpec : undefined;
  const versions = (clauses ?? []).map(({ operator, version }) =>
    `${operator}${version}`.replace(DISGUISED_TRIPLE_EQUALS, '==='),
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
  const urlOrVersions = url ? ` @ ${url}` : versions.join(',');
  return withMarker(name + formatExtras(extras) + urlOrVersions, marker);
}

/** The one version that it allows, if it names one. */
export function exactVersion({ versions }: Requirement): string | undefined {
  const [clause] = versions;
  if (clause === undefined || versions.length > 1) return undefined;
  return /^===?(?<version>[^*]+)$/.exec(clause)?.groups?.version;
}
