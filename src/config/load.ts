import path from 'node:path';
import { ConfigError, type Reporter } from '../problems.js';
import { displayPath, statOf, withHome } from '../system/paths.js';
import { quote } from '../text.js';
import { loadScript } from './applications.js';
import { lostChecks } from './cases.js';
import { crossCheck, resolveBasedir } from './cross-checks.js';
import { usualScript } from './programs.js';
import type { LoadedSource } from './project.js';
import { withPyempaqSpellings } from './pyempaq-spellings.js';
import { loadPyproject } from './pyproject.js';
import { readConfigText } from './read-text.js';
import { configSchema } from './schema.js';
import { syntaxOf } from './syntax.js';
import { validate } from './validate.js';
import { parseYaml } from './yaml-document.js';

const SOURCE_NAMES = ['pyempaq.yaml', 'pyempaq.yml', 'pyproject.toml', 'setup.cfg', 'setup.py'];

/** For a folder with no configuration at all, this is the pyproject.toml that it lacks. */
export function findSource(given: string): string {
  const source = statOf(given) ? given : withHome(given);
  const stats = statOf(source);
  if (!stats) throw new ConfigError(`${given}: no such file or folder.`);
  if (!stats.isDirectory()) return path.resolve(source);
  const found = SOURCE_NAMES.map((name) => path.resolve(source, name)).find((file) => statOf(file)?.isFile());
  return found ?? path.resolve(source, 'pyproject.toml');
}

export function isProject(folder: string): boolean {
  return Boolean(statOf(findSource(folder)) ?? statOf(path.join(folder, 'Pipfile')) ?? usualScript(folder));
}

function loadYaml(file: string, reporter: Reporter): LoadedSource {
  const document = withPyempaqSpellings(parseYaml(readConfigText(file), displayPath(file)));
  if (document.data === null) {
    const message = 'this file is empty. It needs at least "name: myapp" and "exec: {script: main.py}".';
    throw new ConfigError({ ...document.locate([]), message });
  }
  for (const { key, ...position } of document.repeatedKeys) {
    reporter.warn({ ...position, message: `${quote(key)} is given twice; this one is used.` });
  }
  for (const warning of lostChecks(document, ['smoke'])) reporter.warn(warning);
  const basedir = resolveBasedir(document.data, path.dirname(file));
  const settings = validate(configSchema, document, crossCheck(document.data, { file, basedir }, 'complete'));
  return { kind: 'project', file, basedir, settings, locate: document.locate };
}

export function loadSource(source: string, reporter: Reporter): LoadedSource {
  const file = findSource(source);
  reporter.debug(`Reading ${file}`);
  const syntax = syntaxOf(file);
  if (syntax === 'script') return { kind: 'project', ...loadScript(file) };
  return syntax === 'yaml' ? loadYaml(file, reporter) : loadPyproject(file, reporter);
}
