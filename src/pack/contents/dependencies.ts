// From what a project declares to the dependencies and Pythons of its pack.
import path from 'node:path';
import { parseRequirement } from '../../formats/requirements/requirement.js';
import { describeRange, fittingMinors, rangeOfSpecifier } from '../../formats/versions/python-range.js';
import { linesWithExtras } from '../../project/declared/lines.js';
import { syntaxOf } from '../../project/settings/syntax.js';
import { suggest } from '../../project/settings/validate.js';
import { type CompleteSource, pythonRange, takesWheels } from '../../project/source.js';
import { displayPath, statOf } from '../../system/paths.js';
import { ConfigError, type Reporter } from '../../system/problems.js';
import { firstFew, normalizeName, quote } from '../../system/text.js';

// As in "<=3.12" or "==3.12".
const ENDS_AT_BARE_MINOR = /[<=]=\s*\d+\.\d+\s*(,|$)/;

/** A pyempaq.yaml reads nothing of the project's, unless it names wheels. */
function standsAlone(source: CompleteSource): boolean {
  return syntaxOf(source.file) === 'yaml' && !takesWheels(source);
}

function adviceOnExtra(extra: string, known: string[], source: CompleteSource): string {
  if (standsAlone(source)) return 'Extras come from pyproject.toml, so put these settings under [tool.pyempaq] there.';
  return known.length > 0 ? suggest(extra, known) : 'It declares none.';
}

function checkExtras(source: CompleteSource): void {
  const { settings, project, locate } = source;
  const known = project.extras.map(normalizeName);
  for (const [index, extra] of (settings.extras ?? []).entries()) {
    if (known.includes(normalizeName(extra))) continue;
    const message = `the project has no extra ${quote(extra)}. ${adviceOnExtra(extra, known, source)}`;
    throw new ConfigError({ ...locate(['extras', index]), message });
  }
}

function checkPythons(source: CompleteSource, reporter: Reporter): void {
  const range = pythonRange(source);
  const written = source.project.requiresPython ?? '';
  const file = displayPath(source.project.file);
  if (fittingMinors(range).length === 0 && range.maximum.length > 0) {
    const message = `no Python fits: the project needs ${describeRange(range)}, and a pack runs on 3.7 or later.`;
    throw new ConfigError({ ...source.locate(['unpack-restrictions']), message });
  }
  if (!rangeOfSpecifier(written)) {
    reporter.warn({
      file,
      message: `the Python requirement ${quote(written)} cannot be read, so any Python is taken.`,
    });
    return;
  }
  const [major, minor = 0, patch] = range.maximum;
  if (patch === 0 && ENDS_AT_BARE_MINOR.test(written)) {
    const last = `${major}.${minor}`;
    const message = `${quote(written)} ends at Python ${last}.0, as pip reads it. For all of ${last}, write "==${last}.*" or "<3.${minor + 1}".`;
    reporter.warn({ file, message });
  }
}

/** The names of the packages that these lines ask for. */
export function packagesIn(lines: string[]): string[] {
  return lines.map((line) => parseRequirement(line)?.name).filter((name) => name !== undefined);
}

function warnOfDropped(source: CompleteSource, own: string[], reporter: Reporter): void {
  const { dependencies = [], requirements = [] } = source.settings;
  const kept = packagesIn(dependencies);
  const dropped = [...new Set(packagesIn(own))].filter((name) => !kept.includes(name));
  if (dropped.length === 0) return;
  const unless = requirements.length > 0 ? ' unless "requirements" has it' : '';
  const message = `"dependencies" replaces the project's own, so ${firstFew(dropped)} will not be installed${unless}.`;
  reporter.warn({ ...source.locate(['dependencies'], 'key'), message });
}

function warnOfUnusedRequirements(source: CompleteSource, reporter: Reporter): void {
  const { basedir, settings, project } = source;
  const file = path.join(basedir, 'requirements.txt');
  const inSettings = settings.requirements ?? settings.dependencies ?? settings.platforms;
  if (inSettings || project.dependencies[0]) return;
  if (source.isBare && takesWheels(source)) return;
  if (!statOf(file)?.size) return;
  const line =
    syntaxOf(source.file) !== 'yaml'
      ? 'requirements = ["requirements.txt"] under [tool.pyempaq]'
      : '"requirements: [requirements.txt]"';
  reporter.warn({
    file: displayPath(file),
    message: `this is not installed, and the pack has no dependencies. To use it, add ${line}. An empty list ends this warning.`,
  });
}

/** The source, with `dependencies` as its pack is to have them. */
export function withDependencies(source: CompleteSource, reporter: Reporter): CompleteSource {
  const { project, settings } = source;
  checkExtras(source);
  checkPythons(source, reporter);
  warnOfUnusedRequirements(source, reporter);
  if (standsAlone(source)) return source;
  const linesFor = (extras: string[]): string[] => linesWithExtras(project.name ?? '', project.dependencies, extras);
  const own = linesFor([]);
  if (settings.dependencies) warnOfDropped(source, own, reporter);
  const ofExtras = linesFor(settings.extras ?? []).filter((line) => !own.includes(line));
  return { ...source, settings: { ...settings, dependencies: [...(settings.dependencies ?? own), ...ofExtras] } };
}
