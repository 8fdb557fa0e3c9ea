// The zip between a standalone file's Python and its pack. docs/format.md describes it.
import { sha256OfFile } from '../../system/sha256.js';
import { systemOf } from '../../system/targets.js';
import { writeArchive } from '../companions/archives.js';
import { wheelMember } from '../lock/wheels/bundle.js';
import type { Written } from '../pyz/write.js';
import type { StandaloneParts } from './gather.js';

/** contents.json. */
export interface CargoContents {
  pack: { size: number; sha256: string };
  /** Each one's SHA-256, by its name. */
  wheels: Record<string, string>;
  /** The SHA-256 of bytecode.zip, if there is one. */
  bytecode: string | null;
}

/** What the `info` action shows. The licences' own texts are inside the archives, which keep them whatever is omitted. */
function licenceNotice({ python, packages }: StandaloneParts): string {
  const library = systemOf(python.platform) === 'windows' ? 'python' : 'python/lib/python3.*';
  const lines = [
    'This file also holds these, under their own licences:',
    `  Python ${python.version} (PSF-2.0)`,
    ...packages.map(({ name, version, licence }) => `  ${name} ${version} (${licence})`),
    `Python's licence is files/${library}/LICENSE.txt in its shared folder.`,
    "A package's is in its .dist-info folder, in the install's venv.",
  ];
  if (python.download.url) lines.push(`The Python comes from ${python.download.url}`);
  return `${lines.join('\n')}\n`;
}

export async function writeCargo(file: string, parts: StandaloneParts, { size, sha256 }: Written): Promise<void> {
  const digests: Record<string, string> = {};
  for (const wheel of parts.wheels) digests[wheel.name] = await sha256OfFile(wheel.file);
  const compiled = parts.bytecode?.packages;
  const bytecode = compiled ? await sha256OfFile(compiled) : null;
  const contents: CargoContents = { pack: { size, sha256 }, wheels: digests, bytecode };
  await writeArchive(file, 'zip', [
    { name: 'contents.json', content: Buffer.from(JSON.stringify(contents)) },
    { name: 'licences.txt', content: Buffer.from(licenceNotice(parts)) },
    ...parts.wheels.map((wheel) => ({ ...wheelMember(wheel), store: true })),
    ...(compiled ? [{ name: 'bytecode.zip', content: compiled, store: true }] : []),
  ]);
}
