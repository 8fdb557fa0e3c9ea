// Whether a project is packed from wheels, from a wheel that is built here, or as it lies.
import { type CompleteSource, type LoadedSource, takesWheels } from '../../project/source.js';
import { Unavailable } from '../../python-tools/toolbox.js';
import { displayPath, namesIn } from '../../system/paths.js';
import { PackError, type Reporter } from '../../system/problems.js';
import { indent, quote } from '../../system/text.js';
import { warnOfEmptySubmodules } from '../select/file-warnings.js';
import type { GitView } from '../select/git-view.js';
import { buildPackage } from './build-package.js';
import { takeWheels } from './own-wheels.js';
import type { Package } from './package.js';

/** A package, or an application, which has no `info` and no wheel's files. */
export type Built = Omit<Package, 'info'> & { info: Package['info'] | null };

function asItLies(source: CompleteSource): Built {
  return { source, entries: new Map(), info: null };
}

/** A wheel's backend may have left out the very code that is to run. */
function checkTarget({ source: { basedir, settings }, entries }: Package): void {
  const { module, function: target, entrypoint = [] } = settings.exec;
  const words = [module, target, ...entrypoint].filter((word) => word !== undefined);
  const names = words.map((word) => word.split(/[./:]/)[0]).flatMap((name) => [name, `${name}.py`]);
  const inWheel = new Set([...entries.keys()].map((name) => name.split('/')[0]));
  const lacking = namesIn(basedir).find((name) => names.includes(name) && !inWheel.has(name));
  if (lacking) throw new PackError(`its wheel lacks ${quote(lacking)}.`);
}

export async function buildIfPackage(
  loaded: LoadedSource,
  git: GitView,
  work: string,
  reporter: Reporter,
): Promise<Built> {
  if (takesWheels(loaded)) return takeWheels(loaded, work, reporter);
  warnOfEmptySubmodules(loaded, git, reporter);
  if (loaded.kind === 'application') return asItLies(loaded);
  if (!loaded.asApplication) return buildPackage(loaded, git, work, reporter);
  try {
    const built = await buildPackage(loaded, git, work, reporter);
    checkTarget(built);
    return built;
  } catch (error) {
    if (!(error instanceof PackError) || error instanceof Unavailable) throw error;
    const message = `the whole folder is packed as it lies, since "package" is false and no wheel of it would run:\n${indent(error.message)}`;
    reporter.warn({ file: displayPath(loaded.file), message });
    return asItLies(loaded.asApplication());
  }
}
