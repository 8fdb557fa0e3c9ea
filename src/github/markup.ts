import { printable } from '../system/text.js';

const NAMED_ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
// Markup's own characters, then the colon of an emoji or a URL, and the dot that makes "www" a link.
const READ_BY_MARKDOWN = /[&<>\n|`\\*_[\]~$@#]|:(?=\S)|(?<=www)\./g;

function entities(text: string, special: RegExp): string {
  return printable(text).replace(special, (char) => NAMED_ENTITIES[char] ?? `&#${char.charCodeAt(0)};`);
}

export function shortened(text: string, characters: number): string {
  return text.length > characters ? `${text.slice(0, characters)}…` : text;
}

/** For use inside an HTML block, which a blank line would end. */
export function html(text: string): string {
  return entities(text, /[&<>\n|`]/g);
}

/** For use in running Markdown or a table's cell. */
export function markdown(text: string): string {
  return entities(text, READ_BY_MARKDOWN);
}

export function markdownTable(header: string[], rows: string[][]): string {
  const rule = header.map(() => '---');
  return [header, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function code(text: string): string {
  return `<code>${markdown(text)}</code>`;
}

export function preformatted(text: string): string {
  return `<pre>${entities(text, /[&<>]/g)}</pre>`;
}

export function details(title: string, text: string, { isOpen = false } = {}): string {
  return `<details${isOpen ? ' open' : ''}><summary>${html(title)}</summary>\n\n${preformatted(text)}\n\n</details>`;
}

/** One line in a code block, which GitHub gives a copy button. */
export function fenced(line: string): string {
  const harmless = printable(line).replace(/[`\n]/g, ' ');
  return ['```', harmless, '```'].join('\n');
}
