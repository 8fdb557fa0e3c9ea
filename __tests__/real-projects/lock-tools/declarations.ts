// What a project asks for, and how each tool spells it.
import { stringify } from 'smol-toml';
import type { Tree } from '../../support/files.js';
import { type Host, indexUrl } from './indexes.js';

export interface Dependency {
  name: string;
  /** As "==1.0". */
  specifier?: string;
  marker?: string;
  url?: string;
  /** One that names "public" is written as no tie: it says which machines are left to the usual index. */
  ties?: { host: Host; marker?: string }[];
  /** Poetry's key of that name. */
  python?: string;
}

/** An index, with further keys in the tool's own words. */
export type Source = { name: Host } & Record<string, unknown>;

export interface Declaration {
  dependencies: Dependency[];
  sources: Source[];
  /** More for `[tool.pdm]`. */
  settings?: object;
}

export const OLDEST_PYTHON = '3.9';
const PYTHONS = `>=${OLDEST_PYTHON}`;

function lineOf({ name, specifier = '', url, marker }: Dependency): string {
  const line = url ? `${name} @ ${url}` : name + specifier;
  return marker ? `${line} ; ${marker}` : line;
}

function projectTable(dependencies: Dependency[]) {
  return { name: 'app', version: '1', 'requires-python': PYTHONS, dependencies: dependencies.map(lineOf) };
}

function withUrls(sources: Source[]) {
  return sources.map((source) => ({ ...source, url: indexUrl(source.name) }));
}

export function forUv({ dependencies, sources }: Declaration): Tree {
  const tied: Record<string, object[]> = {};
  for (const { name, ties = [] } of dependencies) {
    const written = ties.filter(({ host }) => host !== 'public');
    if (written.length > 0) tied[name] = written.map(({ host, marker }) => ({ index: host, marker }));
  }
  const uv = { index: withUrls(sources), sources: tied };
  return { 'pyproject.toml': stringify({ project: projectTable(dependencies), tool: { uv } }) };
}

function poetryConstraints({ specifier = '*', url, marker, python, ties }: Dependency): object[] {
  if (url) return [{ url }];
  if (!ties) return [{ version: specifier, markers: marker, python }];
  return ties.map((tie) => ({
    version: specifier,
    markers: tie.marker ?? marker,
    source: tie.host === 'public' ? undefined : tie.host,
  }));
}

export function forPoetry({ dependencies, sources }: Declaration): Tree {
  const table: Record<string, unknown> = { python: PYTHONS };
  for (const { name } of dependencies) {
    const constraints = dependencies.filter((item) => item.name === name).flatMap(poetryConstraints);
    table[name] = constraints.length === 1 ? constraints[0] : constraints;
  }
  const poetry = { name: 'app', version: '1', 'package-mode': false, dependencies: table, source: withUrls(sources) };
  return { 'pyproject.toml': stringify({ tool: { poetry } }) };
}

/** PDM's ties are keys of its sources, and hold on every machine. */
export function forPdm({ dependencies, sources, settings }: Declaration): Tree {
  const source = withUrls(sources).map((item) => {
    const tied = dependencies.filter(({ ties }) => ties?.some(({ host }) => host === item.name));
    // Only under this name does an index take the place of PyPI.
    const name = item.name === 'public' ? 'pypi' : item.name;
    return { include_packages: tied.length > 0 ? tied.map((tie) => tie.name) : undefined, ...item, name };
  });
  const pdm = { ...settings, distribution: false, source };
  return { 'pyproject.toml': stringify({ project: projectTable(dependencies), tool: { pdm } }) };
}

/** A Pipfile has one entry for a package, and so at most one tie. */
export function forPipenv({ dependencies, sources }: Declaration): Tree {
  const entries = dependencies.map(({ name, specifier = '*', url, marker, ties }) => {
    const entry = url ? { file: url } : { version: specifier, markers: marker, index: ties?.[0].host };
    return `${name} = { ${stringify(entry).trim().split('\n').join(', ')} }`;
  });
  const source = withUrls(sources).map((item) => ({ ...item, verify_ssl: false }));
  return { Pipfile: `${stringify({ source })}\n[packages]\n${entries.join('\n')}\n` };
}

/** A requirements file has no ties. The first source is its main index. */
export function requirementLines({ dependencies, sources: [main, ...others] }: Declaration): string {
  const extras = others.map(({ name }) => `--extra-index-url ${indexUrl(name)}`);
  return [`--index-url ${indexUrl(main.name)}`, ...extras, ...dependencies.map(lineOf), ''].join('\n');
}
