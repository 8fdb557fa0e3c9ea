import { type Dirent, readdirSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { PackError } from '../problems.js';
import { relativeInside, statOf } from '../system/paths.js';
import { quote } from '../text.js';
import { checkFileCount } from './limits.js';
import { advance, indexSteps, naming, type Step } from './patterns.js';

/** `name` is what the patterns see; `real` is where it lies. They differ behind a link. */
export interface Place {
  name: string;
  real: string;
}

export interface Scope {
  include: Step[];
  exclude: Step[];
}

export interface FoundLink extends Place, Scope {
  kind: 'link';
  target: string;
  toFolder: boolean;
  /** False if the patterns only pass through it. */
  matched: boolean;
}

export type Found = (Place & { kind: 'file' | 'folder' }) | FoundLink;

export interface WalkContext {
  root: string;
  /** Never packed: this run's outputs, and the like. */
  skippedPaths: Set<string>;
  /** File names of earlier outputs, packed only if `include` names them. */
  outputNames: Set<string>;
  outputFolder: string | undefined;
  /** What git ignores is packed only if `include` spells its name, unless `packsIgnored` is on. */
  ignored: Set<string>;
  packsIgnored: boolean;
  /** The ignored names that a wildcard took. */
  sweptUp: string[];
  usedPatterns: Set<number>;
  usedExclusions: Set<number>;
  files: number;
  leaveOut(name: string, reason: string): void;
}

function child(parent: string, name: string): string {
  return parent ? `${parent}/${name}` : name;
}

export function checkEncoding(root: string, real: string): void {
  if (real.includes('\ufffd') && !statOf(path.join(root, real))) {
    throw new PackError(`the name of ${quote(real)} is not valid UTF-8. Rename it, or add it to "exclude".`);
  }
}

function followLink(context: WalkContext, place: Place): { target: string; toFolder: boolean } | string {
  const file = path.join(context.root, place.real);
  const stats = statOf(file);
  if (!stats) return 'it is a link that leads nowhere';
  const target = relativeInside(context.root, realpathSync.native(file));
  if (target === undefined) return 'it is a link that leaves the project';
  if (context.skippedPaths.has(target)) return "it is a link to the pack's own output";
  if (!stats.isFile() && !stats.isDirectory()) return 'it is a link to a socket, pipe or device';
  return { target, toFolder: stats.isDirectory() };
}

function list(context: WalkContext, real: string): Dirent[] {
  checkEncoding(context.root, real);
  return readdirSync(path.join(context.root, real), { withFileTypes: true });
}

/** Collects what the patterns select below a folder, without passing through links. */
export function walk(context: WalkContext, folder: Place, scope: Scope, found: Found[]): { onlyOutput: boolean } {
  const listing = list(context, folder.real);
  const [includeFor, excludeFor] = [indexSteps(scope.include), indexSteps(scope.exclude)];
  let outputs = 0;
  for (const item of listing) {
    const place = { name: child(folder.name, item.name), real: child(folder.real, item.name) };
    const link = item.isSymbolicLink() ? followLink(context, place) : undefined;
    const isFolder = item.isDirectory() || (typeof link === 'object' && link.toFolder);

    const steps = includeFor(item.name);
    let included = advance(steps, item.name, isFolder);
    if (included.matched.length === 0 && included.below.length === 0) continue;
    for (const pattern of included.matched) context.usedPatterns.add(pattern);
    const excluded = advance(excludeFor(item.name), item.name, isFolder);
    for (const pattern of excluded.matched) context.usedExclusions.add(pattern);
    if (excluded.matched.length > 0) continue;

    const isOutput = context.outputNames.has(item.name) && !isFolder;
    const isClutter =
      isFolder && (item.name === '__pycache__' || statOf(path.join(context.root, place.real, 'pyvenv.cfg')));
    const isIgnored = context.ignored.has(place.real);
    if (isOutput || isClutter || (isIgnored && !context.packsIgnored))
      included = advance(naming(steps), item.name, isFolder);
    else if (isIgnored && naming(steps).length === 0) context.sweptUp.push(place.name);
    const matched = included.matched.length > 0;
    if (context.skippedPaths.has(place.real) || (isOutput && !matched)) {
      outputs++;
      continue;
    }

    const below = { include: included.below, exclude: excluded.below };
    if (item.isDirectory()) {
      const onlyOutput = below.include.length > 0 && walk(context, place, below, found).onlyOutput;
      // A folder that only packing has brought about must not change the next pack.
      if (onlyOutput) outputs++;
      else if (matched) found.push({ kind: 'folder', ...place });
    } else if (typeof link === 'object') {
      if (matched || below.include.length > 0) found.push({ kind: 'link', ...place, ...link, ...below, matched });
    } else if (matched && item.isFile()) {
      checkFileCount(++context.files);
      found.push({ kind: 'file', ...place });
    } else if (matched) {
      context.leaveOut(place.name, link ?? 'it is a socket, pipe or device');
    }
  }
  return { onlyOutput: outputs === listing.length && (outputs > 0 || folder.real === context.outputFolder) };
}
