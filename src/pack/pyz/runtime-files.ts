import { readdirSync } from 'node:fs';
import path from 'node:path';
import { readToolFile, toolPath } from '../../system/installation.js';
import { SYSTEMS } from '../../system/targets.js';
import type { Description } from './metadata.js';
import type { Member } from './write.js';

const RUNTIME = 'python-runtime';
// Stored, so that a warm start does not load zlib.
const WARM_PATH = ['__main__.py', '_pyempaq/__init__.py', '_pyempaq/warm.py'];

/** The folders of which this pack can run no line. */
function unusedFolders({ systems, locked, desktop, python, tools, publish, ...rest }: Description): string[] {
  const installs = SYSTEMS.some(
    (system) => systems[system].dependencies.length + systems[system].requirements.length > 0,
  );
  const hasOwnWheels = rest['own-wheels'].length > 0;
  const isUsed = {
    metadata: false, // Types only.
    dependencies: installs || rest.package,
    'dependencies/wheels': locked,
    own_wheels: hasOwnWheels,
    'own_wheels/programs': rest['own-wheels'].some((wheel) => (wheel.package ?? rest.package)?.data),
    tags: locked || hasOwnWheels,
    standalone: rest.standalone.length > 0,
    desktop,
    releases: publish,
    notice: rest['update-notice'],
    fetch: Boolean(python) || Boolean(publish) || tools.length > 0,
  };
  const unused = Object.entries(isUsed).filter(([, used]) => !used);
  return unused.map(([folder]) => `_pyempaq/${folder}/`);
}

/** The runtime, exactly as it is written. */
export function runtimeMembers(description: Description): Member[] {
  const unused = unusedFolders(description);
  return readdirSync(toolPath(RUNTIME), { recursive: true, encoding: 'utf8' })
    .map((name) => name.replaceAll(path.sep, '/'))
    .filter((name) => name.endsWith('.py') && !unused.some((folder) => name.startsWith(folder)))
    .sort()
    .map((name) => ({
      name,
      content: Buffer.from(readToolFile(`${RUNTIME}/${name}`)),
      store: WARM_PATH.includes(name),
    }));
}
