import path from 'node:path';
import { PYTHON } from '../support/extras.js';
import { folder, list } from '../support/files.js';
import { CLEAN_ENV, type Env, output } from '../support/processes.js';

/** This machine's own index and proxy settings, which the other tests shut out. */
export const ONLINE: Env = {
  ...Object.fromEntries(
    Object.keys(CLEAN_ENV)
      .filter((name) => name.startsWith('PIP_'))
      .map((name) => [name, undefined]),
  ),
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => /^(PIP_|HOME$)|_proxy$/i.test(name))),
  XDG_CACHE_HOME: folder(),
};

/** The unpacked source distribution of `name==version`. */
export async function sourceOf(requirement: string): Promise<string> {
  const [downloads, unpacked] = [folder(), folder()];
  const name = requirement.split('==')[0];
  await output([PYTHON, '-m', 'pip', 'download', '--no-deps', '--no-binary', name, '-d', downloads, requirement], {
    env: ONLINE,
  });
  await output(['tar', '-xf', path.join(downloads, list(downloads)[0]), '-C', unpacked]);
  return path.join(unpacked, list(unpacked)[0]);
}
