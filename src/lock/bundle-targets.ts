import { ANY_PYTHON, defaultPythons } from '../config/python-range.js';
import type { Config } from '../config/schema.js';
import { DEFAULT_RUNNERS, type Platform, systemOf, type Version } from '../targets.js';

export interface Target {
  platform: Platform;
  python: string;
}

export function bundleTargets(bundle: Config['bundle'], minimum: Version): Target[] {
  const chosen = typeof bundle === 'object' ? bundle : {};
  const pythons = new Set(chosen['python-versions'] ?? defaultPythons({ ...ANY_PYTHON, minimum }));
  const platforms = new Set(chosen.platforms ?? Object.values(DEFAULT_RUNNERS));
  return [...platforms].flatMap((platform) => [...pythons].map((python) => ({ platform, python })));
}

const MACHINES: Record<Platform, string> = {
  'linux-x64': 'x86_64',
  'linux-arm64': 'aarch64',
  'macos-x64': 'x86_64',
  'macos-arm64': 'arm64',
  'windows-x64': 'AMD64',
  'windows-arm64': 'ARM64',
};

const SYSTEM_MARKERS = {
  linux: { os_name: 'posix', sys_platform: 'linux', platform_system: 'Linux' },
  macos: { os_name: 'posix', sys_platform: 'darwin', platform_system: 'Darwin' },
  windows: { os_name: 'nt', sys_platform: 'win32', platform_system: 'Windows' },
};

/** What environment markers see on the target, at its newest patch release. */
export function markerEnvironment({ platform, python }: Target): Record<string, string> {
  return {
    ...SYSTEM_MARKERS[systemOf(platform)],
    platform_machine: MACHINES[platform],
    platform_release: '0',
    platform_version: '',
    implementation_name: 'cpython',
    platform_python_implementation: 'CPython',
    python_version: python,
    python_full_version: `${python}.99`,
    implementation_version: `${python}.99`,
  };
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** Oldest system first: pip takes the first that fits, and that wheel runs on the most machines. */
function platformTags(platform: Platform): string[] {
  const machine = MACHINES[platform].toLowerCase();
  if (systemOf(platform) === 'windows') return [`win_${machine}`];
  if (systemOf(platform) === 'linux') {
    const glibc = range(5, 39).map((minor) => `manylinux_2_${minor}`);
    return [...glibc.slice(0, 13), 'manylinux2014', ...glibc.slice(13), 'linux'].map((tag) => `${tag}_${machine}`);
  }
  const intelOnly = platform === 'macos-x64' ? range(9, 15).map((minor) => `10_${minor}`) : [];
  return [...intelOnly, ...range(11, 15).map((major) => `${major}_0`)].map((version) => `macosx_${version}_${machine}`);
}

export function pipTargetOptions({ platform, python }: Target): string[] {
  const abi = `cp${python.replace('.', '')}${python === '3.7' ? 'm' : ''}`;
  const platforms = platformTags(platform).map((tag) => `--platform=${tag}`);
  return ['--implementation=cp', `--python-version=${python}`, `--abi=${abi}`, ...platforms];
}
