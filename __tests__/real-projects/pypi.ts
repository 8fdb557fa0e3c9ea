import path from 'node:path';
import { IP, LOOPBACK_ONLY } from '../support/extras.js';
import { folder, list } from '../support/files.js';
import { needing, PYTHON } from '../support/host.js';
import { inspect, type Interpreter } from '../support/packs.js';
import { CLEAN_ENV, type Env, output } from '../support/processes.js';
import { prefixOfItsOwn, WINE, WINE_ENV } from '../support/wine.js';

/** This machine's own index and proxy settings, which the other tests shut out. */
export const ONLINE: Env = {
  ...Object.fromEntries(
    Object.keys(CLEAN_ENV)
      .filter((name) => name.startsWith('PIP_'))
      .map((name) => [name, undefined]),
  ),
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => /^(PIP_|HOME$)|_proxy$/i.test(name))),
  XDG_CACHE_HOME: folder(),
  PATH: CLEAN_ENV.PATH,
  UV_PYTHON_DOWNLOADS: 'never',
};

/** For whatever downloads or builds. */
export const SLOW = { env: ONLINE, seconds: 240 };

/** The unpacked source distribution of `name==version`. */
export async function sourceOf(requirement: string): Promise<string> {
  const [downloads, unpacked] = [folder(), folder()];
  const name = requirement.split('==')[0];
  await output([PYTHON, '-m', 'pip', 'download', '--no-deps', '--no-binary', name, '-d', downloads, requirement], SLOW);
  await output(['tar', '-xf', path.join(downloads, list(downloads)[0]), '-C', unpacked]);
  return path.join(unpacked, list(unpacked)[0]);
}

/** Other people's programs start only where they can reach nothing but loopback. */
export const needingIsolation = needing('root and iproute2, to cut a program off from the network', IP);

export function isolated(python = PYTHON): Interpreter {
  return { title: python, command: [...LOOPBACK_ONLY, python] };
}

/** Wine's server opens the sockets, so it must start in the namespace too. */
export function isolatedWine(): Interpreter {
  return { ...WINE, command: [...LOOPBACK_ONLY, ...WINE.command], env: { ...WINE_ENV, WINEPREFIX: prefixOfItsOwn() } };
}

/** Fetches the wheels that a pack needs under these Pythons. Returns the variables that lead to them. */
export async function wheelsFor(pyz: string, pythons = [PYTHON]): Promise<Env> {
  const [wheels, { dependencies }] = [folder(), (await inspect(pyz)).systems.linux];
  for (const python of dependencies.length > 0 ? pythons : []) {
    await output([python, '-m', 'pip', 'wheel', '--wheel-dir', wheels, ...dependencies], SLOW);
  }
  return { PIP_FIND_LINKS: wheels };
}
