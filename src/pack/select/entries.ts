import { readFileSync } from 'node:fs';
import path from 'node:path';

export interface FileEntry {
  kind: 'file';
  name: string;
  /** A file's path, or the content itself. */
  content: string | Buffer;
  size: number;
  executable: boolean;
}

/** One member of the payload. Names use "/"; a link's target is named from the project's root. */
export type Entry = FileEntry | { kind: 'folder'; name: string } | { kind: 'link'; name: string; target: string };

export type Entries = Map<string, Entry>;

export function bytesOf({ content }: FileEntry): Buffer {
  return typeof content === 'string' ? readFileSync(content) : content;
}

/** Empty for a name at the root. */
export function parentOf(name: string): string {
  const slash = name.lastIndexOf('/');
  return slash < 0 ? '' : name.slice(0, slash);
}

export function childOf(parent: string, name: string): string {
  return parent ? `${parent}/${name}` : name;
}

export function addWithParents(entries: Entries, entry: Entry): void {
  entries.set(entry.name, entry);
  for (let name = parentOf(entry.name); name && !entries.has(name); name = parentOf(name)) {
    entries.set(name, { kind: 'folder', name });
  }
}

/** What `name` leads to after unpacking, through any links. */
export function lookUp(entries: Entries, name: string): Entry | undefined {
  const root: Entry = { kind: 'folder', name: '' };
  let entry: Entry | undefined = root;
  for (const part of path.posix.normalize(name).split('/')) {
    if (part === '.' || part === '') continue;
    entry = entries.get(childOf(entry.name, part));
    if (entry?.kind === 'link') entry = entry.target === '' ? root : entries.get(entry.target);
    if (!entry) return undefined;
  }
  return entry;
}
