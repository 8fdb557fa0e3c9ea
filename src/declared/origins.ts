// Where uv, Poetry, PDM and Pipenv say that a project's dependencies come from.
import path from 'node:path';
import { poetryMarkers } from '../config/dependency-tables.js';
import { entriesAt, tablesAt, textAt, textsAt, valueAt } from '../config/document.js';
import { readInlineMetadata } from '../config/inline-metadata.js';
import { syntaxOf } from '../config/syntax.js';
import { readToml } from '../config/toml-document.js';
import { workspaceMembers, workspaceRoot } from '../config/workspace.js';
import { both, type Marker } from '../requirements/markers.js';
import { parseMarker } from '../requirements/requirement.js';
import { normalizeName } from '../text.js';
import { type Index, indexesOf } from './indexes.js';

type Place = { path: string } | { url: string } | { index: Index } | { refusal: string };

/** With `marker` or `extra`, it applies only there. */
export type Origin = Place & { marker?: Marker; extra?: string };

export interface Origins {
  /** By the package's normalized name. */
  byName: Map<string, Origin[]>;
  indexes: Index[];
  /** Rules for the resolver, as requirement lines and as names. */
  constraints: string[];
  overrides: string[];
  excludes: string[];
  /** Settings that would steer the project's own tool, and that we do not follow. */
  unfollowed: string[];
}

export const NO_ORIGINS: Origins = {
  byName: new Map(),
  indexes: [],
  constraints: [],
  overrides: [],
  excludes: [],
  unfollowed: [],
};

const UNFOLLOWED_IN_UV = [
  ...['exclude-newer', 'exclude-newer-package', 'prerelease', 'resolution', 'index-strategy', 'no-index'],
  ...['no-binary', 'no-binary-package', 'no-build', 'no-build-package', 'dependency-metadata'],
];

function repositoryUrl(table: unknown, address: string): string {
  const reference = ['rev', 'tag', 'branch', 'ref'].map((key) => textAt(table, key)).find(Boolean);
  const subdirectory = textAt(table, 'subdirectory');
  const url = address.replace(/^git\+/, '').replace(/^([\w.-]+@[\w.-]+):/, 'ssh://$1/');
  return `git+${url}${reference ? `@${reference}` : ''}${subdirectory ? `#subdirectory=${subdirectory}` : ''}`;
}

/** All four tools spell a place with much the same keys. */
function placeOf(name: string, table: Record<string, unknown>, folder: string, indexes: Index[]): Place | undefined {
  const [git, indexName] = [textAt(table, 'git'), textAt(table, 'index') ?? textAt(table, 'source')];
  const location = textAt(table, 'path') ?? textAt(table, 'url') ?? textAt(table, 'file');
  const otherSystem = ['hg', 'svn', 'bzr'].find((key) => key in table);
  if (git) return { url: repositoryUrl(table, git) };
  if (otherSystem) return { refusal: `it is in a ${otherSystem} repository` };
  if (location)
    return /^https?:/.test(location)
      ? { url: location }
      : { path: path.resolve(folder, location.replace(/^file:(\/\/)?/, '')) };
  if (table.workspace === 'true') {
    const member = workspaceMembers(workspaceRoot(folder)).get(name);
    return member ? { path: member } : { refusal: 'the workspace has no member of that name' };
  }
  if (!indexName) return table.workspace ? { refusal: 'it is in another workspace' } : undefined;
  const index = indexes.find((item) => item.name.toLowerCase() === indexName.toLowerCase());
  if (index) return index.role === 'default' || !index.url ? undefined : { index };
  return /^pypi$/i.test(indexName) ? undefined : { refusal: `the project declares no index named "${indexName}"` };
}

function originsIn(data: unknown, folder: string, indexes: Index[]): [string, Origin[]][] {
  const tied = tablesAt(data, 'tool', 'pdm', 'source').flatMap((source) =>
    textsAt(source, 'include_packages').map((name): [string, unknown] => [name, { index: source.name }]),
  );
  const tables = [['tool', 'poetry', 'dependencies'], ['packages'], ['tool', 'uv', 'sources']];
  return [...tied, ...tables.flatMap((key) => entriesAt(data, ...key))].flatMap(([written, value]) => {
    const name = normalizeName(written);
    const origins = tablesAt(value).flatMap((table): Origin[] => {
      const place = table.group ? undefined : placeOf(name, table, folder, indexes);
      const markers = [textAt(table, 'marker'), ...poetryMarkers(table)].map((text) =>
        text ? parseMarker(text) : undefined,
      );
      return place ? [{ ...place, marker: markers.reduce(both), extra: textAt(table, 'extra') }] : [];
    });
    return origins.length > 0 ? [[name, origins]] : [];
  });
}

/** `file` is a pyproject.toml, a Pipfile or a script. A workspace's members also get what its root declares. */
export function readOrigins(file: string): Origins {
  const [folder, isScript] = [path.dirname(file), syntaxOf(file) === 'script'];
  const own = isScript ? readInlineMetadata(file).data : syntaxOf(file) === 'toml' ? readToml(file).data : {};
  const root = isScript ? folder : workspaceRoot(folder);
  const ofRoot = root === folder ? own : readToml(path.join(root, 'pyproject.toml')).data;
  const uvFile = readToml(path.join(root, 'uv.toml')).data;
  const ofUvFile = { tool: { uv: isScript ? {} : uvFile } };
  const indexes = [
    ...(root === folder ? [] : indexesOf(own, folder)),
    ...indexesOf(ofUvFile, root),
    ...indexesOf(ofRoot, root),
  ];
  const [uv, pdm] = [valueAt(ofRoot, ['tool', 'uv']), valueAt(ofRoot, ['tool', 'pdm', 'resolution'])];
  const ofPdm = entriesAt(pdm, 'overrides').map(
    ([name, value]) =>
      name +
      String(value)
        .replace(/^\d/, '==$&')
        .replace(/^\w+\+?\w*:/, ' @ $&'),
  );
  return {
    byName: new Map([...originsIn(ofRoot, root, indexes), ...originsIn(own, folder, indexes)]),
    indexes,
    constraints: textsAt(uv, 'constraint-dependencies'),
    overrides: [...textsAt(uv, 'override-dependencies'), ...ofPdm],
    excludes: [...textsAt(uv, 'exclude-dependencies'), ...textsAt(pdm, 'excludes')],
    unfollowed: [
      ...UNFOLLOWED_IN_UV.filter((key) => valueAt(uv, [key]) ?? valueAt(ofUvFile.tool.uv, [key])),
      ...(valueAt(pdm, ['allow-prereleases']) ? ['allow-prereleases'] : []),
      ...(valueAt(own, ['pipenv', 'allow_prereleases']) ? ['allow_prereleases'] : []),
    ],
  };
}
