import { existsSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Source } from '../../project/source.js';
import { toolRoot } from '../../system/installation.js';
import { relativeInside, startsWithShebang } from '../../system/paths.js';
import { type Reporter, warnOfFirst } from '../../system/problems.js';
import { quote } from '../../system/text.js';
import { addWithParents, type Entries, type Entry } from './entries.js';
import type { GitView } from './git-view.js';
import { checkNestedLinks, checkPatternCount } from './limits.js';
import { matchesOrAbove, type Outcome, startPatterns } from './patterns.js';
import {
  warnOfIdleExclusions,
  warnOfIgnored,
  warnOfLinksToExcluded,
  warnOfLinksToIgnored,
} from './privacy-warnings.js';
import { checkEncoding, type Found, type FoundLink, walk, type WalkContext } from './walk.js';

const OWNER_MAY_EXECUTE = 0o100;

interface Outputs {
  folder: string;
  names: string[];
  /** Files that are never in the payload, such as those that travel as members of their own. */
  carried: string[];
}

function toEntry(root: string, name: string, real: string, isFolder: boolean): Entry {
  if (isFolder) return { kind: 'folder', name };
  checkEncoding(root, real);
  const content = root + path.sep + real;
  const { size, mode } = statSync(content);
  // Windows has no executable bit, so the shebang stands in for it.
  const executable = process.platform === 'win32' ? startsWithShebang(content) : (mode & OWNER_MAY_EXECUTE) !== 0;
  return { kind: 'file', name, content, size, executable };
}

/** A link stays a link if its target is packed. Otherwise it takes the target's content, so it works either way. */
function resolveLinks(context: WalkContext, entries: Entries, links: FoundLink[], exclude: Outcome): void {
  // `through` lists the targets of the links that have led to this one. The queue grows while it is read.
  const queue = links.map((link) => ({ link, through: [] as string[] }));
  const packedWithoutLinks = new Set(['', ...entries.keys()]);
  const visited = new Set(links.map((link) => link.real));
  const isSettled = (item: Found): boolean =>
    visited.has(item.real) || entries.has(item.real) || matchesOrAbove(exclude, item.real, item.kind === 'folder');

  for (const { link, through } of queue) {
    checkNestedLinks(queue.length - links.length);
    const leadsInCircle = through.includes(link.target);
    const below: Found[] = [];
    const filesBefore = context.files;
    if (link.include.length > 0 && !leadsInCircle) walk(context, { name: link.name, real: link.target }, link, below);
    if (!link.matched && below.length === 0) continue;

    const staysLink = packedWithoutLinks.has(link.target);
    if (staysLink) {
      context.files = filesBefore; // The files behind it are not packed a second time.
      addWithParents(entries, { kind: 'link', name: link.name, target: link.target });
    } else if (leadsInCircle) {
      context.leaveOut(link.name, 'it is a link that leads in a circle');
    } else if (link.matched) {
      addWithParents(entries, toEntry(context.root, link.name, link.target, link.toFolder));
    }

    // Behind a link that stays one, what the patterns select is packed where it really lies.
    for (const item of below) {
      if (staysLink && isSettled(item)) continue;
      const name = staysLink ? item.real : item.name;
      if (item.kind === 'link') {
        visited.add(name);
        queue.push({ link: { ...item, name }, through: [...through, link.target] });
      } else {
        addWithParents(entries, toEntry(context.root, name, item.real, item.kind === 'folder'));
      }
    }
  }
}

function warnOfUnmatched(source: Source, patterns: string[], used: Set<number>, reporter: Reporter): void {
  const unmatched = [...patterns.entries()].filter(([index]) => !used.has(index));
  const warnings = unmatched.map(([index, pattern]) => ({
    ...source.locate(['include', index]),
    message: `${quote(pattern)} matches nothing.`,
  }));
  warnOfFirst(warnings, reporter);
}

export function selectFiles(source: Source, outputs: Outputs, git: GitView, reporter: Reporter): Entries {
  checkPatternCount(source.settings);
  const root = realpathSync.native(source.basedir);
  const inProject = (file: string): string | undefined =>
    existsSync(file) ? relativeInside(root, realpathSync.native(file)) : undefined;
  // The reusable workflow checks this action out inside the caller's project.
  const skipped = [toolRoot(), ...outputs.carried, ...outputs.names.map((name) => path.join(outputs.folder, name))];
  // The project's root, whose name is empty, is never skipped.
  const skippedPaths = skipped.map(inProject).filter((name): name is string => name !== undefined && name !== '');
  const leftOut = new Map<string, string>();
  const context: WalkContext = {
    root,
    skippedPaths: new Set(skippedPaths),
    outputNames: new Set(outputs.names),
    outputFolder: inProject(outputs.folder),
    ignored: git.ignored,
    packsIgnored: !source.settings.gitignore,
    sweptUp: [],
    usedPatterns: new Set(),
    usedExclusions: new Set(),
    files: 0,
    leaveOut: (name, reason) => leftOut.set(name, reason),
  };

  const patterns = source.settings.include ?? ['./**'];
  const include = startPatterns(patterns, source.basedir);
  const exclude = startPatterns(source.settings.exclude ?? [], source.basedir);
  const found: Found[] = [];
  const isRootExcluded = exclude.matched.length > 0;
  if (!isRootExcluded) {
    walk(context, { name: '', real: '' }, { include: include.below, exclude: exclude.below }, found);
  }

  const entries: Entries = new Map();
  for (const { kind, name } of found) {
    if (kind !== 'link') addWithParents(entries, toEntry(root, name, name, kind === 'folder'));
  }
  const links = found.filter((item) => item.kind === 'link');
  resolveLinks(context, entries, links, exclude);

  warnOfFirst(
    [...leftOut].map(([name, reason]) => `${quote(name)} is left out: ${reason}.`),
    reporter,
  );
  warnOfUnmatched(source, patterns, new Set([...include.matched, ...context.usedPatterns]), reporter);
  warnOfIdleExclusions(source, context.usedExclusions, entries, reporter);
  warnOfLinksToExcluded(links, exclude, entries, reporter);
  if (source.settings.gitignore !== false) warnOfLinksToIgnored(links, git, entries, reporter);
  const packedThoughIgnored = context.sweptUp.filter((name) => entries.has(name));
  warnOfIgnored(source, packedThoughIgnored, reporter);
  return entries;
}
