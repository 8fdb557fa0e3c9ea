// One line of a requirements file, as pip reads it.
import { unescape } from 'node:querystring';
import type { Position } from '../problems.js';
import { count } from '../text.js';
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
  return location.endsWith(']') ? location.slice(0, Math.max(0, location.lastIndexOf('['))) : location;
}

function parseInstallable(text: string): Omit<Item, 'options'> {
  const refused = (reason: string) => ({ text, value: text, error: reason });
  if (text.length > MAX_REQUIREMENT_CHARACTERS) {
    return refused(`a requirement can have at most ${count(MAX_REQUIREMENT_CHARACTERS, 'character')}`);
  }
  const [value = '', condition = ''] = text.split(isUrl(text) ? /; (.*)/s : /;(.*)/s).map((part) => part.trim());
  const marker = condition ? parseMarker(condition) : undefined;
  const isJudgedLater = text.includes('${');
  if (condition && !marker && !isJudgedLater) {
    return refused('its marker cannot be read. Put values in quotes, as in python_version < "3.9"');
  }
  const isNamedUrl = /^[^/\\]*@/.test(value) && !value.startsWith('.');
  if (!isNamedUrl && (/^\.|[/\\]/.test(value) || isArchive(withoutExtras(value)))) return { text, value, marker };
  const requirement = parseRequirement(value);
  if (!requirement && !isJudgedLater) return refused(EXAMPLE);
  return { text, value, marker, requirement: requirement && { ...requirement, marker } };
}

export function parseLine(text: string): Item[] {
  const start = text.search(/(?<=^| )-/);
  const [installable, rest] = start < 0 ? [text, ''] : [text.slice(0, start).trim(), text.slice(start)];
  const options = parseOptions(rest);
  if (typeof options === 'string') return [{ text, value: text, options: [], error: options }];
  if (installable) return [{ ...parseInstallable(installable), options }];
  return options
    .filter((option) => !isPerRequirement(option))
    .map((option) => ({ ...option, text: optionLine(option), options: [] }));
}

/** The path in a line that installs from the disk, such as `./vendor/x.whl` or `-e .[gui]`. */
export function localPathOf({ option, value, requirement, error }: Item): string | undefined {
  if (error || (option !== undefined && option !== 'editable')) return undefined;
  const target = requirement ? requirement.url : withoutExtras(value);
  if (target === undefined || target.includes('${')) return undefined;
  if (target.startsWith('file:')) return unescape(target.replace(/^file:(\/\/)?/, '').replace(/#.*/, ''));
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

/** True if the lines give the same packages whenever, and for whichever version, they are installed. */
export function isPinned(lines: RequirementLine[]): boolean {
  return lines.every((line) => {
    if (line.option === 'requirement' || line.option === 'constraint') return !isRemote(line.value);
    // Wheels in the project's own folder can change under the same version number.
    if (line.option === 'find-links') return isRemote(line.value) || isAbsolute(line.value);
    if (isInstallerOption(line)) return true;
    return (
      localPathOf(line) === undefined &&
      (line.isConstraint || Boolean(line.requirement && exactVersion(line.requirement)))
    );
  });
}
