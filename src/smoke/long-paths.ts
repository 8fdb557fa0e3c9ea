// Windows ends a path at 259 characters unless long paths are on, as they are on GitHub's runners and on few other machines.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Metadata } from '../pyz/metadata.js';
import { namesIn, statOf } from '../system/paths.js';
import { hostSystem } from '../targets.js';
import { count, quote } from '../text.js';
import { installsIn } from './installs.js';

const LONGEST_PATH = 259;
const USER_NAME_CHARACTERS = 12;
const BASE = `C:/Users/${'u'.repeat(USER_NAME_CHARACTERS)}/AppData/Local/pyempaq`;
const PYTHON_TAG = 'cpython.3.14.01234567';

/** Files that lie below one folder, and whose they are. */
interface Owner {
  title: string;
  folder: string;
  files: string[];
}

/** An installer writes to a virtualenv of its own, which lies deeper than the one that the program uses. */
function whereInstallersWrite({ name, install, systems }: Metadata): string {
  const key = systems.windows['venv-key'];
  const folder = key ? `.shared/${name}/packages-${key}-${PYTHON_TAG}` : `${install}-${PYTHON_TAG}/packages`;
  return `${BASE}/${folder}/venv/Lib/site-packages`;
}

function packagesFolderOf(install: string): string {
  const lib = path.join(install, 'venv', 'lib');
  if (hostSystem() === 'windows') return path.join(lib, 'site-packages');
  return path.join(lib, namesIn(lib)[0] ?? '', 'site-packages');
}

function dependenciesIn(install: string, metadata: Metadata): Owner[] {
  const packages = packagesFolderOf(install);
  return namesIn(packages).flatMap((name) => {
    const record = path.join(packages, name, 'RECORD');
    if (!name.endsWith('.dist-info') || !statOf(record)) return [];
    const rows = readFileSync(record, 'utf8').split(/\r?\n/);
    // A row ends in a hash and a size. What lies outside site-packages is a script, or the project's own file.
    const files = rows.map((row) => row.replace(/,[^,]*,[^,]*$/, '')).filter((file) => !file.startsWith('..'));
    return [{ title: `the dependency ${name.split('-')[0]}`, folder: whereInstallersWrite(metadata), files }];
  });
}

function warningFor({ title, folder, files }: Owner): string[] {
  const lengthOf = (file: string): number => `${folder}/${file}`.length;
  // Python does without bytecode that it cannot write.
  const tooLong = files.filter((file) => !file.endsWith('.pyc') && lengthOf(file) > LONGEST_PATH);
  const [longest] = tooLong.sort().sort((a, b) => b.length - a.length);
  if (!longest) return [];
  return [
    `on Windows, ${title} has ${count(tooLong.length, 'path')} past the usual limit of ${LONGEST_PATH} characters, ` +
      `such as ${quote(longest)} at ${lengthOf(longest)}. Shorten such names or the pack's own, ` +
      'or have users turn long paths on or set PYEMPAQ_UNPACK_BASE_PATH to a short folder.',
  ];
}

/** Works out where the files that were installed here would lie for an ordinary user of Windows. */
export function warnOfLongPaths(base: string, projectFiles: string[], metadata: Metadata): string[] {
  const folder = `${BASE}/${metadata.install}-${PYTHON_TAG}/orig`;
  const project = { title: 'the project', folder, files: projectFiles };
  const dependencies = installsIn(base).flatMap((install) => dependenciesIn(install, metadata));
  return [project, ...dependencies].flatMap(warningFor);
}
