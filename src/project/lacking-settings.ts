// What a project that describes itself still has to set, going by its program's code.
import path from 'node:path';
import { valueAt } from '../formats/documents/document.js';
import { readInlineMetadata } from '../formats/documents/inline-metadata.js';
import { readToml } from '../formats/documents/toml-document.js';
import { firstOfEach } from '../system/distinct.js';
import { displayPath } from '../system/paths.js';
import { escapePattern } from '../system/wildcard.js';
import { filesOnDisk, readProgramCode } from './code/program-code.js';
import { asScript, candidateFor } from './code/programs.js';
import { programNamedBy, type Study, studyProgram, USUAL_HINTS } from './code/study.js';
import { webAppIn } from './code/web-apps.js';
import { shippingOffers, studyWith } from './from-pyinstaller.js';
import {
  dependencySettings,
  doubtsAboutPackages,
  listedBy,
  type MissingPackages,
  missingPackages,
  windowsSettings,
} from './missing-packages.js';
import { type IsIgnored, leftOutOffers, minimumPythonOffers } from './offers.js';
import { findFrozenBuild } from './pyinstaller/find.js';
import { doubtsAboutAddress } from './serving-settings.js';
import { type Setting, settingsFileOf } from './setting-lines.js';
import type { Exec } from './settings/schema.js';
import { syntaxOf } from './settings/syntax.js';
import { hasTarget, type LoadedSource, type Source } from './source.js';
import { cwdSetting, dottedFileSettings, innerFolderOf, keepSettings, targetSettings } from './start-settings.js';

export interface Lacking {
  /** Without these, the program is unlikely to work. */
  needed: Setting[];
  offers: Setting[];
  doubts: string[];
}

/** The settings as the maintainer wrote them, with nothing inferred. */
function statedSettings({ file, settings }: LoadedSource): unknown {
  if (syntaxOf(file) === 'yaml') return settings;
  const { data } = syntaxOf(file) === 'script' ? readInlineMetadata(file) : readToml(settingsFileOf(file));
  return valueAt(data, ['tool', 'pyempaq']);
}

function includeSettings({ sources, read, program }: Study, isIgnored: IsIgnored): Setting[] {
  const used = [...sources.keys(), ...read].filter((name) => name !== program.file);
  const topNames = used
    .map((name) => name.split('/')[0] ?? name)
    .filter((name) => !name.startsWith('.') && !isIgnored(name));
  const why = 'A script is packed alone, and this one uses these files beside it.';
  return topNames.length > 0
    ? [{ key: ['include'], value: [...new Set(topNames)].sort().map(escapePattern), why }]
    : [];
}

/** For a package with no command, whose script is packed beside its wheel. */
export function settingsToRunScript({ basedir, settings }: Source, script: string): Setting[] {
  const study = studyProgram(basedir, asScript(script), { ...USUAL_HINTS, importRoots: [] }); // The wheel brings src.
  return [
    ...targetSettings(study),
    ...(study.workingFolder === '.' && !settings.exec?.cwd ? [cwdSetting(study)] : []),
    ...(settings.include ? [] : includeSettings(study, () => false)),
  ];
}

/** A key of ours would replace the project's own list, so that is repeated in it. */
function settingsToInstall({ settings, project }: Source, missing: MissingPackages, listed: string[]): Setting[] {
  const own = settings.dependencies ?? project.dependencies;
  return dependencySettings(missing, listed).map((item) => ({ ...item, value: [...own, ...(item.value as string[])] }));
}

/** Empty unless `exec` runs the file of a web app that starts no server, and gives it no arguments. */
export function settingsToServe(source: Source, exec: Exec): Setting[] {
  const { basedir, settings } = source;
  const program = exec['default-args']?.length || exec.function ? undefined : programNamedBy(basedir, exec);
  // This is much quicker than a whole study, which few programs need.
  if (!program || !webAppIn(readProgramCode(filesOnDisk(basedir), program))?.needsServer) return [];
  const study = studyProgram(basedir, program);
  const listed = listedBy(source);
  return [
    ...targetSettings(study),
    cwdSetting(study),
    ...settingsToInstall(source, missingPackages(study, listed), listed),
    ...(settings.include ? [] : dottedFileSettings(study)),
    ...(settings.keep ? [] : keepSettings(study)),
  ];
}

function ofApplication(source: LoadedSource, study: Study, statedCwd: unknown, isIgnored: IsIgnored): Lacking {
  const { settings, project, basedir } = source;
  const isScript = syntaxOf(source.file) === 'script';
  const listed = listedBy(source);
  const missing = missingPackages(study, listed);
  const [requirements] = settings.requirements ?? [];
  const list = displayPath(requirements ? path.resolve(basedir, requirements) : project.file);
  const doubts = doubtsAboutPackages(missing, listed.length > 0 ? list : undefined);
  doubts.push(...doubtsAboutAddress(study, false));

  const needed = isScript ? includeSettings(study, isIgnored) : dottedFileSettings(study);
  const inner = study.workingFolder === '.' || study.web?.needsServer ? undefined : innerFolderOf(study);
  if (study.workingFolder === '.' && statedCwd === undefined) needed.push(cwdSetting(study));
  if (study.workingFolder && inner) {
    doubts.push(
      `${study.reason} That works only from the folder ${inner}, so have the program change to it with os.chdir.`,
    );
  }
  const writesElsewhere = study.workingFolder !== undefined && statedCwd === 'caller';
  if (!writesElsewhere) needed.push(...keepSettings(study));
  if (listed.length === 0) needed.push(...dependencySettings(missing, listed));
  needed.push(...windowsSettings(missing));
  const offers = isScript ? [] : leftOutOffers(study, (name) => settings.gitignore === true && isIgnored(name));
  return { needed, offers, doubts };
}

/** `exec` is what the pack runs. What the maintainer has set already is never questioned. */
export function lackingSettings(
  source: LoadedSource,
  exec: Exec,
  statesPython: boolean,
  isIgnored: IsIgnored,
): Lacking {
  const stated = statedSettings(source);
  const build = findFrozenBuild(source.basedir);
  const statedExec = (valueAt(stated, ['exec']) ?? {}) as Exec;
  // An application runs its main.py unless it is told otherwise, though another script may be the program.
  const isOpen = source.kind === 'application' && syntaxOf(source.file) === 'toml' && !hasTarget(statedExec);
  const program =
    isOpen && build?.script ? candidateFor(source.basedir, build.script) : programNamedBy(source.basedir, exec);
  const study = program && studyWith(source.basedir, program, build, isIgnored);
  let lacking: Lacking = { needed: [], offers: [], doubts: [] };
  if (study && source.kind === 'application' && syntaxOf(source.file) !== 'yaml') {
    lacking = ofApplication(source, study, statedExec.cwd, isIgnored);
    const startsOtherwise = study.program.file !== exec.script || Boolean(study.program.moreRoots?.length);
    if (isOpen && startsOtherwise && exec.script) lacking.needed.push(...targetSettings(study));
  }
  const offers = [
    ...lacking.offers,
    ...shippingOffers(source.basedir, study, build, isIgnored),
    ...(statesPython ? [] : minimumPythonOffers(path.dirname(source.file))),
  ];
  // The keys of `exec` count one by one, and every other setting as a whole.
  const isUnset = ({ key }: Setting): boolean =>
    valueAt(stated, key[0] === 'exec' ? key : key.slice(0, 1)) === undefined;
  const toServe = source.kind === 'application' ? settingsToServe(source, exec) : [];
  const needed = firstOfEach([...toServe, ...lacking.needed.filter(isUnset)], ({ key }) => key.join('.'));
  return { needed, offers: offers.filter(isUnset), doubts: lacking.doubts };
}
