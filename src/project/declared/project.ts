// What a Python project says of itself, in one shape for all tools.
import type { Marker } from '../../formats/requirements/markers.js';
import type { Problem } from '../../system/problems.js';

export interface Index {
  name: string;
  /** Absent for PyPI, in whose place the user's own index serves. A path on this machine is absolute. */
  url?: string;
  /**
   * "default" replaces the user's index. "first" is asked before that, and "last" only for what no other has.
   * With "beside", the highest version on any of them wins. "explicit" serves only the packages tied to it.
   */
  role: 'default' | 'first' | 'beside' | 'last' | 'explicit';
  /** A list of files, as for pip's --find-links. */
  isFlat: boolean;
  /** Patterns of the names that come from here alone, whoever needs them. */
  claims: string[];
  /** Patterns of the names that never come from here. */
  withholds: string[];
}

export type Place = { path: string } | { url: string } | { index: Index } | { refusal: string };

/** Where a dependency comes from. With `marker` or `extra`, it applies only there. */
export type Origin = Place & { marker?: Marker; extra?: string };

export interface LockedFile {
  /** Absent where a lock lists hashes alone. */
  name?: string;
  url?: string;
  /** As "sha256:…". Empty if the index gave none. */
  hashes: string[];
}

export interface LockedPackage {
  /** Normalized. */
  name: string;
  version?: string;
  /** Where this version applies, if the lock holds several. */
  marker?: string;
  files: LockedFile[];
  isFromIndex: boolean;
  /** For a package that comes from one file on the web. */
  url?: string;
  commit?: string;
  /** The branch or tag that led to the commit: empty for the default one, absent if the lock does not say. */
  reference?: string;
}

export interface LockFile {
  file: string;
  /** The files whose dependencies it locks. */
  goesWith: string[];
  /** It may be no more than another lock file's export. */
  mayBeExport: boolean;
  /** Followed by a package's name, this takes a newer version into the lock. */
  upgradeCommand?: string;
  /** Those of all groups: only those that the project needs are ever asked for. */
  packages: LockedPackage[];
  whyUnreadable?: string;
}

export interface Project {
  /** The pyproject.toml, Pipfile, requirements.txt or script that lists the dependencies. */
  file: string;
  name?: string;
  version?: string;
  /** The first one's name. */
  author?: string;
  requiresPython?: string;
  /** As in a wheel: an extra's lines have the marker `extra == "name"`. */
  dependencies: string[];
  extras: string[];
  /** What its commands call, as `module:function`. */
  functions: string[];

  /** By the package's normalized name. */
  origins: Map<string, Origin[]>;
  indexes: Index[];
  /** Rules for the resolver, as requirement lines and as names. */
  constraints: string[];
  overrides: string[];
  excludes: string[];
  /** Settings that would steer the project's own tool, and that we do not follow. */
  unfollowed: string[];
  /** The most authoritative comes first. */
  lockFiles: LockFile[];

  /** The module that builds it, if it names one. */
  backend?: string;
  /** The [build-system] table that its tool takes for granted, and pip does not. */
  impliedBuildSystem?: string;
  takesVersionFromTags?: boolean;
  /** The files that its backend writes, as its settings name them. */
  generatedFiles?: string[];
  /** The folders of the other projects in the workspace whose root it is. */
  members: string[];
  warnings: Problem[];
}

/** A project that says nothing. */
export function emptyProject(file: string): Project {
  return {
    file,
    dependencies: [],
    extras: [],
    functions: [],
    origins: new Map(),
    indexes: [],
    constraints: [],
    overrides: [],
    excludes: [],
    unfollowed: [],
    lockFiles: [],
    members: [],
    warnings: [],
  };
}
