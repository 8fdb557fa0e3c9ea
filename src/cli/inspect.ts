import { statSync } from 'node:fs';
import path from 'node:path';
import { parseLine } from '../formats/requirements/line.js';
import type { ZipItem } from '../formats/zip/reader.js';
import { decodeRequirements, logicalLines } from '../pack/contents/requirement-files.js';
import { factLines, factsOf } from '../pack/pyz/facts.js';
import type { Metadata } from '../pack/pyz/metadata.js';
import { findDamage, openPack } from '../pack/pyz/read.js';
import { masked } from '../system/credentials.js';
import { UserError } from '../system/problems.js';
import { sha256OfFile } from '../system/sha256.js';
import { count, formatSize, indent, shellWord } from '../system/text.js';
import type { Options } from './command-line.js';
import { looksLikeSource } from './pack-or-source.js';
import { print, printJson } from './terminal.js';

const MAX_REQUIREMENTS_BYTES = 16 * 1024 * 1024;
const SIZE_COLUMN_WIDTH = 10;

/** What the pack's requirement files ask for, and the files that those name. */
async function requiredPackages({ systems }: Metadata, payload: ZipItem[]): Promise<string[]> {
  const packages = new Set<string>();
  const names = new Set(Object.values(systems).flatMap(({ requirements }) => requirements));
  // The loop also visits the names that it adds.
  for (const name of names) {
    const file = payload.find((item) => item.name === name && item.size <= MAX_REQUIREMENTS_BYTES);
    if (!file) continue;
    const lines = [...logicalLines(decodeRequirements(await file.read(), name))];
    for (const { option, value, text } of lines.flatMap((line) => parseLine(line.text))) {
      if (option === 'requirement') names.add(path.posix.join(path.posix.dirname(name), value));
      else if (!option) packages.add(masked(text));
    }
  }
  return [...packages];
}

async function packagesOf(metadata: Metadata, payload: ZipItem[]): Promise<{ kind: string; packages: string[] }> {
  const { bundle, pinned } = metadata;
  if (bundle) {
    const packages = bundle.packages.map(({ name, version, licence }) => `${name} ${version} (${licence})`);
    return { kind: 'Bundled', packages };
  }
  if (pinned.length > 0) return { kind: 'Locked', packages: pinned.map(({ name, version }) => `${name} ${version}`) };
  return { kind: 'Required', packages: await requiredPackages(metadata, payload) };
}

async function payloadIn(members: ZipItem[]): Promise<ZipItem[]> {
  const archive = members.find(({ name }) => name === 'orig.zip');
  return archive ? archive.asZip() : [];
}

function filesIn(payload: ZipItem[]): { name: string; size: number }[] {
  return payload.filter(({ name }) => !name.endsWith('/')).map(({ name, size }) => ({ name, size }));
}

/** The packages, the project's own wheels and the files, each under a heading. */
async function contentLines(metadata: Metadata, payload: ZipItem[]): Promise<string[]> {
  const lines: string[] = [];
  const { kind, packages } = await packagesOf(metadata, payload);
  if (packages.length > 0) lines.push('', `${kind} packages:`, indent(packages.join('\n')));
  const wheels = metadata['own-wheels'].map(({ file, python, system }) => `${file} (${python}, ${system})`);
  if (wheels.length > 0) lines.push('', 'Own wheels:', indent(wheels.join('\n')));
  const files = filesIn(payload);
  if (files.length > 0 || wheels.length === 0) lines.push('', `${count(files.length, 'file')}:`);
  for (const { name, size } of files) lines.push(`${formatSize(size).padStart(SIZE_COLUMN_WIDTH)}  ${name}`);
  return lines;
}

export async function inspectCommand(file: string, { json }: Options): Promise<number> {
  if (looksLikeSource(file)) {
    throw new UserError(`inspect takes a .pyz file. To make one, run "pyempaq pack ${shellWord(file)}".`);
  }
  const opened = await openPack(file);
  const { metadata, members } = opened;
  const damaged = await findDamage(opened);
  const payload = damaged.includes('orig.zip') ? [] : await payloadIn(members);
  const { size } = statSync(file);
  const sha256 = await sha256OfFile(file);
  const intact = damaged.length === 0;

  if (json) {
    printJson({ ...metadata, size, sha256, intact, damaged, files: filesIn(payload) });
  } else {
    const facts = factLines([
      ['Name', metadata.name],
      ['Size', formatSize(size)],
      ['SHA-256', sha256],
      ['Integrity', intact ? 'intact' : `DAMAGED: ${damaged.join(', ')}`],
      ...factsOf(metadata),
    ]);
    const contents = await contentLines(metadata, payload);
    print([...facts, ...contents].join('\n'));
  }
  return intact ? 0 : 1;
}
