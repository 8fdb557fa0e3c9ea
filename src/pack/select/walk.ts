import { type Dirent, readdirSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { relativeInside, statOf } from '../../system/paths.js';
import { PackError } from '../../system/problems.js';
import { quote } from '../../system/text.js';
import { childOf } from './entries.js';
import { checkFileCount } from './limits.js';
import { advance, indexSteps, spellingSteps, type Step } from './patterns.js';

/** `name` is what the patterns see; `real` is where it lies. They differ behind a link. */
export interface Place {
  name: string;
  real: string;
}

export interface Scope {
  include: Step[];
  exclude: Step[];
}

interface Destination {
  target: string;
  toFolder: boolean;
}

export interface FoundLink extends Place, Scope, Destination {
  kind: 'link';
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
  /** How many files have been found. */
  files: number;
  leaveOut(name: string, reason: string): void;
}

/** Node reads invalid bytes in a name as U+FFFD, and no file has the name that results. */
export function checkEncoding(root: string, real: string): void {
  if (real.includes('\ufffd') && !statOf(path.join(root, real))) {
    throw new PackError(`the name of ${quote(real)} is not valid UTF-8. Rename it, or add it to "exclude".`);
  }
}

function followLink(context: WalkContext, place: Place): { destination?: Destination; whyUnusable?: string } {
  const file = path.join(context.root, place.real);
  const stats = statOf(file);
  if (!stats) return { whyUnusable: 'it is a link that leads nowhere' };
  const target = relativeInside(context.root, realpathSync.native(file));
  if (target === undefined) return { whyUnusable: 'it is a link that leaves the project' };
  if (context.skippedPaths.has(target)) return { whyUnusable: "it is a link to the pack's own output" };
  if (!stats.isFile() && !stats.isDirectory()) return { whyUnusable: 'it is a link to a socket, pipe or device' };
  return { destination: { target, toFolder: stats.isDirectory() } };
}

/** Bytecode, or a virtualenv. */
function isClutterFolder(context: WalkContext, name: string, place: Place): boolean {
  return name === '__pycache__' || statOf(path.join(context.root, place.real, 'pyvenv.cfg')) !== undefined;
}

function list(context: WalkContext, real: string): Dirent[] {
  checkEncoding(context.root, real);
  return readdirSync(path.join(context.root, real), { withFileTypes: true });
}

/**
 * Collects what the patterns select below a folder, without passing through links.
 * `onlyOutput` says that the folder holds nothing but what packing writes.
 */
export function walk(context: WalkContext, folder: Place, scope: Scope, found: Found[]): { onlyOutput: boolean } {
  const listing = list(context, folder.real);
  const includeStepsFor = indexSteps(scope.include);
  const excludeStepsFor = indexSteps(scope.exclude);
  let outputs = 0;
  for (const item of listing) {
    const place = { name: childOf(folder.name, item.name), real: childOf(folder.real, item.name) };
    const link = item.isSymbolicLink() ? followLink(context, place) : undefined;
    const isFolder = link?.destination ? link.destination.toFolder : item.isDirectory();

    const steps = includeStepsFor(item.name);
    let included = advance(steps, item.name, isFolder);
    if (included.matched.length === 0 && included.below.length === 0) continue;
    for (const pattern of included.matched) context.usedPatterns.add(pattern);
    const excluded = advance(excludeStepsFor(item.name), item.name, isFolder);
    for (const pattern of excluded.matched) context.usedExclusions.add(pattern);
    if (excluded.matched.length > 0) continue;

    const isOutput = !isFolder && context.outputNames.has(item.name);
    const isClutter = isFolder && isClutterFolder(context, item.name, place);
    const isIgnored = context.ignored.has(place.real);
    const mustBeSpelled = isOutput || isClutter || (isIgnored && !context.packsIgnored);
    if (mustBeSpelled) included = advance(spellingSteps(steps), item.name, isFolder);
    else if (isIgnored && spellingSteps(steps).length === 0) context.sweptUp.push(place.name);

    const matched = included.matched.length > 0;
    if (context.skippedPaths.has(place.real) || (isOutput && !matched)) {
      outputs++;
      continue;
    }

    const below = { include: included.below, exclude: excluded.below };
    const mayMatchBelow = included.below.length > 0;
    if (item.isDirectory()) {
      const inside = mayMatchBelow ? walk(context, place, below, found) : undefined;
      // A folder that only packing has brought about must not change the next pack.
      if (inside?.onlyOutput) outputs++;
      else if (matched) found.push({ kind: 'folder', ...place });
    } else if (link?.destination) {
      if (matched || mayMatchBelow) found.push({ kind: 'link', ...place, ...link.destination, ...below, matched });
    } else if (matched && item.isFile()) {
      context.files++;
      checkFileCount(context.files);
      found.push({ kind: 'file', ...place });
    } else if (matched) {
      context.leaveOut(place.name, link?.whyUnusable ?? 'it is a socket, pipe or device');
    }
  }
  if (listing.length === 0) return { onlyOutput: folder.real === context.outputFolder };
  return { onlyOutput: outputs === listing.length };
}
