// The release that today's users have.
import path from 'node:path';
import { compare, valid } from '@renovatebot/pep440';
import { fileName } from '../formats/release-files.js';
import type { Metadata } from '../pack/pyz/metadata.js';
import { openPack } from '../pack/pyz/read.js';
import { ask } from '../python-tools/toolbox.js';
import { masked } from '../system/credentials.js';
import { statOf } from '../system/paths.js';
import { UserError } from '../system/problems.js';
import { quote } from '../system/text.js';
import type { Journey } from './journey.js';

export type PreviousRelease = { pyz: string; metadata: Metadata } | { whyNot: string };

/** Before any test is run: a mistyped path should not cost a whole run, nor pass for a first release. */
export function refuseMissingPrevious(previous: string): void {
  if (previous === 'auto' || previous === 'none' || statOf(previous)?.isFile()) return;
  throw new UserError(
    `the previous release must be "auto", "none" or a pack's path, but there is no file ${quote(previous)}.`,
  );
}

function whyNoUpdate(before: Metadata, now: Metadata): string | undefined {
  if (before.name !== now.name) return `it is a pack of ${quote(before.name)}, not of ${quote(now.name)}.`;
  if (before.install === now.install) return 'it is this very pack.';
  const theirs = before.version ?? '';
  const ours = now.version ?? '';
  const wouldGoBack = valid(theirs) && valid(ours) && compare(theirs, ours) > 0;
  if (wouldGoBack) return `it is ${theirs}, and no update goes back to ${ours}.`;
  return undefined;
}

/** `previous` is "auto" or a path. */
export async function findPrevious({ bench, metadata, publish }: Journey, previous: string): Promise<PreviousRelease> {
  const pyz = previous === 'auto' ? path.join(bench.newFolder(), fileName(metadata.name, 'pack')) : previous;
  try {
    if (previous === 'auto') {
      const request = { publish, file: pyz };
      const problem = await ask<string | null>(bench.python.executable, ['downloads.py', 'fetch-release'], request);
      if (problem) return { whyNot: masked(problem) };
    }
    const before = (await openPack(pyz)).metadata;
    const whyNot = whyNoUpdate(before, metadata);
    return whyNot ? { whyNot } : { pyz, metadata: before };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { whyNot: `it cannot be read: ${error.problems[0]?.message}` };
  }
}
