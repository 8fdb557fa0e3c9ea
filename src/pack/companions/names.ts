import type { System } from '../../system/targets.js';

export function launcherFormat(system: System): 'tar.gz' | 'zip' {
  return system === 'linux' ? 'tar.gz' : 'zip';
}

export function launcherName(name: string, system: System): string {
  return `${name}-${system}.${launcherFormat(system)}`;
}
