import type { Icon } from '../../formats/documents/icon.js';
import type { Platform } from '../../system/targets.js';
import type { Description } from '../pyz/metadata.js';

/** An archive that the starter unpacks. */
export interface Part {
  sha256: string;
  offset: number;
  size: number;
}

/** What a starter, the front of a standalone file, must know. Its own length must not depend on the numbers. */
export interface StarterFacts {
  description: Description;
  /** The pack's. */
  contentId: string;
  platform: Platform;
  fileName: string;
  icon: Icon | undefined;
  python: Part & { isGzipped: boolean };
  /** Of the standard library. Its size is 0 if there is none. */
  bytecode: Part;
  fileSize: number;
}
