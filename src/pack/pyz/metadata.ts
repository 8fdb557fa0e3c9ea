import type { FileKind } from '../../formats/release-files.js';
import { describeRange, fits, type PythonRange } from '../../formats/versions/python-range.js';
import type { Setting } from '../../project/setting-lines.js';
import type { PlistValue } from '../../project/settings/desktop-schema.js';
import type { SmokeCase } from '../../project/settings/smoke-schema.js';
import type { Syntax } from '../../project/settings/syntax.js';
import type { SystemSettings } from '../../project/source.js';
import { sha256 } from '../../system/sha256.js';
import type { Platform, System, Version } from '../../system/targets.js';
import { byName, firstFew, quote } from '../../system/text.js';

// The contract with python-runtime/; docs/format.md describes it.

export const FORMAT = 2;
const RUNTIME = '_pyempaq/';
const CONTENT_ID_DIGITS = 20;

export interface Download {
  sha256: string;
  url?: string;
  /** Instead of `url`: the member of the pack that holds it. */
  member?: string;
  bin?: string;
  /** Of a Python from the built-in table: the end of `url`, which also follows PYEMPAQ_PYTHON_MIRROR. */
  path?: string;
}

export type Downloads = Partial<Record<Platform, Download>>;

/** The URL of the folder with the newest release, and the names of this pack's files there, as parts of URLs. */
export interface Published extends Record<FileKind, string> {
  url: string;
}

export interface BundledPackage {
  name: string;
  version: string;
  licence: string;
}

/** What a standalone file needs of its user's machine. */
export interface SystemNeeds {
  /** The oldest glibc or macOS, as in "2.34". Empty if nothing sets one. */
  oldest: string;
  /** The libraries that nothing brings, each with what to install for it. */
  libraries: Record<string, string>;
  /** The words that go in front of what to install. */
  advice: string;
}

const NO_NEEDS: SystemNeeds = { oldest: '', libraries: {}, advice: '' };

/** A file that is written beside the pack, and holds it with a Python. */
export interface StandaloneFile {
  platform: Platform;
  file: string;
  /** Its Python's version, as far as that is known. */
  python: string;
  needs: SystemNeeds;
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
  /** The commands that are native executables. */
  programs: string[];
  /** The wheel's `.data` folder, if it has one. */
  data: string | null;
}

/** One of the project's own wheels, which is the member `own-wheels/<file>`. */
export interface OwnWheel {
  file: string;
  /** The Pythons and the system that it serves, in words. */
  python: string;
  system: string;
  /** Null if its commands are just those that all the wheels have. */
  package: PackageInfo | null;
}

/** The ends of the matrix, as in [3, 10] and [3, 14]. */
export interface TestedPythons {
  oldest: Version;
  newest: Version;
}

export interface Desktop {
  name: string;
  id: string;
  comment: string;
  terminal: boolean;
  /** The member that holds it as a PNG. */
  icon: string | null;
  opens: string[];
  'info-plist': Record<string, PlistValue>;
}

export interface Description {
  name: string;
  version: string | null;
  /** Whom Windows shows as the publisher. It may be empty. */
  author: string;
  'minimum-python': Version;
  'maximum-python': Version;
  'excluded-pythons': Version[];
  modules: string[];
  /** Null in the packs of releases that did not record it. Those also know no PYEMPAQ_RELEASE_MIRROR. */
  'tested-pythons': TestedPythons | null;
  /** The optional standard modules that the program imports. */
  'imported-modules': string[];
  keep: string[];
  systems: Record<
    System,
    SystemSettings & { 'venv-key': string | null; 'installer-options': boolean; 'needs-pip': boolean }
  >;
  package: PackageInfo | null;
  /** Empty if the project's files are all in orig.zip. */
  'own-wheels': OwnWheel[];
  locked: boolean;
  /** A lock's packages. pins.json has the rest. */
  pinned: { name: string; version: string }[];
  /** The patterns of `omit`. Its packages are simply not in the lock. */
  'omitted-files': string[];
  /**
   * The Pythons under which a lock needs no more built from source than under any other, and that have
   * one of the project's own wheels. Empty with neither.
   */
  'pythons-with-wheels': Partial<Record<Platform, Version[]>>;
  bundle: { targets: Record<string, string[]>; packages: BundledPackage[] } | null;
  standalone: StandaloneFile[];
  smoke: SmokeCase[];
  /** So that advice is given in the syntax that the maintainer writes. */
  syntax: Syntax;
  /** For a folder with no configuration: the lines of TOML that it must state once it has one. */
  'implied-settings': string[];
  /** For a web app that nothing starts: the settings that would. */
  'serving-settings': Setting[];
  /** The project's extras that are installed, and the packages that each other one would add. */
  extras: { used: string[]; unused: Record<string, string[]> };
  desktop: Desktop | null;
  publish: Published | null;
  'update-notice': boolean;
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

/** From all but the first line, which holds this ID. */
export function contentId(metadataText: string): string {
  const afterFirstLine = metadataText.slice(metadataText.indexOf('\n') + 1);
  return sha256(afterFirstLine).slice(0, CONTENT_ID_DIGITS);
}

/** The runtime's many files share one digest: that of their list, as sha256sum prints it. */
export function withOneRuntimeDigest(digests: Record<string, string>): Record<string, string> {
  const members = Object.entries(digests).map(([name, digest]) => ({ name, digest }));
  const ofRuntime = members.filter(({ name }) => name.startsWith(RUNTIME)).sort(byName);
  const listing = ofRuntime.map(({ name, digest }) => `${digest}  ${name}\n`).join('');
  const others = Object.entries(digests).filter(([name]) => !name.startsWith(RUNTIME));
  return { [RUNTIME]: sha256(listing), ...Object.fromEntries(others) };
}

/** The first line has a fixed shape, so that a warm start can read it without a JSON parser. */
export function serializeMetadata(description: Description, digests: Record<string, string>): string {
  const json = JSON.stringify({ ...description, digests: withOneRuntimeDigest(digests) });
  // The opening brace moves to the first line.
  const rest = `\n${json.slice('{'.length)}\n`;
  const install = `${description.name}-${contentId(rest)}`;
  return `{"format": ${FORMAT}, "install": ${JSON.stringify(install)},${rest}`;
}

/** Fills in the keys that an earlier release did not write. */
export function withDefaults(written: Metadata): Metadata {
  const defaults: Partial<Metadata> = {
    version: null,
    author: '',
    'maximum-python': [],
    'excluded-pythons': [],
    modules: [],
    'tested-pythons': null,
    'imported-modules': [],
    keep: [],
    publish: null,
    'update-notice': false,
    pinned: [],
    'omitted-files': [],
    standalone: [],
    'own-wheels': [],
    'pythons-with-wheels': {},
    syntax: written.package ? 'toml' : 'yaml',
    'implied-settings': [],
    'serving-settings': [],
    extras: { used: [], unused: {} },
  };
  const packageDefaults: Partial<PackageInfo> = { gui: [], commands: [], programs: [] };
  const metadata = { ...defaults, ...written };
  if (written.package) metadata.package = { ...packageDefaults, ...written.package };
  metadata.standalone = metadata.standalone.map((file) => ({ ...file, needs: file.needs ?? NO_NEEDS }));
  return metadata;
}

/** The name that users see. */
export function titleOf({ desktop, name }: Description): string {
  return desktop?.name ?? name;
}

/** As in "Python 3.10 to 3.14". */
export function describeTested({ oldest, newest }: TestedPythons): string {
  return `Python ${describeRange({ minimum: oldest, maximum: newest, excluded: [] })}`;
}

export function isTested(version: Version, tested: TestedPythons | null): boolean {
  return tested !== null && fits(version, { minimum: tested.oldest, maximum: tested.newest, excluded: [] });
}

export function pythonsOf(description: Description): PythonRange {
  return {
    minimum: description['minimum-python'],
    maximum: description['maximum-python'],
    excluded: description['excluded-pythons'],
  };
}

/** A sentence for each case whose `command` the pack does not have. */
export function describeUnknownCommands(cases: SmokeCase[], description: Description): string[] {
  const packages = [description.package, ...description['own-wheels'].map((wheel) => wheel.package)];
  const known = [...new Set(packages.flatMap((info) => info?.commands ?? []))];
  const choice = known.length > 0 ? `It has ${firstFew(known.map(quote))}.` : 'Only a package with commands has any.';
  return cases.flatMap(({ command }) =>
    command === undefined || known.includes(command)
      ? []
      : [`a case names the command ${quote(command)}, which the pack does not have. ${choice}`],
  );
}
