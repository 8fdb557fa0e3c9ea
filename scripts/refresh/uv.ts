// The uv that the packer fetches where there is none.
import type { UvPin } from '../../src/python-tools/toolbox.js';
import type { Platform } from '../../src/system/targets.js';
import { byName } from '../../src/system/text.js';
import { type Change, jsonText, readText } from './change.js';
import { checkPinned, listWheels, newestOf } from './package-index.js';

const PIN_FILE = 'src/python-tools/pinned-uv.json';
const WHEEL_TAGS: Record<Platform, RegExp> = {
  'linux-x64': /manylinux\w+_x86_64/,
  'linux-arm64': /manylinux\w+_aarch64/,
  'macos-x64': /macosx\w+_(x86_64|universal2)/,
  'macos-arm64': /macosx\w+_(arm64|universal2)/,
  'windows-x64': /win_amd64/,
  'windows-arm64': /win_arm64/,
};

export async function refreshUv(root: string, index: string): Promise<Change[]> {
  const oldText = readText(root, PIN_FILE);
  const pinned = JSON.parse(oldText) as UvPin;
  const listed = await listWheels(index, 'uv');
  for (const [name, sha256] of Object.entries(pinned.wheels)) checkPinned(listed, name, sha256);

  const { version } = newestOf(listed, 'uv');
  const wheels = listed.filter((wheel) => wheel.version === version && !wheel.isYanked).sort(byName);
  for (const [platform, tag] of Object.entries(WHEEL_TAGS)) {
    if (!wheels.some(({ name }) => tag.test(name))) {
      throw new Error(`uv ${version} has no wheel for ${platform}. If it is being uploaded, try again later.`);
    }
  }
  const pin: UvPin = { version, wheels: Object.fromEntries(wheels.map(({ name, sha256 }) => [name, sha256])) };
  if (jsonText(pin) === oldText) return [];
  return [{ summary: `uv is ${version}, with ${wheels.length} wheels.`, files: { [PIN_FILE]: jsonText(pin) } }];
}
