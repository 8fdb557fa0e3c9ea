// Package indexes as plain data, and commands that can reach them and nothing else.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { LOOPBACK_ONLY } from '../../support/extras.js';
import { folder, type Tree } from '../../support/files.js';
import { PYTHON } from '../../support/host.js';
import { type Options, type Result, run } from '../../support/processes.js';
import { wheel as writeWheel } from '../../support/wheels.js';

// Each command has a loopback of its own, so these are always free, and the URLs in a lock stay true.
const PORTS = { public: 8001, private: 8002, partner: 8003, downloads: 8004 };

/** "public" stands in for PyPI. "downloads" only holds the files of direct URLs. */
export type Host = keyof typeof PORTS;
const HOSTS = Object.keys(PORTS) as Host[];

export interface Wheel {
  host: Host;
  name: string;
  version: string;
  tag: string;
  build?: number;
  requires?: string[];
  /** It has other content than the file that first had its name. */
  isReplaced?: boolean;
  /** It is a copy, byte for byte, of a file on that host. */
  copiedFrom?: Host;
}

/** What a page says of a file's hash. "original" is that of the file that first had the name. */
export type Fragment = 'sha256' | 'md5' | 'none' | 'original' | 'wrong';

export interface Indexes {
  wheels: Wheel[];
  /** Where this is silent, it is "sha256". */
  fragments?: Partial<Record<Host, Fragment>>;
  /** This host answers everything with 503. */
  down?: Host;
}

export function indexUrl(host: Host): string {
  return `http://127.0.0.1:${PORTS[host]}/simple`;
}

function moduleName({ name }: Wheel): string {
  return name.replaceAll('-', '_');
}

function fileName(wheel: Wheel): string {
  const build = wheel.build ? `-${wheel.build}` : '';
  return `${moduleName(wheel)}-${wheel.version}${build}-${wheel.tag}.whl`;
}

export function fileUrl(wheel: Wheel): string {
  return `http://127.0.0.1:${PORTS[wheel.host]}/files/${fileName(wheel)}`;
}

/** What the wheel's module says of itself. Wheels with the same label have the same bytes. */
export function labelOf(wheel: Wheel): string {
  return `${wheel.copiedFrom ?? wheel.host}/${fileName(wheel)}${wheel.isReplaced ? ' (replaced)' : ''}`;
}

/** A program that prints the label of each of our wheels that is installed. */
export const PRINTS_LABELS = `from importlib import import_module, metadata
for item in metadata.distributions():
    if item.metadata.get("Summary") == "Generated":
        print(import_module(item.metadata["Name"]).LABEL)
`;

const built = new Map<string, Promise<Buffer>>();

function bytesOf(wheel: Wheel): Promise<Buffer> {
  const key = JSON.stringify([labelOf(wheel), wheel.requires]);
  if (!built.has(key)) {
    const file = writeWheel(folder(), moduleName(wheel), wheel.version, {
      tag: wheel.tag,
      metadata: ['Summary: Generated', ...(wheel.requires ?? []).map((line) => `Requires-Dist: ${line}`)],
      files: { [`${moduleName(wheel)}/__init__.py`]: `LABEL = "${labelOf(wheel)}"\n` },
      entryPoints: '',
      hashed: true,
    });
    built.set(
      key,
      file.then((name) => readFileSync(name)),
    );
  }
  return built.get(key) as Promise<Buffer>;
}

export async function hashOf(wheel: Wheel, algorithm: 'sha256' | 'md5'): Promise<string> {
  return createHash(algorithm)
    .update(await bytesOf(wheel))
    .digest('hex');
}

async function fragmentOf(wheel: Wheel, fragment: Fragment = 'sha256'): Promise<string> {
  if (fragment === 'none') return '';
  // No two are the same, or uv would mix up the files.
  if (fragment === 'wrong') return `#sha256=${createHash('sha256').update(labelOf(wheel)).digest('hex')}`;
  if (fragment === 'original') return `#sha256=${await hashOf({ ...wheel, isReplaced: false }, 'sha256')}`;
  return `#${fragment}=${await hashOf(wheel, fragment)}`;
}

async function writeSites({ wheels, fragments = {}, down }: Indexes): Promise<string> {
  const tree: Tree = {};
  for (const host of HOSTS) tree[`${PORTS[host]}/`] = '';
  if (down) tree[`${PORTS[down]}/down`] = '';
  for (const wheel of wheels) {
    tree[`${PORTS[wheel.host]}/files/${fileName(wheel)}`] = await bytesOf(wheel);
    const page = `${PORTS[wheel.host]}/simple/${wheel.name}/index.html`;
    const link = `<a href="${fileUrl(wheel)}${await fragmentOf(wheel, fragments[wheel.host])}">${fileName(wheel)}</a>`;
    tree[page] = `${tree[page] ?? '<!DOCTYPE html>'}\n${link}`;
  }
  return folder(tree);
}

/** Runs a command in a network namespace that has nothing but these indexes. */
export async function runAmong(indexes: Indexes, command: string[], options: Options): Promise<Result> {
  const driver = [PYTHON, '-I', '-S', path.join(import.meta.dirname, 'serve_and_run.py'), await writeSites(indexes)];
  return run([...LOOPBACK_ONLY, ...driver, ...command], { seconds: 240, ...options });
}
