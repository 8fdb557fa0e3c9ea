import { isInstallerOption, isPinned, needsPip, type RequirementLine } from '../../formats/requirements/line.js';
import { optionLine } from '../../formats/requirements/options.js';
import { impliedSettings } from '../../project/applications.js';
import { linesWithExtras } from '../../project/declared/lines.js';
import { tomlLine } from '../../project/setting-lines.js';
import { syntaxOf } from '../../project/settings/syntax.js';
import { type CompleteSource, pythonRange, settingsFor, type SystemSettings } from '../../project/source.js';
import { formatProblem, PackError, type Problem, type Reporter, warnOfFirst } from '../../system/problems.js';
import { sha256 } from '../../system/sha256.js';
import { perSystem, type System, SYSTEMS } from '../../system/targets.js';
import { normalizeName } from '../../system/text.js';
import type { Description, PackageInfo } from '../pyz/metadata.js';
import type { Member } from '../pyz/write.js';
import type { Entries } from '../select/entries.js';
import { packagesIn } from './dependencies.js';
import type { DesktopParts } from './desktop-parts.js';
import { importedModules } from './imported-modules.js';
import type { OwnWheelPythons } from './own-wheel-pythons.js';
import { describePublishing } from './published.js';
import { collectRequirements } from './requirement-files.js';
import { checkRunnable } from './runnable.js';

/** The locked packages that have no wheel for a target such as "linux-x64 3.14", but have one for another Python. */
export type WheelGaps = Record<string, string[]>;

/** All that goes into a pack, the runtime aside. */
export interface Contents {
  description: Description;
  entries: Entries;
  members: Member[];
  requirements: Record<System, RequirementLine[]>;
  wheelGaps: WheelGaps;
  ownWheelPythons: OwnWheelPythons;
}

const VENV_KEY_LENGTH = 20;

/** Versions with the same key share the work of installing on the end user's machine. */
export function venvKey(pins: string[], packageInfo: PackageInfo | null): string | null {
  if (pins.length === 0) return null;
  return sha256(JSON.stringify([pins, packageInfo?.name])).slice(0, VENV_KEY_LENGTH);
}

/** What a virtualenv's key is made of: the options in their order, then the sorted packages. Empty unless all is pinned. */
function pinsOf(lines: RequirementLine[]): string[] {
  if (!isPinned(lines)) return [];
  const options: string[] = [];
  const packages: string[] = [];
  for (const line of lines) {
    if (line.option === 'requirement' || line.option === 'constraint') continue;
    if (line.option) {
      options.push(line.text);
    } else {
      const prefix = line.isConstraint ? '-c' : '';
      packages.push([prefix, line.text, ...line.options.map(optionLine)].join(' '));
    }
  }
  return [...options, ...packages.sort()];
}

function distinct(problems: Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [formatProblem(problem), problem])).values()];
}

function extrasOf({ settings, project }: CompleteSource): Description['extras'] {
  const used = (settings.extras ?? []).map(normalizeName);
  const packagesWith = (extras: string[]): string[] =>
    packagesIn(linesWithExtras(project.name ?? '', project.dependencies, extras));
  const installed = packagesWith(used);
  const addedBy = (extra: string): string[] =>
    [...new Set(packagesWith([extra]))].filter((name) => !installed.includes(name));
  const unused = project.extras.map(normalizeName).filter((extra) => !used.includes(extra));
  return { used, unused: Object.fromEntries(unused.map((extra) => [extra, addedBy(extra)])) };
}

function describeSystem(
  settings: SystemSettings,
  lines: RequirementLine[],
  packageInfo: PackageInfo | null,
): Description['systems'][System] {
  // Files with nothing but comments need no virtualenv.
  const effective = lines.length > 0 ? settings : { ...settings, requirements: [], dependencies: [] };
  return {
    ...effective,
    'venv-key': venvKey(pinsOf(lines), packageInfo),
    'installer-options': lines.some(isInstallerOption),
    'needs-pip': lines.some(needsPip),
  };
}

export function gatherContents(
  source: CompleteSource,
  version: string | null,
  entries: Entries,
  desktopParts: DesktopParts,
  packageInfo: PackageInfo | null,
  reporter: Reporter,
): Contents {
  const settings = perSystem((system) => settingsFor(source, system));
  const requirements = perSystem((system) => collectRequirements(source, settings[system], entries));
  const verdicts = SYSTEMS.map((system) =>
    checkRunnable(source, settings[system], requirements[system], { entries, ownName: packageInfo?.name }),
  );
  warnOfFirst(distinct(verdicts.flatMap((verdict) => verdict.warnings)), reporter);
  const errors = distinct(verdicts.flatMap((verdict) => verdict.errors));
  if (errors.length > 0) throw new PackError(errors);

  const { minimum, maximum, excluded } = pythonRange(source);
  const scripts = SYSTEMS.map((system) => settings[system].exec.script).filter((script) => script !== undefined);
  const description: Description = {
    name: source.settings.name,
    version,
    publish: describePublishing(source, version, reporter),
    'update-notice': source.settings['update-notice'] ?? false,
    'minimum-python': minimum,
    'maximum-python': maximum,
    'excluded-pythons': excluded,
    modules: source.settings['unpack-restrictions']?.modules ?? [],
    'tested-pythons': null, // Settled after locking, which may raise the minimum.
    'imported-modules': importedModules(entries, scripts),
    keep: (source.settings.keep ?? []).map((pattern) => pattern.replace(/^\.\//, '')),
    systems: perSystem((system) => describeSystem(settings[system], requirements[system], packageInfo)),
    package: packageInfo,
    'own-wheels': [],
    locked: false,
    pinned: [],
    'omitted-files': [],
    'pythons-with-wheels': {},
    bundle: null,
    standalone: [],
    smoke: source.settings.smoke ?? [],
    syntax: syntaxOf(source.file),
    'implied-settings': impliedSettings(source).map(tomlLine),
    'serving-settings': [], // Settled once the program's code has been read.
    extras: extrasOf(source),
    ...desktopParts.description,
  };
  return { description, entries, members: desktopParts.members, requirements, wheelGaps: {}, ownWheelPythons: {} };
}
