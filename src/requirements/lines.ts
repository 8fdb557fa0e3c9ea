import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Project, SystemSettings } from '../config/project.js';
import { decodeText } from '../config/read-text.js';
import { PackError, type Position } from '../problems.js';
import { type Entries, lookUp } from '../select/entries.js';
import { displayPath } from '../system/paths.js';
import { quote } from '../text.js';

/** One logical line of a requirements file, or one item of `dependencies`. */
export interface RequirementLine {
  text: string;
  /** The long form of the option that the line starts with. */
  option?: string;
  value: string;
  isConstraint: boolean;
  /** The pack's name for the file that holds it; empty for `dependencies`. */
  file: string;
  position: Position;
}

const SHORT_OPTIONS: Record<string, string> = {
  r: 'requirement',
  c: 'constraint',
  e: 'editable',
  f: 'find-links',
  i: 'index-url',
};

function* logicalLines(text: string): Generator<{ text: string; line: number }> {
  let [pending, first] = ['', 0];
  for (const [index, line] of [...text.split('\n'), ''].entries()) {
    if (!pending) first = index + 1;
    const continues = line.endsWith('\\') && !/^\s*#/.test(line);
    pending += continues ? line.slice(0, -1) : ` ${line}`.slice(/^\s*#/.test(line) ? 0 : 1);
    if (continues) continue;
    const content = pending.replace(/(^|\s)#.*/s, '').trim();
    if (content) yield { text: content, line: first };
    pending = '';
  }
}

function splitOption(text: string): Pick<RequirementLine, 'option' | 'value'> {
  const match = /^(?:--([\w-]+)|-(\w))[\s=]*(.*)$/s.exec(text);
  if (!match) return { value: text };
  const value = (match[3] ?? '').replace(/^(["'])(.*)\1$/, '$2');
  return { option: match[1] ?? SHORT_OPTIONS[match[2] ?? ''] ?? match[2], value };
}

/** True of what can be judged only where the pack runs: a URL, or a path with a variable in it. */
export function isRemote(value: string): boolean {
  return /^[a-z][a-z+]+:\/\/|\$\{/i.test(value);
}

export function isAbsolute(value: string): boolean {
  return /^([/\\~]|[a-z]:[/\\])/i.test(value);
}

/** The path in a line that installs from the disk, such as `./vendor/x.whl` or `-e .[gui]`. */
export function localPathOf({ option, value }: RequirementLine): string | undefined {
  if (option !== undefined && option !== 'editable') return undefined;
  const target = (value.split(/\s*;|\s+--/)[0] ?? '').replace(/^[\w.-]+\s*(\[.*?])?\s*@\s*/, '').replace(/\[.*]$/, '');
  if (/^file:(?!.*\$\{)/.test(target)) return target.replace(/^file:(\/\/)?/, '').replace(/#.*/, '');
  const isPath = option === 'editable' || /^\.|[/\\]|\.(whl|zip|tar\.gz)$/.test(target);
  return isPath && !isRemote(target) ? target : undefined;
}

function readRequirementsText(content: string | Buffer, shown: string): string {
  const bytes = typeof content === 'string' ? readFileSync(content) : content;
  // pip honours a coding line, and only the ASCII parts matter here.
  const isDeclared = /^(.*\n)?#.*coding[:=]/.test(bytes.toString('latin1', 0, 400));
  return decodeText(isDeclared ? Buffer.from(bytes.toString('latin1')) : bytes, shown);
}

export function readPackedText(entries: Entries, name: string, shown: string): string | undefined {
  const entry = lookUp(entries, name);
  return entry?.kind === 'file' ? readRequirementsText(entry.content, shown) : undefined;
}

/** Every line that an install on one system reads, with the files named by -r and -c followed. */
export function collectRequirements(project: Project, settings: SystemSettings, entries: Entries): RequirementLine[] {
  const lines: RequirementLine[] = [];

  function addText(text: string, file: string, isConstraint: boolean, chain: string[], at: (line: number) => Position) {
    for (const logical of logicalLines(text)) {
      const line = { text: logical.text, ...splitOption(logical.text), isConstraint, file, position: at(logical.line) };
      lines.push(line);
      if ((line.option === 'requirement' || line.option === 'constraint') && !isRemote(line.value)) {
        const name = isAbsolute(line.value) ? line.value : path.posix.join(path.posix.dirname(file), line.value);
        addFile(name, line.option === 'constraint', chain, line.position);
      }
    }
  }

  const seen = new Set<string>();
  function addFile(name: string, isConstraint: boolean, chain: string[], namedAt: Position): void {
    if (chain.includes(name)) throw new PackError({ ...namedAt, message: `${quote(name)} includes itself.` });
    if (seen.has(`${isConstraint}${name}`)) return;
    seen.add(`${isConstraint}${name}`);
    const shown = displayPath(path.resolve(project.basedir, name));
    const text = isAbsolute(name) ? undefined : readPackedText(entries, name, shown);
    if (text === undefined) {
      const message = `the requirements file ${quote(name)} is not in the pack. Check the path, "include" and "exclude".`;
      throw new PackError({ ...namedAt, message });
    }
    addText(text, name, isConstraint, [...chain, name], (line) => ({ file: shown, line, column: 1 }));
  }

  for (const [index, name] of settings.requirements.entries()) {
    addFile(name, false, [], project.locate(['requirements', index]));
  }
  for (const [index, text] of settings.dependencies.entries()) {
    addText(text, '', false, [], () => project.locate(['dependencies', index]));
  }
  return lines;
}

export function isInstallerOption({ option }: RequirementLine): boolean {
  return option !== undefined && !['requirement', 'constraint', 'editable'].includes(option);
}

const PINNED = /^[\w.-]+\s*(\[[^\]]*])?\s*\(?\s*===?\s*[\w.!+-]+\s*\)?\s*(;.*|\s--hash.*)?$/;

/** True if the lines give the same packages whenever, and for whichever version, they are installed. */
export function isPinned(lines: RequirementLine[]): boolean {
  return lines.every((line) => {
    if (line.option === 'requirement' || line.option === 'constraint') return !isRemote(line.value);
    // Wheels in the project's own folder can change under the same version number.
    if (line.option === 'find-links') return isRemote(line.value) || isAbsolute(line.value);
    if (isInstallerOption(line)) return true;
    return localPathOf(line) === undefined && (line.isConstraint || PINNED.test(line.text));
  });
}
