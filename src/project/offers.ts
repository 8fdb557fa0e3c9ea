// Settings that a program can do without, and that its maintainer may well want.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { isPng, PNG_HEADER_BYTES, pngHeight, pngWidth } from '../formats/documents/png.js';
import { readPythonSource } from '../formats/documents/python-code.js';
import { statOf } from '../system/paths.js';
import { isOlder, NEWEST_PYTHON, OLDEST_PYTHON } from '../system/targets.js';
import { firstFew, quote } from '../system/text.js';
import { escapePattern } from '../system/wildcard.js';
import { finderIn, namesInFolder } from './code/folder-listing.js';
import type { Study } from './code/study.js';
import { PROMPTS } from './code/working-folder.js';
import type { Setting } from './setting-lines.js';

const LARGEST_ICON = 2_000_000;
// As in "3.12", "pypy3.10" and "cpython@3.12".
const PYTHON_VERSION_LINE = /^\s*(?:[a-z]+[-@]?)?3\.(\d+)/gm;
const LITTER = /(^|\/)(__pycache__|\.DS_Store|Thumbs\.db|\.gitkeep|\.gitignore)$|\.(pyc|log)$/;

/** Says whether git ignores a file, which is named from the project's root. */
export type IsIgnored = (name: string) => boolean;

function isSquarePng(file: string): boolean {
  const stats = statOf(file);
  if (!stats?.isFile() || stats.size < PNG_HEADER_BYTES || stats.size > LARGEST_ICON) return false;
  const bytes = readFileSync(file);
  return isPng(bytes) && pngWidth(bytes) === pngHeight(bytes);
}

export function desktopOffers({ folder, sources, toolkit }: Study, isIgnored: IsIgnored, basedir = '.'): Setting[] {
  if (toolkit === undefined) return [];
  const why = `The program opens a window, with ${toolkit}. Its users can get an entry for it in their system's menu.`;
  const prompts = [...sources.values()].some((source) => PROMPTS.test(source));
  if (prompts) return [{ key: ['desktop', 'terminal'], value: true, why }];
  const root = path.join(folder, basedir);
  const icon = ['icon.png', '*/icon.png', '*/*/icon.png', 'logo.png', '*/logo.png']
    .flatMap(finderIn(root))
    .find((name) => !isIgnored(path.posix.join(basedir, name)) && isSquarePng(path.join(root, name)));
  return [icon ? { key: ['desktop', 'icon'], value: icon, why } : { key: ['desktop'], value: true, why }];
}

/** The file says what its author happens to use, which need not be the oldest that works. So this is only offered. */
export function minimumPythonOffers(folder: string): Setting[] {
  const text = readPythonSource(path.join(folder, '.python-version')).replace(/#.*/g, '');
  const minors = [...text.matchAll(PYTHON_VERSION_LINE)].map(([, minor]) => Number(minor));
  const [lowest] = minors.sort((a, b) => a - b);
  if (lowest === undefined) return [];
  const oldest = [3, lowest];
  if (!isOlder(OLDEST_PYTHON, oldest) || isOlder(NEWEST_PYTHON, oldest)) return [];
  const value = oldest.join('.');
  const why = `.python-version names Python ${value}. If the program needs that, it can be the minimum.`;
  return [{ key: ['unpack-restrictions', 'minimum-python-version'], value, why }];
}

export function isLeftOutBy(isIgnored: IsIgnored): IsIgnored {
  return (name) => isIgnored(name) || name.split('/').some((part) => part.startsWith('.'));
}

/** The program's own files that a pack leaves out unless `include` spells them. They may be secrets, so they are only offered. */
export function leftOutOffers(study: Study, isIgnored: IsIgnored, basedir = '.'): Setting[] {
  const { folder, read, sources, dotted } = study;
  const isLeftOut = isLeftOutBy(isIgnored);
  const leftOutAt = (name: string): string[] => {
    if (isLeftOut(name)) return [name];
    const below = namesInFolder(path.join(folder, name)).map((item) => `${name}/${item}`);
    const files = below.filter((item) => !LITTER.test(item));
    return files.every(isIgnored) ? files : [];
  };
  const names = [...new Set([...sources.keys(), ...read].flatMap(leftOutAt))].filter((name) => !LITTER.test(name));
  const inPack = names
    .filter((name) => !dotted.includes(name) && !dotted.includes(topmostLeftOut(name, isIgnored)))
    .map((name) => path.posix.relative(basedir, name));
  if (inPack.length === 0) return [];
  const replacing = dotted.length > 0 ? ' This "include" then replaces the other.' : '';
  const why = `The program uses ${firstFew(inPack.map(quote), 3)}, which the pack leaves out, as it does all that git ignores or whose name starts with a dot. If that holds nothing private, it can be packed.${replacing}`;
  const spelled = names.map((name) => path.posix.relative(basedir, topmostLeftOut(name, isIgnored)));
  return [{ key: ['include'], value: ['./**', ...new Set(spelled.map(escapePattern))], why }];
}

/** An ignored folder is spelled once, in place of each file in it. */
export function topmostLeftOut(name: string, isIgnored: IsIgnored): string {
  const parent = path.posix.dirname(name);
  return parent !== '.' && isLeftOutBy(isIgnored)(parent) ? topmostLeftOut(parent, isIgnored) : name;
}
