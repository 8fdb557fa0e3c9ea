export function formatSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const exponent = Math.min(3, Math.floor(Math.log10(bytes) / 3));
  return `${(bytes / 1000 ** exponent).toFixed(1)} ${['kB', 'MB', 'GB'][exponent - 1]}`;
}

export function formatSeconds(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(milliseconds < 1000 ? 2 : 1)} s`;
}

export function count(amount: number, noun: string): string {
  return `${String(amount).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${amount === 1 ? '' : 's'}`;
}

export function quote(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}

/** Spells out the control characters that would steer a terminal. Newlines and tabs stay. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function lastLines(text: string, lines: number, characters = 4000): string {
  return text.trimEnd().slice(-characters).split(/\r?\n/).slice(-lines).join('\n');
}

export function indent(text: string, prefix = '  '): string {
  return text.replace(/^/gm, prefix);
}

// `${NAME}` is no secret: pip fills it in on the end user's machine.
const PLACEHOLDER = /^([^:]*:)?\$\{\w+\}(:(x-oauth-basic)?)?$/;

export function withoutCredentials(text: string): string {
  return text.replace(/\b([a-z][a-z+]{1,15}:\/\/)([^/\s]+)@/gi, (url, scheme: string, userInfo: string) =>
    PLACEHOLDER.test(userInfo) || (scheme.includes('ssh') && !userInfo.includes(':')) ? url : scheme,
  );
}

/** Code-unit order: the same in every locale. */
export function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}

/** One argument as a person would type it. For showing only: no shell reads it. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : JSON.stringify(word);
}
