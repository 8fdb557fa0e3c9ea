import type { SystemSettings } from '../config/project.js';
import type { PythonRange } from '../config/python-range.js';
import type { SmokeCase } from '../config/smoke-schema.js';
import type { Syntax } from '../config/syntax.js';
import { sha256 } from '../system/sha256.js';
import type { Platform, System, Version } from '../targets.js';

// The contract with python-runtime/; docs/format.md describes it.

export const FORMAT = 2;

export interface Download {
  sha256: string;
  url?: string;
  /** Instead of `url`: the member of the pack that holds it. */
  member?: string;
  bin?: string;
}

export type Downloads = Partial<Record<Platform, Download>>;

export interface BundledPackage {
  name: string;
  version: string;
  licence: string;
}

export interface PackageInfo {
  /** Its name on an index, normalized. */
  name: string;
  version: string;
  /** The command that runs by default. If it is not among `commands`, there is none, or `exec` names something else. */
  command: string;
  commands: string[];
  /** The function behind each command that has one. */
  scripts: Record<string, string>;
  /** The commands that open a window. */
  gui: string[];
  /** The wheel's `.data` folder, if it has one. */
  data: string | null;
}

export interface Description {
  name: string;
  version: string | null;
  'minimum-python': Version;
  'maximum-python': Version;
  'excluded-pythons': Version[];
  modules: string[];
  keep: string[];
  systems: Record<
    System,
    SystemSettings & { 'venv-key': string | null; 'installer-options': boolean; 'needs-pip': boolean }
  >;
  package: PackageInfo | null;
  locked: boolean;
  /** A lock's packages. pins.json has the rest. */
  pinned: { name: string; version: string }[];
  bundle: { targets: Record<string, string[]>; packages: BundledPackage[] } | null;
  smoke: SmokeCase[];
  /** So that advice is given in the syntax that the maintainer writes. */
  syntax: Syntax;
  desktop: { name: string; comment: string; terminal: boolean; icon: string | null } | null;
  python: { find: boolean; download: Downloads } | null;
  tools: {
    command: string;
    'minimum-version': Version;
    'version-args': string[];
    'version-pattern': string | null;
    hint: string;
    download: Downloads;
  }[];
}

export interface Metadata extends Description {
  format: number;
  install: string;
  digests: Record<string, string>;
}

export function contentId(metadataText: string): string {
  return sha256(metadataText.slice(metadataText.indexOf('\n') + 1)).slice(0, 20);
}

/** The first line has a fixed shape, so that a warm start can read it without a JSON parser. */
export function serializeMetadata(description: Description, digests: Record<string, string>): string {
  const rest = `\n${JSON.stringify({ ...description, digests }).slice(1)}\n`;
  return `{"format": ${FORMAT}, "install": ${JSON.stringify(`${description.name}-${contentId(rest)}`)},${rest}`;
}

/** Fills in the keys that an earlier release did not write. */
export function withDefaults(written: Metadata): Metadata {
  const defaults: Partial<Metadata> = {
    version: null,
    'maximum-python': [],
    'excluded-pythons': [],
    modules: [],
    keep: [],
    pinned: [],
    syntax: written.package ? 'toml' : 'yaml',
  };
  const packageDefaults: Partial<PackageInfo> = { gui: [], commands: [] };
  return { ...defaults, ...written, package: written.package && { ...packageDefaults, ...written.package } };
}

export function pythonsOf(description: Description): PythonRange {
  return {
    minimum: description['minimum-python'],
    maximum: description['maximum-python'],
    excluded: description['excluded-pythons'],
  };
}
