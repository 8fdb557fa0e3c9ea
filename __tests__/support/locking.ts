import { needing, UV, UV_ON_PATH } from './extras.js';
import type { Env } from './processes.js';

export const needingUv = needing('uv', UV);

/** The variables of a maintainer whose index is this folder of wheels. */
export function packingWith(wheels: string): Env {
  return { ...UV_ON_PATH, PIP_FIND_LINKS: wheels };
}
