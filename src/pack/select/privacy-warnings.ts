// Warnings of files that were packed though their author meant to keep them out.
import path from 'node:path';
import { projectPath } from '../../project/settings/cross-checks.js';
import type { Source } from '../../project/source.js';
import { type Problem, type Reporter, warnOfFirst } from '../../system/problems.js';
import { firstFew, quote } from '../../system/text.js';
import { compileWildcard, hasWildcard } from '../../system/wildcard.js';
import type { Entries } from './entries.js';
import { type GitView, isIgnored } from './git-view.js';
import { matchesOrAbove, type Outcome } from './patterns.js';
import type { FoundLink } from './walk.js';

export function warnOfIgnored(source: Source, names: string[], reporter: Reporter): void {
  if (names.length === 0 || source.settings.gitignore !== undefined) return;
  reporter.warn({
    message:
      `git ignores ${firstFew(names.map(quote), 20)}, but the pack holds ${names.length > 1 ? 'them' : 'it'}. ` +
      'Set "gitignore" to true to leave such files out, or to false to keep them without this warning.',
  });
}

/** The spelling that an exclusion was probably meant to have. */
function meantBy(pattern: string, basedir: string, deeperNames: Set<string>): string | undefined {
  const forward = pattern.replaceAll('\\', '/');
  const isOutside = projectPath(basedir, forward) === undefined;
  if (isOutside) return forward.startsWith('/') ? forward.replace(/^\/+/, '') : undefined;
  if (forward !== pattern && path.sep === '/') return forward;
  // In .gitignore a bare name matches at any depth. Here it matches at the root only.
  const name = pattern.replace(/\/$/, '');
  if (name.includes('/')) return undefined;
  const isDeeper = hasWildcard(name) ? [...deeperNames].some(compileWildcard(name)) : deeperNames.has(name);
  return isDeeper ? `**/${pattern}` : undefined;
}

/** `used` holds the indexes of the exclusions that matched something. */
export function warnOfIdleExclusions(source: Source, used: Set<number>, entries: Entries, reporter: Reporter): void {
  const exclusions = source.settings.exclude ?? [];
  const idle = [...exclusions.entries()].filter(([index]) => !used.has(index));
  if (idle.length === 0) return;
  const deeperNames = new Set([...entries.keys()].flatMap((name) => name.split('/').slice(1)));
  const warnings: Problem[] = [];
  for (const [index, pattern] of idle) {
    const meant = meantBy(pattern, source.basedir, deeperNames);
    const isOutside = projectPath(source.basedir, pattern) === undefined;
    if (meant === undefined && !isOutside) continue;
    const advice = meant === undefined ? 'It lies outside the project.' : `Did you mean ${quote(meant)}?`;
    warnings.push({ ...source.locate(['exclude', index]), message: `${quote(pattern)} excludes nothing. ${advice}` });
  }
  warnOfFirst(warnings, reporter);
}

/** A link that git tracks takes its target's content if the target itself is left out. */
export function warnOfLinksToIgnored(links: FoundLink[], git: GitView, entries: Entries, reporter: Reporter): void {
  const leaks = links.filter(({ name, target }) => {
    const tookItsContent = entries.has(name) && entries.get(name)?.kind !== 'link';
    return tookItsContent && isIgnored(target, git) && !isIgnored(name, git);
  });
  warnOfFirst(
    leaks.map(
      ({ name, target }) =>
        `git ignores ${quote(target)}, but the link ${quote(name)} brings it in. Add ${quote(name)} to "exclude".`,
    ),
    reporter,
  );
}

export function warnOfLinksToExcluded(
  links: FoundLink[],
  exclude: Outcome,
  entries: Entries,
  reporter: Reporter,
): void {
  const leaks = links.filter(
    ({ name, target, toFolder }) => entries.has(name) && matchesOrAbove(exclude, target, toFolder),
  );
  warnOfFirst(
    leaks.map(
      ({ name, target }) =>
        `${quote(target)} is excluded, but the link ${quote(name)} brings it in. Add ${quote(name)} to "exclude".`,
    ),
    reporter,
  );
}
