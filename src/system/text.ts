import { masked } from './credentials.js';

const LONGEST_QUOTE = 200;
// Each place in a number that has whole groups of three digits behind it.
const BETWEEN_THOUSANDS = /\B(?=(\d{3})+$)/g;
// Any control character but a newline or a tab.
const STEERS_A_TERMINAL = /[^\P{Cc}\n\t]/gu;

export function formatSize(bytes: number): string {
  if (bytes < 1e3) return `${bytes} B`;
  if (bytes < 1e6) return `${(bytes / 1e3).toFixed(1)} kB`;
  if (bytes < 1e9) return `${(bytes / 1e6).toFixed(1)} MB`;
  return `${(bytes / 1e9).toFixed(1)} GB`;
}

export function formatSeconds(milliseconds: number): string {
  const decimals = milliseconds < 1000 ? 2 : 1;
  return `${(milliseconds / 1000).toFixed(decimals)} s`;
}

/** As in "1 file" and "2,000 files". */
export function count(amount: number, noun: string): string {
  const digits = String(amount).replace(BETWEEN_THOUSANDS, ',');
  return amount === 1 ? `${digits} ${noun}` : `${digits} ${noun}s`;
}

/** A user's text inside a message. */
export function quote(text: string): string {
  const shown = masked(text);
  return JSON.stringify(shown.length > LONGEST_QUOTE ? `${shown.slice(0, LONGEST_QUOTE)}…` : shown);
}

/** Spells out the control characters that would steer a terminal. Newlines and tabs stay. */
export function printable(text: string): string {
  return text.replace(STEERS_A_TERMINAL, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function lastLines(text: string, lines: number, characters = 4000): string {
  const end = text.trimEnd().slice(-characters);
  return end.split(/\r?\n/).slice(-lines).join('\n');
}

export function indent(text: string, prefix = '  '): string {
  return text.replace(/^/gm, prefix);
}

/** A package's name as an index compares it. */
export function normalizeName(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, '-');
}

/** Code-unit order: the same in every locale. */
export function byName(a: { name: string }, b: { name: string }): number {
  if (a.name < b.name) return -1;
  return a.name > b.name ? 1 : 0;
}

/** One argument as a person would type it. For showing only: no shell reads it. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : JSON.stringify(word);
}

/** One word for a POSIX shell to read. */
export function shellQuote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** As in "a, b and 3 more". */
export function firstFew(items: string[], most = 10): string {
  const shown = items.slice(0, most).join(', ');
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}
