// From what the maintainer names to a source: our settings, and what the project says of itself.
import path from 'node:path';
import { valueAt } from '../formats/documents/document.js';
import { readPythonSource } from '../formats/documents/python-code.js';
import { readConfigText } from '../formats/documents/read-text.js';
import { parseYaml } from '../formats/documents/yaml-document.js';
import { firstOfEach } from '../system/distinct.js';
import { displayPath, statOf, withHome } from '../system/paths.js';
import { ConfigError, type Reporter, warnOfFirst } from '../system/problems.js';
import { quote } from '../system/text.js';
import { loadScript } from './applications.js';
import { usualScript } from './code/programs.js';
import { authorIn } from './declared/author.js';
import { emptyProject, type Project } from './declared/project.js';
import { readLockFilesIn } from './declared/read.js';
import { refuseNamelessYaml } from './incomplete.js';
import { loadPyproject } from './pyproject.js';
import { lostChecks } from './settings/cases.js';
import { crossCheck, resolveBasedir } from './settings/cross-checks.js';
import { withPyempaqSpellings } from './settings/pyempaq-spellings.js';
import { configSchema, overridesSchema } from './settings/schema.js';
import { syntaxOf } from './settings/syntax.js';
import { validate } from './settings/validate.js';
import type { LoadedSource } from './source.js';
import { unreadSettings } from './unread-settings.js';
import { loadBareWheels, loadProjectWithWheels } from './wheel-source.js';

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
  const described = statOf(findSource(folder)) ?? statOf(path.join(folder, 'Pipfile'));
  return Boolean(described ?? usualScript(folder) ?? loadBareWheels(folder));
}

function loadYaml(file: string, areWheelsGiven: boolean, reporter: Reporter): LoadedSource {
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
  const source = { file, basedir, project: emptyProject(file), locate: document.locate };
  if (areWheelsGiven || valueAt(document.data, ['wheels']) !== undefined) {
    const settings = validate(overridesSchema, document, crossCheck(document.data, source, 'package'));
    return { kind: 'package', ...source, settings };
  }
  refuseNamelessYaml(document, file);
  const settings = validate(configSchema, document, crossCheck(document.data, source, 'complete'));
  return { kind: 'application', ...source, settings };
}

/** A lock file counts if it lies with the settings or in `basedir`, even where no table of that folder is used. */
function withNearbyLockFiles({ file, basedir, settings, project }: LoadedSource): Project {
  if (settings.lock === false) return project;
  const readAlready = syntaxOf(file) === 'yaml' ? undefined : path.dirname(project.file);
  const folders = [...new Set([basedir, path.dirname(file)])].filter((folder) => folder !== readAlready);
  const all = [...project.lockFiles, ...folders.flatMap(readLockFilesIn)];
  const lockFiles = firstOfEach(all, (lock) => lock.file);
  return { ...project, lockFiles };
}

/** `artifactWheels` are the project's own wheels, if the action has downloaded them. */
export function loadSource(given: string, reporter: Reporter, artifactWheels?: string[]): LoadedSource {
  const file = findSource(given);
  reporter.debug(`Reading ${file}`);
  const bare = loadBareWheels(statOf(file) ? file : path.dirname(file));
  if (bare) return { ...bare, artifactWheels };
  if (file.endsWith('.spec') && /\bAnalysis\(/.test(readPythonSource(file))) {
    const message = 'this is for PyInstaller. To have a configuration made from it, run "pyempaq init" in the project.';
    throw new ConfigError({ file: displayPath(file), message });
  }
  warnOfFirst(unreadSettings(file, file === findSource(path.dirname(file))), reporter);
  const syntax = syntaxOf(file);
  const areWheelsGiven = artifactWheels !== undefined;
  if (syntax === 'script') {
    if (!areWheelsGiven) return { kind: 'application', ...loadScript(file) };
    throw new ConfigError({
      file: displayPath(file),
      message: 'a script has no wheels, so "wheel-artifacts" cannot apply.',
    });
  }
  const source =
    syntax === 'yaml'
      ? loadYaml(file, areWheelsGiven, reporter)
      : (loadProjectWithWheels(file, areWheelsGiven) ?? loadPyproject(file));
  for (const warning of source.project.warnings) reporter.warn(warning);
  return { ...source, artifactWheels, project: { ...withNearbyLockFiles(source), author: authorIn(source.basedir) } };
}
