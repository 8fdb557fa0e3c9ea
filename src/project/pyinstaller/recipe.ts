// How PyInstaller is told to build a program, in one shape for a .spec file and for a command.

/** Its paths are as they are written, with "/". What only a run could tell is marked as UNKNOWN. */
export interface Recipe {
  script: string;
  name?: string;
  icons: string[];
  hasConsole: boolean;
  data: { from: string; into: string }[];
  /** The further folders in which imports are found. */
  importRoots: string[];
  bundleId?: string;
  /** The other settings that are given, by their names in a .spec file. */
  others: string[];
}
