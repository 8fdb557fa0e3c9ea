// The artifacts of a pack's companions: its launchers, installers, manifest and standalone files.
import { copyFileSync } from 'node:fs';
import path from 'node:path';
import { fileName } from '../formats/release-files.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { downloadArtifact, listArtifacts } from './artifacts.js';

/**
 * The name of a companion's artifact, if the pack's was given one by "artifact-name".
 * `ending` follows the pack's name in the file's: "-macos.zip" becomes "-macos", and "-install.sh" "-install-sh".
 */
export function zippedName(artifactName: string, ending: string): string {
  const withoutArchive = ending.replace(/\.(zip|tar\.gz)$/, '');
  return artifactName + withoutArchive.replace('.', '-');
}

/** Saves the companions with these endings into `folder`, as packing names them. A missing one is passed over. */
export async function downloadCompanions(
  packId: number,
  name: string,
  endings: string[],
  folder: string,
): Promise<void> {
  const artifacts = await listArtifacts("find the pack's other files");
  const packArtifact = artifacts.find(({ id }) => id === packId)?.name ?? '';
  for (const ending of endings) {
    const wanted = packArtifact === fileName(name, 'pack') ? name + ending : zippedName(packArtifact, ending);
    const artifact = artifacts.find((item) => item.name === wanted);
    if (!artifact) continue;
    await withTemporaryFolder(async (downloads) => {
      const [file] = await downloadArtifact(artifact, downloads);
      if (file) copyFileSync(file, path.join(folder, name + ending));
    });
  }
}
