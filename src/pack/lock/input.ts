// The three systems' requirement lines, merged into the input of one resolution.
import path from 'node:path';
import {
  isAbsolute,
  isArchive,
  isInstallerOption,
  isRemote,
  localPathOf,
  type RequirementLine,
} from '../../formats/requirements/line.js';
import { both } from '../../formats/requirements/markers.js';
import type { Option } from '../../formats/requirements/options.js';
import { statOf } from '../../system/paths.js';
import { PackError } from '../../system/problems.js';
import { perSystem, type System, SYSTEMS } from '../../system/targets.js';
import { quote } from '../../system/text.js';
import { markerFor } from './system-markers.js';

const OTHER_THAN_GIT = /(^|@\s*)(hg|svn|bzr)\+/;

export interface LockInput {
  /** Each one's marker also says on which systems it is wanted. */
  requirements: RequirementLine[];
  constraints: RequirementLine[];
  /** Paths in these are relative to the project's root. */
  options: Option[];
}

export function valuesOf({ options }: Pick<LockInput, 'options'>, name: string): string[] {
  return options.filter(({ option }) => option === name).map(({ value }) => value);
}

export function isHashed(line: RequirementLine): boolean {
  return valuesOf(line, 'hash').length > 0;
}

function whyNotLockable(line: RequirementLine): string | undefined {
  const local = localPathOf(line);
  if (local !== undefined && isAbsolute(local)) return 'it is a path on this machine. Put the file in the project';
  if (local !== undefined && !isArchive(local)) {
    return 'a folder has no hash. Use a wheel, or name the folder under [tool.uv.sources] in pyproject.toml';
  }
  if (OTHER_THAN_GIT.test(line.value)) return "only git repositories can be. Use an archive's URL";
  return undefined;
}

function checkLockable(line: RequirementLine): void {
  const reason = whyNotLockable(line);
  if (reason) throw new PackError({ ...line.position, message: `cannot lock ${quote(line.text)}: ${reason}.` });
}

function optionValue({ option, value, file }: RequirementLine, basedir: string): string {
  if (option !== 'find-links' || isRemote(value) || isAbsolute(value)) return value;
  // As pip does: from the requirements file if it is there, or else from the project.
  const beside = path.posix.join(path.posix.dirname(file), value);
  if (statOf(path.join(basedir, beside))) return `./${beside}`;
  return `./${path.posix.normalize(value)}`;
}

export function mergeSystems(bySystem: Record<System, RequirementLine[]>, basedir: string): LockInput {
  const idOf = (line: RequirementLine): string => `${line.isConstraint} ${line.text}`;
  const distinct = new Map(SYSTEMS.flatMap((system) => bySystem[system]).map((line) => [idOf(line), line]));
  const ids = perSystem((system) => new Set(bySystem[system].map(idOf)));
  const input: LockInput = { requirements: [], constraints: [], options: [] };
  for (const [id, line] of distinct) {
    checkLockable(line);
    if (isInstallerOption(line)) {
      input.options.push({ option: line.option ?? '', value: optionValue(line, basedir) });
    } else if (line.option === undefined || line.option === 'editable') {
      const wantedOn = SYSTEMS.filter((system) => ids[system].has(id));
      const merged = { ...line, option: undefined, marker: both(line.marker, markerFor(wantedOn)) };
      if (line.isConstraint) input.constraints.push(merged);
      else input.requirements.push(merged);
    } else if (isRemote(line.value)) {
      // An -r or -c line. The lines of a packed file are here already, and uv reads a remote one itself.
      input.requirements.push(line);
    }
  }
  return input;
}
