// Applies the patterns of `omit` to wheels.
import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import { copyMembers } from '../../../formats/zip/copy.js';
import type { Source } from '../../../project/source.js';
import type { Reporter } from '../../../system/problems.js';
import { quote } from '../../../system/text.js';
import { installedName, readWheel } from '../../wheel/read.js';
import { omitting, plainPattern } from '../omit.js';
import type { LocalWheel } from './fetch-wheels.js';

/** Its RECORD stays as it is, which tells the runtime that files are gone. */
export async function trimmedWheel(local: LocalWheel, patterns: string[], work: string): Promise<LocalWheel> {
  if (patterns.length === 0) return local;
  const wheel = await readWheel(local.file);
  const omits = omitting(patterns);
  const kept = wheel.items.filter((item) => !omits(installedName(wheel, item)));
  if (kept.length === wheel.items.length) return local;
  const file = path.join(mkdtempSync(path.join(work, 'trimmed-')), local.name);
  await copyMembers(kept, file);
  return { name: local.name, file };
}

/** `wheels` are those of the lock, for the platforms that are at hand. */
export async function warnOfIdlePatterns(wheels: LocalWheel[], source: Source, reporter: Reporter): Promise<void> {
  const names = new Set<string>();
  for (const file of new Set(wheels.map((wheel) => wheel.file))) {
    const wheel = await readWheel(file);
    for (const item of wheel.items) names.add(installedName(wheel, item));
  }
  const allNames = [...names];
  for (const [index, item] of (source.settings.omit ?? []).entries()) {
    if (item.includes('/') && !allNames.some(omitting([plainPattern(item)]))) {
      const message = `${quote(item)} matches no file that may be left out of the dependencies.`;
      reporter.warn({ ...source.locate(['omit', index]), message });
    }
  }
}
