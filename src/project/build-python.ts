// The Pythons that a project says it needs, as far as can be told before anything is generated or built.
import { textAt, valueAt } from '../formats/documents/document.js';
import { readInlineMetadata } from '../formats/documents/inline-metadata.js';
import { readConfigText } from '../formats/documents/read-text.js';
import { parseYaml } from '../formats/documents/yaml-document.js';
import { bumped } from '../formats/versions/poetry-constraints.js';
import { ANY_PYTHON, type PythonRange, rangeOfSpecifier } from '../formats/versions/python-range.js';
import type { Project } from './declared/project.js';
import { readProject } from './declared/read.js';
import { readDescription } from './pyproject.js';
import { syntaxOf } from './settings/syntax.js';
import { isWheelFile } from './wheel-source.js';

function specifierOfRestrictions(settings: unknown): string {
  const minimum = textAt(settings, 'unpack-restrictions', 'minimum-python-version');
  const maximum = textAt(settings, 'unpack-restrictions', 'maximum-python-version');
  const clauses = minimum ? [`>=${minimum}`] : [];
  if (maximum) {
    const lastNumber = maximum.split('.').length - 1;
    clauses.push(`<${bumped(maximum, lastNumber)}`); // 3.12 admits every 3.12.x.
  }
  return clauses.join(',');
}

/** `settings` are ours, and need not be valid. */
export function pythonsToBuildWith(
  { requiresPython }: Pick<Project, 'requiresPython'>,
  settings?: unknown,
): PythonRange {
  return rangeOfSpecifier(requiresPython ?? specifierOfRestrictions(settings)) ?? ANY_PYTHON;
}

/** For a source that cannot be loaded yet, since an earlier step may have to generate the files that it names. */
export function pythonsNamedIn(file: string): PythonRange {
  if (isWheelFile(file)) return ANY_PYTHON;
  const syntax = syntaxOf(file);
  if (syntax === 'yaml') return pythonsToBuildWith({}, parseYaml(readConfigText(file), file).data);
  if (syntax === 'script') return pythonsToBuildWith(readProject('script', file, readInlineMetadata(file)));
  const { project, document } = readDescription(file);
  return pythonsToBuildWith(project, valueAt(document.data, ['tool', 'pyempaq']));
}
