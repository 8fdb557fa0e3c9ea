import path from 'node:path';
import { ConfigError, type Reporter } from '../problems.js';
import { displayPath, startsWithShebang, statOf } from '../system/paths.js';
import { crossCheck, resolveBasedir } from './cross-checks.js';
import type { LoadedSource } from './project.js';
import { loadPythonSource } from './python-sources.js';
import { readConfigText } from './read-text.js';
import { configSchema } from './schema.js';
import { validate } from './validate.js';
import { parseYaml } from './yaml-document.js';

export const SOURCE_NAMES = ['pyempaq.yaml', 'pyempaq.yml', 'pyproject.toml', 'setup.cfg', 'setup.py'];

function findSource(source: string): string {
  const stats = statOf(source);
  if (!stats) throw new ConfigError(`${source}: no such file or folder.`);
  if (!stats.isDirectory()) return path.resolve(source);
  const found = SOURCE_NAMES.map((name) => path.resolve(source, name)).find((file) => statOf(file)?.isFile());
  if (found) return found;
  throw new ConfigError(
    `${path.resolve(source)} holds none of ${SOURCE_NAMES.join(', ')}. "pyempaq init" writes a starter file.`,
  );
}

function loadYaml(file: string, reporter: Reporter): LoadedSource {
  const document = parseYaml(readConfigText(file), displayPath(file));
  if (document.data === null) {
    const message = 'this file is empty. It needs at least "name: myapp" and "exec: {script: main.py}".';
    throw new ConfigError({ ...document.locate([]), message });
  }
  for (const warning of document.warnings) reporter.warn(warning);
  const basedir = resolveBasedir(document.data, path.dirname(file));
  const settings = validate(configSchema, document, crossCheck(document.data, basedir, 'complete'));
  return { kind: 'project', file, basedir, settings, locate: document.locate };
}

export function loadSource(source: string, reporter: Reporter): LoadedSource {
  const file = findSource(source);
  reporter.debug(`Reading ${file}`);
  const isBareScript = path.extname(file) === '' && statOf(file)?.isFile() && startsWithShebang(file);
  if (!/\.(toml|cfg|pyw?)$/i.test(file) && !isBareScript) return loadYaml(file, reporter);
  return loadPythonSource(file);
}
