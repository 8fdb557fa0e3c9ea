// uv: [tool.uv], uv.toml and uv.lock. A workspace's members also get what its root declares.
import path from 'node:path';
import { unescape } from 'node:querystring';
import { tablesAt, textAt, textsAt, valueAt } from '../../formats/documents/document.js';
import { parseLargeToml, readToml } from '../../formats/documents/toml-document.js';
import { parseMarker } from '../../formats/requirements/requirement.js';
import { EXEC_TARGETS } from '../settings/schema.js';
import { hasMainModule, someFolderHolds } from './layout.js';
import { indexOf, originsIn, placeOf, releaseOf } from './places.js';
import type { Index, LockedPackage, Origin, Place } from './project.js';
import type { Tool } from './tool.js';
import type { Workspace } from './uv-workspace.js';

const UNFOLLOWED = [
  ...['exclude-newer', 'exclude-newer-package', 'prerelease', 'resolution', 'index-strategy', 'no-index'],
  ...['no-binary', 'no-binary-package', 'no-build', 'no-build-package', 'dependency-metadata'],
];

const REFERENCE_IN_QUERY = /[?&](?:rev|tag|branch)=([^&#]*)/;

function roleOf(table: Record<string, unknown>): Index['role'] {
  if (table.explicit === 'true') return 'explicit';
  return table.default === 'true' ? 'default' : 'first';
}

function indexesIn(settings: unknown, folder: string): Index[] {
  const named = tablesAt(settings, 'index').map((table) => ({
    ...indexOf(table, roleOf(table), folder),
    isFlat: table.format === 'flat',
  }));
  const plain = (key: string, role: Index['role']): Index[] =>
    textsAt(settings, key).map((url) => indexOf({ url }, role, folder));
  const lists = plain('find-links', 'beside').map((index) => ({ ...index, isFlat: true }));
  return [...named, ...plain('extra-index-url', 'first'), ...plain('index-url', 'default'), ...lists];
}

/** Undefined if the source's table speaks of no workspace. */
function placeInWorkspace(table: Record<string, unknown>, name: string, { members }: Workspace): Place | undefined {
  if (!table.workspace) return undefined;
  if (table.workspace !== 'true') return { refusal: 'it is in another workspace' };
  const member = members.get(name);
  return member ? { path: member } : { refusal: 'the workspace has no member of that name' };
}

function sourcesIn(settings: unknown, folder: string, indexes: Index[], workspace: Workspace): Map<string, Origin[]> {
  return originsIn(valueAt(settings, ['sources']), (table, name) => {
    if (table.group) return undefined;
    const place = placeOf(table, folder, indexes) ?? placeInWorkspace(table, name, workspace);
    if (!place) return undefined;
    const marker = textAt(table, 'marker');
    return { ...place, marker: marker ? parseMarker(marker) : undefined, extra: textAt(table, 'extra') };
  });
}

/** The branch or tag in a locked repository's URL. Empty for the default branch. */
function referenceIn(url: string): string {
  const [, reference = ''] = REFERENCE_IN_QUERY.exec(url) ?? [];
  return unescape(reference);
}

function lockedPackage(table: Record<string, unknown>): LockedPackage {
  const git = textAt(table, 'source', 'git');
  const forks = textsAt(table, 'resolution-markers');
  return {
    ...releaseOf(table, 'sdist', 'wheels'),
    marker: forks.map((marker) => `(${marker})`).join(' or '),
    isFromIndex: textAt(table, 'source', 'registry') !== undefined,
    url: textAt(table, 'source', 'url'),
    commit: git?.split('#')[1],
    reference: git === undefined ? undefined : referenceIn(git),
  };
}

/** Whether only its wheel can say what the project is called, needs or runs. */
function needsItsWheel(pyproject: unknown, folder: string): boolean {
  const fromBuild = [
    ['project', 'scripts'],
    ['project', 'gui-scripts'],
    ['project', 'dynamic'],
    ['tool', 'poetry', 'scripts'],
  ];
  if (!valueAt(pyproject, ['project'])) return true;
  if (fromBuild.some((key) => valueAt(pyproject, key) !== undefined)) return true;
  const exec = valueAt(pyproject, ['tool', 'pyempaq', 'exec']);
  const hasTarget = EXEC_TARGETS.some((key) => valueAt(exec, [key]) !== undefined);
  // Beside a wheel, such patterns only add files. In an application they would be all that is packed.
  const include = textsAt(pyproject, 'tool', 'pyempaq', 'include');
  if (hasTarget && include.length > 0 && !include.includes('./**')) return true;
  // Code under src/ can be imported only once it is installed.
  if (textAt(exec, 'script') !== undefined) return someFolderHolds(path.join(folder, 'src'), '__init__.py');
  // A module may read its own version, or count on the wheel to leave the rest of the project out.
  return hasTarget || hasMainModule(folder);
}

/** uv builds no wheel of such a project, so nothing says that one can be built. */
export function deniesPackage(pyproject: unknown): boolean {
  return textAt(pyproject, 'tool', 'uv', 'package') === 'false';
}

export const uv: Tool = {
  isPackage(pyproject, folder) {
    return deniesPackage(pyproject) && !needsItsWheel(pyproject, folder) ? false : undefined;
  },

  read({ kind, folder, document, workspace }) {
    const { root } = workspace;
    const isMember = root !== folder;
    const ofRoot = valueAt(workspace.data, ['tool', 'uv']);
    const ofMember = isMember ? valueAt(document.data, ['tool', 'uv']) : undefined;
    const ofUvToml = kind === 'script' ? undefined : readToml(path.join(root, 'uv.toml')).data;
    const indexes = [...indexesIn(ofMember, folder), ...indexesIn(ofUvToml, root), ...indexesIn(ofRoot, root)];
    return {
      indexes,
      origins: new Map([
        ...sourcesIn(ofRoot, root, indexes, workspace),
        ...sourcesIn(ofMember, folder, indexes, workspace),
      ]),
      constraints: textsAt(ofRoot, 'constraint-dependencies'),
      overrides: textsAt(ofRoot, 'override-dependencies'),
      excludes: textsAt(ofRoot, 'exclude-dependencies'),
      unfollowed: UNFOLLOWED.filter((key) => valueAt(ofRoot, [key]) ?? valueAt(ofUvToml, [key])),
      members: isMember ? [] : [...workspace.members.values()].filter((member) => member !== folder),
    };
  },

  lock({ kind, file, workspace }) {
    const isScript = kind === 'script';
    const command = isScript ? `uv lock --script ${path.basename(file)}` : 'uv lock';
    return {
      file: isScript ? `${file}.lock` : path.join(workspace.root, 'uv.lock'),
      goesWith: [file],
      mayBeExport: false,
      upgradeCommand: `${command} --upgrade-package`,
      parse: (text) => tablesAt(parseLargeToml(text), 'package').map(lockedPackage),
    };
  },
};
