// Whether a lock file lists a wheel. It is searched as text, so that no reader of ours has a say.
import { fileUrl, hashOf, type Wheel } from './indexes.js';

export async function hasHashOf(lockText: string, wheel: Wheel): Promise<boolean> {
  const hashes = [await hashOf(wheel, 'sha256'), await hashOf(wheel, 'md5')];
  return hashes.some((hash) => lockText.includes(hash));
}

/** Where a lock has a URL and no hash for it, it lists whatever is behind that URL. */
export async function lists(lockText: string, wheel: Wheel): Promise<boolean> {
  if (await hasHashOf(lockText, wheel)) return true;
  if (await hasHashOf(lockText, { ...wheel, isReplaced: false })) return false;
  return lockText.includes(fileUrl(wheel));
}
