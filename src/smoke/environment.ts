import path from 'node:path';
import { withoutJobSecrets, withoutVariables } from '../system/job-secrets.js';

const OF_THE_RUNNER = /^(GITHUB_|RUNNER_(?!TRACKING_ID))/i;
// They would let the pack lean on this machine's checkout or settings.
const OF_THE_DEVELOPER =
  /^(PYEMPAQ_(?!INSTALLER|PYTHON_MIRROR)|PYTHON(PATH|HOME|STARTUP|INSPECT)$|VIRTUAL_ENV$|(OLD)?PWD$)/i;
const INDEX_ADDRESS = /^(PIP|UV)_.*INDEX/i;

export function setupEnvironment(host: NodeJS.ProcessEnv, base: string): NodeJS.ProcessEnv {
  return {
    ...withoutVariables(withoutJobSecrets(host), OF_THE_RUNNER, OF_THE_DEVELOPER),
    PYEMPAQ_UNPACK_BASE_PATH: base,
    PYEMPAQ_BIN_DIR: path.join(base, '..', 'bin'),
    PYEMPAQ_GUI: '0',
    PYEMPAQ_MENU: '0',
    // As on a console: a pipe would get a legacy code page on Windows, and lose buffered output at a kill.
    PYTHONIOENCODING: 'utf-8',
    PYTHONUNBUFFERED: '1',
  };
}

/** An index's URL may hold a token, and only the setup needs it. */
export function payloadEnvironment(setup: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return withoutVariables(setup, INDEX_ADDRESS);
}
