// Warns of the usual mistakes among the dependencies. This comes before locking, which would fail on most of them.
import type { RequirementLine } from '../../formats/requirements/line.js';
import { FREEZERS, HELPERS_OF_FREEZERS, mistakeIn } from '../../project/code/dependency-mistakes.js';
import { example } from '../../project/settings/syntax.js';
import type { Source } from '../../project/source.js';
import { firstOfEach } from '../../system/distinct.js';
import { formatProblem, type Problem, type Reporter, warnOfFirst } from '../../system/problems.js';
import { type System, SYSTEMS } from '../../system/targets.js';
import { quote } from '../../system/text.js';
import type { Contents } from '../contents/contents.js';
import { omittedPackages } from '../lock/omit.js';
import { importsOf } from './needed-imports.js';

function nameOf({ requirement }: RequirementLine): string {
  return requirement?.name ?? '';
}

function describeMistake(line: RequirementLine, system: System): Problem[] {
  const mistake = mistakeIn(line, system);
  if (!mistake) return [];
  const remedy = mistake.instead ? `Write this in its place: ${mistake.instead}` : 'Remove it from the dependencies.';
  return [{ ...line.position, message: `${mistake.fault} ${remedy}` }];
}

/** A program may well use one itself. */
function describeFreezers(lines: RequirementLine[], { entries, description }: Contents, source: Source): Problem[] {
  const freezers = lines.filter((line) => FREEZERS.has(nameOf(line)));
  if (freezers.length === 0) return [];
  const imported = importsOf(entries, description).map(({ name }) => name);
  const unused = freezers.filter((line) => !imported.includes(FREEZERS.get(nameOf(line)) ?? ''));
  const [first] = unused;
  if (!first) return [];
  const helpers = lines.filter((line) => HELPERS_OF_FREEZERS.includes(nameOf(line)));
  const names = [...new Set([...(source.settings.omit ?? []), ...[...unused, ...helpers].map(nameOf)])];
  const message =
    `${quote(nameOf(first))} builds executables, and your users would get it too. ` +
    `Take it out of the dependencies, or set ${example(source.file, ['omit'], names)}.`;
  return [{ ...first.position, message }];
}

export function warnOfMistakes(contents: Contents, source: Source, reporter: Reporter): void {
  const omitted = omittedPackages(source.settings);
  const installedOn = (system: System): RequirementLine[] =>
    contents.requirements[system].filter((line) => !line.isConstraint && !omitted.includes(nameOf(line)));
  const mistakes = SYSTEMS.flatMap((system) => installedOn(system).flatMap((line) => describeMistake(line, system)));
  const freezers = describeFreezers(SYSTEMS.flatMap(installedOn), contents, source);
  warnOfFirst([...firstOfEach(mistakes, formatProblem), ...freezers], reporter);
}
