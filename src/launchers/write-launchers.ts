import { createWriteStream, statSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { TarArchive, ZipArchive } from 'archiver';
import type { Description } from '../pyz/metadata.js';
import { FIXED_DATE, type Member } from '../pyz/write.js';
import { writeAtomically } from '../system/temporary.js';
import { type System, SYSTEMS } from '../targets.js';
import { infoPlist, pngAsIcns } from './macos-app.js';
import { launcherName } from './names.js';
import { batchScript, carriedPythonName, pythonDownloads, shellScript } from './scripts.js';

interface Item extends Member {
  mode?: number;
}

function contentsFor(system: System, pyz: string, description: Description, members: Member[]): Item[] {
  const { name, desktop } = description;
  const contentOf = (member: string | null | undefined) => members.find((item) => item.name === member)?.content;
  const carried = pythonDownloads(description, system).flatMap((download) => {
    const content = contentOf(download.member);
    return content ? [[carriedPythonName(download), content] as const] : [];
  });
  const beside = (folder: string): Item[] => [
    { name: `${folder}/${name}.pyz`, content: pyz, mode: 0o755 },
    ...[...new Map(carried)].map(([file, content]) => ({ name: `${folder}/${file}`, content })),
  ];
  if (system === 'windows') {
    return [{ name: `${name}/${name}.cmd`, content: Buffer.from(batchScript(description)) }, ...beside(name)];
  }
  const script = { content: Buffer.from(shellScript(description, system)), mode: 0o755 };
  if (system === 'linux') return [{ name: `${name}/${name}.sh`, ...script }, ...beside(name)];

  const app = `${name}.app/Contents`;
  const icon = contentOf(desktop?.icon);
  return [
    { name: `${app}/Info.plist`, content: Buffer.from(infoPlist(name)) },
    { name: `${app}/MacOS/start`, ...script },
    ...(Buffer.isBuffer(icon) ? [{ name: `${app}/Resources/icon.icns`, content: pngAsIcns(icon) }] : []),
    ...beside(`${app}/Resources`),
  ];
}

async function writeArchive(file: string, system: System, items: Item[]): Promise<void> {
  const archive = system === 'linux' ? new TarArchive({ gzip: true }) : new ZipArchive();
  const written = pipeline(archive, createWriteStream(file));
  for (const { name, content, mode = 0o644 } of items) {
    const entry = { name, mode, date: FIXED_DATE };
    // Without `stats`, archiver orders files by when their stat calls return.
    if (typeof content === 'string') archive.file(content, { ...entry, stats: statSync(content) });
    else archive.append(content as Buffer, entry);
  }
  await Promise.all([written, archive.finalize()]);
}

/** One archive per system, beside the pack. Returns their paths. */
export function writeLaunchers(pyz: string, description: Description, members: Member[]): Promise<string[]> {
  return Promise.all(
    SYSTEMS.map(async (system) => {
      const file = path.join(path.dirname(pyz), launcherName(description.name, system));
      await writeAtomically(file, (partial) =>
        writeArchive(partial, system, contentsFor(system, pyz, description, members)),
      );
      return file;
    }),
  );
}
