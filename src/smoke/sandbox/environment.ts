// Where a pack's files go, and the variables that it runs with.
import { copyFileSync, mkdirSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { withoutJobSecrets, withoutVariables } from '../../system/job-secrets.js';
import { statOf } from '../../system/paths.js';
import { hostSystem } from '../../system/targets.js';

// RUNNER_TRACKING_ID stays, since the runner finds a job's stray processes by it.
const OF_THE_RUNNER = /^(GITHUB_|RUNNER_(?!TRACKING_ID))/i;
// They would let the pack lean on this machine's checkout or settings.
const OF_THE_DEVELOPER =
  /^(PYEMPAQ_(?!INSTALLER|PYTHON_MIRROR)|PYTHON(PATH|HOME|STARTUP|INSPECT)$|VIRTUAL_ENV$|(OLD)?PWD$)/i;
const INDEX_ADDRESS = /^(PIP|UV)_.*INDEX/i;

/** Where a pack's files go, and the variables that send them there. */
export interface Place {
  home: string;
  base: string;
  bin: string;
  env: NodeJS.ProcessEnv;
}

export function commonEnvironment(host: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return {
    ...withoutVariables(withoutJobSecrets(host), OF_THE_RUNNER, OF_THE_DEVELOPER),
    PYEMPAQ_GUI: '0',
    PYEMPAQ_MENU: '0',
    PYEMPAQ_NO_UPDATE_NOTICE: '1',
    // As on a console: a pipe would get a legacy code page on Windows, and lose buffered output at a kill.
    PYTHONIOENCODING: 'utf-8',
    PYTHONUNBUFFERED: '1',
  };
}

/** The program keeps the real home folder, and only its install goes into `home`. */
export function makeInstallPlace(home: string): Place {
  const base = path.join(home, 'data');
  const bin = path.join(home, 'bin');
  mkdirSync(base, { recursive: true });
  const env = { ...commonEnvironment(process.env), PYEMPAQ_UNPACK_BASE_PATH: base, PYEMPAQ_BIN_DIR: bin };
  return { home, base, bin, env };
}

/** An index's URL may hold a token, and only the setup needs it. */
export function programEnvironment(setup: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return withoutVariables(setup, INDEX_ADDRESS);
}

const DATA_FOLDERS = { linux: '.local/share', macos: 'Library/Application Support', windows: 'AppData/Local' };
const LEADS_TO_REAL_HOME = /^(XDG_(DATA|CONFIG|STATE|CACHE)_HOME|HOME(DRIVE|PATH)?|USERPROFILE|(LOCAL)?APPDATA)$/i;
// Without these, the setup could not reach a private index or repository, nor the program the display.
const ACCESS_FILES = [
  '.pip/pip.conf',
  '.config/pip/pip.conf',
  'Library/Application Support/pip/pip.conf',
  'pip/pip.ini',
  'AppData/Roaming/pip/pip.ini',
  '.netrc',
  '_netrc',
  '.gitconfig',
  '.git-credentials',
  '.Xauthority',
];

function realPlaceOf(name: string): string {
  const { XDG_CONFIG_HOME, APPDATA } = process.env;
  if (XDG_CONFIG_HOME && name.startsWith('.config/')) return path.join(XDG_CONFIG_HOME, name.slice('.config/'.length));
  if (APPDATA && name.startsWith('AppData/Roaming/')) return path.join(APPDATA, name.slice('AppData/Roaming/'.length));
  return path.join(os.homedir(), name);
}

/** A proxy could not reach the mirror. Where none is named, this variable would turn the system's own proxy off. */
function loopbackWithoutProxy(host: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const namesProxy = Object.keys(host).some((name) => /^(https?|all)_proxy$/i.test(name));
  if (!namesProxy) return {};
  const exceptions = host.no_proxy ?? host.NO_PROXY;
  if (exceptions === '*') return {};
  const widened = exceptions ? `${exceptions},127.0.0.1` : '127.0.0.1';
  return { no_proxy: widened, NO_PROXY: widened };
}

function windowsFolders(home: string): NodeJS.ProcessEnv {
  const local = path.join(home, 'AppData/Local');
  const roaming = path.join(home, 'AppData/Roaming');
  // Windows refuses to name these folders to a program unless they exist.
  for (const folder of [local, roaming]) mkdirSync(folder, { recursive: true });
  return { USERPROFILE: home, LOCALAPPDATA: local, APPDATA: roaming };
}

function copyAccessFiles(home: string): void {
  for (const name of ACCESS_FILES) {
    const original = realPlaceOf(name);
    if (!statOf(original)?.isFile()) continue;
    const copy = path.join(home, name);
    mkdirSync(path.dirname(copy), { recursive: true });
    copyFileSync(original, copy);
  }
}

/**
 * A home folder in which an installer works as for a new user, and from which it reaches no profile and no registry.
 * Homes with the same `cache` download and build a dependency only once.
 */
export function makeOwnHome(home: string, cache: string): Place {
  mkdirSync(home, { recursive: true, mode: 0o700 });
  copyAccessFiles(home);
  const systemFolders = hostSystem() === 'windows' ? windowsFolders(home) : {};
  const env = {
    PIP_CACHE_DIR: path.join(cache, 'pip'),
    UV_CACHE_DIR: path.join(cache, 'uv'),
    ...withoutVariables(commonEnvironment(process.env), LEADS_TO_REAL_HOME),
    ...loopbackWithoutProxy(process.env),
    ...systemFolders,
    HOME: home,
    PYEMPAQ_NO_MODIFY_PATH: '1',
  };
  const base = path.join(home, DATA_FOLDERS[hostSystem()], 'pyempaq');
  return { home, base, bin: path.join(home, '.local/bin'), env };
}
