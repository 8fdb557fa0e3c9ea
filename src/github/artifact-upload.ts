import path from 'node:path';
import { messageOf, UserError } from '../system/problems.js';
import { sha256OfFile } from '../system/sha256.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { quote } from '../system/text.js';
import { callService, client, runAttempt } from './artifact-service.js';
import { type Artifact, downloadArtifact, listArtifacts, spareName } from './artifacts.js';
import { logText } from './log.js';

export interface Upload {
  file: string;
  sha256: string;
  /** Given: a zipped artifact of this name. Otherwise the file itself, under its own name. */
  name?: string;
  /** With none, or 0, the repository's setting holds. */
  retentionDays?: number;
  overwrite: boolean;
}

function nameOf({ name, file }: Upload): string {
  return name ?? path.basename(file);
}

/** An artifact with a spare name is zipped too, so that the file in it keeps its own. */
function isZipped(upload: Upload, storedName: string): boolean {
  return upload.name !== undefined || storedName !== nameOf(upload);
}

async function holdsSameBytes(artifact: Artifact, upload: Upload): Promise<boolean> {
  if (!isZipped(upload, artifact.storedName) && artifact.digest) return artifact.digest === `sha256:${upload.sha256}`;
  // The digest of a zipped artifact is the zip's, which holds dates.
  return withTemporaryFolder(async (folder) => {
    const [file, another] = await downloadArtifact(artifact, folder);
    if (!file || another || path.basename(file) !== path.basename(upload.file)) return false;
    return (await sha256OfFile(file)) === upload.sha256;
  });
}

/** It looks at what the run has first, so it may be repeated wherever it broke off. */
async function uploadAs(storedName: string, upload: Upload): Promise<number> {
  const name = nameOf(upload);
  const namesakes = (await listArtifacts(`upload ${quote(name)}`)).filter((artifact) => artifact.name === name);
  const [newest] = namesakes;
  if (newest && (await holdsSameBytes(newest, upload))) {
    logText(`The artifact ${quote(name)} holds these bytes already.`);
    return newest.id;
  }
  if (newest && !upload.overwrite && runAttempt() === 1) {
    throw new UserError(
      `this run already has an artifact ${quote(name)} with other contents. Set another "artifact-name", or "overwrite: true".`,
    );
  }
  // Each call deletes only one artifact of that name.
  for (const namesake of namesakes) await client.deleteArtifact(namesake.storedName);

  const { file, retentionDays } = upload;
  const options = { retentionDays, skipArchive: !isZipped(upload, storedName), compressionLevel: 0 };
  const { id } = await client.uploadArtifact(storedName, [file], path.dirname(file), options);
  return id as number;
}

/** Returns the artifact's id. */
export function uploadArtifact(upload: Upload): Promise<number> {
  const name = nameOf(upload);
  return callService(`upload ${quote(name)}`, async () => {
    try {
      return await uploadAs(name, upload);
    } catch (error) {
      const isNameTaken = messageOf(error).includes('(409)');
      if (!isNameTaken) throw error;
      const spare = spareName(name);
      logText(`Another upload has taken the name ${quote(name)}, so this one is named ${quote(spare)}.`);
      return uploadAs(spare, upload);
    }
  });
}
