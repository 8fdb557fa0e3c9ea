// What a wheel's file name says of the machines that it serves.
import path from 'node:path';
import { firstOfEach } from '../../system/distinct.js';
import type { Version } from '../../system/targets.js';

// The name, the version, perhaps a build number, and the tags of the interpreters, the ABIs and the platforms.
const FILE_NAME = /^([\w.]+)-([\w.!+]+)(?:-\d[\w.]*)?-([\w.]+)-([\w.]+)-([\w.]+)\.whl$/;
const OLD_MANYLINUX: Record<string, string> = { '1': '2_5', '2010': '2_12', '2014': '2_17' };
const WINDOWS_MACHINES: Record<string, string> = { win_amd64: 'AMD64', win_arm64: 'ARM64', win32: 'x86' };
const NO_PLACE_FOR_A_PACK = /^(emscripten|pyodide|pyemscripten|wasi|ios)_/;

/** The Pythons from 3.`from` to 3.`to`. With no `kind`, any implementation will do. */
export interface PythonTag {
  kind?: 'CPython' | 'free-threaded CPython' | 'PyPy';
  from: number;
  to: number;
}

/** `system` and `machine` are spelled as in markers, and are absent where the wheel leaves them open. */
export interface PlatformTag {
  system?: 'linux' | 'darwin' | 'win32';
  machine?: string;
  title: string;
}

export interface WheelName {
  name: string;
  version: string;
  /** Either is empty if the wheel is for nothing that can run a pack. */
  pythons: PythonTag[];
  platforms: PlatformTag[];
}

/** Undefined if no Python that can run a pack takes such a wheel. */
function pythonTag(interpreter: string, abi: string): PythonTag | undefined {
  const [, family, digits = ''] = /^(cp|pp|py)3(\d*)$/.exec(interpreter) ?? [];
  const from = Number(digits);
  if (family === 'py') return abi === 'none' ? { from, to: Infinity } : undefined;
  if (!family || digits === '') return undefined;
  if (family === 'pp') return { kind: 'PyPy', from, to: from };
  if (abi === 'abi3') return { kind: 'CPython', from, to: Infinity };
  if (abi === 'abi3t') return { kind: 'free-threaded CPython', from, to: Infinity };
  if (abi === `${interpreter}t`) return { kind: 'free-threaded CPython', from, to: from };
  if (['none', interpreter, `${interpreter}m`].includes(abi)) return { kind: 'CPython', from, to: from };
  return undefined;
}

/** Undefined for a system on which no pack runs. */
function platformTag(tag: string): PlatformTag | undefined {
  if (tag === 'any') return { title: 'any system' };
  const onWindows = WINDOWS_MACHINES[tag];
  if (onWindows) return { system: 'win32', machine: onWindows, title: `Windows on ${onWindows}` };

  const modern = tag.replace(/^manylinux(\d+)_/, (_, year: string) => `manylinux_${OLD_MANYLINUX[year]}_`);
  const [, family, major, minor, machine] = /^(manylinux|musllinux|macosx)_(\d+)_(\d+)_(.+)$/.exec(modern) ?? [];
  if (family === 'macosx') {
    const title = `macOS ${major}.${minor} or later`;
    const isForOne = machine === 'arm64' || machine === 'x86_64';
    return isForOne ? { system: 'darwin', machine, title: `${title} on ${machine}` } : { system: 'darwin', title };
  }
  if (family) {
    const library = `${family === 'manylinux' ? 'glibc' : 'musl'} ${major}.${minor}`;
    return { system: 'linux', machine, title: `Linux on ${machine} with ${library} or later` };
  }
  const plain = /^linux_(.+)/.exec(tag)?.[1];
  if (plain) return { system: 'linux', machine: plain, title: `Linux on ${plain}` };
  // Every other system counts as Linux.
  return NO_PLACE_FOR_A_PACK.test(tag) ? undefined : { system: 'linux', title: tag };
}

/** Undefined if neither pip nor uv would take a file of this name. */
export function parseWheelName(file: string): WheelName | undefined {
  const [, name, version = '', interpreters = '', abis = '', platforms = ''] =
    FILE_NAME.exec(path.basename(file)) ?? [];
  if (!name) return undefined;
  const withEachAbi = (interpreter: string) => abis.split('.').map((abi) => pythonTag(interpreter, abi));
  const pythonTags = interpreters.split('.').flatMap(withEachAbi);
  const platformTags = platforms.split('.').map(platformTag);
  return {
    name,
    version,
    pythons: pythonTags.filter((tag) => tag !== undefined),
    platforms: platformTags.filter((tag) => tag !== undefined),
  };
}

export function servesMinor({ pythons }: WheelName, [, minor = 0]: Version): boolean {
  return pythons.some(({ from, to }) => from <= minor && minor <= to);
}

/** As in "Linux on x86_64 with glibc 2.17 or later". Of several tags for one machine, the oldest counts. */
export function describeSystem({ platforms }: WheelName): string {
  const oldestFirst = platforms.toSorted((a, b) => a.title.localeCompare(b.title, 'en', { numeric: true }));
  const titles = oldestFirst.map(({ title }) => title);
  const familyOf = (title: string): string => title.replace(/\d+\.\d+/, '');
  return firstOfEach(titles, familyOf).join('; ');
}
