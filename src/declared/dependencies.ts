// From what a project declares to the dependencies and Pythons of its pack.
import path from 'node:path';
import { type Project, pythonRange } from '../config/project.js';
import { describeRange, fittingMinors, rangeOfSpecifier } from '../config/python-range.js';
import { suggest } from '../config/validate.js';
import { ConfigError, type Reporter } from '../problems.js';
import { both, evaluate, type Marker } from '../requirements/markers.js';
import { formatRequirement, parseRequirement } from '../requirements/requirement.js';
import { displayPath, statOf } from '../system/paths.js';
import { firstFew, normalizeName, quote } from '../text.js';

/** The lines that apply with these extras, less their `extra` markers. An extra may ask for others of its package. */
export function linesWithExtras(name: string, lines: string[], extras: string[]): string[] {
  const chosen = new Set<string>();
  const parsed = lines.map((line) => ({ line, requirement: parseRequirement(line) }));

  function add(extra: string, condition: Marker | undefined, chain: string[]): void {
    for (const { line, requirement } of parsed) {
      const mentionsExtra = /;.*\bextra\b/.test(line);
      if (mentionsExtra === (extra === '') && (extra !== '' || !requirement)) continue;
      const rest = evaluate(requirement?.marker, { extra });
      if (rest === false) continue;
      const marker = both(condition, rest === true ? undefined : rest);
      if (requirement?.name === normalizeName(name) && extra !== '') {
        const fresh = requirement.extras.filter((item) => !chain.includes(item));
        for (const item of fresh) add(item, marker, [...chain, item]);
      } else {
        chosen.add(requirement && mentionsExtra ? formatRequirement({ ...requirement, marker }) : line);
      }
    }
  }

  for (const extra of ['', ...extras]) add(extra, undefined, [extra]);
  return [...chosen];
}

function checkExtras({ settings, declared, locate }: Project): void {
  const known = (declared?.extras ?? []).map(normalizeName);
  for (const [index, extra] of (settings.extras ?? []).entries()) {
    if (known.includes(normalizeName(extra))) continue;
    let advice = known.length > 0 ? suggest(extra, known) : 'It declares none.';
    if (!declared) advice = 'Extras come from pyproject.toml, so put these settings under [tool.pyempaq] there.';
    throw new ConfigError({
      ...locate(['extras', index]),
      message: `the project has no extra ${quote(extra)}. ${advice}`,
    });
  }
}

function checkPythons(project: Project, reporter: Reporter): void {
  const [range, written] = [pythonRange(project), project.declared?.requiresPython ?? ''];
  const file = displayPath(project.declared?.file ?? project.file);
  if (fittingMinors(range).length === 0 && range.maximum.length > 0) {
    const message = `no Python fits: the project needs ${describeRange(range)}, and a pack runs on 3.7 or later.`;
    throw new ConfigError({ ...project.locate(['unpack-restrictions']), message });
  }
  if (!rangeOfSpecifier(written)) {
    reporter.warn({
      file,
      message: `the Python requirement ${quote(written)} cannot be read, so any Python is taken.`,
    });
  } else if (range.maximum[2] === 0 && /[<=]=\s*\d+\.\d+\s*(,|$)/.test(written)) {
    const minor = range.maximum.slice(0, 2).join('.');
    const message = `${quote(written)} ends at Python ${minor}.0, as pip reads it. For all of ${minor}, write "==${minor}.*" or "<3.${(range.maximum[1] ?? 0) + 1}".`;
    reporter.warn({ file, message });
  }
}

function warnOfDropped(project: Project, own: string[], reporter: Reporter): void {
  const { dependencies = [], requirements = [] } = project.settings;
  const namesIn = (lines: string[]): string[] => lines.flatMap((line) => parseRequirement(line)?.name ?? []);
  const kept = namesIn(dependencies);
  const dropped = [...new Set(namesIn(own))].filter((name) => !kept.includes(name));
  if (dropped.length === 0) return;
  const unless = requirements.length > 0 ? ' unless "requirements" has it' : '';
  const message = `"dependencies" replaces the project's own, so ${firstFew(dropped)} will not be installed${unless}.`;
  reporter.warn({ ...project.locate(['dependencies'], 'key'), message });
}

function warnOfUnusedRequirements({ basedir, settings, declared }: Project, reporter: Reporter): void {
  const file = path.join(basedir, 'requirements.txt');
  const hasOwn = settings.requirements ?? settings.dependencies ?? settings.platforms ?? declared?.dependencies[0];
  if (hasOwn || !statOf(file)?.size) return;
  const line = declared
    ? 'requirements = ["requirements.txt"] under [tool.pyempaq]'
    : '"requirements: [requirements.txt]"';
  reporter.warn({
    file: displayPath(file),
    message: `this is not installed, and the pack has no dependencies. To use it, add ${line}. An empty list ends this warning.`,
  });
}

/** The project, with `dependencies` as its pack is to have them. */
export function withDependencies(project: Project, reporter: Reporter): Project {
  const { declared, settings } = project;
  checkExtras(project);
  checkPythons(project, reporter);
  warnOfUnusedRequirements(project, reporter);
  if (!declared) return project;
  const linesFor = (extras: string[]): string[] => linesWithExtras(declared.name ?? '', declared.dependencies, extras);
  const own = linesFor([]);
  if (settings.dependencies) warnOfDropped(project, own, reporter);
  const ofExtras = linesFor(settings.extras ?? []).filter((line) => !own.includes(line));
  return { ...project, settings: { ...settings, dependencies: [...(settings.dependencies ?? own), ...ofExtras] } };
}
