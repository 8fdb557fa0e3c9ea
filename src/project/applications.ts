// Projects that need no build: their files are packed as they lie.
import path from 'node:path';
import * as z from 'zod/mini';
import { type ConfigDocument, textsAt, valueAt } from '../formats/documents/document.js';
import { readInlineMetadata } from '../formats/documents/inline-metadata.js';
import { displayPath, relativeInside, statOf } from '../system/paths.js';
import { ConfigError, type Problem } from '../system/problems.js';
import { firstFew, shellWord } from '../system/text.js';
import { escapePattern } from '../system/wildcard.js';
import { usualScript } from './code/programs.js';
import type { Project } from './declared/project.js';
import { readProject } from './declared/read.js';
import { incompleteSource, inlineTablesOf, REQUIREMENTS } from './incomplete.js';
import { readOverrides } from './overrides.js';
import type { Setting } from './setting-lines.js';
import { type Config, configSchema, type Exec } from './settings/schema.js';
import { validate } from './settings/validate.js';
import { applyOverrides, type CompleteSource, hasTarget, mergeExec, type Source } from './source.js';

function complete(source: Source, found: Config): CompleteSource {
  const settings = applyOverrides({ ...found, exec: { ...found.exec, cwd: 'caller' } }, source.settings);
  validate(z.object({ name: configSchema.shape.name }), { data: settings, locate: source.locate, repeatedKeys: [] });
  return { ...source, settings };
}

export function loadScript(file: string): CompleteSource {
  const document = readInlineMetadata(file);
  const source = readOverrides(document, file, 'overrides');
  const script = relativeInside(source.basedir, file);
  if (!script) throw new ConfigError({ ...source.locate(['basedir']), message: '"basedir" must hold this script.' });
  const { include = [], requirements = [] } = source.settings;
  source.settings.include = [...[script, ...requirements].map(escapePattern), ...include];
  const project = readProject('script', file, document);
  return complete({ ...source, project }, { name: project.name ?? path.parse(file).name, exec: { script } });
}

function execOf(basedir: string, { functions }: Project): Exec {
  const script = usualScript(basedir);
  if (script) return { script };
  return functions.length === 1 ? { function: functions[0] } : {};
}

export function isConfigured({ data }: ConfigDocument): boolean {
  return [['project'], ['tool', 'pyempaq']].some((key) => valueAt(data, key) !== undefined);
}

/** What a folder with no configuration gets by itself, and has to state once it has one. */
export function impliedSettings({ isBare, settings: { name = '', requirements, wheels } }: Source): Setting[] {
  if (!isBare) return [];
  if (wheels) return [{ key: ['wheels'], value: wheels }];
  const ofRequirements = requirements ? [{ key: ['requirements'], value: [REQUIREMENTS] }] : [];
  return [{ key: ['name'], value: name }, { key: ['gitignore'], value: true }, ...ofRequirements];
}

/** The block of a script is read only when that script is the source. */
function unusedInlineMetadata({ basedir, settings, project }: CompleteSource): Problem[] {
  const { script } = settings.exec;
  if (!script || settings.requirements || settings.dependencies || project.dependencies.length > 0) return [];
  const file = path.resolve(basedir, script);
  const inline = textsAt(inlineTablesOf(file), 'dependencies');
  if (inline.length === 0) return [];
  const command = `pyempaq ${shellWord(displayPath(file))}`;
  const message = `${firstFew(inline)} will not be installed, since a script's metadata counts only when the script is the source, as in "${command}".`;
  return [{ file: displayPath(file), message }];
}

/** `pyproject` is empty if the folder has no such file. */
export function loadApplication(pyproject: ConfigDocument, file: string, project: Project): CompleteSource {
  const folder = path.dirname(file);
  const source: Source = { ...readOverrides(pyproject, file, 'overrides'), project, isBare: !isConfigured(pyproject) };
  const found: Config = { name: project.name ?? '', exec: execOf(source.basedir, project) };
  const exec = mergeExec(found.exec, source.settings.exec);
  // Not the folder's name: a configured pack's bytes must not depend on where the project lies.
  const isUnnamed = !source.isBare && !project.name && !source.settings.name;
  if (isUnnamed || !hasTarget(exec)) throw incompleteSource(source, exec);

  if (source.isBare) {
    Object.assign(found, { name: project.name ?? path.basename(folder), gitignore: true });
    if (project.dependencies.length === 0 && statOf(path.join(folder, REQUIREMENTS))?.isFile()) {
      found.requirements = [REQUIREMENTS];
      source.project = { ...project, file: path.join(folder, REQUIREMENTS) };
    }
  }
  const completed = complete(source, found);
  const warnings = [...project.warnings, ...unusedInlineMetadata(completed)];
  return { ...completed, project: { ...completed.project, warnings } };
}
