// Standalone files, made from archives of local interpreters, and the users who start them.
import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { beforeAll } from '@jest/globals';
import { sha256 } from '../../src/system/sha256.js';
import { hostPlatform, type Platform } from '../../src/system/targets.js';
import { archive, serveDownload } from './downloads.js';
import { folder, list, type Tree } from './files.js';
import { needing, PYTHON, USUAL_PYTHON, UV } from './host.js';
import { packingWith } from './locking.js';
import { installsIn, tryPack } from './packs.js';
import { type Env, isWindows, type Options, output, start, type Started } from './processes.js';
import { project } from './projects.js';
import { copyWindowsPython, removablePython } from './users-python.js';
import { wheel } from './wheels.js';
import { ownPath, pathOf, PROGRAMS, startProgram } from './windows.js';
import { bootWine, needingWine, WINDOWS_TAR_FOLDER } from './wine.js';

export const WHEEL_PLATFORMS: Record<Platform, string> = {
  'linux-x64': 'manylinux_2_17_x86_64',
  'linux-arm64': 'manylinux_2_17_aarch64',
  'macos-x64': 'macosx_10_13_x86_64',
  'macos-arm64': 'macosx_11_0_arm64',
  'windows-x64': 'win_amd64',
  'windows-arm64': 'win_arm64',
};

/** A system on which standalone files are started. */
export interface TestSystem {
  title: string;
  platform: Platform;
  /** What follows the project's name in the file's. */
  ending: string;
  describe(title: string, body: () => void): void;
  /** A folder with the layout of python-build-standalone's "python". */
  python(): Promise<string>;
  toOwnPath(file: string): string;
  /** A PATH that has no Python. */
  bare: Env;
  start(file: string, args: string[], options: Options): Started;
}

export const POSIX: TestSystem = {
  title: 'Linux or macOS',
  platform: hostPlatform(),
  ending: `-${hostPlatform()}`,
  describe: (title, body) => needing('uv, on Linux or macOS', UV && !isWindows)(title, body),
  async python() {
    const { root } = await removablePython();
    symlinkSync('python3', path.join(root, `bin/python${USUAL_PYTHON.version}`));
    return root;
  },
  toOwnPath: (file) => file,
  bare: { PATH: folder() },
  start: (file, args, options) => start([file, ...args], options),
};

export const WINDOWS_SYSTEM: TestSystem = {
  title: 'Windows',
  platform: isWindows ? hostPlatform() : 'windows-x64',
  ending: `-${isWindows ? hostPlatform() : 'windows-x64'}.exe`,
  describe(title, body) {
    if (isWindows) return needing('uv', UV)(title, body);
    needingWine(title, () => {
      beforeAll(bootWine);
      body();
    });
  },
  async python() {
    const root = folder();
    copyWindowsPython(PROGRAMS.python, root);
    return root;
  },
  toOwnPath: ownPath,
  bare: isWindows ? pathOf() : pathOf(WINDOWS_TAR_FOLDER),
  start: startProgram,
};

export const THIS_SYSTEM = isWindows ? WINDOWS_SYSTEM : POSIX;

const TARS_FOLDER = `import sys, tarfile
with tarfile.open(sys.argv[2], "w:gz", compresslevel=1) as archive:
    archive.add(sys.argv[1], "python")`;

/** The setting for a Python that is served on loopback. */
export async function servePython(content: Buffer) {
  const { address, requests } = await serveDownload(content);
  return { requests, content, item: { url: `${address}/start`, sha256: sha256(content) } };
}

export async function serveFolderAsPython(root: string) {
  const file = path.join(folder(), 'python.tar.gz');
  await output([PYTHON, '-c', TARS_FOLDER, root, file]);
  return servePython(readFileSync(file));
}

/** It has the names of a Python, and runs nowhere. */
export function outlineOfPython(platform: Platform, version = '3.12'): Promise<Buffer> {
  const names = platform.startsWith('windows')
    ? ['python.exe', 'python3.dll', `python${version.replace('.', '')}.dll`]
    : ['bin/python3', `bin/python${version}`];
  return archive(
    'gz',
    names.map((name) => [`python/${name}`, platform]),
  );
}

/** `dep` has a wheel for each platform, and a large file that no compression shrinks. */
export async function compiledWheels(wheels: string, version = '1.0', filler: string | Buffer = ''): Promise<string> {
  for (const platform of Object.values(WHEEL_PLATFORMS)) {
    await wheel(wheels, 'dep', version, { tag: `py3-none-${platform}`, hashed: true, files: { 'dep/filler': filler } });
  }
  return wheels;
}

const served = new Map<TestSystem, ReturnType<typeof servePython>>();
const cache = folder();

/** The settings of a project with one standalone file. Each test file makes a system's archive once. */
export async function standaloneFor(system: TestSystem) {
  if (!served.has(system)) served.set(system, system.python().then(serveFolderAsPython));
  const { item } = await (served.get(system) as ReturnType<typeof servePython>);
  return { standalone: [system.platform], python: { download: { [system.platform]: item } } };
}

export function packingEnv(wheels = folder()): Env {
  return { ...packingWith(wheels), XDG_CACHE_HOME: cache };
}

export async function packStandalone(
  system: TestSystem,
  script: string,
  settings: object = {},
  tree: Tree = {},
  wheels?: string,
) {
  const source = project({ ...(await standaloneFor(system)), ...settings }, { 'main.py': script, ...tree });
  const { code, stderr, out, pyz } = await tryPack(source, packingEnv(wheels));
  if (code !== 0) throw new Error(stderr);
  return { pyz, out, file: path.join(out, list(out).find((name) => name.endsWith(system.ending)) ?? 'none') };
}

/** Someone with an empty base folder, no Python and no index. */
export function standaloneUser(system: TestSystem, variables: Env = {}) {
  const [base, bin] = [folder({ 'José & Co/': '' }) + `${path.sep}José & Co`, folder()];
  const env: Env = {
    ...system.bare,
    PYEMPAQ_UNPACK_BASE_PATH: system.toOwnPath(base),
    PYEMPAQ_BIN_DIR: system.toOwnPath(bin),
    ...variables,
  };
  const begin = (file: string, args: string[] = [], more: Env = {}) =>
    system.start(file, args, { input: '', env: { ...env, ...more }, seconds: 120 });
  const run = (file: string, args: string[] = [], more: Env = {}) => begin(file, args, more).done;
  return {
    base,
    env,
    begin,
    run,
    command: path.join(bin, system === POSIX ? 'app' : 'app.exe'),
    act: (file: string, action: string, more: Env = {}) => run(file, [`--pyempaq-action=${action}`], more),
    installs: () => installsIn(base),
    /** The folder of the Python that is in the file. */
    pythonFolder: async () =>
      path.join(
        base,
        '.shared/app',
        `python-${(await standaloneFor(system)).python.download[system.platform].sha256.slice(0, 20)}`,
      ),
  };
}
