import path from 'node:path';

/** For what the packer can always make again. Undefined without a home folder. */
export function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const parent = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && path.join(HOME, '.cache'));
  return parent && path.isAbsolute(parent) ? path.join(parent, 'pyempaq-packer') : undefined;
}
