import { readFileSync } from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { ConfigError } from '../problems.js';
import { displayPath, relativeInside, statOf } from '../system/paths.js';
import { isOlder, parseVersion } from '../targets.js';
import { crossCheck, resolveBasedir } from './cross-checks.js';
import { type ConfigDocument, subDocument, valueAt } from './document.js';
import { readInlineMetadata } from './inline-metadata.js';
import { applyOverrides, hasTarget, type LoadedSource, type Source } from './project.js';
import { readConfigText } from './read-text.js';
import { type Config, configSchema, overridesSchema } from './schema.js';
import { syntaxOf } from './syntax.js';
import { parseToml } from './toml-document.js';
import { validate } from './validate.js';
import { nonEmptyText, text } from './value-types.js';

const USUAL_SCRIPTS = ['main.py', 'app.py', '__main__.py'];

const declared = z.looseObject({
  name: z.optional(configSchema.shape.name),
  'requires-python': z.optional(text),
  dependencies: z.optional(z.array(nonEmptyText)),
});

/** The lower bound of a specifier such as ">=3.9, <4". */
export function restrictionsFrom(requiresPython = ''): Config['unpack-restrictions'] {
  const bounds = requiresPython.split(',').filter((clause) => /^\s*(>|~=|==)/.test(clause));
  const highest = bounds.map(parseVersion).reduce((a, b) => (isOlder(a, b) ? b : a), []);
  return highest.length > 0 ? { 'minimum-python-version': highest.slice(0, 3).join('.') } : undefined;
}

function readOverrides(document: ConfigDocument, file: string, kind: 'overrides' | 'package'): Source {
  const section = subDocument(document, ['tool', 'pyempaq']);
  const data = section.data ?? {};
  const basedir = resolveBasedir(data, path.dirname(file));
  const settings = validate(overridesSchema, { ...section, data }, crossCheck(data, basedir, kind));
  return { file, basedir, settings, locate: section.locate };
}

/** A project that needs no build: its metadata is written out, and its files are packed as they lie. */
function fromDeclaration(declaration: ConfigDocument, source: Source, found: Config): LoadedSource {
  const { name, dependencies, 'requires-python': requiresPython } = validate(declared, declaration);
  const inferred: Config = {
    ...found,
    name: name ?? found.name,
    exec: { ...found.exec, cwd: 'caller' },
    dependencies,
    'unpack-restrictions': restrictionsFrom(requiresPython),
  };
  const settings = applyOverrides(inferred, source.settings);
  validate(z.object({ name: configSchema.shape.name }), { ...declaration, data: settings });
  if (!hasTarget(settings.exec)) {
    const message =
      'nothing says what to run. Add script = "FILE" under [tool.pyempaq.exec], or a [project.scripts] entry.';
    throw new ConfigError({ ...source.locate(['exec']), message });
  }
  return { ...source, kind: 'project', settings };
}

export function escapePattern(name: string): string {
  return name.replace(/[*?[]/g, '[$&]');
}

function loadScript(file: string): LoadedSource {
  const document = readInlineMetadata(file);
  const source = readOverrides(document, file, 'overrides');
  const script = relativeInside(source.basedir, file);
  if (!script) throw new ConfigError({ ...source.locate(['basedir']), message: '"basedir" must hold this script.' });
  const { include = [], requirements = [] } = source.settings;
  source.settings.include = [...[script, ...requirements].map(escapePattern), ...include];
  return fromDeclaration(document, source, { name: path.parse(file).name, exec: { script } });
}

function loadPyproject(file: string): LoadedSource {
  const folder = path.dirname(file);
  const has = (name: string): boolean => statOf(path.join(folder, name)) !== undefined;
  const toml = /\.toml$/i.test(file) ? file : path.join(folder, 'pyproject.toml');
  const document = parseToml(statOf(toml) ? readConfigText(toml) : '', displayPath(statOf(toml) ? toml : file));
  const declares = (...key: string[]): boolean => valueAt(document.data, key) !== undefined;

  const isPackage =
    has('setup.py') ||
    (has('setup.cfg') && /^\[(metadata|options)]/m.test(readFileSync(path.join(folder, 'setup.cfg'), 'latin1'))) ||
    file !== toml ||
    declares('build-system') ||
    ['scripts', 'gui-scripts', 'dynamic'].some((key) => declares('project', key)) ||
    (declares('project') && has('src') && !USUAL_SCRIPTS.some(has) && !declares('tool', 'pyempaq', 'exec', 'script'));
  if (isPackage) return { kind: 'package', ...readOverrides(document, file, 'package') };

  if (!declares('project') && !declares('tool', 'pyempaq')) {
    const message = 'this has neither [project] nor [tool.pyempaq]. "pyempaq init" writes a starter pyempaq.yaml.';
    throw new ConfigError({ ...document.locate([]), message });
  }
  const source = readOverrides(document, file, 'overrides');
  const declaration = subDocument(document, ['project']);
  const script = USUAL_SCRIPTS.find((name) => statOf(path.join(source.basedir, name)));
  // Never the folder's name: the pack's bytes must not depend on where the project lies.
  if (!declares('project', 'name') && !source.settings.name) {
    throw new ConfigError({ ...source.locate([]), message: '"name" is missing.' });
  }
  return fromDeclaration({ ...declaration, data: declaration.data ?? {} }, source, { name: '', exec: { script } });
}

export function loadPythonSource(file: string): LoadedSource {
  return syntaxOf(file) === 'toml' ? loadPyproject(file) : loadScript(file);
}
