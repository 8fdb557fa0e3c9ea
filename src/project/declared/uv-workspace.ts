// uv's workspaces: several projects below one root, which holds their lock file and their common sources.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { textAt, textsAt, valueAt } from '../../formats/documents/document.js';
import { readToml } from '../../formats/documents/toml-document.js';
import { statOf } from '../../system/paths.js';
import { normalizeName } from '../../system/text.js';
import { compileWildcard, hasWildcard } from '../../system/wildcard.js';

/** A project that belongs to none is the root of one with no members. */
export interface Workspace {
  root: string;
  /** The root's pyproject.toml. */
  data: unknown;
  /** The folder of each project, by its name. */
  members: Map<string, string>;
}

function pyprojectIn(folder: string): unknown {
  return readToml(path.join(folder, 'pyproject.toml')).data;
}

function subfolders(folder: string): string[] {
  const items = statOf(folder)?.isDirectory() ? readdirSync(folder, { withFileTypes: true }) : [];
  return items.filter((item) => item.isDirectory() && !item.name.startsWith('.')).map(({ name }) => name);
}

/** The folders that a glob's segments lead to from `folder`. */
function matching(folder: string, segments: string[]): string[] {
  const [segment, ...rest] = segments;
  if (segment === undefined) return [folder];
  if (segment === '**') {
    const here = matching(folder, rest);
    const deeper = subfolders(folder).flatMap((name) => matching(path.join(folder, name), segments));
    return [...here, ...deeper];
  }
  if (!hasWildcard(segment)) return matching(path.join(folder, segment), rest);
  const names = subfolders(folder).filter(compileWildcard(segment));
  return names.flatMap((name) => matching(path.join(folder, name), rest));
}

function workspaceAt(root: string, data: unknown): Workspace {
  const table = valueAt(data, ['tool', 'uv', 'workspace']);
  const members = new Map<string, string>();
  if (!table) return { root, data, members };
  const listed = (key: string): string[] => textsAt(table, key).flatMap((glob) => matching(root, glob.split('/')));
  const excluded = listed('exclude');
  const included = listed('members').filter((folder) => !excluded.includes(folder));
  for (const folder of [root, ...included]) {
    const name = textAt(folder === root ? data : pyprojectIn(folder), 'project', 'name');
    if (name) members.set(normalizeName(name), folder);
  }
  return { root, data, members };
}

/** As in uv, the search ends at the first project above. */
function projectAbove(folder: string): string | undefined {
  const parent = path.dirname(folder);
  if (parent === folder) return undefined;
  return statOf(path.join(parent, 'pyproject.toml')) ? parent : projectAbove(parent);
}

/** The workspace of the project in `folder`, whose own pyproject.toml holds `data`. */
export function findWorkspace(folder: string, data: unknown): Workspace {
  const own = workspaceAt(folder, data);
  if (own.members.size > 0) return own;
  const above = projectAbove(folder);
  if (!above) return own;
  const outer = workspaceAt(above, pyprojectIn(above));
  return [...outer.members.values()].includes(folder) ? outer : own;
}
