import { statSync } from 'node:fs';
import path from 'node:path';
import { utilitiesOnly } from './downloads.js';
import { PYTHON } from './extras.js';
import { folder, listAll, type Tree } from './files.js';
import { installsIn } from './packs.js';
import { type Env, run } from './processes.js';

/** A PATH with what an installer needs, and with these interpreters under these names, in this order. */
export function pathWith(...pythons: [name: string, executable: string][]): string {
  const folders = pythons.map(([name, executable]) => folder({ [name]: { link: executable } }));
  return [utilitiesOnly(), ...folders].join(':');
}

/** A user's home, and a login shell in it. */
export function home(tree: Tree = {}, variables: Env = {}, hasPython = true) {
  const HOME = folder(tree);
  const env = { HOME, PATH: hasPython ? pathWith(['python3', PYTHON]) : pathWith(), SHELL: '/bin/sh', ...variables };
  const login = (line: string) => ['/bin/sh', '-c', `[ ! -f ~/.profile ] || . ~/.profile; ${line}`];
  return {
    HOME,
    env,
    login,
    type: (line: string, more: Env = {}) => run(login(line), { env: { ...env, ...more } }),
    installs: () => installsIn(path.join(HOME, '.local/share/pyempaq')),
    files: () => listAll(HOME).filter((name) => statSync(path.join(HOME, name)).isFile()),
  };
}
