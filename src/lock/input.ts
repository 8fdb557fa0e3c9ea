import path from 'node:path';
import { PackError } from '../problems.js';
import { isAbsolute, isInstallerOption, isRemote, localPathOf, type RequirementLine } from '../requirements/lines.js';
import { statOf } from '../system/paths.js';
import { type System, SYSTEMS } from '../targets.js';
import { quote, withoutCredentials } from '../text.js';
import { normalizeName } from '../wheel/read.js';

const SYSTEM_MARKERS: Record<System, string> = {
  linux: "(sys_platform != 'win32' and sys_platform != 'darwin')",
  macos: "sys_platform == 'darwin'",
  windows: "sys_platform == 'win32'",
};

/** The three systems' requirements as one list, for one resolution. */
export interface LockInput {
  requirements: string[];
  constraints: string[];
  /** Paths in these are relative to the project's root. */
  options: { option: string; value: string }[];
  /** The hashes that the author gave, by `name==version`. They are never widened. */
  hashes: Map<string, string[]>;
}

export function pinOf(text: string): string {
  const [, name = '', version = ''] = /^([\w.-]+)\s*(?:\[.*?])?\s*==\s*([^\s;]+)/.exec(text) ?? [];
  return `${normalizeName(name)}==${version}`;
}

export function hashesIn(text: string): string[] {
  return [...text.matchAll(/--hash[= ]\s*(\S+)/g)].map(([, hash = '']) => hash);
}

function restrictTo(systems: System[], text: string): string {
  if (systems.length === SYSTEMS.length) return text;
  const [, requirement, marker] = /^(.*?)\s*(?:;(.*))?$/s.exec(text) ?? [];
  const either = systems.map((system) => SYSTEM_MARKERS[system]).join(' or ');
  return `${requirement} ; ${marker ? `(${marker.trim()}) and (${either})` : either}`;
}

function checkLockable(line: RequirementLine): void {
  const local = localPathOf(line);
  let reason: string | undefined;
  if (local !== undefined && isAbsolute(local)) reason = 'it is a path on this machine. Put the file in the project';
  else if (line.option === 'editable' || (local !== undefined && !/\.(whl|zip|tar\.gz)$/.test(local))) {
    reason = 'a folder has no hash. Use a wheel, or pack the project from its pyproject.toml';
  } else if (/(^|@\s*)(git|hg|svn|bzr)\+/.test(line.text)) reason = "a repository has no hash. Use an archive's URL";
  if (!reason) return;
  throw new PackError({ ...line.position, message: `cannot lock ${quote(withoutCredentials(line.text))}: ${reason}.` });
}

function optionValue({ option, value, file }: RequirementLine, basedir: string): string {
  if (option !== 'find-links' || isRemote(value) || isAbsolute(value)) return value;
  // As pip does: from the requirements file if it is there, or else from the project.
  const beside = path.posix.join(path.posix.dirname(file), value);
  return `./${statOf(path.join(basedir, beside)) ? beside : path.posix.normalize(value)}`;
}

export function mergeSystems(bySystem: Record<System, RequirementLine[]>, basedir: string): LockInput {
  const idOf = (line: RequirementLine): string => `${line.isConstraint} ${line.text}`;
  const distinct = new Map(SYSTEMS.flatMap((system) => bySystem[system]).map((line) => [idOf(line), line]));
  const ids = SYSTEMS.map((system) => new Set(bySystem[system].map(idOf)));
  const input: LockInput = { requirements: [], constraints: [], options: [], hashes: new Map() };
  for (const [id, line] of distinct) {
    checkLockable(line);
    if (isInstallerOption(line)) {
      input.options.push({ option: line.option ?? '', value: optionValue(line, basedir) });
    } else if (line.option === undefined) {
      const systems = SYSTEMS.filter((_, index) => ids[index]?.has(id));
      const text = restrictTo(systems, line.text.replace(/\s+--.*/s, ''));
      (line.isConstraint ? input.constraints : input.requirements).push(text);
      if (hashesIn(line.text).length > 0) input.hashes.set(pinOf(line.text), hashesIn(line.text));
    } else if (isRemote(line.value)) {
      input.requirements.push(line.text);
    }
  }
  return input;
}

export function optionLine({ option, value }: LockInput['options'][number]): string {
  return `--${option} ${/\s/.test(value) ? `"${value}"` : value}`.trim();
}
