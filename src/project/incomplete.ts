// Settings that lack a name or something to run. One message gives all the lines, so that pasting them once is enough.
import path from 'node:path';
import { type ConfigDocument, textsAt, valueAt } from '../formats/documents/document.js';
import { readInlineMetadata } from '../formats/documents/inline-metadata.js';
import { whyNotPortable } from '../system/file-names.js';
import { displayPath, statOf } from '../system/paths.js';
import { ConfigError } from '../system/problems.js';
import { firstFew } from '../system/text.js';
import { type Candidate, usualScript } from './code/programs.js';
import { programNamedBy, studyProgram } from './code/study.js';
import { emptyProject } from './declared/project.js';
import { likelyPrograms } from './from-pyinstaller.js';
import { dependencySettings, listedBy, missingPackages, windowsSettings } from './missing-packages.js';
import { findFrozenBuild } from './pyinstaller/find.js';
import { addThis, asSentence, type Setting } from './setting-lines.js';
import { type Overrides, overridesSchema } from './settings/schema.js';
import { validate } from './settings/validate.js';
import { hasTarget, type Source } from './source.js';
import { cwdSetting, dottedFileSettings, keepSettings, targetSettings } from './start-settings.js';

export const REQUIREMENTS = 'requirements.txt';

export function nameAfterFolder(folder: string): string {
  const name = path.basename(folder);
  return name && !whyNotPortable(name) ? name : 'app';
}

/** The tables in a script's metadata block. A broken block counts only when the script itself is packed. */
export function inlineTablesOf(file: string): unknown {
  try {
    return readInlineMetadata(file).data;
  } catch {
    return undefined;
  }
}

/** What a folder with no configuration gets by itself, less what these settings state. */
function lostDefaults({ basedir, settings, project, isBare }: Source): Setting[] {
  const isUnnamed = !settings.name && !project.name;
  const listsNothing = !settings.requirements && !settings.dependencies && project.dependencies.length === 0;
  const lost: Setting[] = [];
  if (isUnnamed) lost.push({ key: ['name'], value: nameAfterFolder(basedir) });
  if ((isUnnamed || isBare) && settings.gitignore === undefined) lost.push({ key: ['gitignore'], value: true });
  if (listsNothing && statOf(path.join(basedir, REQUIREMENTS))?.isFile()) {
    lost.push({ key: ['requirements'], value: [REQUIREMENTS] });
  }
  return lost;
}

function dependenciesToAdd(source: Source, program: Candidate, missing: Setting[]): Setting[] {
  const inline = textsAt(inlineTablesOf(path.join(source.basedir, program.file)), 'dependencies');
  return inline.length > 0 ? [{ key: ['dependencies'], value: inline }] : missing;
}

/** `isTargetKnown` says that the source runs `program` without being told. */
function settingsToAdd(
  source: Source,
  program: Candidate | undefined,
  isTargetKnown: boolean,
  defaultCwd: string,
): Setting[] {
  const lost = lostDefaults(source);
  if (!program) return isTargetKnown ? lost : [...lost, { key: ['exec', 'script'], value: 'FILE.py' }];
  const { settings } = source;
  const study = studyProgram(source.basedir, program);
  const takesFile = lost.some(({ key }) => key[0] === 'requirements');
  const listed = listedBy(takesFile ? { ...source, settings: { ...settings, requirements: [REQUIREMENTS] } } : source);
  const missing = missingPackages(study, listed);
  const cwd = cwdSetting(study);
  const toAdd = [...lost];
  // The key would replace the project's own list.
  if (!settings.dependencies && source.project.dependencies.length === 0) {
    const inferred = dependencySettings(missing, listed);
    toAdd.push(...(listed.length === 0 ? dependenciesToAdd(source, program, inferred) : inferred));
  }
  if (!settings.include) toAdd.push(...dottedFileSettings(study));
  if (!settings.platforms) toAdd.push(...windowsSettings(missing));
  if (!settings.keep) toAdd.push(...keepSettings(study));
  if (!isTargetKnown) toAdd.push(...targetSettings(study));
  if (!settings.exec?.cwd && cwd.value !== defaultCwd) toAdd.push(cwd);
  return toAdd;
}

/** `exec` is what the source's settings and its project together say to run. */
export function incompleteSource(source: Source, exec: Overrides['exec'] = {}): ConfigError {
  const isTargetKnown = hasTarget(exec);
  const candidates = isTargetKnown ? [] : likelyPrograms(source.basedir, findFrozenBuild(source.basedir));
  const program = isTargetKnown ? programNamedBy(source.basedir, exec) : candidates[0];
  const found = candidates.length > 0 ? ` It could be ${firstFew(candidates.map((item) => item.value))}.` : '';
  const problem = isTargetKnown
    ? '"name" is missing. Once a folder has settings, they must also state what it got by itself.'
    : `nothing says what to run.${found}`;
  const isInFile = statOf(source.file)?.isFile() && !source.isBare;
  return new ConfigError({
    ...(isInFile ? source.locate(isTargetKnown ? [] : ['exec']) : { file: displayPath(source.basedir) }),
    message: `${problem} ${asSentence(addThis(source.file, settingsToAdd(source, program, isTargetKnown, 'caller')))}`,
  });
}

function soundSettings(document: ConfigDocument): Overrides | undefined {
  try {
    return validate(overridesSchema, document);
  } catch (error) {
    if (error instanceof ConfigError) return undefined;
    throw error;
  }
}

/** For a pyempaq.yaml that was begun with one key, in a folder that packed without it. Other faults are left to the schema. */
export function refuseNamelessYaml(document: ConfigDocument, file: string): void {
  const { data, locate } = document;
  const basedir = path.dirname(file);
  const isPlainFolder = ['name', 'basedir'].every((key) => valueAt(data, [key]) === undefined) && usualScript(basedir);
  const settings = isPlainFolder ? soundSettings(document) : undefined;
  if (!settings) return;
  const source: Source = { file, basedir, settings, project: emptyProject(file), locate };
  const isTargetKnown = hasTarget(settings.exec);
  const program = programNamedBy(basedir, isTargetKnown ? (settings.exec ?? {}) : { script: usualScript(basedir) });
  const lines = addThis(file, settingsToAdd(source, program, isTargetKnown, 'project'));
  throw new ConfigError({ ...locate([]), message: `"name" is missing. A pyempaq.yaml stands alone, so ${lines}` });
}
