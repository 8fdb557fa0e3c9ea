// Requirement files, and the files that they name with -r and -c.
import path from 'node:path';
import { decodeText } from '../../formats/documents/read-text.js';
import { isAbsolute, isRemote, parseLine, type RequirementLine } from '../../formats/requirements/line.js';
import type { CompleteSource, SystemSettings } from '../../project/source.js';
import { displayPath } from '../../system/paths.js';
import { PackError, type Position } from '../../system/problems.js';
import { count, quote } from '../../system/text.js';
import { bytesOf, type Entries, type FileEntry, lookUp } from '../select/entries.js';

const MAX_NESTING = 100;
const MAX_LINES = 10_000;
const COMMENT = /(^|\s)#.*/s;
// As in Python source, it counts on the first two lines.
const CODING_LINE = /^(.*\n)?#.*coding[:=]/;

/** Without comments, and with each continued line joined to the next. */
export function* logicalLines(text: string): Generator<{ text: string; line: number }> {
  let pending = '';
  let first = 0;
  // The empty line at the end closes a last line that ends in a backslash.
  for (const [index, line] of [...text.split('\n'), ''].entries()) {
    if (!pending) first = index + 1;
    const isComment = /^\s*#/.test(line);
    if (line.endsWith('\\') && !isComment) {
      pending += line.slice(0, -1);
      continue;
    }
    // The space keeps it a comment behind a continued line.
    pending += isComment ? ` ${line}` : line;
    const content = pending.replace(COMMENT, '').trim();
    if (content) yield { text: content, line: first };
    pending = '';
  }
}

export function decodeRequirements(bytes: Buffer, shown: string): string {
  // pip honours a coding line, and only the ASCII parts matter here.
  const hasCodingLine = CODING_LINE.test(bytes.toString('latin1', 0, 400));
  if (hasCodingLine) return decodeText(Buffer.from(bytes.toString('latin1')), shown);
  return decodeText(bytes, shown);
}

export function readPackedText(entries: Entries, name: string, shown: string): string | undefined {
  const entry = lookUp(entries, name);
  return entry?.kind === 'file' ? decodeRequirements(bytesOf(entry), shown) : undefined;
}

export function replacePackedText(entries: Entries, name: string, text: string): void {
  const content = Buffer.from(text);
  const entry = lookUp(entries, name) as FileEntry;
  entries.set(entry.name, { ...entry, content, size: content.length });
}

/** pip reads UTF-16 only behind a byte-order mark. */
function isUnmarkedUtf16(entries: Entries, name: string): boolean {
  const bytes = bytesOf(lookUp(entries, name) as FileEntry);
  const firstCharacter = bytes.subarray(0, 2);
  return firstCharacter.includes(0);
}

/** Every line that an install on one system reads. A file that pip could not read is packed as UTF-8. */
export function collectRequirements(
  source: CompleteSource,
  settings: SystemSettings,
  entries: Entries,
): RequirementLine[] {
  const lines: RequirementLine[] = [];

  /** `chain` has the files that led to this text, and `at` gives the position of one of its lines. */
  function addText(text: string, file: string, isConstraint: boolean, chain: string[], at: (line: number) => Position) {
    for (const logical of logicalLines(text)) {
      const position = at(logical.line);
      if (lines.length >= MAX_LINES) {
        throw new PackError({ ...position, message: `a project can have at most ${count(MAX_LINES, 'requirement')}.` });
      }
      for (const item of parseLine(logical.text)) {
        lines.push({ ...item, isConstraint, file, position });
        const namesFile = item.option === 'requirement' || item.option === 'constraint';
        if (!namesFile || isRemote(item.value)) continue;
        const name = isAbsolute(item.value) ? item.value : path.posix.join(path.posix.dirname(file), item.value);
        addFile(name, item.option === 'constraint', chain, position);
      }
    }
  }

  const seen = new Set<string>();
  function addFile(name: string, isConstraint: boolean, chain: string[], namedAt: Position): void {
    const refusal = (message: string): PackError => new PackError({ ...namedAt, message });
    if (chain.includes(name)) throw refusal(`${quote(name)} includes itself.`);
    if (chain.length > MAX_NESTING) throw refusal(`requirement files can be nested at most ${MAX_NESTING} deep.`);
    const key = `${isConstraint} ${name}`;
    if (seen.has(key)) return;
    seen.add(key);
    const shown = displayPath(path.resolve(source.basedir, name));
    const text = isAbsolute(name) ? undefined : readPackedText(entries, name, shown);
    if (text === undefined) {
      throw refusal(
        `the requirements file ${quote(name)} is not in the pack. Check the path, "include" and "exclude".`,
      );
    }
    if (isUnmarkedUtf16(entries, name)) replacePackedText(entries, name, `\ufeff${text}`);
    addText(text, name, isConstraint, [...chain, name], (line) => ({ file: shown, line, column: 1 }));
  }

  for (const [index, name] of settings.requirements.entries()) {
    addFile(name, false, [], source.locate(['requirements', index]));
  }
  for (const [index, text] of settings.dependencies.entries()) {
    addText(text, '', false, [], () => source.locate(['dependencies', index]));
  }
  return lines;
}
