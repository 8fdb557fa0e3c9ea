// Which standalone files a project asks for, and what they are called.
import type { Overrides } from '../../project/settings/schema.js';
import { DEFAULT_RUNNERS, type Platform, PLATFORMS } from '../../system/targets.js';

export function standalonePlatforms({ standalone }: Overrides): Platform[] {
  if (!standalone) return [];
  const listed = standalone === true ? Object.values(DEFAULT_RUNNERS) : standalone;
  return PLATFORMS.filter((platform) => listed.includes(platform));
}
