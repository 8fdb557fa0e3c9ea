// Comparing the versions of packages, which need not be valid by PEP 440.
import { eq, valid } from '@renovatebot/pep440';

export function isSameVersion(a: string, b: string | undefined): boolean {
  if (b === undefined) return false;
  return valid(a) && valid(b) ? eq(a, b) : a === b;
}

/** "2.1" for "2.1+cpu". */
export function withoutLocalPart(version: string): string {
  return version.split('+')[0] ?? '';
}

/** As "==2.1" also admits 2.1+cpu. */
export function matchesPin(version: string, pinned: string): boolean {
  return isSameVersion(version, pinned) || isSameVersion(withoutLocalPart(version), pinned);
}
