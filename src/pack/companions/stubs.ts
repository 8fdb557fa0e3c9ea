// The programs behind linked commands and Start Menu entries on Windows, as windows-stub/ has them built.
import { readFileSync } from 'node:fs';
import { toolPath } from '../../system/installation.js';
import type { Description } from '../pyz/metadata.js';
import type { Member } from '../pyz/write.js';

const MACHINES = ['x64', 'x86'];

export function stubMembers({ desktop }: Description): Member[] {
  const kinds = desktop ? ['console', 'windowless'] : ['console'];
  const files = kinds.flatMap((kind) => MACHINES.map((machine) => `${kind}-${machine}.exe`));
  return files.map((file) => ({
    name: `stubs/${file}`,
    content: readFileSync(toolPath(`windows-stub/built/${file}`)),
  }));
}
