// What each tool's file gives. To support another tool, write one such file and list it in read.ts.
import type { ConfigDocument } from '../../formats/documents/document.js';
import type { LockedPackage, LockFile, Project } from './project.js';
import type { Workspace } from './uv-workspace.js';

/** A package is built into a wheel. An application and a script are packed as they lie. */
export type Kind = 'package' | 'application' | 'script';

/** The tables that several tools share: a pyproject.toml, which is empty if there is none, or a script's block. */
export interface Tables {
  kind: Kind;
  file: string;
  folder: string;
  document: ConfigDocument;
  workspace: Workspace;
}

/** A lock file that may or may not exist. `parse` throws if the text cannot be read. */
export interface PossibleLock extends Omit<LockFile, 'packages' | 'whyUnreadable'> {
  parse: (text: string) => LockedPackage[];
}

export interface Tool {
  /** Undefined if the tool's settings do not say. One false outweighs every true. */
  isPackage?(pyproject: unknown, folder: string): boolean | undefined;
  /** `known` is what the tools before it have given. */
  read?(tables: Tables, known: Project): Partial<Project>;
  lock?(tables: Tables): PossibleLock;
}
