export const SYSTEMS = ['linux', 'macos', 'windows'] as const;
export type System = (typeof SYSTEMS)[number];

export const PLATFORMS = [
  'linux-x64',
  'linux-arm64',
  'macos-x64',
  'macos-arm64',
  'windows-x64',
  'windows-arm64',
] as const;
export type Platform = (typeof PLATFORMS)[number];

/** The default smoke matrix: each runner, and the platform that it is. */
export const DEFAULT_RUNNERS: Record<string, Platform> = {
  'ubuntu-latest': 'linux-x64',
  'windows-latest': 'windows-x64',
  'macos-latest': 'macos-arm64',
};
export const DEFAULT_PYTHONS = ['3.10', '3.11', '3.12', '3.13', '3.14'];

export type Version = number[];
export const OLDEST_PYTHON: Version = [3, 7];
// `npm run refresh` rewrites this line.
export const NEWEST_PYTHON: Version = [3, 15];

export function perSystem<T>(make: (system: System) => T): Record<System, T> {
  return { linux: make('linux'), macos: make('macos'), windows: make('windows') };
}

export function systemOf(platform: Platform): System {
  return platform.split('-')[0] as System;
}

/** As GitHub names its own runners. Undefined for a label that does not tell. */
export function platformOfRunner(label: string): Platform | undefined {
  const isArm = /arm/i.test(label);
  if (/windows/i.test(label)) return isArm ? 'windows-arm64' : 'windows-x64';
  if (/ubuntu|linux/i.test(label)) return isArm ? 'linux-arm64' : 'linux-x64';
  const isIntelMac = /intel|-13$|-large$/i.test(label);
  if (/macos/i.test(label)) return isIntelMac ? 'macos-x64' : 'macos-arm64';
  return undefined;
}

/** Those whose Pythons a machine can run, its own first. */
export function platformsThatRunOn(platform: Platform): Platform[] {
  return platform === 'windows-arm64' ? [platform, 'windows-x64'] : [platform];
}

export function runnersOrDefault(listed: string[]): string[] {
  return listed.length > 0 ? listed : Object.keys(DEFAULT_RUNNERS);
}

export function hostSystem(): System {
  if (process.platform === 'win32') return 'windows';
  return process.platform === 'darwin' ? 'macos' : 'linux';
}

export function hostPlatform(): Platform {
  return `${hostSystem()}-${process.arch}` as Platform;
}

/** The first dotted number in the text. Empty if there is none. */
export function parseVersion(text: string): Version {
  const match = /\d+(\.\d+)*/.exec(text);
  return match ? match[0].split('.').map(Number) : [];
}

/** A version as setup-python takes it, such as "pypy3.11", "3.13t" or "3.x", as its first two numbers. */
export function minorOfSpelling(spelling: string): Version {
  const minor = parseVersion(spelling).slice(0, 2);
  const meansNewest = minor.join('.') === '3';
  return meansNewest ? NEWEST_PYTHON : minor;
}

/** Only as many numbers count as `minimum` has, and one that `version` lacks is 0. */
export function isOlder(version: Version, minimum: Version): boolean {
  for (const [index, wanted] of minimum.entries()) {
    const actual = version[index] ?? 0;
    if (actual !== wanted) return actual < wanted;
  }
  return false;
}

export function effectiveMinimum(minimum: Version): Version {
  return isOlder(OLDEST_PYTHON, minimum) ? minimum : OLDEST_PYTHON;
}
