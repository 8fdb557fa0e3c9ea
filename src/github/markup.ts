import { printable } from '../text.js';

function entities(text: string, special: RegExp): string {
  const named: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
  return printable(text).replace(special, (char) => named[char] ?? `&#${char.charCodeAt(0)};`);
}

/** For use inside an HTML block, which a blank line would end. */
export function html(text: string): string {
  return entities(text, /[&<>\n|`]/g);
}

/** For use in running Markdown or a table's cell. */
export function markdown(text: string): string {
  return entities(text, /[&<>\n|`\\*_[\]~$@#]|:(?=\S)|(?<=www)\./g);
}

export function markdownTable(header: string[], rows: string[][]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function code(text: string): string {
  return `<code>${markdown(text)}</code>`;
}

export function preformatted(text: string): string {
  return `<pre>${entities(text, /[&<>]/g)}</pre>`;
}

export function details(title: string, text: string, isOpen = false): string {
  return `<details${isOpen ? ' open' : ''}><summary>${html(title)}</summary>\n\n${preformatted(text)}\n\n</details>`;
}

/** One line in a code block, which GitHub gives a copy button. */
export function fenced(line: string): string {
  return `\`\`\`\n${printable(line).replace(/[`\n]/g, ' ')}\n\`\`\``;
}
