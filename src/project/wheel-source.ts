// Sources whose wheels are built already: a wheel, a folder of wheels, or a project that names them.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { valueAt } from '../formats/documents/document.js';
import { readToml } from '../formats/documents/toml-document.js';
import { displayPath, statOf } from '../system/paths.js';
import { escapePattern } from '../system/wildcard.js';
import { emptyProject } from './declared/project.js';
import { readProject } from './declared/read.js';
import { readOverrides } from './overrides.js';
import type { LoadedSource } from './source.js';

// What building and packing leave beside wheels.
const BYPRODUCT = /^\.|\.(tar\.gz|pyz)$|^(Thumbs\.db|desktop\.ini)$/;

export function isWheelFile(file: string): boolean {
  return file.endsWith('.whl') && !statOf(file)?.isDirectory();
}

function namesThatCount(folder: string): string[] {
  return statOf(folder)?.isDirectory() ? readdirSync(folder).filter((name) => !BYPRODUCT.test(name)) : [];
}

/** Empty unless it holds only wheels. They may lie one folder down, as downloaded artifacts do. */
function patternsOfFolder(folder: string): string[] {
  const patterns = new Set<string>();
  for (const name of namesThatCount(folder)) {
    const item = path.join(folder, name);
    if (isWheelFile(item)) {
      patterns.add('*.whl');
      continue;
    }
    const namesInside = namesThatCount(item);
    if (!statOf(item)?.isDirectory() || !namesInside.every(isWheelFile)) return [];
    if (namesInside.length > 0) patterns.add('*/*.whl');
  }
  return [...patterns].sort();
}

/** Undefined unless `place` is a wheel, or a folder that holds only wheels. */
export function loadBareWheels(place: string): LoadedSource | undefined {
  const isFile = isWheelFile(place);
  const wheels = isFile ? [escapePattern(path.basename(place))] : patternsOfFolder(place);
  if (wheels.length === 0) return undefined;
  const basedir = isFile ? path.dirname(place) : place;
  return {
    kind: 'package',
    file: path.join(basedir, 'pyproject.toml'), // Where its settings would go.
    basedir,
    settings: { wheels },
    project: emptyProject(place),
    isBare: true,
    locate: () => ({ file: displayPath(place) }),
  };
}

/**
 * Undefined unless the project names its wheels, or they are given. It is then a package, whatever else it says.
 * `file` is a pyproject.toml, or another file of the same project.
 */
export function loadProjectWithWheels(file: string, areGiven: boolean): LoadedSource | undefined {
  const document = readToml(/\.toml$/i.test(file) ? file : path.join(path.dirname(file), 'pyproject.toml'));
  if (!areGiven && valueAt(document.data, ['tool', 'pyempaq', 'wheels']) === undefined) return undefined;
  const source = readOverrides(document, file, 'package');
  const pyproject = path.join(source.basedir, 'pyproject.toml');
  return { kind: 'package', ...source, project: readProject('package', pyproject, readToml(pyproject)) };
}
