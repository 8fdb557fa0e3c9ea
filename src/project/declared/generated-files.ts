// The files that a build backend writes into the package, which is why git ignores them.
import path from 'node:path';
import { textAt } from '../../formats/documents/document.js';

const HATCH_HOOKS = ['hatch.build.hooks', 'hatch.build.targets.wheel.hooks'];
const KEYS_UNDER_TOOL = [
  ...['setuptools_scm', 'vcs-versioning'].flatMap((tool) => [`${tool}.version_file`, `${tool}.write_to`]),
  ...HATCH_HOOKS.flatMap((hooks) => [`${hooks}.vcs.version-file`, `${hooks}.version.path`]),
  'pdm.version.write_to',
  'versioningit.write.file',
];

export function generatedFilesIn(pyproject: unknown): string[] {
  const named = KEYS_UNDER_TOOL.map((key) => textAt(pyproject, 'tool', ...key.split('.')));
  return named.filter((name) => name !== undefined).map((name) => path.posix.normalize(name));
}
