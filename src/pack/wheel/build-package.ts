import path from 'node:path';
import { projectPath } from '../../project/settings/cross-checks.js';
import type { Source } from '../../project/source.js';
import { displayPath } from '../../system/paths.js';
import { PackError, type Reporter } from '../../system/problems.js';
import { shellWord } from '../../system/text.js';
import type { GitView } from '../select/git-view.js';
import { buildFolder } from './build.js';
import { warnOfDifferences } from './omissions.js';
import { needsOf, type Package } from './package.js';
import { purePackage, unpackWheel } from './pure-package.js';
import type { Wheel } from './read.js';

const PYTHON = process.platform === 'win32' ? 'py -3' : 'python3';

/** A folder as pip's argument. pip would look for a bare name on the index. */
function folderForPip(folder: string): string {
  if (folder === process.cwd()) return '.';
  const shown = displayPath(folder);
  return /[/\\]/.test(shown) ? shown : `./${shown}`;
}

function refusalOfCompiled({ file, basedir, settings }: Source, wheel: Wheel): PackError {
  const pyproject = displayPath(/\.toml$/i.test(file) ? file : path.join(path.dirname(file), 'pyproject.toml'));
  const hasTable = Object.keys(settings).length > 0;
  const wheelhouse = displayPath(path.join(basedir, 'wheelhouse'));
  const lines = [
    `${wheel.name} is not pure Python: its wheel, ${path.basename(wheel.file)}, would run on one platform only.`,
    'Build a wheel for each system, as cibuildwheel and maturin do, and pack those. For this machine alone, run:',
    `  ${PYTHON} -m pip wheel --no-deps --wheel-dir ${shellWord(wheelhouse)} ${shellWord(folderForPip(basedir))}`,
    hasTable
      ? `Then add this under [tool.pyempaq] in ${pyproject}:`
      : `Then add this to ${pyproject}:\n  [tool.pyempaq]`,
    '  wheels = ["wheelhouse/*.whl"]',
    'On GitHub, name the artifacts that hold the wheels in the workflow\'s "wheel-artifacts".',
  ];
  return new PackError(lines.join('\n'));
}

/** Builds with the project's own backend. */
export async function buildPackage(source: Source, git: GitView, work: string, reporter: Reporter): Promise<Package> {
  const spelled = new Set(source.settings.include?.map((name) => projectPath(source.basedir, name)));
  const leftOut = source.settings.gitignore ? [...git.ignored].filter((name) => !spelled.has(name)) : [];
  const wheel = await buildFolder(source, work, reporter, new Set(leftOut));
  if (!wheel.isPure) throw refusalOfCompiled(source, wheel);
  const entries = await unpackWheel(wheel, work);
  warnOfDifferences(source, git, entries, reporter);
  return purePackage(source, wheel, entries, needsOf(wheel, wheel.dependencies));
}
