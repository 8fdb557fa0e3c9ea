// A folder that is described by a pyproject.toml, by another tool's files, or by nothing at all.
import path from 'node:path';
import { type ConfigDocument, valueAt } from '../formats/documents/document.js';
import { readToml } from '../formats/documents/toml-document.js';
import { displayPath } from '../system/paths.js';
import { ConfigError } from '../system/problems.js';
import { firstFew } from '../system/text.js';
import { loadApplication } from './applications.js';
import { usualScript } from './code/programs.js';
import type { Project } from './declared/project.js';
import { isPackage, readProject, withOriginsOfFolder } from './declared/read.js';
import { deniesPackage } from './declared/uv.js';
import { readOverrides } from './overrides.js';
import { hasTarget, type LoadedSource } from './source.js';

export interface Described {
  kind: 'package' | 'application';
  /** Empty if the folder has no pyproject.toml. */
  document: ConfigDocument;
  project: Project;
}

/** `file` is a pyproject.toml, which need not exist, or another file of the same project. */
export function readDescription(file: string): Described {
  const folder = path.dirname(file);
  const pyproject = path.join(folder, 'pyproject.toml');
  const tables = /\.toml$/i.test(file) ? file : pyproject;
  const document = readToml(tables);
  const script = usualScript(folder) ?? valueAt(document.data, ['tool', 'pyempaq', 'exec', 'script']);
  const kind = isPackage(document, folder, script !== undefined) ? 'package' : 'application';
  const project = readProject(kind, pyproject, document);
  return { kind, document, project: tables === pyproject ? project : withOriginsOfFolder(project, folder) };
}

function loadPackage(file: string, { document, project }: Described): LoadedSource {
  const source = readOverrides(document, file, 'package');
  // What is built is the project in `basedir`, whichever file holds our settings.
  const built = path.join(source.basedir, 'pyproject.toml');
  const isReadAlready = document.locate([]).file === displayPath(built);
  const asApplication = () => loadApplication(document, file, readProject('application', built, document));
  const listsAll =
    valueAt(document.data, ['project', 'dynamic']) === undefined && (source.settings.include?.includes('./**') ?? true);
  const mayLieAsItIs = isReadAlready && deniesPackage(document.data) && hasTarget(source.settings.exec) && listsAll;
  return {
    kind: 'package',
    ...source,
    asApplication: mayLieAsItIs ? asApplication : undefined,
    project: isReadAlready ? project : readProject('package', built, readToml(built)),
  };
}

export function loadPyproject(file: string): LoadedSource {
  const described = readDescription(file);
  if (described.kind === 'package') return loadPackage(file, described);

  const { document, project } = described;
  const hasProgram = usualScript(path.dirname(file)) ?? valueAt(document.data, ['tool', 'pyempaq']);
  if (project.members.length > 0 && !hasProgram) {
    const members = firstFew(project.members.map(displayPath));
    const message = `this workspace has nothing to run by itself. Pack one of its members: ${members}.`;
    throw new ConfigError({ ...document.locate([]), message });
  }
  return { kind: 'application', ...loadApplication(document, file, project) };
}
