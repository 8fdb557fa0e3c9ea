// Projects that need no build: their files are packed as they lie.
import path from 'node:path';
import * as z from 'zod/mini';
import { type Config, configSchema, type Exec, type Overrides } from '../config/schema.js';
import { validate } from '../config/validate.js';
import { type ConfigDocument, valueAt } from '../documents/document.js';
import { readInlineMetadata } from '../documents/inline-metadata.js';
import { ConfigError } from '../problems.js';
import type { Project } from '../project/project.js';
import { readProject } from '../project/read.js';
import { displayPath, relativeInside, statOf } from '../system/paths.js';
import { firstFew, quote } from '../text.js';
import { readOverrides } from './overrides.js';
import { candidatePrograms, usualScript } from './programs.js';
import { applyOverrides, type CompleteSource, hasTarget, type Source } from './source.js';

const REQUIREMENTS = 'requirements.txt';

function complete(source: Source, found: Config): CompleteSource {
  const settings = applyOverrides({ ...found, exec: { ...found.exec, cwd: 'caller' } }, source.settings);
  validate(z.object({ name: configSchema.shape.name }), { data: settings, locate: source.locate, repeatedKeys: [] });
  return { ...source, settings };
}

export function escapePattern(name: string): string {
  return name.replace(/[*?[]/g, '[$&]');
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
export function impliedLines({ name = '', requirements }: Overrides): string[] {
  return [`name = ${quote(name)}`, 'gitignore = true', ...(requirements ? [`requirements = ["${REQUIREMENTS}"]`] : [])];
}

function nothingToRun(source: Source, implied: string[]): ConfigError {
  const candidates = candidatePrograms(source.basedir);
  const { key, value } = candidates[0] ?? { key: 'script', value: 'FILE.py' };
  const lines = ['[tool.pyempaq]', ...implied, `exec.${key} = ${quote(value)}`];
  const found = candidates.length > 0 ? ` It could be ${firstFew(candidates.map((item) => item.value))}.` : '';
  return new ConfigError({
    ...(statOf(source.file)?.isFile() ? source.locate(['exec']) : { file: displayPath(source.basedir) }),
    message: `nothing says what to run.${found} Add this to pyproject.toml:\n  ${lines.join('\n  ')}`,
  });
}

/** `pyproject` is empty if the folder has no such file. */
export function loadApplication(pyproject: ConfigDocument, file: string, project: Project): CompleteSource {
  const folder = path.dirname(file);
  const source: Source = { ...readOverrides(pyproject, file, 'overrides'), project, isBare: !isConfigured(pyproject) };
  const found: Config = { name: project.name ?? '', exec: execOf(source.basedir, project) };

  if (source.isBare) {
    Object.assign(found, { name: project.name ?? path.basename(folder), gitignore: true });
    if (project.dependencies.length === 0 && statOf(path.join(folder, REQUIREMENTS))?.isFile()) {
      found.requirements = [REQUIREMENTS];
      source.project = { ...project, file: path.join(folder, REQUIREMENTS) };
    }
  } else if (!project.name && !source.settings.name) {
    // Not the folder's name: a configured pack's bytes must not depend on where the project lies.
    throw new ConfigError({ ...source.locate([]), message: '"name" is missing.' });
  }
  const completed = complete(source, found);
  if (!hasTarget(completed.settings.exec)) throw nothingToRun(source, source.isBare ? impliedLines(found) : []);
  return completed;
}
