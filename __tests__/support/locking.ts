import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { needing, UV } from './host.js';
import { libraryTree } from './packages.js';
import type { Env } from './processes.js';
import { zipOf } from './wheels.js';

export const needingUv = needing('uv', UV);

/** The variables of a maintainer whose index is this folder of wheels. */
export function packingWith(wheels: string): Env {
  return { PIP_FIND_LINKS: wheels };
}

/** Of dep 1.2, whose module says `VERSION = "local"`. */
export async function sourceDistribution(into: string, spec: object = {}): Promise<void> {
  const tree = libraryTree('dep', 'dep-1.2/', spec) as Record<string, string>;
  const info = 'Metadata-Version: 2.2\nName: dep\nVersion: 1.2\n';
  writeFileSync(path.join(into, 'dep-1.2.zip'), await zipOf({ ...tree, 'dep-1.2/PKG-INFO': info }));
}
