import { statSync } from 'node:fs';
import path from 'node:path';
import { utilitiesOnly } from './downloads.js';
import { folder, listAll, type Tree, writeTree } from './files.js';
import { needing, program } from './host.js';
import { installsIn } from './packs.js';
import { type Env, type Options, WINDOWS_HOME, windowsHomeVariables } from './processes.js';
import { hasMacos, hasWindows, onPath, pythonFolder, startAsUser, usersPath } from './system.js';

/** Windows ships its own. */
export const needingCurl = needing('curl', hasWindows || program('curl'));

function baseInHome(): string {
  if (hasWindows) return 'AppData/Local/pyempaq';
  if (hasMacos) return 'Library/Application Support/pyempaq';
  return '.local/share/pyempaq';
}

/** The default base folder, within a home. */
export const BASE = baseInHome();

/** A POSIX PATH with what an installer needs, and with these interpreters under these names, in this order. */
export function pathWith(...pythons: [name: string, executable: string][]): string {
  const folders = pythons.map(([name, executable]) => folder({ [name]: { link: executable } }));
  return [utilitiesOnly(), ...folders].join(':');
}

/** A path as the user types it, in sh or in cmd. */
export function typedPath(...parts: string[]): string {
  return `"${usersPath(path.join(...parts))}"`;
}

/** The line that starts a pack with the user's Python. */
export function packLine(pyz: string): string {
  return `${hasWindows ? 'python' : 'python3'} ${typedPath(pyz)}`;
}

/** The line that starts the installer in a folder of release files. */
export function installerLine(release: string): string {
  return hasWindows ? typedPath(release, 'app-install.cmd') : `sh ${typedPath(release, 'app-install.sh')}`;
}

function loginShell(line: string): string[] {
  return ['/bin/sh', '-c', `[ ! -f ~/.profile ] || . ~/.profile; ${line}`];
}

/** A batch script that does what a new terminal would do with the line. */
function batchScript(line: string): string {
  // Wine resets these at each start. They go through a variable, since cmd reads a script in an old code page.
  const variables = Object.entries(windowsHomeVariables('%TEST_HOME%'));
  const bin = '%USERPROFILE%\\.local\\bin';
  return [
    '@echo off',
    ...variables.map(([name, value]) => `set "${name}=${value}"`),
    // In place of the entry that the installer is not allowed to write to the registry.
    `if exist "${bin}" set "PATH=${bin};%PATH%"`,
    // In a script, a single one would start the name of an argument.
    line.replaceAll('%', '%%'),
    '',
  ].join('\r\n');
}

/** A user's home, and a terminal in which they type: a login shell, or cmd. */
export function home(tree: Tree = {}, variables: Env = {}, hasPython = true) {
  const HOME = writeTree(variables.HOME ?? folder(), hasWindows ? { ...WINDOWS_HOME, ...tree } : tree);
  const atFirst = listAll(HOME);
  // Without CI, a Windows installer that has failed waits for a key.
  const ofSystem = hasWindows ? { TEST_HOME: usersPath(HOME), CI: '1' } : { SHELL: '/bin/sh' };
  const env: Env = { HOME, ...(hasPython ? onPath(pythonFolder()) : onPath()), ...ofSystem, ...variables };

  function begin(line: string, options: Options = {}) {
    const all = { ...options, env: { ...env, ...options.env } };
    if (!hasWindows) return startAsUser(loginShell(line), all);
    // Not in the home, since the install line saves the installer in the current folder.
    const cwd = folder({ 'typed.cmd': batchScript(line) });
    return startAsUser(['cmd', '/d', '/c', '.\\typed.cmd'], { cwd, ...all });
  }

  return {
    HOME,
    env,
    login: loginShell,
    begin,
    type: (line: string, more: Env = {}) => begin(line, { input: '', env: more }).done,
    installs: () => installsIn(path.join(HOME, BASE)),
    files: () => listAll(HOME).filter((name) => statSync(path.join(HOME, name), { throwIfNoEntry: false })?.isFile()),
    /** The files and folders that were not there at first. */
    additions: () => listAll(HOME).filter((name) => !atFirst.includes(name)),
  };
}
