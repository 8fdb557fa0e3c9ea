// One line of a requirements file, as pip reads it.
import { unescape } from 'node:querystring';
import type { Position } from '../../system/problems.js';
import { count } from '../../system/text.js';
import type { Marker } from './markers.js';
import { isPerRequirement, type Option, optionLine, parseOptions } from './options.js';
import {
  exactVersion,
  MAX_REQUIREMENT_CHARACTERS,
  parseMarker,
  parseRequirement,
  type Requirement,
} from './requirement.js';

/** One thing to install, or one option. A line with several options gives several of these. */
export interface Item {
  /** In a form that pip reads. */
  text: string;
  option?: string;
  /** An option's value, or what to install, without its marker. */
  value: string;
  /** Absent for an option, a path or a bare URL. */
  requirement?: Requirement;
  marker?: Marker;
  /** The options that belong to it, such as its hashes. */
  options: Option[];
  /** Why pip would refuse it. */
  error?: string;
}

export interface RequirementLine extends Item {
  isConstraint: boolean;
  /** The pack's name for the file that holds it; empty for `dependencies`. */
  file: string;
  position: Position;
}

const ARCHIVE = /\.(whl|zip|tgz|tar(\.(gz|bz2|xz))?)$/i;
// The first dash that starts a word.
const START_OF_OPTIONS = /(?<=^| )-/;
const EXAMPLE = 'Write it as in "requests==2.32.3" or "requests>=2"';

export function isUrl(text: string): boolean {
  return /^(file:|[a-z][a-z+]+:\/\/)/i.test(text);
}

/** True of what can be judged only where the pack runs: a URL, or a path with a variable in it. */
export function isRemote(value: string): boolean {
  return /^[a-z][a-z+]+:\/\/|\$\{/i.test(value);
}

export function isAbsolute(value: string): boolean {
  return /^([/\\~]|[a-z]:[/\\])/i.test(value);
}

export function isArchive(location: string): boolean {
  return ARCHIVE.test(location);
}

function withoutExtras(location: string): string {
  if (!location.endsWith(']')) return location;
  const start = location.lastIndexOf('[');
  return start < 0 ? '' : location.slice(0, start);
}

/** A URL may hold a ";" of its own, so there a space must follow the one that starts the marker. */
function splitAtMarker(text: string): { value: string; condition: string } {
  const separator = isUrl(text) ? '; ' : ';';
  const start = text.indexOf(separator);
  if (start < 0) return { value: text.trim(), condition: '' };
  return { value: text.slice(0, start).trim(), condition: text.slice(start + separator.length).trim() };
}

/** As against a requirement, such as "name>=1" or "name @ URL". */
function isPathOrBareUrl(value: string): boolean {
  if (value.startsWith('.')) return true;
  const isNamedUrl = /^[^/\\]*@/.test(value);
  if (isNamedUrl) return false;
  return /[/\\]/.test(value) || isArchive(withoutExtras(value));
}

function parseInstallable(text: string): Omit<Item, 'options'> {
  const refused = (reason: string) => ({ text, value: text, error: reason });
  if (text.length > MAX_REQUIREMENT_CHARACTERS) {
    return refused(`a requirement can have at most ${count(MAX_REQUIREMENT_CHARACTERS, 'character')}`);
  }
  const { value, condition } = splitAtMarker(text);
  const marker = condition ? parseMarker(condition) : undefined;
  const isJudgedLater = text.includes('${');
  if (condition && !marker && !isJudgedLater) {
    return refused('its marker cannot be read. Put values in quotes, as in python_version < "3.9"');
  }
  if (isPathOrBareUrl(value)) return { text, value, marker };
  const requirement = parseRequirement(value);
  if (requirement) return { text, value, marker, requirement: { ...requirement, marker } };
  return isJudgedLater ? { text, value, marker, requirement: undefined } : refused(EXAMPLE);
}

function splitAtOptions(text: string): { installable: string; rest: string } {
  const start = text.search(START_OF_OPTIONS);
  if (start < 0) return { installable: text, rest: '' };
  return { installable: text.slice(0, start).trim(), rest: text.slice(start) };
}

export function parseLine(text: string): Item[] {
  const { installable, rest } = splitAtOptions(text);
  const options = parseOptions(rest);
  if (typeof options === 'string') return [{ text, value: text, options: [], error: options }];
  if (installable) return [{ ...parseInstallable(installable), options }];
  return options
    .filter((option) => !isPerRequirement(option))
    .map((option) => ({ ...option, text: optionLine(option), options: [] }));
}

function pathOfFileUrl(url: string): string {
  const withoutScheme = url.replace(/^file:(\/\/)?/, '');
  return unescape(withoutScheme.replace(/#.*/, ''));
}

/** The path in a line that installs from the disk, such as `./vendor/x.whl` or `-e .[gui]`. */
export function localPathOf({ option, value, requirement, error }: Item): string | undefined {
  const installsSomething = option === undefined || option === 'editable';
  if (error || !installsSomething) return undefined;
  const target = requirement ? requirement.url : withoutExtras(value);
  if (target === undefined || target.includes('${')) return undefined;
  if (target.startsWith('file:')) return pathOfFileUrl(target);
  return isRemote(target) ? undefined : target;
}

export function isInstallerOption({ option }: Item): boolean {
  return option !== undefined && !['requirement', 'constraint', 'editable'].includes(option);
}

/** uv skips most options in a requirements file without a word. */
export function needsPip(item: Item): boolean {
  const followedByUv = ['index-url', 'extra-index-url', 'no-index', 'find-links', 'no-binary', 'only-binary'];
  if (isInstallerOption(item)) return !followedByUv.includes(item.option ?? '');
  return item.options.some(({ option }) => option !== 'hash');
}

function isLinePinned(line: RequirementLine): boolean {
  if (line.option === 'requirement' || line.option === 'constraint') return !isRemote(line.value);
  // Wheels in the project's own folder can change under the same version number.
  if (line.option === 'find-links') return isRemote(line.value) || isAbsolute(line.value);
  if (isInstallerOption(line)) return true;
  if (localPathOf(line) !== undefined) return false;
  if (line.isConstraint) return true;
  return line.requirement !== undefined && exactVersion(line.requirement) !== undefined;
}

/** True if the lines give the same packages whenever, and for whichever version, they are installed. */
export function isPinned(lines: RequirementLine[]): boolean {
  return lines.every(isLinePinned);
}
