import { statSync } from 'node:fs';
import { factsOf } from '../pyz/facts.js';
import { findDamage, openPack } from '../pyz/read.js';
import { sha256OfFile } from '../system/sha256.js';
import { count, formatSize } from '../text.js';
import { print, printJson } from './terminal.js';

export async function inspectCommand(file: string, json = false): Promise<number> {
  const opened = await openPack(file);
  const { metadata, members } = opened;
  const damaged = await findDamage(opened);
  const payload = damaged.includes('orig.zip') ? [] : await members.find(({ name }) => name === 'orig.zip')?.asZip();
  const files = (payload ?? []).filter(({ name }) => !name.endsWith('/')).map(({ name, size }) => ({ name, size }));
  const [size, sha256] = [statSync(file).size, await sha256OfFile(file)];
  const intact = damaged.length === 0;

  if (json) {
    printJson({ ...metadata, size, sha256, intact, damaged, files });
  } else {
    const facts = [
      ['Name', metadata.name],
      ['Size', formatSize(size)],
      ['SHA-256', sha256],
      ['Integrity', intact ? 'intact' : `DAMAGED: ${damaged.join(', ')}`],
      ...factsOf(metadata),
    ];
    const lines = facts.map(([label, value]) => `${`${label}:`.padEnd(13)} ${value}`);
    if (metadata.bundle) {
      lines.push('', 'Bundled packages:');
      lines.push(...metadata.bundle.packages.map(({ name, version, licence }) => `  ${name} ${version} (${licence})`));
    }
    const listing = files.map((item) => `${formatSize(item.size).padStart(10)}  ${item.name}`);
    print([...lines, '', `${count(files.length, 'file')}:`, ...listing].join('\n'));
  }
  return intact ? 0 : 1;
}
