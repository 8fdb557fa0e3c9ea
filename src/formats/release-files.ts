// The files that a release holds of a program, and what each is called.
import { type Platform, PLATFORMS, type System, systemOf } from '../system/targets.js';

/** What follows the program's name, for the pack and for the files that `publish` adds. */
export const ENDINGS = { pack: '.pyz', manifest: '.json', sh: '-install.sh', cmd: '-install.cmd' } as const;
export type FileKind = keyof typeof ENDINGS;

/** One for all the programs in a release. */
export const SUMS = 'SHA256SUMS';

export function fileName(name: string, kind: FileKind): string {
  return name + ENDINGS[kind];
}

export function installerFor(system: System): 'sh' | 'cmd' {
  return system === 'windows' ? 'cmd' : 'sh';
}

/** The manifests among a release's files, known by the installer beside each. */
export function manifestsAmong(files: string[]): string[] {
  const installers = files.filter((file) => file.endsWith(ENDINGS.sh));
  const manifests = installers.map((file) => fileName(file.slice(0, -ENDINGS.sh.length), 'manifest'));
  return files.filter((file) => manifests.includes(file));
}

export function launcherFormat(system: System): 'tar.gz' | 'zip' {
  return system === 'linux' ? 'tar.gz' : 'zip';
}

export function launcherName(name: string, system: System): string {
  return `${name}-${system}.${launcherFormat(system)}`;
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
