// ncc's own licence file covers only the last chunk that it writes.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const PACKAGE_ROOT = /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice)/i;

function notice(root: string): string {
  const read = (name: string): string => readFileSync(path.join(root, name), 'utf8').replaceAll('\r\n', '\n').trim();
  const { name, version, license } = JSON.parse(read('package.json')) as Record<string, string | undefined>;
  const files = readdirSync(root).filter((file) => NOTICE_FILE.test(file));
  return [`## ${name} ${version}, ${license ?? 'no licence stated'}`, ...files.sort().map(read)].join('\n\n');
}

/** The notices of every package that one of these bundled files belongs to. */
export function licences(files: string[]): string {
  const roots = new Set(files.flatMap((file) => PACKAGE_ROOT.exec(file) ?? []));
  return `${[...new Set([...roots].map(notice))].sort().join('\n\n')}\n`;
}
