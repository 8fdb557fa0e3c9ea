import * as fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from '@jest/globals';

export const ROOT = path.resolve(import.meta.dirname, '../..');

const parent = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'pq-')));
fs.chmodSync(parent, 0o755);
afterAll(() => fs.rmSync(parent, { recursive: true, force: true, maxRetries: 5 }));

/** A name that ends in "/" is a folder. */
export type Tree = Record<string, string | Buffer | { link: string } | { executable: string }>;

export function writeTree(root: string, tree: Tree): string {
  for (const [name, content] of Object.entries(tree)) {
    const file = path.join(root, name);
    fs.mkdirSync(name.endsWith('/') ? file : path.dirname(file), { recursive: true });
    if (name.endsWith('/')) continue;
    if (typeof content === 'string' || Buffer.isBuffer(content)) fs.writeFileSync(file, content);
    else if ('link' in content) fs.symlinkSync(content.link, file);
    else fs.writeFileSync(file, content.executable, { mode: 0o755 });
  }
  return root;
}

export function folder(tree: Tree = {}): string {
  return writeTree(fs.mkdtempSync(path.join(parent, 't')), tree);
}

export function read(...parts: string[]): string {
  return fs.readFileSync(path.join(...parts), 'utf8');
}

export function list(root: string): string[] {
  return fs.existsSync(root) ? fs.readdirSync(root).sort() : [];
}

/** Every path below `root`, without following links. */
export function listAll(root: string, prefix = ''): string[] {
  return list(root).flatMap((name) => {
    const isFolder = fs.lstatSync(path.join(root, name)).isDirectory();
    return [prefix + name, ...(isFolder ? listAll(path.join(root, name), `${prefix}${name}/`) : [])];
  });
}

export function remove(...parts: string[]): void {
  fs.rmSync(path.join(...parts), { recursive: true });
}
