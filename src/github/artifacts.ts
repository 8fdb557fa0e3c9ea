// Finding and downloading the artifacts of this run.
import { randomBytes } from 'node:crypto';
import { readdirSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { Artifact as ListedArtifact } from '@actions/artifact';
import { firstOfEach } from '../system/distinct.js';
import { UserError } from '../system/problems.js';
import { byName, firstFew, quote } from '../system/text.js';
import { compileWildcard } from '../system/wildcard.js';
import { callService, client } from './artifact-service.js';

// A launcher's archive or a standalone app for macOS. It is itself a zip, and must arrive as one.
const ZIPPED_COMPANION = /-(macos(-x64|-arm64)?|windows)\.zip$/;
// The client's name for a file that the service sends without one.
const NAMELESS = 'artifact';
const SPARE_ENDING = /-retry-[\da-f]{8}$/;

/** Its `name` is the one that its upload asked for. */
export interface Artifact extends ListedArtifact {
  /** The service's name for it, which may be a spare one. */
  storedName: string;
}

/** An upload that fails keeps its name for the rest of the run, and can be neither listed nor deleted. */
export function spareName(name: string): string {
  return `${name}-retry-${randomBytes(4).toString('hex')}`;
}

/** By date, since after a re-run the highest id is not always the newest. */
function newestFirst(a: Artifact, b: Artifact): number {
  const byDate = Number(b.createdAt ?? 0) - Number(a.createdAt ?? 0);
  return byDate || b.id - a.id;
}

/** Newest first. */
export async function listArtifacts(purpose: string): Promise<Artifact[]> {
  const { artifacts } = await callService(purpose, () => client.listArtifacts());
  const named = artifacts.map((item) => ({
    ...item,
    name: item.name.replace(SPARE_ENDING, ''),
    storedName: item.name,
  }));
  return named.sort(newestFirst);
}

/** Returns the paths of its files. */
export async function downloadArtifact(artifact: Artifact, parent: string): Promise<string[]> {
  const folder = path.join(parent, String(artifact.id));
  const skipDecompress = ZIPPED_COMPANION.test(artifact.storedName);
  const options = { path: folder, expectedHash: artifact.digest, skipDecompress };
  await callService(`download the artifact ${quote(artifact.name)}`, async () => {
    rmSync(folder, { recursive: true, force: true }); // An earlier try may have left files.
    const { digestMismatch } = await client.downloadArtifact(artifact.id, options);
    if (digestMismatch) throw new Error('its SHA-256 is not the one that was uploaded.');
  });
  const names = readdirSync(folder);
  if (names.length === 1 && names[0] === NAMELESS) {
    renameSync(path.join(folder, NAMELESS), path.join(folder, path.basename(artifact.name)));
  }
  const items = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((item) => item.isFile());
  return items.map((item) => path.join(item.parentPath, item.name));
}

/** Returns the paths of their files. With no ids it asks nothing of the service. */
export async function downloadByIds(ids: number[], parent: string): Promise<string[]> {
  if (ids.length === 0) return [];
  const artifacts = await listArtifacts(`download artifact ${ids.join(', ')}`);
  const files: string[] = [];
  for (const id of ids) {
    const artifact = artifacts.find((item) => item.id === id);
    if (!artifact) {
      throw new UserError(`this run has no artifact with the id ${id}. It may have expired or been replaced.`);
    }
    files.push(...(await downloadArtifact(artifact, parent)));
  }
  return files;
}

/** A job that was run again has uploaded its artifact again. `artifacts` are newest first. */
function newestOfEachName(artifacts: Artifact[]): Artifact[] {
  return firstOfEach(artifacts, ({ name }) => name);
}

/** The wheels in this run's artifacts of these names, in the order of the names. */
export async function downloadWheels(patterns: string[], parent: string): Promise<string[]> {
  const all = await listArtifacts('download the wheels');
  const newest = newestOfEachName(all).sort(byName);
  const wheels = new Map<Artifact, string[]>();
  for (const pattern of patterns) {
    const matches = compileWildcard(pattern);
    const matching = newest.filter(({ name }) => matches(name));
    if (matching.length === 0) {
      const has = newest.length > 0 ? `It has ${firstFew(newest.map(({ name }) => quote(name)))}.` : 'It has none yet.';
      throw new UserError(
        `input "wheel-artifacts": no artifact of this run matches ${quote(pattern)}. ${has} Does this job's "needs" name the jobs that build the wheels?`,
      );
    }
    for (const artifact of matching.filter((item) => !wheels.has(item))) {
      const files = await downloadArtifact(artifact, parent);
      wheels.set(artifact, files.filter((file) => file.endsWith('.whl')).sort());
    }
    if (matching.every((artifact) => wheels.get(artifact)?.length === 0)) {
      throw new UserError(`input "wheel-artifacts": the artifacts that match ${quote(pattern)} hold no wheel.`);
    }
  }
  return [...wheels.values()].flat();
}
