// A standalone file's needs, for the log, `inspect` and the release's notes alike.
import { systemOf } from '../../system/targets.js';
import type { StandaloneFile } from './metadata.js';

/** As in "needs glibc 2.34 or later, and libEGL.so.1". Empty if it needs nothing that we know of. */
export function describeNeeds({ platform, needs }: StandaloneFile): string {
  const parts: string[] = [];
  if (needs.oldest) parts.push(`${systemOf(platform) === 'linux' ? 'glibc' : 'macOS'} ${needs.oldest} or later`);
  const libraries = Object.keys(needs.libraries);
  if (libraries.length > 0) parts.push(libraries.join(', '));
  return parts.length > 0 ? `needs ${parts.join(', and ')}` : '';
}

/** Empty if we know of nothing to install. */
export function howToInstall({ needs }: StandaloneFile): string {
  const names = new Set(Object.values(needs.libraries).filter((name) => name !== ''));
  return names.size > 0 ? `${needs.advice} ${[...names].join(' ')}` : '';
}
