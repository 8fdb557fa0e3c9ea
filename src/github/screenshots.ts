import { copyFileSync } from 'node:fs';
import path from 'node:path';
import type { SmokeResult } from '../smoke/results.js';
import { messageOf } from '../system/problems.js';
import { sha256OfFile } from '../system/sha256.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { artifactUrl } from './artifact-service.js';
import { uploadArtifact } from './artifact-upload.js';
import { logText } from './log.js';

const RETENTION_DAYS = 7;

/** Returns a link to the picture. It goes up unzipped, so that a browser shows it. */
export async function uploadScreenshot({ screenshot }: SmokeResult): Promise<string | undefined> {
  if (!screenshot) return undefined;
  try {
    const sha256 = await sha256OfFile(screenshot);
    return await withTemporaryFolder(async (folder) => {
      // Named by its content, so that no job replaces another's, and equal pictures go up once.
      const file = path.join(folder, `pyempaq-screenshot-${sha256.slice(0, 12)}.png`);
      copyFileSync(screenshot, file);
      return artifactUrl(await uploadArtifact({ file, sha256, retentionDays: RETENTION_DAYS, overwrite: false }));
    });
  } catch (error) {
    logText(`The screenshot stays on this runner: ${messageOf(error)}`);
    return undefined;
  }
}
