import path from 'node:path';
import { fileName, launcherFormat, launcherName } from '../../formats/release-files.js';
import { type System, SYSTEMS } from '../../system/targets.js';
import { writeAtomically } from '../../system/temporary.js';
import { iconAmong } from '../contents/appearance.js';
import type { Description } from '../pyz/metadata.js';
import type { Member } from '../pyz/write.js';
import { type ArchiveItem, writeArchive } from './archives.js';
import { appItems } from './macos-app.js';
import { batchLauncher, carriedPythonName, pythonDownloads, shellLauncher } from './scripts.js';

/** The Pythons that are files in the project, by their names in the archive. Two platforms may share one. */
function carriedPythons(system: System, description: Description, members: Member[]): Map<string, Member['content']> {
  const carried = new Map<string, Member['content']>();
  for (const download of pythonDownloads(description, [system])) {
    const member = members.find(({ name }) => name === download.member);
    if (member) carried.set(carriedPythonName(download), member.content);
  }
  return carried;
}

function itemsFor(system: System, pyz: string, description: Description, members: Member[]): ArchiveItem[] {
  const { name } = description;
  const folder = system === 'macos' ? `${name}.app/Contents/Resources` : name;
  const resources: ArchiveItem[] = [{ name: `${folder}/${fileName(name, 'pack')}`, content: pyz, mode: 0o755 }];
  for (const [file, content] of carriedPythons(system, description, members)) {
    resources.push({ name: `${folder}/${file}`, content });
  }
  if (system === 'windows') {
    return [{ name: `${name}/${name}.cmd`, content: Buffer.from(batchLauncher(description)) }, ...resources];
  }
  const script = { content: Buffer.from(shellLauncher(description, system)), mode: 0o755 };
  if (system === 'linux') return [{ name: `${name}/${name}.sh`, ...script }, ...resources];
  return [...appItems(description, script, iconAmong(members)), ...resources];
}

/** One archive per system, beside the pack. Returns their paths. */
export function writeLaunchers(pyz: string, description: Description, members: Member[]): Promise<string[]> {
  return Promise.all(
    SYSTEMS.map(async (system) => {
      const file = path.join(path.dirname(pyz), launcherName(description.name, system));
      await writeAtomically(file, (partial) =>
        writeArchive(partial, launcherFormat(system), itemsFor(system, pyz, description, members)),
      );
      return file;
    }),
  );
}
