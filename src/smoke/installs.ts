import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { textAt } from '../documents/document.js';
import { namesIn, statOf } from '../system/paths.js';

function subfolders(folder: string): string[] {
  return namesIn(folder).map((name) => path.join(folder, name));
}

export function installsIn(base: string): string[] {
  return subfolders(base).filter(
    (folder) => !['.shared', '.data', '.kept', '.records', '.pyempaq-trash'].includes(path.basename(folder)),
  );
}

/** The `install` of the pack that the commands are linked to. */
export function linkedVersion(base: string, name: string): string | undefined {
  const file = path.join(base, '.apps', name, 'state.json');
  return existsSync(file) ? textAt(JSON.parse(readFileSync(file, 'utf8')), 'current', 'name') : undefined;
}

/** The version, such as 3.12, of the Python that the pack was set up under. */
export function installedPython(base: string): string | undefined {
  return installsIn(base).flatMap((folder) => /-[a-z]+\.(\d+\.\d+)\.\w+$/.exec(folder)?.[1] ?? [])[0];
}

/** Changes if an install, a virtualenv or a download is made again. */
export function fingerprint(base: string): string {
  const shared = subfolders(path.join(base, '.shared')).flatMap(subfolders);
  const markers = [
    ...installsIn(base).flatMap((folder) => ['installation.json', 'setup.log'].map((name) => path.join(folder, name))),
    ...shared.map((folder) => path.join(folder, 'ready')),
  ];
  return markers.map((file) => `${file} ${statOf(file)?.mtimeMs}`).join('\n');
}

/** The installer's own words, which the temporary folder would otherwise take with it. */
export function installerErrors(base: string): string {
  const logs = installsIn(base).map((folder) => path.join(folder, 'setup.log'));
  return logs.map((file) => (existsSync(file) ? readFileSync(file, 'utf8') : '')).join('');
}
