// An index in a folder, which links only to the files that the project allows. The resolver asks it first, and asks
// no other for the packages that it has, so it sees neither a replaced file nor a namesake.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { tiesOf } from '../index-options.js';
import type { LockJob } from '../job.js';
import { isAllowed, listsFiles } from './allowances.js';
import { type IndexFile, sha256Of } from './index-files.js';
import type { Surveyed } from './survey.js';

// A package's name becomes that of a folder.
const SAFE_NAME = /^[a-z\d-]+$/;

export interface AllowedIndex {
  url: string;
  names: Set<string>;
}

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

function anchorOf(file: IndexFile): string {
  const href = sha256Of(file) ? `${file.url}#sha256=${sha256Of(file)}` : file.url;
  const attributes = Object.entries({ href, ...file.attributes }).map(([key, value]) => `${key}="${escaped(value)}"`);
  return `<a ${attributes.join(' ')}>${escaped(file.name)}</a>`;
}

function canServe(releases: Surveyed[], name: string, job: LockJob): boolean {
  if (!SAFE_NAME.test(name)) return false;
  // One page could not say which of two files of the same name is for which machines.
  if (tiesOf(name, job).some(({ marker }) => marker)) return false;
  return releases.every(({ offered, allowances }) => offered !== undefined && allowances.some(listsFiles));
}

/** Undefined if it would have no package. */
export function writeAllowedIndex(survey: Surveyed[], job: LockJob): AllowedIndex | undefined {
  const folder = mkdtempSync(path.join(job.work, 'allowed-'));
  const names = new Set<string>();
  for (const name of new Set(survey.map((release) => release.name))) {
    const releases = survey.filter((release) => release.name === name);
    if (!canServe(releases, name, job)) continue;
    const files = releases.flatMap(({ offered = [], allowances }) =>
      offered.filter((file) => isAllowed(file, allowances)),
    );
    mkdirSync(path.join(folder, name));
    writeFileSync(path.join(folder, name, 'index.html'), files.map(anchorOf).join('\n'));
    names.add(name);
  }
  return names.size > 0 ? { url: pathToFileURL(folder).href, names } : undefined;
}
