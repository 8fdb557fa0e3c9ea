// uv's workspaces: several projects below one root, which holds their lock file and their common sources.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { statOf } from '../system/paths.js';
import { compileWildcard, hasWildcard } from '../system/wildcard.js';
import { normalizeName } from '../text.js';
import { textAt, textsAt, valueAt } from './document.js';
import { readToml } from './toml-document.js';

function pyprojectIn(folder: string): unknown {
  return readToml(path.join(folder, 'pyproject.toml')).data;
}

function subfolders(folder: string): string[] {
  const items = statOf(folder)?.isDirectory() ? readdirSync(folder, { withFileTypes: true }) : [];
  return items.filter((item) => item.isDirectory() && !item.name.startsWith('.')).map(({ name }) => name);
}

function matching(folder: string, [segment, ...rest]: string[]): string[] {
  if (segment === undefined) return [folder];
  const below = (names: string[], segments: string[]): string[] =>
    names.flatMap((name) => matching(path.join(folder, name), segments));
  if (segment === '**') return [...matching(folder, rest), ...below(subfolders(folder), [segment, ...rest])];
  return below(hasWildcard(segment) ? subfolders(folder).filter(compileWildcard(segment)) : [segment], rest);
}

/** The folder of each project, by its name. Empty unless `root` declares a workspace. */
export function workspaceMembers(root: string): Map<string, string> {
  const workspace = valueAt(pyprojectIn(root), ['tool', 'uv', 'workspace']);
  const listed = (key: string): string[] => textsAt(workspace, key).flatMap((glob) => matching(root, glob.split('/')));
  const excluded = listed('exclude');
  const folders = workspace ? [root, ...listed('members').filter((folder) => !excluded.includes(folder))] : [];
  return new Map(
    folders.flatMap((folder) => {
      const name = textAt(pyprojectIn(folder), 'project', 'name');
      return name ? [[normalizeName(name), folder] as const] : [];
    }),
  );
}

/** The root of the workspace that a project belongs to, or else the project's own folder. */
export function workspaceRoot(folder: string): string {
  for (let root = folder; ; root = path.dirname(root)) {
    if ([...workspaceMembers(root).values()].includes(folder)) return root;
    // As in uv, the search ends at the first project above.
    const isAnotherProject = root !== folder && statOf(path.join(root, 'pyproject.toml'));
    if (isAnotherProject || root === path.dirname(root)) return folder;
  }
}
