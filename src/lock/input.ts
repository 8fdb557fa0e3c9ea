// The three systems' requirement lines, merged into the input of one resolution.
import path from 'node:path';
import { PackError } from '../problems.js';
import {
  isAbsolute,
  isArchive,
  isInstallerOption,
  isRemote,
  localPathOf,
  type RequirementLine,
} from '../requirements/line.js';
import { both } from '../requirements/markers.js';
import type { Option } from '../requirements/options.js';
import { statOf } from '../system/paths.js';
import { type System, SYSTEMS } from '../targets.js';
import { quote } from '../text.js';
import { markerFor } from './system-markers.js';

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

function checkLockable(line: RequirementLine): void {
  const local = localPathOf(line);
  let reason: string | undefined;
  if (local !== undefined && isAbsolute(local)) reason = 'it is a path on this machine. Put the file in the project';
  else if (local !== undefined && !isArchive(local)) {
    reason = 'a folder has no hash. Use a wheel, or name the folder under [tool.uv.sources] in pyproject.toml';
  } else if (/(^|@\s*)(hg|svn|bzr)\+/.test(line.value)) reason = "only git repositories can be. Use an archive's URL";
  if (reason) throw new PackError({ ...line.position, message: `cannot lock ${quote(line.text)}: ${reason}.` });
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
  const input: LockInput = { requirements: [], constraints: [], options: [] };
  for (const [id, line] of distinct) {
    checkLockable(line);
    if (isInstallerOption(line)) {
      input.options.push({ option: line.option ?? '', value: optionValue(line, basedir) });
    } else if (line.option === undefined || line.option === 'editable') {
      const marker = both(line.marker, markerFor(SYSTEMS.filter((_, index) => ids[index]?.has(id))));
      (line.isConstraint ? input.constraints : input.requirements).push({ ...line, option: undefined, marker });
    } else if (isRemote(line.value)) {
      input.requirements.push(line);
    }
  }
  return input;
}
