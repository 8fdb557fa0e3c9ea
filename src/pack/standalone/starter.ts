import type { Icon } from '../../formats/documents/icon.js';
import type { Platform } from '../../system/targets.js';
import type { Description } from '../pyz/metadata.js';

/** What a starter, the front of a standalone file, must know. Its own length must not depend on the numbers. */
export interface StarterFacts {
  description: Description;
  /** The pack's. */
  contentId: string;
  platform: Platform;
  fileName: string;
  icon: Icon | undefined;
  python: { sha256: string; offset: number; size: number; isGzipped: boolean };
  fileSize: number;
}
