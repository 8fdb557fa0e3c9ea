import { readFileSync } from 'node:fs';
import path from 'node:path';
import { ConfigError, type Reporter } from '../problems.js';
import { displayPath, statOf } from '../system/paths.js';
import { firstFew } from '../text.js';
import { loadApplication } from './applications.js';
import { type ConfigDocument, textAt, valueAt } from './document.js';
import { readOverrides } from './overrides.js';
import { usualScript } from './programs.js';
import type { LoadedSource } from './project.js';
import { readToml } from './toml-document.js';
import { workspaceMembers } from './workspace.js';

export function hasSetupFiles(folder: string): boolean {
  const config = path.join(folder, 'setup.cfg');
  const declaresPackage = statOf(config)?.isFile() && /^\[(metadata|options)]/m.test(readFileSync(config, 'latin1'));
  return Boolean(statOf(path.join(folder, 'setup.py')) ?? declaresPackage);
}

/** Whether the project is built into a wheel, or packed as it lies. */
export function isPackage({ data }: ConfigDocument, folder: string): boolean {
  const declares = (...key: string[]): boolean => valueAt(data, key) !== undefined;
  if (textAt(data, 'tool', 'poetry', 'package-mode') === 'false') return false;
  const hasScript = usualScript(folder) !== undefined || declares('tool', 'pyempaq', 'exec', 'script');
  return (
    hasSetupFiles(folder) ||
    declares('build-system') ||
    ['scripts', 'gui-scripts', 'dynamic'].some((key) => declares('project', key)) ||
    declares('tool', 'poetry', 'scripts') ||
    (declares('project') && statOf(path.join(folder, 'src')) !== undefined && !hasScript)
  );
}

/** `file` is a pyproject.toml, which need not exist, or another file of the same project. */
export function loadPyproject(file: string, reporter: Reporter): LoadedSource {
  const folder = path.dirname(file);
  const document = readToml(/\.toml$/i.test(file) ? file : path.join(folder, 'pyproject.toml'));
  if (isPackage(document, folder)) return { kind: 'package', ...readOverrides(document, file, 'package') };

  const members = [...workspaceMembers(folder).values()].filter((member) => member !== folder);
  if (members.length > 0 && !usualScript(folder) && !valueAt(document.data, ['tool', 'pyempaq'])) {
    const message = `this workspace has nothing to run by itself. Pack one of its members: ${firstFew(members.map(displayPath))}.`;
    throw new ConfigError({ ...document.locate([]), message });
  }
  return { kind: 'project', ...loadApplication(document, file, reporter) };
}
