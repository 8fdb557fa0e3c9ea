import type { SystemSettings } from '../config/project.js';
import type { PythonRange } from '../config/python-range.js';
import type { SmokeCase } from '../config/smoke-schema.js';
import type { Syntax } from '../config/syntax.js';
import { sha256 } from '../system/sha256.js';
import type { Platform, System, Version } from '../targets.js';

// The contract with python-runtime/; docs/format.md describes it.

export const FORMAT = 1;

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
  /** The name that the program sees itself started by. */
  command: string;
  scripts: Record<string, string>;
  /** The commands that open a window. */
  gui: string[];
  /** The wheel's `.data` folder, if it has one. */
  data: string | null;
}

export interface Description {
  name: string;
  'minimum-python': Version;
  systems: Record<System, SystemSettings & { 'venv-key': string | null; 'installer-options': boolean }>;
  package: PackageInfo | null;
  locked: boolean;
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
  const defaults: Partial<Metadata> = { syntax: written.package ? 'toml' : 'yaml' };
  const packageDefaults: Partial<PackageInfo> = { gui: [] };
  return { ...defaults, ...written, package: written.package && { ...packageDefaults, ...written.package } };
}

export function pythonsOf(description: Description): PythonRange {
  return { minimum: description['minimum-python'], maximum: [], excluded: [] };
}
