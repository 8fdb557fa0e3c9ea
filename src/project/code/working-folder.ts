// Where a program has to start, going by how it opens its files, and which of its files it reads and writes.
import path from 'node:path';
import { topLevelName } from '../../formats/documents/python-imports.js';
import { quote } from '../../system/text.js';
import type { Finder } from './folder-listing.js';
import { readAsUnfrozen } from './frozen-tests.js';
import { DATABASE_URL, type Mention } from './path-calls.js';
import { pathsMentionedIn } from './path-mentions.js';
import type { ProgramCode } from './program-code.js';
import { hasInstanceFolder, type WebApp } from './web-apps.js';

// A tool that names one of these means the user's, though its own project has one too.
const IN_EVERY_PROJECT =
  /^(readme.*|licen[cs]e.*|changelog.*|requirements.*|setup\.(py|cfg)|pyproject\.toml|makefile|__\w+__(\.py)?|\.git.*|\.?venv|node_modules|build|dist|tests?|docs|src)$/i;
const ARGUMENT_PARSERS = ['argparse', 'click', 'docopt', 'fileinput', 'fire', 'getopt', 'optparse', 'typer'];
// Any of sys.argv but the program's own name.
const READS_ARGUMENTS = /\bargv\[(?!0\])|[=:]\s*sys\.argv\b(?!\[)|\bmain\(sys\.argv\)/;
export const PROMPTS = /(?<![\w.]|def )input\(/;
const FILE_ARGUMENT =
  /\b(add_argument|argument|option|input)\([^\n]{0,200}(file|path|dir\b|directory|folder|["'-](input|output|source|dest)["'])/i;
const TAKES_A_PATH = /^(open|imread|imwrite|(read|write)_(text|bytes|csv|excel|json)|to_(csv|excel))$/;
const OPENS_AS_GIVEN = /^(open|load|Sound|Font|PhotoImage|listdir|glob)$/;
const MEDIA = ['png', 'jpg', 'gif', 'wav', 'ogg', 'mp3', 'ttf'];

export interface FileHabits {
  /** The project's folder in which it has to start. Undefined if it starts where the user is. */
  workingFolder: string | undefined;
  /** A sentence for the maintainer. */
  reason: string;
  takesUsersFiles: boolean;
  /** What it names of the project, and patterns of what it writes there. Both are from the project's root. */
  read: string[];
  written: string[];
}

interface Kind {
  hasWindow: boolean;
  web: WebApp | undefined;
}

interface Clues extends Kind {
  mentions: Mention[];
  find: Finder;
  /** The file that starts the program. */
  entry: string;
}

function isWriting({ use }: Mention): boolean {
  return use === 'write' || use === 'update' || use === 'mkdir';
}

/** Whether it spells any part of a name. */
function isSpecific({ pattern }: Mention): boolean {
  return /[^*./]/.test(pattern);
}

function within(base: string, { from, pattern }: Mention): string {
  return path.posix.join(from === 'root' ? '.' : base, pattern);
}

/** The project's files that a mention means if the program starts in `base`, or else the folder that they would be in. */
function filesMeant({ find }: Clues, base: string, mention: Mention): string[] {
  const pattern = within(base, mention);
  const found = isSpecific(mention) ? find(pattern) : [];
  if (found.length > 0 || mention.use === 'name') return found;
  const parent = { ...mention, pattern: path.posix.dirname(mention.pattern) };
  return isSpecific(parent) ? find(within(base, parent)) : [];
}

function patternsOf(mentions: Mention[]): Set<string> {
  return new Set(mentions.map(({ pattern }) => pattern));
}

/** The relative paths that lead somewhere only if the program starts in `base`. */
function needingToStartIn(clues: Clues, base: string): Mention[] {
  const relative = clues.mentions.filter(({ from }) => from === 'cwd');
  const anchored = patternsOf(clues.mentions.filter(({ from }) => from === 'root'));
  const written = patternsOf(relative.filter(isWriting));
  const makesFolders = relative.some(({ use }) => use === 'mkdir');
  const isOfProject = (file: string): boolean =>
    file !== clues.entry && !IN_EVERY_PROJECT.test(path.posix.relative(base, file));

  return relative.filter((mention) => {
    const { pattern, use } = mention;
    if (pattern.startsWith('*') && !clues.hasWindow) return false;
    // As in NAME = "a.txt", which is later joined to the program's own folder.
    if (use === 'name' && anchored.has(within(base, mention))) return false;
    if (!written.has(pattern)) return filesMeant(clues, base, mention).some(isOfProject);
    if ((use === 'read' || use === 'update') && clues.find(within(base, mention)).length > 0) return true;
    // What it only writes may be left from an earlier run, and needs no more than its folder.
    const parent = { ...mention, pattern: path.posix.dirname(pattern) };
    return !makesFolders && filesMeant(clues, base, parent).length > 0;
  });
}

/** A file that it writes and reads back is its state, such as a high score. One that it only writes is for the user. */
function relativeWrites({ mentions, hasWindow }: Clues): { state: Mention | undefined; hasOutput: boolean } {
  const relative = mentions.filter((mention) => mention.from === 'cwd' && isSpecific(mention));
  const read = patternsOf(relative.filter(({ use }) => use === 'read'));
  const writes = relative.filter(({ use }) => use === 'write' || use === 'update');
  const isState = ({ use, pattern }: Mention): boolean => use === 'update' || read.has(pattern);
  const hasOutput = !hasWindow && writes.some((mention) => !isState(mention) && !mention.pattern.endsWith('.log'));
  return { state: writes.find(isState), hasOutput };
}

function takesUsersFiles({ mentions, hasWindow }: Clues, { sources, foreignImports }: ProgramCode): boolean {
  const listsCurrentFolder = mentions.some(
    ({ from, use, pattern }) => from === 'cwd' && use === 'list' && (pattern === '.' || pattern.startsWith('*')),
  );
  const asks =
    foreignImports.some((item) => ARGUMENT_PARSERS.includes(topLevelName(item))) ||
    [...sources.values()].some((source) => READS_ARGUMENTS.test(source) || PROMPTS.test(source));
  const opensUnknown = mentions.some(
    ({ from, use, call, pattern }) =>
      from === 'unknown' && pattern === '*' && (use === 'list' || TAKES_A_PATH.test(call)),
  );
  const hasFileArgument = [...sources.values()].some((source) => FILE_ARGUMENT.test(source));
  return (listsCurrentFolder && !hasWindow) || (asks && (opensUnknown || hasFileArgument));
}

/**
 * Leaves out what is too weak a reason to take a program away from the user's files. A bare name or an argument's default
 * may only be that of a sample, and a helper such as `os.path.join(HERE, name)` may complete a path.
 */
function withoutDoubtful({ mentions }: Clues, base: string, needing: Mention[]): Mention[] {
  const hasHelper = mentions.some(({ from, pattern }) => from === 'root' && pattern === path.posix.join(base, '*'));
  return needing.filter(({ use, call, pattern }) => {
    if (use === 'name' && (!pattern.includes('/') || /^(add_argument|argument|option)$/i.test(call))) return false;
    return !hasHelper || OPENS_AS_GIVEN.test(call);
  });
}

/** Pictures and sounds are often named in a level, a style sheet or a .kv file, where we do not look. */
function hasMediaIn({ find }: Clues, base: string): boolean {
  const patterns = ['*', '*/*', '*/*/*'].flatMap((depth) =>
    MEDIA.map((ending) => path.posix.join(base, `${depth}.${ending}`)),
  );
  return patterns.some((pattern) => find(pattern).length > 0);
}

type Decision = Pick<FileHabits, 'workingFolder' | 'reason'>;

function startIn(workingFolder: string, reason: string): Decision {
  return { workingFolder, reason };
}

function startWithUser(reason: string): Decision {
  return { workingFolder: undefined, reason };
}

function decide(clues: Clues, code: ProgramCode, bases: string[], takesFiles: boolean): Decision {
  const { mentions, hasWindow } = clues;
  const { state, hasOutput } = relativeWrites(clues);
  const anchored = mentions.filter(({ from }) => from === 'root');
  const changesFolder = anchored.find(({ use }) => use === 'chdir');
  if (changesFolder && takesFiles) return startWithUser(`${changesFolder.file} changes to its own folder by itself.`);

  const [best] = bases
    .map((base) => ({ base, needing: needingToStartIn(clues, base) }))
    .sort((a, b) => b.needing.length - a.needing.length);
  const { base = '.', needing = [] } = best ?? {};
  const certain = takesFiles || hasOutput ? withoutDoubtful(clues, base, needing) : needing;
  const shown = certain.find(({ use }) => use === 'read') ?? certain[0];
  if (shown) return startIn(base, `${shown.file} opens ${quote(shown.pattern)} by a relative path.`);
  if (takesFiles) return startWithUser('It works on files that the user names.');
  if (clues.web) return startIn('.', 'It is a web app, and what it writes is its own.');
  if (hasOutput) return startWithUser('It writes files there for the user.');
  if (state) return startIn('.', `${state.file} saves ${quote(state.pattern)} by a relative path, and reads it back.`);
  if (anchored[0]) return startWithUser(`${anchored[0].file} finds its files through __file__.`);

  const loadsUnseen =
    mentions.some(({ use }) => use === 'read') || code.foreignImports.some((item) => topLevelName(item) === 'kivy');
  const withMedia = hasWindow && loadsUnseen ? bases.findLast((item) => hasMediaIn(clues, item)) : undefined;
  if (withMedia) return startIn(withMedia, 'It has pictures or sounds, and does not find them through __file__.');
  return startWithUser('It opens none of its own files by a relative path.');
}

function isInProject(pattern: string): boolean {
  return !pattern.startsWith('..') && !pattern.startsWith('~') && !/[:\\]/.test(pattern);
}

function writtenPatterns(placed: Mention[], base: string): string[] {
  const patterns = placed
    .filter((mention) => isWriting(mention) && isSpecific(mention))
    .filter(({ pattern }) => !pattern.startsWith('*') && !pattern.endsWith('.log'))
    .map((mention) => (mention.use === 'mkdir' ? `${within(base, mention)}/**` : within(base, mention)))
    .filter(isInProject);
  const distinct = [...new Set(patterns)].sort();
  const wholeFolders = distinct.filter((pattern) => pattern.endsWith('/**'));
  const isCovered = (pattern: string): boolean =>
    wholeFolders.some((whole) => whole !== pattern && pattern.startsWith(whole.replace(/\*\*$/, '')));
  return distinct.filter((pattern) => !isCovered(pattern));
}

/** `bases` are the folders from which its author may start it, with the project's root first. */
export function fileHabitsOf(code: ProgramCode, find: Finder, bases: string[], kind: Kind): FileHabits {
  const [entry = ''] = code.sources.keys();
  const isElsewhere = hasInstanceFolder(code);
  const mentions = pathsMentionedIn(readAsUnfrozen(code.sources).blocks).filter(
    ({ from, call }) => !(isElsewhere && from === 'cwd' && call === DATABASE_URL),
  );
  const clues: Clues = { ...kind, mentions, find, entry };
  const takesFiles = !kind.web?.needsServer && takesUsersFiles(clues, code);
  const decision = decide(clues, code, bases, takesFiles);
  const changedTo = clues.mentions.find(({ from, use }) => from === 'root' && use === 'chdir')?.pattern;
  const base = changedTo ?? decision.workingFolder;
  const placed = clues.mentions.filter(({ from }) => from === 'root' || (from === 'cwd' && base !== undefined));
  const read = placed
    .filter(({ use }) => use !== 'mkdir')
    .flatMap((mention) => filesMeant(clues, base ?? '.', mention));
  return {
    ...decision,
    takesUsersFiles: takesFiles,
    read: [...new Set(read)].sort(),
    written: writtenPatterns(placed, base ?? '.'),
  };
}
