// Reads a package index through its JSON pages (PEP 691).
import { compare, satisfies } from '@renovatebot/pep440';
import * as z from 'zod/mini';
import { messageOf } from '../../src/system/problems.js';
import { sha256 } from '../../src/system/sha256.js';

const TIMEOUT_MILLISECONDS = 120_000;
const WHEEL_NAME = /^\w+-(?<version>[\w.!+]+)-[\w.-]+\.whl$/;
// No pre-release, development release or local version.
const FINAL_VERSION = /^\d+(\.\d+)*(\.post\d+)?$/;

export const digestSchema = z.string().check(z.regex(/^[0-9a-f]{64}$/));

const pageSchema = z.object({
  files: z.array(
    z.object({
      filename: z.string(),
      url: z.string(),
      hashes: z.object({ sha256: digestSchema }),
      'requires-python': z.nullish(z.string()),
      // True, or the reason.
      yanked: z.nullish(z.union([z.boolean(), z.string()])),
    }),
  ),
});

export interface Wheel {
  name: string;
  version: string;
  url: string;
  sha256: string;
  requiresPython: string;
  isYanked: boolean;
}

export async function get(url: string, accept = '*/*'): Promise<Buffer> {
  try {
    const response = await fetch(url, { headers: { accept }, signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS) });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return Buffer.from(await response.arrayBuffer());
  } catch (error) {
    throw new Error(`cannot read ${url}: ${messageOf(error)}.`, { cause: error });
  }
}

export function parseJson<Value>(bytes: Buffer, schema: z.ZodMiniType<Value>, origin: string): Value {
  try {
    return schema.parse(JSON.parse(bytes.toString()));
  } catch (error) {
    throw new Error(`${origin} is not the JSON that was expected.`, { cause: error });
  }
}

/** Those of final releases, the newest release first. */
export async function listWheels(index: string, project: string): Promise<Wheel[]> {
  const url = `${index.replace(/\/$/, '')}/${project}/`;
  const page = parseJson(await get(url, 'application/vnd.pypi.simple.v1+json'), pageSchema, url);
  const wheels: Wheel[] = [];
  for (const file of page.files) {
    const version = WHEEL_NAME.exec(file.filename)?.groups?.version;
    if (!version || !FINAL_VERSION.test(version)) continue;
    wheels.push({
      name: file.filename,
      version,
      url: new URL(file.url, url).href,
      sha256: file.hashes.sha256,
      requiresPython: file['requires-python'] ?? '',
      isYanked: Boolean(file.yanked),
    });
  }
  return wheels.sort((a, b) => compare(b.version, a.version));
}

export function newestOf(wheels: Wheel[], what: string): Wheel {
  const newest = wheels.find(({ isYanked }) => !isYanked);
  if (!newest) throw new Error(`the index has no wheel of ${what}.`);
  return newest;
}

export function serves({ requiresPython }: Wheel, python: string): boolean {
  return requiresPython === '' || satisfies(python, requiresPython);
}

/** A released file never changes, and an index that lacks a pinned one is behind or broken. */
export function checkPinned(wheels: Wheel[], name: string, pinnedSha256: string): void {
  const listed = wheels.find((wheel) => wheel.name === name);
  if (!listed) throw new Error(`the index does not list ${name}, which is pinned.`);
  if (listed.sha256 !== pinnedSha256) throw new Error(`the index gives ${name} another SHA-256 than the pinned one.`);
}

export async function download(wheel: Wheel): Promise<Buffer> {
  const bytes = await get(wheel.url);
  if (sha256(bytes) !== wheel.sha256) throw new Error(`${wheel.name} does not have the SHA-256 that the index gives.`);
  return bytes;
}
