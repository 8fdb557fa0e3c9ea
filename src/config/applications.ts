// Projects that need no build: their files are packed as they lie.
import path from 'node:path';
import * as z from 'zod/mini';
import { ConfigError, type Reporter } from '../problems.js';
import { displayPath, relativeInside, statOf } from '../system/paths.js';
import { firstFew, quote } from '../text.js';
import { pipfileLines, poetryLines, standardLines } from './dependency-tables.js';
import { type ConfigDocument, entriesAt, subDocument, textAt, valueAt } from './document.js';
import { readInlineMetadata } from './inline-metadata.js';
import { readOverrides } from './overrides.js';
import { candidatePrograms, usualScript } from './programs.js';
import { applyOverrides, type Declared, hasTarget, type Project, type Source } from './project.js';
import { configSchema, type Config, type Exec, type Overrides } from './schema.js';
import { readToml } from './toml-document.js';
import { validate } from './validate.js';
import { nonEmptyText, text } from './value-types.js';

const REQUIREMENTS = 'requirements.txt';

const standardTable = z.looseObject({
  name: z.optional(configSchema.shape.name),
  version: z.optional(text),
  'requires-python': z.optional(text),
  dependencies: z.optional(z.array(nonEmptyText)),
  'optional-dependencies': z.optional(z.record(text, z.array(nonEmptyText))),
});

function readStandardTable(table: ConfigDocument, file: string): Declared {
  const { name, version, ...rest } = validate(standardTable, { ...table, data: table.data ?? {} });
  return { file, name, version, requiresPython: rest['requires-python'], ...standardLines(rest) };
}

function complete(source: Source, declared: Declared, found: Config): Project {
  const settings = applyOverrides({ ...found, exec: { ...found.exec, cwd: 'caller' } }, source.settings);
  validate(z.object({ name: configSchema.shape.name }), { data: settings, locate: source.locate, repeatedKeys: [] });
  return { ...source, declared, settings };
}

export function escapePattern(name: string): string {
  return name.replace(/[*?[]/g, '[$&]');
}

export function loadScript(file: string): Project {
  const document = readInlineMetadata(file);
  const source = readOverrides(document, file, 'overrides');
  const script = relativeInside(source.basedir, file);
  if (!script) throw new ConfigError({ ...source.locate(['basedir']), message: '"basedir" must hold this script.' });
  const { include = [], requirements = [] } = source.settings;
  source.settings.include = [...[script, ...requirements].map(escapePattern), ...include];
  const declared = readStandardTable(document, file);
  return complete(source, declared, { name: declared.name ?? path.parse(file).name, exec: { script } });
}

/** The first of [project], [tool.poetry] and a Pipfile that lists dependencies supplies them. */
function readDeclared(pyproject: ConfigDocument, folder: string, reporter: Reporter): Declared {
  const standard = readStandardTable(subDocument(pyproject, ['project']), path.join(folder, 'pyproject.toml'));
  const poetry = valueAt(pyproject.data, ['tool', 'poetry']);
  const declared = {
    ...standard,
    name: standard.name ?? textAt(poetry, 'name'),
    version: standard.version ?? textAt(poetry, 'version'),
    requiresPython: standard.requiresPython ?? textAt(poetry, 'dependencies', 'python'),
  };
  if (declared.dependencies.length > 0) return declared;
  const warn = (message: string): void => reporter.warn({ ...pyproject.locate(['tool', 'poetry']), message });
  if (poetry) return { ...declared, ...poetryLines(poetry, warn) };

  const file = path.join(folder, 'Pipfile');
  if (!statOf(file)) return declared;
  const { data } = readToml(file);
  // Pipenv writes down the version that its author happened to have, and only warns under another.
  const python = textAt(data, 'requires', 'python_version') ?? textAt(data, 'requires', 'python_full_version');
  const minimum = python && `>=${python.split('.').slice(0, 2).join('.')}`;
  return { ...declared, ...pipfileLines(data), file, requiresPython: declared.requiresPython ?? minimum };
}

function scriptOfTable(pyproject: ConfigDocument): Exec | undefined {
  const scripts = [
    ['project', 'scripts'],
    ['tool', 'poetry', 'scripts'],
  ].flatMap((key) => entriesAt(pyproject.data, ...key));
  const [only, another] = scripts.flatMap(([, target]) => textAt(target) ?? []);
  return only && !another ? { function: only } : undefined;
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
export function loadApplication(pyproject: ConfigDocument, file: string, reporter: Reporter): Project {
  const folder = path.dirname(file);
  const source = readOverrides(pyproject, file, 'overrides');
  let declared = readDeclared(pyproject, folder, reporter);
  const script = usualScript(source.basedir);
  const found: Config = { name: declared.name ?? '', exec: script ? { script } : (scriptOfTable(pyproject) ?? {}) };

  if (!isConfigured(pyproject)) {
    Object.assign(found, { name: declared.name ?? path.basename(folder), gitignore: true });
    if (declared.dependencies.length === 0 && statOf(path.join(folder, REQUIREMENTS))?.isFile()) {
      found.requirements = [REQUIREMENTS];
      declared = { ...declared, file: path.join(folder, REQUIREMENTS) };
    }
  } else if (!declared.name && !source.settings.name) {
    // Not the folder's name: a configured pack's bytes must not depend on where the project lies.
    throw new ConfigError({ ...source.locate([]), message: '"name" is missing.' });
  }
  const project = complete(source, declared, found);
  if (!hasTarget(project.settings.exec)) throw nothingToRun(source, isConfigured(pyproject) ? [] : impliedLines(found));
  return project;
}
