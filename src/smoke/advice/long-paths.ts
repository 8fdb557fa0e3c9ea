// Windows ends a path at 259 characters unless long paths are on, as they are on GitHub's runners and on few other machines.
import type { Metadata } from '../../pack/pyz/metadata.js';
import { count, quote } from '../../system/text.js';
import { dependencyFiles, installsIn } from '../sandbox/installs.js';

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

/** pip and uv write to a virtualenv of their own, which lies deeper than the one that the program uses. */
function wherePackageToolsWrite({ name, install, systems }: Metadata): string {
  const key = systems.windows['venv-key'];
  const folder = key ? `.shared/${name}/packages-${key}-${PYTHON_TAG}` : `${install}-${PYTHON_TAG}/packages`;
  return `${BASE}/${folder}/venv/Lib/site-packages`;
}

function dependenciesIn(install: string, metadata: Metadata): Owner[] {
  const folder = wherePackageToolsWrite(metadata);
  return [...dependencyFiles(install, metadata)].map(([name, files]) => ({
    title: `the dependency ${name}`,
    folder,
    files,
  }));
}

function warningFor({ title, folder, files }: Owner): string | undefined {
  const lengthOf = (file: string): number => `${folder}/${file}`.length;
  // Python does without bytecode that it cannot write.
  const tooLong = files.filter((file) => !file.endsWith('.pyc') && lengthOf(file) > LONGEST_PATH);
  // By name first, so that of equally long paths the same one is always shown.
  const [longest] = tooLong.toSorted().toSorted((a, b) => b.length - a.length);
  if (!longest) return undefined;
  return (
    `on Windows, ${title} has ${count(tooLong.length, 'path')} past the usual limit of ${LONGEST_PATH} characters, ` +
    `such as ${quote(longest)} at ${lengthOf(longest)}. Shorten such names or the pack's own, ` +
    'or have users turn long paths on or set PYEMPAQ_UNPACK_BASE_PATH to a short folder.'
  );
}

/** Works out where the files that were installed here would lie for an ordinary user of Windows. */
export function warnOfLongPaths(base: string, projectFiles: string[], metadata: Metadata): string[] {
  const folder = `${BASE}/${metadata.install}-${PYTHON_TAG}/${metadata.package ? 'venv/Lib/site-packages' : 'orig'}`;
  const project = { title: 'the project', folder, files: projectFiles };
  const dependencies = installsIn(base).flatMap((install) => dependenciesIn(install, metadata));
  return [project, ...dependencies].map(warningFor).filter((warning) => warning !== undefined);
}
