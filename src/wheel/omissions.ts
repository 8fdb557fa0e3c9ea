// Where a wheel differs from what its author sees in git.
import path from 'node:path';
import type { Reporter } from '../problems.js';
import type { Entries } from '../select/entries.js';
import { type GitView, isIgnored } from '../select/git-view.js';
import { warnOfIgnored } from '../select/privacy-warnings.js';
import type { Source } from '../source/source.js';
import { statOf } from '../system/paths.js';
import { firstFew, quote } from '../text.js';

const SOURCE_ROOTS = ['', 'src/', 'lib/'];
const NOT_FOR_USERS = /(^|\/)(\.|tests?\/|README)|\.(pyi|pyx|pxd|c|h|cpp|rs|pot?|typed)$/;
const DATA_SETTINGS: Record<string, string> = {
  hatchling: '"include" or "artifacts" under [tool.hatch.build.targets.wheel]',
  poetry: '"include" under [tool.poetry]',
  pdm: '"includes" under [tool.pdm.build]',
  flit_core: '[tool.flit.module]',
  uv_build: '"wheel-exclude" under [tool.uv.build-backend]',
  setuptools: '[tool.setuptools.package-data] or MANIFEST.in',
};

function missingFiles(tracked: string[], wheel: Entries): string[] {
  const names = new Set(tracked);
  return SOURCE_ROOTS.flatMap((root) =>
    tracked.filter((file) => {
      const name = file.slice(root.length);
      const marker = `${name.split('/')[0]}/__init__.py`;
      const isInPackage = file.startsWith(root) && wheel.has(marker) && names.has(root + marker);
      return isInPackage && !wheel.has(name) && !NOT_FOR_USERS.test(name);
    }),
  );
}

export function warnOfDifferences(source: Source, git: GitView, wheel: Entries, reporter: Reporter): void {
  const missing = missingFiles(git.tracked, wheel);
  if (missing.length > 0) {
    const backend = (source.project.backend ?? 'setuptools').split('.')[0] ?? '';
    const setting = DATA_SETTINGS[backend] ?? "the build backend's setting for package data";
    reporter.warn({
      message: `git tracks ${firstFew(missing.map(quote))}, which the wheel lacks. If the program needs that, see ${setting}.`,
    });
  }
  const origins = [...wheel.keys()].flatMap((name) => SOURCE_ROOTS.map((root) => root + name));
  const exists = (name: string): boolean => statOf(path.join(source.basedir, name)) !== undefined;
  warnOfIgnored(
    source,
    origins.filter((name) => isIgnored(name, git) && exists(name)),
    reporter,
  );
}
