// Which standalone files a project asks for, and what they are called.
import type { Overrides } from '../../project/settings/schema.js';
import { DEFAULT_RUNNERS, type Platform, PLATFORMS, systemOf } from '../../system/targets.js';

export function standalonePlatforms({ standalone }: Overrides): Platform[] {
  if (!standalone) return [];
  const listed = standalone === true ? Object.values(DEFAULT_RUNNERS) : standalone;
  return PLATFORMS.filter((platform) => listed.includes(platform));
}

export function standaloneName(name: string, platform: Platform, isDesktop: boolean): string {
  const system = systemOf(platform);
  if (system === 'windows') return `${name}-${platform}.exe`;
  return system === 'macos' && isDesktop ? `${name}-${platform}.zip` : `${name}-${platform}`;
}

/** Also the names that other settings would have given, since an earlier run may have left them in the project. */
export function possibleStandaloneNames(name: string): string[] {
  return PLATFORMS.flatMap((platform) => [standaloneName(name, platform, false), standaloneName(name, platform, true)]);
}
